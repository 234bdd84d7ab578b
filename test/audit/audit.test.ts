import fc from 'fast-check';
import { expect, test } from 'vitest';
import { auditBody, auditChange, auditNewBodies } from '../../src/audit/audit.js';
import { bodyToNurbs } from '../../src/brep/to-nurbs.js';
import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { WORLD } from '../../src/math/frame.js';
import { DEGREE } from '../../src/math/interval.js';
import { addScaled, dot } from '../../src/math/vector.js';
import { mapFaces } from '../../src/model/rebuild.js';
import { flipFace, modelOf, sheetOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsSurface } from '../../src/nurbs/nurbs.js';
import { block, cylinder, polyhedron, solidOf, sphere, torus } from '../brep/solids.js';

const terms = { moved: 0.1, gap: 0.001, angle: 0.5 };
const kindsOf = (was, now, scale = 1) => [...new Set(auditBody(was, now, terms, scale).map(({ kind }) => kind))];
const box = block([0, 0, 0], [10, 20, 30]);

const withFace = (body, index, change) =>
  mapFaces(body, (face) => (face === facesOf(body)[index] ? change(face) : face));
const lifted = (by) => (face) => {
  const { frame } = face.surface;
  return { ...face, surface: { kind: 'plane', frame: { ...frame, origin: addScaled(frame.origin, frame.z, by) } } };
};

test('a body that is rebuilt of equal geometry is no worse', () => {
  for (const make of [() => cylinder(2, 3), () => sphere(2), () => torus(5, 1), () => block([0, 0, 0], [1, 2, 3])])
    expect(kindsOf(make(), make())).toEqual([]);
});

test('a face that leaves its edges by more than the gap is found, with the distance', () => {
  fc.assert(
    fc.property(fc.nat(5), fc.double({ min: 1e-5, max: 0.09, noNaN: true }), (index, by) => {
      fc.pre(Math.abs(by - terms.gap) > 1e-9);
      const { changes, tightness } = auditChange(modelOf([box]), modelOf([withFace(box, index, lifted(by))]), terms);
      expect(changes[0].regressions.map(({ kind }) => kind)).toEqual(by > terms.gap ? Array(4).fill('edge-gap') : []);
      expect(tightness.gap.after).toBeCloseTo(by, 12);
    }),
  );
});

test('a gap that was there is excused until it grows', () => {
  const loose = withFace(box, 0, lifted(0.05));
  expect(kindsOf(loose, withFace(box, 0, lifted(0.04)))).toEqual([]);
  expect(kindsOf(loose, withFace(box, 0, lifted(0.06)))).toEqual(['edge-gap']);
});

test('a gap is judged as placed', () => {
  const now = withFace(box, 0, lifted(0.0005));
  expect([kindsOf(box, now), kindsOf(box, now, 25.4)]).toEqual([[], ['edge-gap']]);
});

test('a lost face, a flipped face and a solid turned inside out are found', () => {
  expect(kindsOf(box, solidOf(facesOf(box).slice(1)))).toContain('open-edge');
  expect(kindsOf(box, withFace(box, 2, flipFace))).toContain('flipped-face');
  expect(kindsOf(box, mapFaces(box, flipFace))).toContain('inside-out');
});

/** Two squares that meet along x = 0, at this angle in degrees. */
function hinge(degrees) {
  const [x, z] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  const points = [-1, 0].flatMap((at) => [0, 1].map((y) => [at, y, 0])).concat([0, 1].map((y) => [x, y, z]));
  return sheetOf(
    polyhedron(
      points,
      ['0231', '2453'].map((corners) => [...corners].map(Number)),
    ),
  );
}

test('tangent faces must stay within the angle, and a crease may do as it likes', () => {
  expect([kindsOf(hinge(0), hinge(0.4)), kindsOf(hinge(0), hinge(0.6))]).toEqual([[], ['lost-tangency']]);
  expect(kindsOf(hinge(2), hinge(3))).toEqual([]);
  const { tangency } = auditChange(modelOf([hinge(0.1)]), modelOf([hinge(0.4)]), terms).tightness;
  expect(tangency).toEqual({ before: expect.closeTo(0.1, 9), after: expect.closeTo(0.4, 9) });
});

const strip = (xs) => {
  const surface = nurbsSurface({
    u: clampedBasis(3, [0, 1]),
    v: clampedBasis(1, [0, 1]),
    controlPoints: xs.flatMap((x) => [0, 1].map((y) => [x, y, 0])),
  });
  return sheetOf([rectangularFace(surface, { u: [0, 1], v: [0, 1] }, 1e-7).result]);
};
const newFaults = (body) =>
  auditNewBodies(undefined, modelOf([body]), 0).changes[0].regressions.map(({ kind }) => kind);

test('a new face that doubles back, or is thinner than a kernel can hold, is found', () => {
  expect(newFaults(strip([0, 1, 2, 3]))).toEqual([]);
  expect(newFaults(strip([0, 9, -6, 3]))).toEqual(['folded-face']);
  expect(newFaults(strip([0, 1e-4, 2e-4, 3e-4]))).toEqual(['tiny-edge', 'tiny-edge', 'sliver']);
});

test('an edge that was far from one face may not leave the other', () => {
  const loose = withFace(box, 0, lifted(0.05));
  const beside = facesOf(box).findIndex(
    ({ surface }) => Math.abs(dot(surface.frame.z, facesOf(box)[0].surface.frame.z)) < 0.5,
  );
  const gapsOf = (was, now) => auditBody(was, now, terms, 1).filter(({ kind }) => kind === 'edge-gap');
  expect(gapsOf(loose, withFace(loose, beside, lifted(0.01)))).toHaveLength(4);
});

test('the seam that a narrow band gets as NURBS is no new tiny edge', () => {
  const film = cylinder(2, 9e-4, WORLD);
  expect(kindsOf(film, bodyToNurbs(film, 1e-4).result)).toEqual([]);
});

test('a new sheet may be open, and a new solid may not', () => {
  const faces = facesOf(cylinder(2, 3, WORLD)).slice(0, 2);
  expect([newFaults(sheetOf(faces)), newFaults(solidOf(faces))[0]]).toEqual([[], 'open-edge']);
});
