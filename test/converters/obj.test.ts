import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { modelOf } from '../../src/model/topology.js';
import { fixture, pins, read, write } from './files.js';

const text = fixture('free-form.obj');

test('a surface with a hole, a rational Bézier curve and a concave polygon', async () => {
  const { bodies } = (await read(text)).model.roots[0];
  expect(bodies.map((body) => ({ name: body.name, ...measureModel(modelOf([body])) }))).toMatchObject([
    { name: 'plate', area: expect.closeTo(11, 9) },
    { name: 'quarter', length: expect.closeTo(Math.PI / 2, 7) },
    { name: 'ell', area: 3 },
  ]);
});

test('colours come from the material library, and its absence is only a warning', async () => {
  const content = `mtllib a b.mtl\nusemtl red\n${text}`;
  const openSibling = (path) => Buffer.from(path === 'a b.mtl' ? 'newmtl red\nKd 1 0 0\nd 0.75\n' : '');
  expect((await read(content, { openSibling })).model.roots[0].bodies[0]).toMatchObject({
    colour: [1, 0, 0],
    transparency: 0.25,
  });
  expect((await read(content)).log.ok).toBe(true);
});

test('a damaged vertex takes with it only what uses it', async () => {
  const damaged = text.replace('v 4 3 0', 'v 4 nan 0');
  await expect(read(damaged)).rejects.toThrow(/line 6: "nan" stands where a finite number is needed/);
  expect((await read(damaged, { skipBad: true })).model.roots[0].bodies.map(({ name }) => name)).toEqual([
    'quarter',
    'ell',
  ]);
});

test('with `mesh`, faces are triangles', async () => {
  const { text } = await write(pins(), 'obj', { mesh: true });
  expect([/^f /m.test(text), /^surf /m.test(text)]).toEqual([true, false]);
});

test('a surface whose size overflows is refused', async () => {
  await expect(read(text.replace('v 4 3 0', 'v 4 3 1e308'))).rejects.toThrow(
    /line 22: control point 4 has the coordinate 1e\+308/,
  );
});

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test('several libraries, in any encoding, may follow the faces that use them', async () => {
  const libraries = { 'a.mtl': 'newmtl other', 'b.mtl': '\ufeffnewmtl grey\nKd 0.5\nmap_Kd wood.png' };
  const openSibling = (path) => Buffer.from(libraries[path], path === 'b.mtl' ? 'utf16le' : 'utf8');
  const { model, log } = await read(`usemtl grey\n${TRIANGLE}mtllib a.mtl b.mtl\n`, { openSibling });
  expect(model.roots[0].bodies[0].colour).toEqual([0.5, 0.5, 0.5]);
  expect(log.diagnostics.map(({ message }) => message)).toContain('a texture was left out');
});

test.each([
  ['w 1 1 1', 'warning', /no statement of OBJ/],
  ['v 1 1 1 0.5 0.5 0', 'warning', /colour of each vertex/],
  ['call more.obj', 'error', /"call"/],
])('the line "%s" is not passed over in silence', async (line, level, message) => {
  const { log } = await read(`${TRIANGLE}vn 0 0 1\ns off\n${line}\n`);
  expect(log.diagnostics.filter((each) => each.level !== 'info')).toMatchObject([
    { level, message: expect.stringMatching(message) },
  ]);
});

test('a scan does without its damaged point', async () => {
  const { model } = await read('v 1 2 3\nv nan 0 0\nv 4 5 6\n', { skipBad: true });
  expect([...model.roots[0].bodies[0].positions]).toEqual([1, 2, 3, 4, 5, 6]);
});

test('only a comment names the unit', async () => {
  expect((await read(`o units: in\n${TRIANGLE}`)).model.unit.name).toBe('mm');
});

test('a curve may have more knots than a call has arguments', async () => {
  const numbers = Array.from({ length: 130_000 }, (_, i) => i + 1);
  const lines = ['v 0 0 0', 'v 1 0 0', 'cstype bspline', 'deg 1', 'curv 0 1 1 2', `parm u ${numbers.join(' ')}`, 'end'];
  await expect(read(lines.join('\n'))).rejects.toThrow('130000 knots where 4 are needed');
});
