import { badArgument } from '../error.js';
import { type Frame, pointIn, toLocal, WORLD } from '../math/frame.js';
import {
  add,
  addScaled,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  unpackPoints,
  type Vec3,
} from '../math/vector.js';
import { clampedBasis, grevilleAbscissae } from '../nurbs/basis.js';
import { splineValue } from '../nurbs/change-basis.js';
import { clampKnots, rescaleKnots } from '../nurbs/exact-edits.js';
import { interpolateIn } from '../nurbs/interpolate.js';
import { type NurbsCurve, type NurbsSurface, nurbsSurface } from '../nurbs/nurbs.js';
import { splineSurface, transposeGrid } from '../nurbs/spline.js';
import { arcThrough } from '../shapes/conics/through.js';
import { exactCurve } from '../shapes/to-nurbs.js';
import { endsOf, SAME_POINT } from './built.js';
import { mergeKnots } from './sections/compatible.js';
import { homogeneousCurves, skin } from './skin.js';

// Surfaces that are exact by construction. Section numbers are The NURBS Book's.

/** The surface between four corners, given in order round it. §8.2. */
export function bilinearSurface(a: Vec3, b: Vec3, c: Vec3, d: Vec3): NurbsSurface {
  const basis = clampedBasis(1, [0, 1]);
  return nurbsSurface({ u: basis, v: basis, controlPoints: [a, d, b, c] });
}

/** Straight lines between the points of equal parameter, once both curves run from 0 to 1. §8.4. */
export function ruledSurface(first: NurbsCurve, second: NurbsCurve): NurbsSurface {
  const { curves } = mergeKnots([first, second].map((curve) => rescaleKnots(clampKnots(curve), [0, 1])));
  return skin({ curves: homogeneousCurves(curves), sites: [0, 1], closed: false, degree: 1 });
}

/** The surface with a control point for each pair of the two curves' own. */
function product(first: NurbsCurve, second: NurbsCurve, combine: (a: Vec3, b: Vec3) => Vec3): NurbsSurface {
  const [rows, columns] = [unpackPoints(first.controlPoints), unpackPoints(second.controlPoints)];
  return nurbsSurface({
    u: first,
    v: second,
    controlPoints: rows.flatMap((a) => columns.map((b) => combine(a, b))),
    weights: rows.flatMap((_, i) => columns.map((_, j) => (first.weights?.[i] ?? 1) * (second.weights?.[j] ?? 1))),
  });
}

/** `profile`, shifted along `path` without turning. §10.4. */
export function translationalSurface(profile: NurbsCurve, path: NurbsCurve): NurbsSurface {
  const [start] = endsOf(path);
  return product(profile, path, (a, b) => add(a, subtract(b, start)));
}

/**
 * `profile`, in the frame's xz plane, swung about z and scaled as it goes by `trajectory`, in the xy plane. With a
 * circle of radius 1 / `factor` for the trajectory, it is a surface of revolution. §10.2.
 */
export function swungSurface(
  profile: NurbsCurve,
  trajectory: NurbsCurve,
  factor = 1,
  frame: Frame = WORLD,
): NurbsSurface {
  return product(profile, trajectory, (a, b) => {
    const [[radius, , height], [x, y]] = [toLocal(frame, a), toLocal(frame, b)];
    return pointIn(frame, factor * radius * x, factor * radius * y, height);
  });
}

/**
 * The patch of the sphere about `centre` that great circles through three of its points bound: a corner fillet, of
 * degree 4 by 2, with a pole at `apex`. §8.7.
 *
 * Stereographic projection from opposite the apex takes it to a fan of lines onto an arc. Projecting back is quadratic,
 * so the patch lies in a known basis, and interpolating it there is exact.
 */
export function sphericalTriangle(centre: Vec3, apex: Vec3, second: Vec3, third: Vec3): NurbsSurface {
  const radius = distance(apex, centre);
  const [pole, b, c] = [apex, second, third].map((point) => scale(subtract(point, centre), 1 / radius));
  if ([b, c].some((point) => !(Math.abs(dot(point, point) - 1) < Math.sqrt(SAME_POINT)))) {
    throw badArgument('the three corners are not equally far from the centre');
  }
  const project = (point: Vec3): Vec3 => scale(addScaled(point, pole, -dot(point, pole)), 1 / (1 + dot(point, pole)));
  const rim = exactCurve(arcThrough(project(b), project(normalize(add(b, c))), project(c))) as NurbsCurve;
  const [arc] = homogeneousCurves([rescaleKnots(rim, [0, 1])], true);
  const lifted = (s: number, t: number): number[] => {
    const row = splineValue(arc, s);
    const [flat, weight] = [scale(pointAt(row, 0), t), row[3]];
    const total = weight ** 2 + dot(flat, flat);
    const onSphere = addScaled(scale(flat, 2 * weight), pole, weight ** 2 - dot(flat, flat));
    return [...addScaled(scale(centre, total), onSphere, radius), total];
  };
  const [u, v] = [clampedBasis(4, [...new Set(arc.knots)], 4), clampedBasis(2, [0, 1])];
  const [uSites, vSites] = [u, v].map((basis) => Array.from(grevilleAbscissae(basis)));
  const rows = interpolateIn(u, uSites, Float64Array.from(uSites.flatMap((s) => vSites.flatMap((t) => lifted(s, t)))));
  return splineSurface(interpolateIn(v, vSites, transposeGrid(rows.coefficients, uSites.length, 4)), 'v', u);
}
