import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { nestShells, outwardShell } from '../../src/brep/shells/nest.js';
import { bodyToNurbs } from '../../src/brep/to-nurbs.js';
import { convertUnit, transformBody } from '../../src/brep/transform.js';
import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { trimmedFace } from '../../src/brep/trimming/trimmed-face.js';
import { closeUvLoops } from '../../src/brep/trimming/uv-face.js';
import { frame, pointIn, WORLD } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { compose, rotation, scaling, translation } from '../../src/math/transform.js';
import { distance, norm } from '../../src/math/vector.js';
import { mapCoedges } from '../../src/model/rebuild.js';
import { endOf, flipFace, isCollapsed, modelOf, startOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { edgesOf, facesOf } from '../../src/model/walk.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsSurface } from '../../src/nurbs/nurbs.js';
import { curvePoint, lineSegment, pointAlong } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { exactSurface } from '../../src/shapes/to-nurbs.js';
import { reverseSegment } from '../../src/shapes/transform.js';
import { anyPoint, between } from '../arbitraries.js';
import { tilted } from '../shapes/samples.js';
import { block, cone, cylinder, disc, dome, loopOf, measureFaces, ring, solidOf, sphere, torus } from './solids.js';

const { PI } = Math;
const TOLERANCE = 1e-6;

/** Loops close in space and in the plane, pcurves follow their edges, and each edge is used once each way. */
function expectWatertight(faces) {
  const balance = new Map();
  for (const { surface, loops, sound } of faces) {
    expect(sound).toBe(true);
    for (const { coedges } of loops) {
      for (const [i, coedge] of coedges.entries()) {
        const { edge, forward, pcurve } = coedge;
        const next = coedges[(i + 1) % coedges.length];
        expect(endOf(coedge)).toBe(startOf(next));
        expect(distance(pointAlong(pcurve, +forward), pointAlong(next.pcurve, +!next.forward))).toBeLessThan(1e-5);
        for (const t of divide(edge.range, 7)) {
          const [u, v] = curvePoint(pcurve.curve, t);
          expect(distance(surfacePoint(surface, u, v), curvePoint(edge.curve, t))).toBeLessThan(3 * TOLERANCE);
        }
        if (!isCollapsed(edge)) balance.set(edge, (balance.get(edge) ?? 0) + (forward ? 1 : -1));
      }
    }
  }
  expect(new Set(balance.values())).toEqual(new Set([0]));
}

function expectMeasures(body, area, volume) {
  const measures = measureFaces(facesOf(body), TOLERANCE);
  expect(measures.area / area).toBeCloseTo(1, 5);
  expect(measures.volume / volume).toBeCloseTo(1, 5);
}

/** Three quarters of a torus, cut across its tube. */
function elbow() {
  const surface = { kind: 'torus', frame: WORLD, majorRadius: 5, minorRadius: 1 };
  const [first, last] = [ring(frame([5, 0, 0], [0, 1, 0]), 0, 1, 1), ring(frame([0, -5, 0], [1, 0, 0]), 0, 1, 2)];
  const tube = { surface, sameSense: true, loops: [loopOf(first, true), loopOf(last, false)] };
  return solidOf([tube, disc(first, false), disc(last, true)]);
}

/** A ball of radius 2 with flats at 1.8 from its centre. */
function dimpled(axes, surface = { kind: 'sphere', frame: WORLD, radius: 2 }) {
  const rims = axes.map((axis) => ring(frame([0, 0, 0], axis), 1.8, Math.sqrt(4 - 1.8 ** 2), 1));
  const ball = { surface, sameSense: true, loops: rims.map((rim) => loopOf(rim, false)) };
  const [area, volume] = [PI * (4 - 1.8 ** 2) - 4 * PI * 0.2, -(PI * 0.04 * (6 - 0.2)) / 3];
  return [
    solidOf([ball, ...rims.map((rim) => disc(rim, true))]),
    16 * PI + axes.length * area,
    (32 * PI) / 3 + axes.length * volume,
  ];
}

const belt = divide([0, TURN], 8)
  .slice(1)
  .map((angle, i) => [Math.cos(angle), Math.sin(angle), i % 2 ? 0.4 : -0.4]);
const globe = { kind: 'sphere', frame: WORLD, radius: 2 };

describe.each([
  ['block', block([0, 0, 0], [1, 2, 3]), 22, 6],
  ['cylinder', cylinder(2, 3, tilted), 20 * PI, 12 * PI],
  ['cone', cone(3, 4, tilted), 24 * PI, 12 * PI],
  ['sphere', sphere(2, tilted), 16 * PI, (32 * PI) / 3],
  ['hemisphere whose rim runs over both poles', dome(2, 0, WORLD, [1, 1, 0]), 12 * PI, (16 * PI) / 3],
  ['torus', torus(5, 1, tilted), 20 * PI * PI, 10 * PI * PI],
  ['elbow', elbow(), 15 * PI * PI + 2 * PI, 7.5 * PI * PI],
  ['ball with flats that no meridian misses', ...dimpled(belt)],
  ['spline ball with a flat across its seam', ...dimpled([[1, 0, 0]], exactSurface(globe, surfaceDomain(globe)))],
])('a %s', (_, body, area, volume) => {
  test('is charted watertight, and stays so when charted again', () => {
    const charted = closeUvLoops(facesOf(body), TOLERANCE);
    expectWatertight(charted);
    expectWatertight(closeUvLoops(charted, TOLERANCE));
  });

  test('has its area and volume, also inside out', () => {
    expectMeasures(body, area, volume);
    expectMeasures(solidOf(facesOf(body).map(flipFace)), area, -volume);
  });

  test('keeps them as NURBS', () => {
    const { result } = bodyToNurbs(body, TOLERANCE);
    const kinds = [
      ...facesOf(result).map(({ surface }) => surface),
      ...edgesOf(result)
        .filter((edge) => !isCollapsed(edge))
        .map(({ curve }) => curve),
    ];
    expect(new Set(kinds.map(({ kind }) => kind))).toEqual(new Set(['nurbs']));
    expectWatertight(closeUvLoops(facesOf(result), TOLERANCE));
    expectMeasures(result, area, volume);
  });

  test('still faces outwards when mirrored or stretched', () => {
    expectMeasures(
      transformBody(body, compose(rotation([1, 2, 3], 1), scaling(-2, 2, 2)), TOLERANCE),
      4 * area,
      8 * volume,
    );
    const stretched = transformBody(body, scaling(1, -1.5, 2), TOLERANCE);
    expect(measureFaces(facesOf(stretched), TOLERANCE).volume / volume).toBeCloseTo(3, 4);
  });
});

test('a dome has its closed-form size wherever the poles of its sphere are', () => {
  fc.assert(
    fc.property(
      anyPoint.filter((axis) => norm(axis) > 1),
      between(-1.9, 1.9),
      (axis, cut) => {
        const height = 2 - cut;
        const body = dome(2, cut, tilted, axis);
        expectWatertight(closeUvLoops(facesOf(body), TOLERANCE));
        expectMeasures(body, 4 * PI * height + PI * (4 - cut * cut), (PI * height * height * (6 - height)) / 3);
      },
    ),
  );
});

test('a model is measured as it is placed', () => {
  const [part] = modelOf([cone(3, 4)]).roots;
  const instances = [translation([10, 0, 0]), rotation([1, 0, 0], PI)].map((placement) => ({ part, placement }));
  const model = { ...modelOf([]), roots: [{ bodies: [], instances }] };
  const { volume, centroid, box } = measureModel(model);
  expect(volume).toBeCloseTo(24 * PI, 6);
  expect(distance(centroid, [5, 0, 0])).toBeLessThan(1e-7);
  expect(distance(box.min, [-3, -3, -4]) + distance(box.max, [13, 3, 4])).toBeLessThan(1e-7);
  expect(measureModel(convertUnit(model, parseUnit('cm'))).centroid[0]).toBeCloseTo(0.5, 7);
});

test('a box reaches extremes inside a face', () => {
  const { box } = measureModel(modelOf([sphere(2, tilted)]));
  expect(distance(box.min, [-1, -4, 1]) + distance(box.max, [3, 0, 5])).toBeLessThan(1e-7);
});

describe('a trimmed face', () => {
  const tube = { kind: 'cylinder', frame: tilted, radius: 2 };
  const polygon = (...corners) =>
    corners.map((corner, i) => lineSegment([...corner, 0], [...corners[(i + 1) % corners.length], 0]));
  const areaOf = ({ result }) => measureFaces([result], TOLERANCE).area;

  test('takes parameter curves in any order and direction', () => {
    const [a, b, c] = polygon([1, 0], [1, 3], [5, 0]);
    const hole = { curve: { kind: 'circle', frame: frame([2, 1, 0]), radius: 0.5 }, range: [0, TURN] };
    const face = trimmedFace(tube, { parameters: [a, reverseSegment(c), b] }, [{ parameters: [hole] }], TOLERANCE);
    expect(areaOf(face)).toBeCloseTo(2 * (6 - PI / 4), 4);
    expect(face.bridged).toBe(0);
    expect(face.sampledError).toBeLessThan(TOLERANCE);
  });

  test('bridges a missing side, and says so', () => {
    const face = trimmedFace(tube, { parameters: polygon([1, 0], [2, 0], [2, 3], [1, 3]).slice(1) }, [], TOLERANCE);
    expect([areaOf(face), face.bridged]).toEqual([expect.closeTo(6, 6), 1]);
  });

  test('lies between two circles whichever way they run', () => {
    const face = trimmedFace(tube, { space: [ring(tilted, 3, 2)] }, [{ space: [ring(tilted, 0, 2)] }], TOLERANCE);
    expect(face.result.loops.map(({ coedges }) => coedges[0].forward)).toEqual([false, true]);
    expect(areaOf(face)).toBeCloseTo(12 * PI, 6);
  });

  test('ignores curves in space that are off its surface', () => {
    const parameters = polygon([0, 0], [2, 0], [0, 2]);
    const space = parameters.map((side) =>
      lineSegment(
        ...[0, 1].map((end) =>
          pointIn(
            tilted,
            ...pointAlong(side, end)
              .slice(0, 2)
              .map((x) => 2 * x),
            1,
          ),
        ),
      ),
    );
    expect(
      areaOf(trimmedFace({ kind: 'plane', frame: tilted }, { space, parameters, prefer: 'space' }, [], TOLERANCE)),
    ).toBeCloseTo(2, 9);
  });

  test('over all of a sphere has one seam and two poles', () => {
    const face = rectangularFace(globe, surfaceDomain(globe), TOLERANCE);
    expect(edgesOf(solidOf([face.result])).map(isCollapsed)).toEqual([true, false, true]);
    expectWatertight(closeUvLoops([face.result], TOLERANCE));
  });
});

test('a face beyond the apex of its cone is charted on the other nappe', () => {
  const [side, base] = facesOf(cone(3, 4, tilted));
  const surface = {
    ...side.surface,
    radius: 1.5,
    frame: frame(
      pointIn(tilted, 0, 0, -2),
      tilted.z.map((x) => -x),
    ),
  };
  expectMeasures(solidOf([{ ...side, surface }, base]), 24 * PI, 12 * PI);
});

test('a void that faces outwards is turned round', () => {
  const shells = [2, 1].map((radius) => outwardShell(facesOf(sphere(radius)), TOLERANCE));
  const [hollow] = nestShells(shells, TOLERANCE);
  expectMeasures(hollow, 20 * PI, (28 * PI) / 3);
});

test('the sides of a patch that doubles back on itself are found exactly', () => {
  const xs = [0, -1, -1, 3, 5];
  const surface = nurbsSurface({
    u: clampedBasis(3, [0, 1, 2]),
    v: clampedBasis(1, [0, 1]),
    controlPoints: xs.flatMap((x, i) => [0, 1].map((y) => [x, y, i === 4 ? 1 : 0])),
  });
  const { result } = rectangularFace(surface, surfaceDomain(surface), TOLERANCE);
  const [{ loops }] = closeUvLoops([mapCoedges(result, ({ edge, forward }) => [{ edge, forward }])], TOLERANCE);
  const corners = loops[0].coedges.map(({ pcurve, forward }) => pointAlong(pcurve, +!forward).slice(0, 2));
  expect(corners).toEqual([
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ]);
});
