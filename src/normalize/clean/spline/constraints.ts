import { solveDense } from '../../../math/dense.js';
import { along } from '../../../math/interval.js';
import {
  addScaled,
  dot,
  lerp,
  norm,
  normalize,
  ORIGIN,
  reject,
  scale,
  subtract,
  type Vec3,
} from '../../../math/vector.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../../nurbs/evaluate.js';
import { isSurface, type Nurbs } from '../../../nurbs/nurbs.js';

/**
 * A convex region that a point must stay in, placed relative to where the point is now. It reaches `radius` from its
 * centre: in every direction for a ball, along its axis for a slab, and across its axis for a tube.
 */
export interface Region {
  readonly kind: 'ball' | 'slab' | 'tube';
  /** From the point to the centre. */
  readonly offset: Vec3;
  /** A unit vector. */
  readonly axis: Vec3;
  readonly radius: number;
}

/** The region for a spline's point at (u, v). A curve's parameter is `u`. */
export interface Constraint extends Region {
  readonly u: number;
  readonly v: number;
}

/** Constraints in order along an edge, which hold between them too; or a single one, at a vertex. */
export type Track = readonly Constraint[];

/** The constraint a `fraction` of the way between two neighbours in a track. */
export const between = (a: Constraint, b: Constraint, fraction: number): Constraint => ({
  kind: a.kind,
  offset: lerp(a.offset, b.offset, fraction),
  axis: a.kind === b.kind && dot(a.axis, b.axis) > 0 ? normalize(lerp(a.axis, b.axis, fraction)) : a.axis,
  radius: along([a.radius, b.radius], fraction),
  u: along([a.u, b.u], fraction),
  v: along([a.v, b.v], fraction),
});

/** The part of a vector that the region limits. */
export function limitedPart({ kind, axis }: Pick<Region, 'kind' | 'axis'>, vector: Vec3): Vec3 {
  if (kind === 'ball') return vector;
  return kind === 'slab' ? scale(axis, dot(vector, axis)) : reject(vector, axis);
}

/** How far the point can move in any direction without leaving the region. */
export const clearance = (region: Region): number => region.radius - norm(limitedPart(region, region.offset));

/** A point on or beyond the boundary of its region is treated as if it had this much room, as a fraction of the radius. */
const LEAST_ROOM = 0.002;

/**
 * Measures moves of a region's point: 0 for none, and 1 for any that ends on the boundary (Minkowski's functional).
 * A point near one side of its region can thus move further towards the other. It is a class for the search's inner loop.
 */
export class RoomMeasure {
  // A move `e` has the squared size `a·|e|² + b·(e · axis)²`, in which the radius is 1.
  readonly #a: number;
  readonly #b: number;
  readonly #axis: Vec3;
  /** Half the gradient of that square at the point, and what the square there lacks of 1. */
  readonly #outward: Vec3;
  readonly #room: number;

  constructor(region: Region) {
    const { kind, axis, offset, radius } = region;
    const unit = 1 / radius ** 2;
    this.#a = kind === 'slab' ? 0 : unit;
    this.#b = kind === 'slab' ? unit : kind === 'tube' ? -unit : 0;
    this.#axis = axis;
    this.#outward = scale(limitedPart(region, offset), -unit);
    this.#room = Math.max(1 + dot(this.#outward, offset), 2 * LEAST_ROOM);
  }

  of(x: number, y: number, z: number): number {
    const [axis, outward] = [this.#axis, this.#outward];
    const onAxis = x * axis[0] + y * axis[1] + z * axis[2];
    const squared = Math.max(0, this.#a * (x * x + y * y + z * z) + this.#b * onAxis * onAxis);
    const outwards = x * outward[0] + y * outward[1] + z * outward[2];
    return (outwards + Math.sqrt(outwards * outwards + this.#room * squared)) / this.#room;
  }
}

export const pointFor = (spline: Nurbs, { u, v }: Constraint): Vec3 =>
  isSurface(spline) ? nurbsSurfacePoint(spline, u, v) : nurbsCurvePoint(spline, u);

/** Weighs against moves that no region asks for, relative to the narrowest region. */
const REGULARISATION = 0.01;

/**
 * The move that takes a point well inside all of its regions, and no further than `tolerance`. It is a least-squares
 * compromise with weights of one over each radius, which leaves two opposed regions the same fraction of their room.
 */
export function moveInto(regions: readonly Region[], tolerance: number): Vec3 {
  const narrowest = regions.reduce((least, { radius }) => Math.min(least, radius), tolerance / 2);
  const matrix = new Float64Array(9);
  let pull = ORIGIN;
  for (const region of regions) {
    const { kind, axis, radius } = region;
    const towards = limitedPart(region, region.offset);
    // In a region wider than the point may travel, only the distance from the boundary matters.
    const wanted = norm(towards) - Math.max(0, radius - tolerance / 2);
    if (wanted > 0) pull = addScaled(pull, towards, wanted / (norm(towards) * radius));
    for (let k = 0; k < 3; k++) {
      if (kind !== 'slab') matrix[4 * k] += 1 / radius;
      for (let l = 0; kind !== 'ball' && l < 3; l++)
        matrix[3 * k + l] += ((kind === 'slab' ? 1 : -1) * axis[k] * axis[l]) / radius;
    }
  }
  if (pull === ORIGIN) return ORIGIN;
  const widest = regions.reduce((most, { radius }) => Math.max(most, radius), 0);
  for (let k = 0; k < 3; k++) matrix[4 * k] += REGULARISATION / widest;
  const solution = Float64Array.from(pull);
  if (!solveDense(matrix, solution, 1)) return ORIGIN;
  const move: Vec3 = [solution[0], solution[1], solution[2]];
  // Where the regions reach beyond the tolerance, the middle of what is left of them is best.
  const length = norm(move);
  const reach = Math.min(length, (tolerance + length - narrowest) / 2, tolerance);
  return reach < length ? scale(move, reach / length) : move;
}

/** The same region, relative to its point after `move`. */
export const afterMove = (region: Region, move: Vec3): Region => ({
  kind: region.kind,
  axis: region.axis,
  radius: region.radius,
  offset: subtract(region.offset, move),
});
