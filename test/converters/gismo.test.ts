import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { modelOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { block } from '../brep/solids.js';
import { fixture, read, write } from './files.js';

const text = fixture('patches.xml');
const [ring, refined, line] = (await read(text)).model.roots[0].bodies;

test('a quarter of a ring, and a line', () => {
  expect(measureModel(modelOf([ring, line]))).toMatchObject({
    area: expect.closeTo((3 * Math.PI) / 4, 7),
    length: expect.closeTo(5, 12),
  });
});

test('a truncated hierarchy of hats passes through its points, on both levels', () => {
  const [{ surface }] = facesOf(refined);
  expect([surfacePoint(surface, 0.5, 0.5), surfacePoint(surface, 0.75, 0.5), surfacePoint(surface, 1.5, 0.25)]).toEqual(
    [
      [0.5, 0.5, 7],
      [0.75, 0.5, 3.5],
      [1.5, 0.25, 0],
    ],
  );
});

test('a flat domain has two coordinates, and the first parameter runs fastest', async () => {
  expect((await write(modelOf([ring]), 'gismo')).text).toContain(
    '<coefs geoDim="2">1 0\n2 0\n1 1\n2 2\n0 1\n0 2</coefs>',
  );
});

test("a box's twelve edges are interfaces, and it has no boundary", async () => {
  const { text } = await write(modelOf([block([0, 0, 0], [1, 2, 3])]), 'gismo');
  expect(/<interfaces>([^<]*)/.exec(text)[1].split('\n')).toHaveLength(12);
  expect(text).not.toContain('<boundary>');
});

test('a volume is named as left out', async () => {
  const { log } = await read(text.replace('THBSpline2', 'TensorBSpline3'));
  expect(log.diagnostics[0]).toMatchObject({
    level: 'error',
    message: 'a spline volume (TensorBSpline3) was left out',
  });
});

test.each([
  [text.replace(/<weights>.*<\/weights>/, ''), /line 3 .*has no weights/],
  [text.replace('>0 0 2 2<', '>0 0 2<'), /line 19 \(box\).*four knot numbers/],
  [text.replace('level="1"', 'level="0.5"'), /all whole/],
])('damage is refused with its place: %#', async (damaged, message) => {
  await expect(read(damaged)).rejects.toThrow(message);
});
