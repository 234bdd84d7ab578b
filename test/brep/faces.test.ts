import { expect, test } from 'vitest';
import { openUses } from '../../src/brep/edge-uses.js';
import { intersectFaces, projectOntoFace } from '../../src/brep/faces/curves-on-face.js';
import { faceOf, solidOf } from '../../src/brep/faces/make.js';
import { faceInParameters, isOnFace, projectToFace } from '../../src/brep/faces/queries.js';
import { splitFace } from '../../src/brep/faces/split.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { frame, WORLD } from '../../src/math/frame.js';
import { TURN } from '../../src/math/interval.js';
import { flipFace, modelOf, sheetOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { arcLength } from '../../src/shapes/arc-length.js';
import { surfaceCurvature } from '../../src/shapes/curvature.js';
import { lineSegment, wholeCurve } from '../../src/shapes/curve.js';
import { block, cylinder, sphere } from './solids.js';

const { PI } = Math;
const TOLERANCE = 1e-6;
const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
const circle = (centre, radius, axis?) => wholeCurve({ kind: 'circle', frame: frame(centre, axis), radius });
const level = (z) => ({ kind: 'plane', frame: frame([0, 0, z]) });
const TUBE = { kind: 'cylinder', frame: WORLD, radius: 2 };
const WASHER = faceOf(level(0), { outer: [circle([0, 0, 0], 5)], holes: [[circle([0, 0, 0], 3)]] }, TOLERANCE);
const areaOf = (face) => measureModel(modelOf([sheetOf([face])])).area;
const lengthsOf = (curves) => curves.map((curve) => arcLength(curve).total).sort((a, b) => a - b);

test('faces are made of surfaces and bounds, and a solid of faces', () => {
  const wall = faceOf(TUBE, { u: [0, TURN], v: [0, 3] }, TOLERANCE);
  const caps = [0, 3].map((z) => faceOf(level(z), { outer: [circle([0, 0, z], 2)] }, TOLERANCE));
  expect([areaOf(WASHER), measureModel(modelOf([solidOf([wall, ...caps], TOLERANCE)])).volume]).toEqual(
    near([16 * PI, 12 * PI]),
  );
  expect(() => solidOf([wall, caps[0]], TOLERANCE)).toThrow('do not close');
  expect(() => faceOf(TUBE, {}, TOLERANCE)).toThrow('has no end');
  expect(() => faceOf(level(0), { outer: [circle([0, 0, 0.1], 2)] }, TOLERANCE)).toThrow('off its surface');
  expect(() => faceOf(level(0), { outer: [{ ...circle([0, 0, 0], 2), range: [0, 4] }] }, TOLERANCE)).toThrow(
    'does not close',
  );
});

test('the nearest point of a face heeds its trims and its side', () => {
  const { region } = faceInParameters(WASHER, TOLERANCE);
  expect([...region.u, ...region.v]).toEqual(near([-5, 5, -5, 5]));
  expect(projectToFace(flipFace(WASHER), [0, 4, 7], TOLERANCE)).toMatchObject({
    point: near([0, 4, 0]),
    normal: near([0, 0, -1]),
  });
  expect(projectToFace(WASHER, [0.6, 0.8, 0], TOLERANCE)).toMatchObject({
    u: expect.closeTo(1.8),
    distance: expect.closeTo(2),
  });
  expect([2.9, 3, 4, 5, 5.1].map((x) => isOnFace(WASHER, [x, 0, 0], TOLERANCE))).toEqual([
    false,
    true,
    true,
    true,
    false,
  ]);
  const acrossSeam = faceOf(TUBE, { u: [5, 8], v: [0, 1] }, TOLERANCE);
  expect(projectToFace(acrossSeam, [3 * Math.cos(1), 3 * Math.sin(1), 0.5], TOLERANCE).u).toBeCloseTo(TURN + 1, 9);
});

test('curvatures of a torus', () => {
  const inside = surfaceCurvature({ kind: 'torus', frame: WORLD, majorRadius: 5, minorRadius: 1 }, 1, PI);
  expect([...inside.principal, inside.mean, inside.gaussian]).toEqual(near([-1 / 4, 1, 3 / 8, -1 / 4], 12));
});

test('faces meet only within their trims', () => {
  const wall = faceOf({ kind: 'plane', frame: frame([0, 0, 0], [0, 1, 0]) }, { u: [-4, 9], v: [-1, 1] }, TOLERANCE);
  expect(lengthsOf(intersectFaces(WASHER, wall, TOLERANCE).curves)).toEqual(near([1, 2]));
});

test('a curve is projected along normals or along a direction, and cut by the trims', () => {
  const line = lineSegment([-9, 0, 4], [9, 0, 7]);
  for (const direction of [undefined, [0, 0, 1]])
    expect(lengthsOf(projectOntoFace(line, WASHER, TOLERANCE, direction).result)).toEqual(near([2, 2]));
  const [wall, chord] = [facesOf(cylinder(2, 5))[0], lineSegment([3, -3, 1], [3, 3, 1])];
  expect(lengthsOf(projectOntoFace(chord, wall, TOLERANCE).result)).toEqual(near([PI], 4));
  const short = lineSegment([3, -1, 1], [3, 1, 1]);
  expect(lengthsOf(projectOntoFace(short, wall, TOLERANCE, [1, 0, 0]).result).reduce((a, b) => a + b)).toBeCloseTo(
    (4 * PI) / 3,
    4,
  );
});

const BOX = block([0, 0, 0], [4, 4, 1]);
const isTop = (face) => isOnFace(face, [1, 1, 1], TOLERANCE);
const isCurved = ({ surface }) => surface.kind !== 'plane';

test.each([
  ['a line across a plane', BOX, isTop, lineSegment([1, -1, 1], [1, 9, 1]), [4, 12]],
  ['a diagonal', BOX, isTop, lineSegment([0, 0, 1], [4, 4, 1]), [8, 8]],
  ['a circle inside', BOX, isTop, circle([2, 2, 1], 1), [PI, 16 - PI]],
  ['a circle round a corner', BOX, isTop, circle([0, 0, 1], 2), [PI, 16 - PI]],
  ['a circle that starts inside', BOX, isTop, circle([0, 2, 1], 1), [PI / 2, 16 - PI / 2]],
  ['a ring round a cylinder', cylinder(2, 5), isCurved, circle([0, 0, 1], 2), [4 * PI, 16 * PI]],
  ['a parallel of a sphere', sphere(5), isCurved, circle([0, 0, 3], 4), [20 * PI, 80 * PI]],
])('%s splits a face, and leaves the solid closed', (_, body, pick, curve, areas) => {
  const face = facesOf(body).find(pick);
  const named = { ...face, name: 'split' };
  const given = { ...body, shells: [{ faces: facesOf(body).map((each) => (each === face ? named : each)) }] };
  const split = splitFace(given, named, curve, TOLERANCE);
  const parts = facesOf(split).filter(({ name }) => name === 'split');
  expect(parts.map(areaOf).sort((a, b) => a - b)).toEqual(near(areas, 4));
  expect(openUses(facesOf(split))).toEqual([]);
  expect(measureModel(modelOf([split])).volume).toBeCloseTo(measureModel(modelOf([body])).volume, 4);
});

test('a curve that ends inside the face splits nothing, and says so', () => {
  expect(() => splitFace(BOX, facesOf(BOX).find(isTop), lineSegment([1, -1, 1], [1, 2, 1]), TOLERANCE)).toThrow(
    'does not divide',
  );
});
