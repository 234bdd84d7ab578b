import { badArgument } from '../../error.js';
import { solveLeastSquares } from '../../fit/least-squares.js';
import { clampedOver, spaceOf } from '../../fit/space.js';
import { subdivide } from '../../math/interval.js';
import { intervalOf, sum } from '../../math/series.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { spreadKnots } from '../../nurbs/basis.js';
import { splineValue } from '../../nurbs/change-basis.js';
import type { Spline } from '../../nurbs/spline.js';

/** Several curves over 0 to 1, evaluated together: the tracks of moving points. */
export interface Tracks {
  /** All the points at `t`, as x, y, z triples. */
  readonly at: (t: number) => ArrayLike<number>;
  /**
   * Ascending parameters inside the range at which a track's velocity may jump. They are met exactly, as the ends are.
   */
  readonly kinks: readonly number[];
  /** Those at which only an acceleration may jump. They get double knots. */
  readonly bends?: readonly number[];
  /** Parameters close enough together to see every bend of every track. */
  readonly detail: readonly number[];
  /** Whether every track comes round smoothly to its start. */
  readonly periodic: boolean;
}

/** Cubics are what every receiving system takes. */
const DEGREE = 3;
/** Each span is sampled this often, besides the tracks' own detail. */
const SAMPLES_PER_SPAN = 8;
/** Samples miss the very peak of the error, so they are held to this fraction of the tolerance. */
const MARGIN = 0.9;
/** A least-squares error spreads to the spans nearby, so only those within this factor of the worst are halved. */
const WORST_FACTOR = 6;
/** Tracks with a jump or with noise would be refined for ever. */
const LIMITS = { rounds: 40, spans: 3000 };
/** Spreading the knots anew gains little after this many times. */
const RESPREADS = 2;

interface KnotTrial extends Sampled<Spline> {
  readonly breaks: readonly number[];
  /** The largest error in each span, as a fraction of what is allowed. */
  readonly excess: readonly number[];
}

/**
 * One cubic spline for all the tracks, on few knots, within `tolerance` at equal parameters. Spans that miss are
 * halved; then the knots are spread anew so that all spans err alike. Check the error: it may fall short.
 */
export function lightestCommonSpline(tracks: Tracks, tolerance: number): Sampled<Spline> {
  if (!(tolerance > 0)) throw badArgument('the tolerance must be above zero');
  const known = new Map<number, ArrayLike<number>>();
  const at = (t: number): ArrayLike<number> => {
    const points = known.get(t) ?? tracks.at(t);
    known.set(t, points);
    return points;
  };
  const periodic = tracks.periodic && tracks.kinks.length === 0;
  const refine = (start: readonly number[]): KnotTrial => {
    for (let round = 0, breaks = start; ; round++) {
      const trial = tryBreaks({ ...tracks, at, periodic }, breaks, MARGIN * tolerance);
      const worst = Math.max(...trial.excess);
      if (!(worst > 1) || round === LIMITS.rounds || breaks.length > LIMITS.spans) return trial;
      const deviations = (i: number): boolean => trial.excess[i] > Math.max(1, worst / WORST_FACTOR);
      breaks = breaks.flatMap((t, i, all) => (deviations(i) ? [t, (t + all[i + 1]) / 2] : [t]));
    }
  };
  const fixed = [0, ...tracks.kinks, ...(tracks.bends ?? []), 1].sort((a, b) => a - b);
  const fewest = periodic ? Math.ceil((DEGREE + 1) / (fixed.length - 1)) : 1;
  let lightest = refine(subdivide(fixed, fewest));
  for (let round = 0; round < RESPREADS && lightest.sampledError <= tolerance; round++) {
    const trial = refine(respread(lightest, fixed, fewest));
    if (trial.breaks.length >= lightest.breaks.length || trial.sampledError > tolerance) break;
    lightest = trial;
  }
  return { result: lightest.result, sampledError: lightest.sampledError };
}

function tryBreaks(
  { at, kinks, bends, detail, periodic }: Tracks,
  breaks: readonly number[],
  allowed: number,
): KnotTrial {
  const interior = breaks
    .slice(1, -1)
    .flatMap((t) => Array<number>(kinks.includes(t) ? DEGREE : bends?.includes(t) ? 2 : 1).fill(t));
  const space = spaceOf(DEGREE, interior, periodic);
  const sites = [...new Set([...subdivide(breaks, SAMPLES_PER_SPAN), ...detail])];
  const stride = at(0).length;
  const values = new Float64Array(sites.length * stride);
  for (const [i, t] of sites.entries()) values.set(at(t), i * stride);
  const exact = new Set(periodic ? [] : [0, ...kinks, 1]);
  const weights = sites.map((t) => (exact.has(t) ? Infinity : 1));
  const result = clampedOver(space, solveLeastSquares(space, [{ sites, values, weights }]));
  const excess = breaks.slice(1).fill(0);
  for (const t of sites) {
    const [found, wanted, span] = [splineValue(result, t), at(t), intervalOf(breaks, t)];
    for (let k = 0; k < stride; k += 3) {
      const square =
        (found[k] - wanted[k]) ** 2 + (found[k + 1] - wanted[k + 1]) ** 2 + (found[k + 2] - wanted[k + 2]) ** 2;
      excess[span] = Math.max(excess[span], Math.sqrt(square) / allowed);
    }
  }
  return { result, sampledError: Math.max(...excess) * allowed, breaks, excess };
}

/** A span's error grows as its width to the power `DEGREE + 1`, which tells how many spans its stretch needs. */
function respread({ breaks, excess }: KnotTrial, fixed: readonly number[], fewest: number): number[] {
  const needs = excess.map((fraction) => (fraction + Number.EPSILON) ** (1 / (DEGREE + 1)));
  const stretches = fixed.slice(1).flatMap((end, piece) => {
    const [from, to] = [fixed[piece], end].map((t) => breaks.indexOf(t));
    const own = needs.slice(from, to);
    return [...spreadKnots(breaks.slice(from, to + 1), own, Math.max(fewest, Math.ceil(sum(own))) - 1), end];
  });
  return [0, ...stretches];
}
