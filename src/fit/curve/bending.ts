import { boxOf, diagonal } from '../../math/box.js';
import { toLocal } from '../../math/frame.js';
import { cyclic, evenSelection } from '../../math/indices.js';
import { subdivide } from '../../math/interval.js';
import { principalFrame } from '../../math/principal-axes.js';
import { indexOfLargest, largest, sum } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import { add, cross, dot, norm, ORIGIN, pointAt, scale } from '../../math/vector.js';
import { basisSize, breakpoints } from '../../nurbs/basis.js';
import { nurbsCurveDerivatives } from '../../nurbs/evaluate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import type { Chain } from '../points.js';
import { chord, chordLengths, isEnd, pointCount, simplifyPolygon, subchain } from '../points.js';

// What a run of points says about curvature: which way a curve through them may bend at each place, and how tightly.
// Noise below the tolerance must ask for no inflection, so the ways are read from a polygon that is simplified first.

/** A stretch over which a plane curve may bend one way. `from` and `to` are indices into the chain. */
export interface Bend {
  /** 1 for anticlockwise about the plane's normal. */
  readonly sign: number;
  readonly from: number;
  readonly to: number;
}

export interface Bending {
  /** Set if the points lie in a plane. Only then has curvature a sign. */
  readonly normal?: Vec3;
  /** In order, with signs that alternate. They overlap, so that a curve may leave any of them out. */
  readonly bends: readonly Bend[];
  /** A curvature below this bends neither way. */
  readonly straight: number;
  /** For each gap, the largest curvature that is no spike. */
  readonly limits: Float64Array;
}

/** A radius of over this many times the size of the whole curve counts as straight. */
const STRAIGHT_RADIUS = 10;

/** The curvature below which a curve through these points bends neither way. */
export const straightFor = (points: Float64Array): number => 1 / (STRAIGHT_RADIUS * diagonal(boxOf(points)));

/** A plane is found from this many points. */
const PLANE_SAMPLES = 200;

/** The normal of a plane that holds the points within `tolerance`, if one does. */
export function planeNormal(points: Float64Array, tolerance: number): Vec3 | undefined {
  const plane = principalFrame(Array.from(evenSelection(points.length / 3, PLANE_SAMPLES), (i) => pointAt(points, i)));
  for (let i = 0; 3 * i < points.length; i++) {
    if (Math.abs(toLocal(plane, pointAt(points, i))[2]) > tolerance) return undefined;
  }
  return plane.z;
}

/** The curvature of the circle through a point and its neighbours, as a vector along the circle's axis. */
function circleAt(chain: Chain, index: number): Vec3 {
  if (isEnd(chain, index)) return ORIGIN;
  const [before, after] = [chord(chain, index - 1), chord(chain, index)];
  return scale(cross(before, after), 2 / (norm(before) * norm(after) * norm(add(before, after))));
}

/** The bending that the chain needs, where wiggles no higher than `slack` need none. */
export function bendingOf(chain: Chain, tolerance: number, slack: number, straight: number): Bending {
  const normal = planeNormal(chain.points, tolerance);
  const bends = normal ? bendsOf(chain, normal, slack, straight) : [];
  return { normal, bends, straight, limits: limitsOf(chain, tolerance, straight) };
}

function bendsOf(chain: Chain, normal: Vec3, slack: number, straight: number): Bend[] {
  const kept = simplifyPolygon(chain, evenSelection(pointCount(chain), chain.closed ? 4 : 2), slack);
  const polygon = subchain(chain, kept);
  const curvatures = Float64Array.from(kept, (_, i) => dot(circleAt(polygon, i), normal));
  const tightest = indexOfLargest(curvatures.map(Math.abs));
  const runs: { sign: number; from: number; to: number }[] = [];
  for (const [i, curvature] of curvatures.entries()) {
    if (!(Math.abs(curvature) > straight || (i === tightest && curvature !== 0))) continue;
    const last = runs.at(-1);
    if (last?.sign === Math.sign(curvature)) last.to = kept[i];
    else runs.push({ sign: Math.sign(curvature), from: kept[i], to: kept[i] });
  }
  return runs.map(({ sign }, r) => ({ sign, from: runs[r - 2]?.from ?? -Infinity, to: runs[r + 2]?.to ?? Infinity }));
}

/**
 * Circles through three points flatten a peak of curvature, such as a coarsely tabulated nose, by up to this factor.
 */
