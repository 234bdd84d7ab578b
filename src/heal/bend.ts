import { largest, sum } from '../math/series.js';
import { dot, subtract, type Vec3 } from '../math/vector.js';
import { basisSize, breakpoints, findSpan } from '../nurbs/basis.js';
import { basisValues } from '../nurbs/basis-values.js';
import { distanceBound } from '../nurbs/bound.js';
import { clampKnots, elevateDegree } from '../nurbs/exact-edits.js';
import { insertKnots } from '../nurbs/insert-knots.js';
import { type Bounded, controlPointCount, type NurbsSurface, sizeOf } from '../nurbs/nurbs.js';
import type { Segment } from '../shapes/curve.js';
import { descendSurface } from '../shapes/descend-surface.js';
import { type Foot, feetOn } from './loose-edges.js';
import type { Terms } from './repair.js';

/** Each round halves the knot spans along which an edge is still missed. */
const MOST_ROUNDS = 12;
/** A round that leaves more than this fraction of the misfit is the last. */
const STALLED = 0.97;
/** A surface that needs more control points than this is left as it is. */
const MOST_CONTROL_POINTS = 20_000;
/** Samples miss the very peak, so they are held to this fraction of the gap. */
const MARGIN = 0.7;
/** Points along an edge for each knot of the surface, and at most in all. */
const SAMPLES = { perKnot: 4, most: 1000 };

/**
 * The spline with the least change of control points, up to `tolerance`, that brings it within `gap` of these edges; or of
 * most of them, if they contradict each other. Nothing if it meets no more of them than it did.
 */
export function bendToEdges(
  given: NurbsSurface,
  edges: readonly Segment[],
  { gap, tolerance }: Pick<Terms, 'gap' | 'tolerance'>,
): Bounded<NurbsSurface> | undefined {
  let surface = clampKnots(given);
  const along = (edge: Segment, earlier: readonly Foot[]): Foot[] => {
    const cells = new Set(earlier.map(({ u, v }) => `${findSpan(surface.u, u)} ${findSpan(surface.v, v)}`)).size;
    const knots = cells < earlier.length / 2 ? cells : basisSize(surface.u) + basisSize(surface.v);
    const steps = Math.min(SAMPLES.perKnot * knots, SAMPLES.most);
    return steps > earlier.length ? feetOn(surface, edge, gap, steps) : [...earlier];
  };
  const missedIn = (all: readonly Foot[][], limit: number): number =>
    all.filter((feet) => feet.some(({ distance }) => distance > limit)).length;
  let feet = edges.map((edge) => feetOn(surface, edge, gap));
  let [fewest, misfit] = [missedIn(feet, gap), Infinity];
  let found: Bounded<NurbsSurface> | undefined;
  for (let round = 0; round < MOST_ROUNDS && controlPointCount(surface) <= MOST_CONTROL_POINTS; round++) {
    feet = edges.map((edge, i) => along(edge, feet[i]));
    surface = pulledTo(surface, feet.flat());
    feet = feet.map((each) => each.map(({ from, u, v }) => ({ ...descendSurface(surface, from, u, v), from })));
    const missed = missedIn(feet, MARGIN * gap);
    if (missed < fewest) {
      const bound = distanceBound(surface, given, tolerance / 100);
      if (bound > tolerance) break;
      [found, fewest] = [{ result: surface, bound }, missed];
    }
    const left = sum(feet.map((each) => largest(each.map(({ distance }) => distance))));
    if (missed === 0 || left > STALLED * misfit) break;
    misfit = left;
    surface = refinedAt(surface, feet, (MARGIN * gap) / 2);
  }
  return found;
}

/** The surface with those knot spans halved through which an edge runs further off than `limit`. */
function refinedAt(surface: NurbsSurface, edges: readonly Foot[][], limit: number): NurbsSurface {
  const middles = { u: new Set<number>(), v: new Set<number>() };
  for (const feet of edges) {
    for (const [i, foot] of feet.entries()) {
      if (foot.distance <= limit) continue;
      const next = feet[i + 1] ?? feet[i - 1];
      const [u, v] = (['u', 'v'] as const).map((way) => {
        const span = findSpan(surface[way], foot[way]);
        const [low, high] = surface[way].knots.subarray(span);
        return { way, middle: (low + high) / 2, pace: Math.abs(next[way] - foot[way]) / (high - low) };
      });
      const { way, middle } = u.pace > v.pace ? u : v;
      middles[way].add(middle);
    }
  }
  return (['u', 'v'] as const).reduce((refined, way) => {
    if (middles[way].size === 0) return refined;
    // A new knot in a straight or quadratic direction would show as a crease or a jump of curvature.
    const smooth = breakpoints(refined[way]).length > 2 && refined[way].degree > 1;
    const cubic = smooth ? refined : elevateDegree(refined, Math.max(3, refined[way].degree), way);
    return insertKnots(
      cubic,
      [...middles[way]].sort((a, b) => a - b),
      way,
    );
  }, surface);
}

