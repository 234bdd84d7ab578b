import { expect, test } from 'vitest';
import { readModel, writeModel } from '../../converters/index.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { trimmedFace } from '../../src/brep/trimming/trimmed-face.js';
import { WORLD } from '../../src/math/frame.js';
import { TURN } from '../../src/math/interval.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { simplifyModel } from '../../src/normalize/simplify/simplify.js';
import { approximateSurfaceFunction } from '../../src/nurbs/approximate-function.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { lineSegment } from '../../src/shapes/curve.js';

const [RADIUS, PITCH, BREADTH] = [2, 1, 0.25];
const surfacesOf = (model) =>
  bodiesOf(model)
    .flatMap(facesOf)
    .map(({ surface }) => surface.kind);

/** The crest of a thread: a parallelogram in the parameters of its cylinder. */
function crest(turns) {
  const corners = [
    [0, 0, 0],
    [turns * TURN, turns * PITCH, 0],
    [turns * TURN, turns * PITCH + BREADTH, 0],
    [0, BREADTH, 0],
  ];
  const pcurves = corners.map((corner, i) => lineSegment(corner, corners[(i + 1) % 4]));
  const { result } = trimmedFace({ kind: 'cylinder', frame: WORLD, radius: RADIUS }, { parameters: pcurves }, [], 1e-6);
  return { ...modelOf([sheetOf([result])]), accuracy: 1e-5 };
}

test.each([
  [0.95, 1],
  [1.5, 2],
  [3.5, 4],
])('as NURBS, a crest of %d turns is %d faces, and reads back from STEP with its area', async (turns, faces) => {
  const log = new Log();
  const chunks = [];
  await writeModel(modelToNurbs(crest(turns), {}, log), 'step', (chunk) => chunks.push(Buffer.from(chunk)));
  const back = await readModel(Buffer.concat(chunks));
  expect(surfacesOf(back)).toEqual(Array(faces).fill('nurbs'));
  expect(log.diagnostics.some(({ code }) => code === 'face-unwound')).toBe(faces > 1);
  expect(measureModel(back).area).toBeCloseTo(turns * TURN * RADIUS * BREADTH, 4);
});

test.each([
  [0.75, 'cylinder'],
  [2, 'nurbs'],
])('simplified, a spline crest of %d turns is a %s', (turns, kind) => {
  const pointAt = (u, v) => [RADIUS * Math.cos(TURN * u), RADIUS * Math.sin(TURN * u), PITCH * u + v];
  const bases = { u: clampedBasis(3, [0, turns / 2, turns]), v: clampedBasis(1, [0, BREADTH]) };
  const surface = approximateSurfaceFunction(pointAt, bases, 1e-5).result;
  const model = modelOf([sheetOf([{ surface, sameSense: true, loops: [] }])]);
  expect(surfacesOf(simplifyModel(model, { tolerance: 0.01 }))).toEqual([kind]);
});
