import { sewFaces } from '../../src/brep/sew/sew.js';
import { frame, WORLD } from '../../src/math/frame.js';
import { sheetOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsSurface } from '../../src/nurbs/nurbs.js';
import { loopOf, polyhedron, ring } from '../brep/solids.js';
import { faceOn } from '../compare/plates.js';

const { PI } = Math;

export const polygon = (...corners) => sheetOf(polyhedron(corners, [[...corners.keys()]]));

/**
 * A ring with a bore of radius 4, a chamfer at its foot and a fillet of radius 2 on top. The fillet is in two halves, whose
 * ends tell it from a chamfer.
 */
export function roundedRing() {
  const annulus = (z, inner, outer) => ({
    surface: { kind: 'plane', frame: frame([0, 0, z]) },
    sameSense: true,
    loops: [loopOf(ring(WORLD, z, outer), true), loopOf(ring(WORLD, z, inner), false)],
  });
  const band = (surface, low, high) => ({ surface, sameSense: true, loops: [loopOf(low, true), loopOf(high, false)] });
  const wall = (radius, from, to) =>
    band({ kind: 'cylinder', frame: WORLD, radius }, ring(WORLD, from, radius), ring(WORLD, to, radius));
  const fillet = { kind: 'torus', frame: frame([0, 0, 6]), majorRadius: 8, minorRadius: 2 };
  const faces = [
    annulus(0, 4, 9),
    band({ kind: 'cone', frame: WORLD, radius: 9, halfAngle: PI / 4 }, ring(WORLD, 0, 9), ring(WORLD, 1, 10)),
    wall(10, 1, 6),
    ...[0, PI].map((from) => faceOn(fillet, { u: [from, from + PI], v: [0, PI / 2] })),
    annulus(8, 4, 8),
    wall(4, 0, 8),
  ];
  return facesOf(sewFaces(faces, 1e-6).bodies[0]);
}

/** A box whose top is two tangent splines. The middle of one's border is `lift` above the other's. */
export function bumpyBox(lift) {
  const basis = clampedBasis(3, [0, 1]);
  const half = (x, rise) =>
    nurbsSurface({
      u: basis,
      v: basis,
      controlPoints: [0, 1, 2, 3].flatMap((i) =>
        [0, 1, 2, 3].map((j) => [x + 5 * i, 10 * j, 10 + (j % 3 ? rise(i) : 0)]),
      ),
    });
  const tops = [half(0, (i) => (i > 1 ? 2 : 0)), half(15, (i) => (i < 2 ? 2 + lift : 0))];
  const floor = [
    [0, 0, 0],
    [0, 30, 0],
    [30, 30, 0],
    [30, 0, 0],
  ];
  const raised = ([x, y]) => [x, y, 10];
  const walls = floor.map((from, i) => polygon(from, raised(from), raised(floor[(i + 1) % 4]), floor[(i + 1) % 4]));
  return [polygon(...floor), ...walls, ...tops.map((surface) => sheetOf([faceOn(surface)]))];
}

/** The four ruled sides of a square bar that twists by three quarters of a turn, then its two ends. */
export function twistedBar() {
  const corner = (k, i) => [2 * Math.cos(((k + i / 2) * PI) / 2), 2 * Math.sin(((k + i / 2) * PI) / 2), 8 * i];
  const side = (k) =>
    nurbsSurface({
      u: clampedBasis(3, [0, 1, 2, 3, 4]),
      v: clampedBasis(1, [0, 1]),
      controlPoints: [0, 1, 2, 3, 4, 5, 6].flatMap((i) => [corner(k, i), corner(k + 1, i)]),
    });
  const ends = [0, 6].flatMap((i) => facesOf(polygon(...[0, 1, 2, 3].map((k) => corner(k, i)))));
  return [...[0, 1, 2, 3].map((k) => faceOn(side(k))), ...ends];
}