/** Control points this near, as a fraction of the net's size, are a seam or a pole, and move as one. */
const TIED = 1e-9;
/**
 * What moving a control point costs, against missing all the points that it governs by as much. One that barely reaches
 * an edge would otherwise swing far to gain little.
 */
const DAMPING = 1e-3;
/** Conjugate gradients stop after so many steps, or with this fraction of the residual left. */
const [ITERATIONS, SETTLED] = [60, 1e-4];

/** Least squares for the moves of the control points, by conjugate gradients on the normal equations. */
function pulledTo(surface: NurbsSurface, feet: readonly Foot[]): NurbsSurface {
  const { controlPoints, weights } = surface;
  const count = controlPointCount(surface);
  const cell = TIED * sizeOf(surface);
  const firstAt = new Map<string, number>();
  const slots = Array.from({ length: count }, (_, i) => {
    const key = [0, 1, 2].map((k) => Math.round(controlPoints[3 * i + k] / cell)).join();
    if (!firstAt.has(key)) firstAt.set(key, i);
    return firstAt.get(key) as number;
  });
  const rows = feet.map((foot) => {
    const [u, v] = (['u', 'v'] as const).map((way) => {
      const [span, values] = [findSpan(surface[way], foot[way]), new Float64Array(surface[way].degree + 1)];
      basisValues(surface[way], span, foot[way], values, 0);
      return [...values].map((value, k) => ({ value, index: span - surface[way].degree + k }));
    });
    const terms = u.flatMap((a) =>
      v.map((b) => {
        const index = a.index * basisSize(surface.v) + b.index;
        return { slot: slots[index], factor: a.value * b.value * (weights?.[index] ?? 1) };
      }),
    );
    const total = sum(terms.map(({ factor }) => factor));
    const live = terms.filter(({ factor }) => factor > 0);
    return {
      slots: Int32Array.from(live, ({ slot }) => slot),
      factors: Float64Array.from(live, ({ factor }) => factor / total),
    };
  });
  const misses = feet.map(({ from, point }) => subtract(from, point));
  const axes: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const moves = axes.map((axis) =>
    solveSparse(
      rows,
      misses.map((miss) => dot(miss, axis)),
      count,
    ),
  );
  return {
    ...surface,
    controlPoints: controlPoints.map((value, at) => value + moves[at % 3][slots[Math.floor(at / 3)]]),
  };
}

interface SparseRow {
  readonly slots: Int32Array;
  readonly factors: Float64Array;
}

function solveSparse(rows: readonly SparseRow[], values: readonly number[], size: number): Float64Array {
  const spread = (into: Float64Array, { slots, factors }: SparseRow, amount: number): void => {
    for (let k = 0; k < slots.length; k++) into[slots[k]] += amount * factors[k];
  };
  const product = (a: Float64Array, b: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < size; i++) total += a[i] * b[i];
    return total;
  };
  const solution = new Float64Array(size);
  const residual = new Float64Array(size);
  for (const [i, row] of rows.entries()) spread(residual, row, values[i]);
  const direction = residual.slice();
  const damping = (DAMPING * rows.length) / new Set(rows.flatMap(({ slots }) => [...slots])).size;
  const image = new Float64Array(size);
  const enough = SETTLED ** 2 * product(residual, residual);
  for (let step = 0, square = product(residual, residual); step < ITERATIONS && square > enough; step++) {
    for (let i = 0; i < size; i++) image[i] = damping * direction[i];
    for (const row of rows) {
      let value = 0;
      for (let k = 0; k < row.slots.length; k++) value += row.factors[k] * direction[row.slots[k]];
      spread(image, row, value);
    }
    const length = square / product(direction, image);
    if (!Number.isFinite(length)) break;
    for (let i = 0; i < size; i++) {
      solution[i] += length * direction[i];
      residual[i] -= length * image[i];
    }
    const next = product(residual, residual);
    for (let i = 0; i < size; i++) direction[i] = residual[i] + (next / square) * direction[i];
    square = next;
  }
  return solution;
}
