import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { WORLD } from '../../src/math/frame.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { clampedBasis, grevilleAbscissae } from '../../src/nurbs/basis.js';
import { nurbsSurface } from '../../src/nurbs/nurbs.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { loopOf, polyhedron, ring } from '../brep/solids.js';

export const faceOn = (surface, region = surfaceDomain(surface)) => rectangularFace(surface, region, 1e-9).result;
export const sheetModel = (...faces) => modelOf([sheetOf(faces)]);

/** A flat rectangle from the origin, with round holes given as [x, y, radius]. */
export function plate(width, height, holes = []) {
  const corners = [
    [0, 0, 0],
    [width, 0, 0],
    [width, height, 0],
    [0, height, 0],
  ];
  const [face] = polyhedron(corners, [[0, 1, 2, 3]]);
  const bores = holes.map(([x, y, radius]) => loopOf(ring({ ...WORLD, origin: [x, y, 0] }, 0, radius), false));
  return { ...face, loops: [...face.loops, ...bores] };
}

/** A bicubic spline over a square of `spans` by `spans` millimetres, whose control point (i, j) is at `height(i, j)`. */
export function heightField(spans, height) {
  const basis = clampedBasis(
    3,
    Array.from({ length: spans + 1 }, (_, i) => i),
  );
  const sites = [...grevilleAbscissae(basis)];
  const controlPoints = sites.flatMap((x, i) => sites.map((y, j) => [x, y, height(i, j)]));
  return nurbsSurface({ u: basis, v: basis, controlPoints });
}