const PEAK = 4;

function limitsOf(chain: Chain, tolerance: number, straight: number): Float64Array {
  const count = pointCount(chain);
  const curvatures = new Float64Array(count).map((_, i) => norm(circleAt(chain, i)));
  return chordLengths(chain).map((length, gap) => {
    const near = [-1, 0, 1, 2].map((step) => curvatures[chain.closed ? cyclic(gap + step, count) : gap + step] ?? 0);
    // Moving three points by the tolerance changes their circle by as much as the second term.
    return PEAK * (largest(near) + (4 * tolerance) / length ** 2 + straight);
  });
}

/**
 * The sign that each sample of a curve should have, so that it bends as `bends` allow and is wrong by the least sum of
 * squares. `positions` ascend through the chain. Dynamic programming over the bend that each sample belongs to.
 */
export function closestSigns(bends: readonly Bend[], positions: Float64Array, curvatures: Float64Array): Int8Array {
  const costs = new Float64Array(bends.length);
  const stages: { readonly first: number; readonly before: number[] }[] = [];
  let first = 0;
  let last = bends.findLastIndex(({ from }) => from <= positions[0]);
  for (const [s, position] of positions.entries()) {
    const [wasFirst, wasLast] = [first, last];
    while (bends[first].to < position) first++;
    while (last + 1 < bends.length && bends[last + 1].from <= position) last++;
    const before: number[] = [];
    for (let b = wasFirst, cheapest = Infinity, from = b; b <= last; b++) {
      if (b <= wasLast && costs[b] < cheapest) [cheapest, from] = [costs[b], b];
      costs[b] = cheapest + Math.min(0, bends[b].sign * curvatures[s]) ** 2;
      if (b >= first) before.push(from);
    }
    stages.push({ first, before });
  }
  let chosen = first + indexOfLargest(costs.subarray(first, last + 1).map((cost) => -cost));
  const signs = new Int8Array(positions.length);
  for (let s = signs.length - 1; s >= 0; s--) {
    signs[s] = bends[chosen].sign;
    chosen = stages[s].before[chosen - stages[s].first];
  }
  return signs;
}

/** Whether a curve through the chain changes its way of bending more often than the points do. */
export function addsInflections(curve: NurbsCurve, chain: Chain, tolerance: number, straight: number): boolean {
  const normal = planeNormal(chain.points, tolerance);
  if (!normal) return false;
  const needed = Math.max(0, bendsOf(chain, normal, 0, straight).length - 1);
  return (curvatureFigures([curve], normal, straight).inflections as number) > needed;
}

/** How a finished curve bends. */
export interface CurvatureFigures {
  /** How often a plane curve changes its way of bending. Undefined for a curve in space. */
  readonly inflections?: number;
  /** Sampled, away from corners. Undefined for a straight line. */
  readonly leastRadius?: number;
}

/** Curvature is sampled this often in each span, but no more than so often in all. */
const FIGURE_SAMPLES = { span: 32, all: 200_000 };

/** A curvature of this fraction of what counts as straight is rounding. */
const ROUNDED_CURVATURE = 1e-5;

/** The figures of the smooth pieces of one curve. `normal` is that of its plane, if it lies in one. */
export function curvatureFigures(
  pieces: readonly NurbsCurve[],
  normal: Vec3 | undefined,
  straight: number,
): CurvatureFigures {
  const spans = sum(pieces.map(basisSize));
  const steps = Math.max(1, Math.min(FIGURE_SAMPLES.span, Math.floor(FIGURE_SAMPLES.all / spans)));
  let [inflections, tightest] = [0, 0];
  for (const piece of pieces) {
    let sign = 0;
    for (const t of subdivide(breakpoints(piece), steps)) {
      const [, velocity, acceleration] = nurbsCurveDerivatives(piece, t, 2);
      const curvature = scale(cross(velocity, acceleration), norm(velocity) ** -3);
      if (norm(curvature) > tightest) tightest = norm(curvature);
      const signed = normal ? dot(curvature, normal) : 0;
      if (!(Math.abs(signed) > straight)) continue;
      if (sign * signed < 0) inflections++;
      sign = signed;
    }
  }
  return {
    inflections: normal && inflections,
    leastRadius: tightest > ROUNDED_CURVATURE * straight ? 1 / tightest : undefined,
  };
}
