import { expect, test } from 'vitest';
import { runAudited } from '../../jobs/pipeline/audited.js';
import { addScaled } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { mapBodies, mapFaces } from '../../src/model/rebuild.js';
import { modelOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { block } from '../brep/solids.js';

const [steady, touchy] = ['steady', 'touchy'].map((name) => ({ ...block([0, 0, 0], [1, 2, 3]), name }));

/** A stage that lifts each face of a body off its edges, by what `distance` gives. */
async function lift(effect, distance) {
  const run = async (model, { tolerance, log }) =>
    mapBodies(model, (body) => {
      const by = distance(body.name, tolerance);
      log.moved(by);
      return mapFaces(body, ({ surface: { frame }, ...face }) => ({
        ...face,
        surface: { kind: 'plane', frame: { ...frame, origin: addScaled(frame.origin, frame.z, by) } },
      }));
    });
  const log = new Log();
  const limits = { gap: 0.001, angle: 0.5 };
  const context = { tolerance: 0.01, gap: limits.gap, log };
  const model = await runAudited({ name: 'lifting', effect, run }, modelOf([steady, touchy]), context, limits);
  return { log, lifts: bodiesOf(model).map((body) => -facesOf(body)[0].surface.frame.origin[2] || 0) };
}

test('a body that got worse is redone more gently, and the others keep their result', async () => {
  const { log, lifts } = await lift('lightens', (name, tolerance) => tolerance / (name === 'steady' ? 20 : 1));
  expect(lifts).toEqual([0.01 / 20, 0.01 / 16]);
  expect([log.bound, log.diagnostics]).toEqual([0.01 / 16, []]);
});

test.each([
  ['lightens', 'warning'],
  ['reshapes', 'error'],
])('a body that a stage which %s cannot keep sound is left as it was, with a %s', async (effect, level) => {
  const { log, lifts } = await lift(effect, (name) => (name === 'steady' ? 0.0005 : 0.005));
  expect([lifts, log.bound]).toEqual([[0.0005, 0], 0.0005]);
  expect(log.diagnostics).toMatchObject([
    {
      level,
      code: 'body-kept',
      message: expect.stringMatching(/"touchy" was left as it was.*0\.005 mm from its face/),
    },
  ]);
});
