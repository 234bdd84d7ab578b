import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDefects } from '../../src/brep/defects/defects.js';
import { sewFaces, sewModel } from '../../src/brep/sew/sew.js';
import { transformBody } from '../../src/brep/transform.js';
import { closeUvLoops } from '../../src/brep/trimming/uv-face.js';
import { translation } from '../../src/math/transform.js';
import { Log } from '../../src/model/diagnostics.js';
import { mapCoedges, once } from '../../src/model/rebuild.js';
import { flipFace, modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { edgesOf, facesOf } from '../../src/model/walk.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { tilted } from '../shapes/samples.js';
import { block, cone, cylinder, measureFaces, polyhedron, solidOf, sphere, torus } from './solids.js';

const { PI } = Math;

/** A copy that shares no edge or vertex with anything, not even across its own seam. */
const detach = (face, shift = [0, 0, 0]) =>
  mapCoedges(facesOf(transformBody(sheetOf([face]), translation(shift), 1e-9))[0], (coedge) => [
    { ...coedge, edge: { ...coedge.edge } },
  ]);
const loosen = (body) => facesOf(body).map((face) => detach(face));
const volumesOf = ({ bodies }) =>
  bodies.map((body) => body.kind === 'solid' && measureFaces(facesOf(body), 1e-7).volume);

test.each([
  ['block', block([0, 0, 0], [1, 2, 3]), 6],
  ['cylinder', cylinder(2, 3, tilted), 12 * PI],
  ['cone', cone(3, 4, tilted), 12 * PI],
  ['sphere', sphere(2, tilted), (32 * PI) / 3],
  ['torus', torus(5, 1, tilted), 10 * PI * PI],
])('the loose faces of a %s make it again, whichever way they point', (_, body, volume) => {
  // Charted one by one, neighbours get their edges split at different places.
  const faces = facesOf(body).map((face) => detach(closeUvLoops([face], 1e-7)[0]));
  fc.assert(
    fc.property(fc.shuffledSubarray(faces, { minLength: faces.length }), fc.nat(63), (shuffled, flips) => {
      const sewn = sewFaces(
        shuffled.map((face, i) => (flips & (1 << i) ? flipFace(face) : face)),
        1e-4,
      );
      expect(volumesOf(sewn)).toEqual([expect.closeTo(volume, 5)]);
      expect([sewn.gaps, findDefects(modelOf(sewn.bodies))]).toEqual([[], []]);
    }),
    { numRuns: 8 },
  );
});

test('edges are split at T-junctions', () => {
  const [bottom, , ...sides] = loosen(block([0, 0, 0], [2, 1, 1]));
  const halves = [0, 1].flatMap((x) =>
    polyhedron(
      [
        [x, 0, 1],
        [x + 1, 0, 1],
        [x + 1, 1, 1],
        [x, 1, 1],
      ],
      [[0, 1, 2, 3]],
    ),
  );
  expect(volumesOf(sewFaces([bottom, ...halves, ...sides], 1e-6))).toEqual([expect.closeTo(2, 9)]);
});

test('solids that touch stay apart', () => {
  const faces = [block([0, 0, 0], [1, 1, 1]), block([1, 0, 0], [3, 1, 1])].flatMap(loosen);
  expect(volumesOf(sewFaces(faces, 1e-6))).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);
});

test('a gap is closed within the tolerance, and else named with its size and place', () => {
  const faces = facesOf(block([0, 0, 0], [1, 1, 1])).map((face, i) => detach(face, [0, 0, i === 1 ? 0.02 : 0]));
  const model = modelOf(faces.map((face) => ({ ...sheetOf([face]), colour: [1, 0, 0] })));
  const closing = new Log();
  const closed = sewModel(model, { tolerance: 0.03 }, closing);
  expect(closed.roots[0].bodies.map(({ kind }) => kind)).toEqual(['solid']);
  expect(facesOf(closed.roots[0].bodies[0]).map(({ colour }) => colour)).toEqual(faces.map(() => [1, 0, 0]));
  expect([closed.accuracy, closing.bound]).toEqual([expect.closeTo(0.02, 9), expect.closeTo(0.02, 9)]);

  const failing = new Log();
  expect(sewModel(model, { tolerance: 0.01 }, failing).roots[0].bodies.map(({ kind }) => kind)).toEqual([
    'sheet',
    'sheet',
  ]);
  expect(failing.diagnostics[0].message).toMatch(/^a gap 0.02 mm wide remains at \(.*, 1(\.02)?\) mm, along 4 edges$/);
});

