import { boxOf } from '../../math/box.js';
import { directionIn, type Frame, frame, toLocal } from '../../math/frame.js';
import { DEGREE, TURN } from '../../math/interval.js';
import { principalFrame } from '../../math/principal-axes.js';
import { sum } from '../../math/series.js';
import { negate, pointAt, unpackPoints, type Vec3, Z_AXIS } from '../../math/vector.js';
import { inLine, THINNEST } from '../points.js';
import type { Both } from '../surface/grid.js';

/** Scattered points with parameters in the unit square for each. */
export interface Scatter {
  readonly points: Float64Array;
  readonly weights?: Float64Array;
  readonly parameters: Both<Float64Array>;
  /** The length that each side of the square stands for. */
  readonly lengths: Both<number>;
  readonly closed: Both<boolean>;
  /** Whether the sides at v = 0 and v = 1 shrink to a point. */
  readonly poles?: readonly [boolean, boolean];
  /** Derivatives along u and v that the surface should come near to, with how much each point's count. */
  readonly slopes?: Both<Float64Array> & { readonly weights: Float64Array };
  /** Set if u goes round a curved spine. */
  readonly bent?: boolean;
}

/** The angle of (x, y), from 0 to 1. */
export const turnsOf = (x: number, y: number): number => (Math.atan2(y, x) / TURN + 1) % 1;

/**
 * The directions to look along: the points' principal axes, flattest first, and z, as a terrain may be steeper than
 * wide.
 */
export function viewsOf(points: Float64Array, closed: boolean): Frame[] {
  const principal = principalFrame(unpackPoints(points));
  const { min, max } = boxOf(localPoints(points, principal));
  if (!(max[1] - min[1] > THINNEST * (max[0] - min[0]))) throw inLine();
  const upward = (axis: Vec3): Vec3 => (axis[2] < 0 ? negate(axis) : axis);
  const views = [principal.z, Z_AXIS, principal.x, principal.y].map((axis) => frame(principal.origin, upward(axis)));
  return closed ? views : views.map((view) => squaredUp(points, view));
}

export function localPoints(points: Float64Array, view: Frame): Float64Array {
  const local = new Float64Array(points.length);
  for (let i = 0; 3 * i < local.length; i++) local.set(toLocal(view, pointAt(points, i)), 3 * i);
  return local;
}

/** The view, turned about its axis by whole degrees until the rectangle round the points is least. */
export function squaredUp(points: Float64Array, view: Frame): Frame {
  let best = { view, area: Infinity };
  for (let degrees = 0; degrees < 90; degrees++) {
    const angle = degrees * DEGREE;
    const turned = frame(view.origin, view.z, directionIn(view, Math.cos(angle), Math.sin(angle)));
    const { min, max } = boxOf(localPoints(points, turned));
    const area = (max[0] - min[0]) * (max[1] - min[1]);
    if (area < WORTH_TURNING * best.area) best = { view: turned, area };
  }
  return best.view;
}

/** Round outlines would otherwise turn the surface by chance. */
const WORTH_TURNING = 0.99;

/**
 * Parameterises the points by projection along the view's z; or, if `closed`, by their angle round it, which is u, and
 * their height along it. Nothing if they then cover no area.
 */
export function projectScatter(
  points: Float64Array,
  weights: Float64Array | undefined,
  view: Frame,
  closed: boolean,
): Scatter | undefined {
  const local = localPoints(points, view);
  const { min, max } = boxOf(local);
  const each = (value: (at: number) => number): Float64Array =>
    new Float64Array(points.length / 3).map((_, i) => value(3 * i));
  const fractions = (axis: number): Float64Array =>
    each((at) => (local[at + axis] - min[axis]) / (max[axis] - min[axis]));
  const angles = (): Float64Array => each((at) => turnsOf(local[at], local[at + 1]));
  const girth = (): number => (3 * TURN * sum(each((at) => Math.hypot(local[at], local[at + 1])))) / points.length;
  const lengths = closed ? { u: girth(), v: max[2] - min[2] } : { u: max[0] - min[0], v: max[1] - min[1] };
  if (!(Math.min(lengths.u, lengths.v) > THINNEST * Math.max(lengths.u, lengths.v))) return undefined;
  const parameters = closed ? { u: angles(), v: fractions(2) } : { u: fractions(0), v: fractions(1) };
  return { points, weights, parameters, lengths, closed: { u: closed, v: false } };
}
