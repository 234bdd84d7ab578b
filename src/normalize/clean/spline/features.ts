import { solveDense } from '../../../math/dense.js';
import { frame, toLocal } from '../../../math/frame.js';
import { along, type Interval } from '../../../math/interval.js';
import {
  angleBetween,
  cross,
  distance,
  dot,
  lerp,
  norm,
  normalize,
  pointAt,
  reject,
  scale,
  subtract,
  type Vec3,
} from '../../../math/vector.js';
import { basisSize, domain, findSpan } from '../../../nurbs/basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../../../nurbs/evaluate.js';
import { possibleKinks } from '../../../nurbs/exact-edits.js';
import { type NurbsCurve, sizeOf } from '../../../nurbs/nurbs.js';

// The features that cleaning keeps: corners, seams and conics. Each function looks at one clamped curve; a surface is judged by its sections.

/** Points nearer than this fraction of a curve's size are one, whatever accuracy its file claims. */
const SAME_POINT = 1e-9;
/** Ends nearer than this fraction of a curve's size are meant to meet. */
const CLOSED = 1e-4;
/** Derivatives that differ by less than this fraction are meant to be equal. */
const SAME_DERIVATIVE = 1e-3;
/** A curve within this fraction of its size of a conic is meant to be one: files round weights to about eight digits. */
export const ON_CONIC = 1e-7;

/** Those of the `joints`, where the knots allow a corner, at which the curve turns by more than `angle` or comes to rest. */
export function cornersOf(curve: NurbsCurve, joints: readonly number[], angle: number): number[] {
  const { degree, controlPoints } = curve;
  const same = SAME_POINT * sizeOf(curve);
  const chordAt = (corner: number, step: 1 | -1): Vec3 | undefined => {
    for (let k = 1; k <= degree; k++) {
      const chord = subtract(pointAt(controlPoints, corner + step * k), pointAt(controlPoints, corner));
      if (norm(chord) > same) return scale(chord, step);
    }
    return undefined;
  };
  return joints.filter((joint) => {
    const corner = findSpan(curve, joint) - degree;
    const [before, after] = [chordAt(corner, -1), chordAt(corner, 1)];
    return before && after ? angleBetween(before, after) > angle : before !== after;
  });
}

/** How many derivatives at each end must stay for a closed curve to remain as smooth at its seam. None for an open one. */
export function seamOrder(curve: NurbsCurve, angle: number): number {
  const size = sizeOf(curve);
  const gap = distance(pointAt(curve.controlPoints, 0), pointAt(curve.controlPoints, basisSize(curve) - 1));
  if (!(gap < CLOSED * size) || curve.degree === 1) return 0;
  const [start, end] = domain(curve).map((t) => nurbsCurveDerivatives(curve, t, Math.max(2, curve.degree - 1)));
  if (angleBetween(start[1], end[1]) > angle) return 0;
  const agree = (a: Vec3, b: Vec3): boolean => distance(a, b) <= SAME_DERIVATIVE * (norm(a) + norm(b));
  const curvature = ([, speed, bend]: Vec3[]): Vec3 => scale(reject(bend, normalize(speed)), 1 / dot(speed, speed));
  let order = 0;
  while (order < curve.degree - 1 && agree(start[order + 1], end[order + 1])) order++;
  return Math.max(order, curve.degree > 2 && agree(curvature(start), curvature(end)) ? 2 : 1);
}

/** Whether the curve is a chain of exact conic arcs, perhaps with lines between them. */
export function isConicChain(curve: NurbsCurve): boolean {
  const { weights } = curve;
  if (!weights || curve.degree === 1) return false;
  if (weights.every((weight) => Math.abs(weight - weights[0]) <= ON_CONIC * weight)) return false;
  const [low, high] = domain(curve);
  const breaks = [low, ...possibleKinks(curve), high];
  if (curve.degree === 2) return basisSize(curve) === 2 * breaks.length - 1;
  const kinds = breaks.slice(1).map((end, i) => kindOfPiece(curve, [breaks[i], end]));
  return kinds.includes('conic') && !kinds.includes('free');
}

/** The first five fix a conic, and the others test it. None is at an end, where a closed curve would repeat itself. */
const CONIC_SITES = [0.03, 0.27, 0.52, 0.71, 0.93, 0.11, 0.39, 0.61, 0.83, 0.99];

function kindOfPiece(curve: NurbsCurve, range: Interval): 'line' | 'conic' | 'free' {
  const points = CONIC_SITES.map((fraction) => nurbsCurvePoint(curve, along(range, fraction)));
  const [chord, middle] = [subtract(points[3], points[0]), lerp(points[0], points[3], 1 / 2)];
  const normal = cross(chord, subtract(points[1], middle));
  const size = norm(chord);
  if (!(norm(normal) > ON_CONIC * size * size)) return 'line';
  // The middle of a chord is off the conic, so from there its equation can be scaled to `terms · factors = 1`.
  const plane = frame(middle, normal, chord);
  const local = points.map((point) => scale(toLocal(plane, point), 1 / size));
  const terms = ([x, y]: Vec3): number[] => [x * x, x * y, y * y, x, y];
  const factors = new Float64Array(5).fill(1);
  if (!solveDense(Float64Array.from(local.slice(0, 5).flatMap(terms)), factors, 1)) return 'free';
  const [a, b, c, d, e] = factors;
  const isOn = ([x, y, z]: Vec3): boolean => {
    const excess = a * x * x + b * x * y + c * y * y + d * x + e * y - 1;
    return Math.hypot(excess / Math.hypot(2 * a * x + b * y + d, b * x + 2 * c * y + e), z) <= ON_CONIC;
  };
  return local.every(isOn) ? 'conic' : 'free';
}