test('defects are found, each with its worst case', () => {
  const [first, second, ...rest] = facesOf(block([0, 0, 0], [1, 1, 1e-4]));
  const lifted = {
    ...second,
    surface: { ...second.surface, frame: { ...second.surface.frame, origin: [0, 0, 0.0101] } },
  };
  const corner = nurbsCurve({
    degree: 1,
    knots: [0, 0, 1, 2, 2],
    controlPoints: [
      [0, 0, 0],
      [1, 0, 0],
      [2, 1, 0],
    ],
  });
  const defects = findDefects(
    modelOf([solidOf([flipFace(first), lifted, ...rest.slice(1)]), wireOf([wholeCurve(corner)])]),
  );
  expect(Object.fromEntries(defects.map(({ code, count, worst }) => [code, [count, worst?.value]]))).toEqual({
    'open-edge': [4, undefined],
    'flipped-face': [3, undefined],
    sliver: [3, 1e-4],
    'edge-gap': [1, expect.closeTo(0.01, 9)],
    'tiny-edge': [4, expect.closeTo(1e-4, 9)],
    kink: [1, expect.closeTo(45, 6)],
  });
});

test('a shell in the material of another is a void, and one in a void is a solid', () => {
  const shells = [
    sphere(1),
    block([-3, -3, -3], [3, 3, 3]),
    sphere(2),
    cylinder(0.1, 0.1, { ...tilted, origin: [9, 0, 0] }),
  ];
  const sewn = sewFaces(shells.flatMap(loosen), 1e-6);
  expect(sewn.bodies.map((body) => body.shells.length)).toEqual([1, 2, 1]);
  expect(volumesOf(sewn)).toEqual(
    [(4 * PI) / 3, 216 - (32 * PI) / 3, PI / 1000].map((volume) => expect.closeTo(volume, 6)),
  );
});

test('edges that overlap by less than the tolerance leave no sliver', () => {
  const square = (x, y) =>
    polyhedron(
      [
        [x, y, 0],
        [x + 1, y, 0],
        [x + 1, y + 1, 0],
        [x, y + 1, 0],
      ],
      [[0, 1, 2, 3]],
    );
  const [sheet] = sewFaces([...square(0, 0), ...square(1, 1e-4)], 0.01).bodies;
  expect(edgesOf(sheet)).toHaveLength(7);
});

test('copies of one curve are joined though their vertices are apart', () => {
  const [first, ...rest] = loosen(block([0, 0, 0], [1, 1, 1]));
  const lowered = once(({ point: [x, y, z] }) => ({ point: [x, y, z - 0.01] }));
  const loose = mapCoedges(first, ({ edge, forward }) => [
    { edge: { ...edge, start: lowered(edge.start), end: lowered(edge.end) }, forward },
  ]);
  expect(volumesOf(sewFaces([loose, ...rest], 1e-6))).toEqual([expect.closeTo(1, 9)]);
});

test('vertices that lie apart on copies of one curve count as moved', () => {
  const [lifted, ...others] = loosen(block([0, 0, 0], [1, 2, 3]));
  const raised = once(({ point: [x, y, z] }) => ({ point: [x, y, z + 0.003] }));
  const astray = mapCoedges(lifted, ({ edge, forward }) => [
    { edge: { ...edge, start: raised(edge.start), end: raised(edge.end) }, forward },
  ]);
  const log = new Log();
  const { accuracy, roots } = sewModel(modelOf([sheetOf([astray, ...others])]), { tolerance: 0.01 }, log);
  expect(roots[0].bodies.map(({ kind }) => kind)).toEqual(['solid']);
  // The other two copies of a corner join first or last, so the stray one moves by a half or two thirds of its gap.
  expect(log.bound).toBeGreaterThan(0.0015 - 1e-12);
  expect(log.bound).toBeLessThan(0.002 + 1e-12);
  expect(accuracy).toBe(log.bound);
});

test('the tolerance that is named for a gap closes it', () => {
  const [bottom, top, ...sides] = facesOf(block([0, 0, 0], [100, 60, 40]));
  const model = modelOf(
    [bottom, ...sides].map((face) => sheetOf([detach(face)])).concat(sheetOf([detach(top, [0.9, 0.9, 0.3])])),
  );
  const log = new Log();
  sewModel(model, { tolerance: 0.01 }, log);
  const tolerance = Number(/--tol ([\d.]+)/.exec(log.diagnostics[0].remedy)[1]);
  expect(sewModel(model, { tolerance }).roots[0].bodies.map(({ kind }) => kind)).toEqual(['solid']);
});

test('the open end of a flat tube is a hole, which no tolerance drags shut', () => {
  const walls = loosen(block([0, 0, 0], [100, 10, 400])).slice(2);
  const log = new Log();
  const [body] = sewModel(modelOf([sheetOf(walls)]), { tolerance: 30 }, log).roots[0].bodies;
  expect([body.kind, log.bound]).toEqual(['sheet', 0]);
  expect(log.diagnostics.map(({ remedy }) => /--fill-holes/.test(remedy))).toEqual([true, true]);
});

test('faces that are there twice are reported', () => {
  const log = new Log();
  sewModel(modelOf([1, 2].map(() => sheetOf(loosen(block([0, 0, 0], [1, 2, 3]))))), {}, log);
  expect(log.diagnostics.find(({ code }) => code === 'duplicate-face').count).toBe(6);
});
