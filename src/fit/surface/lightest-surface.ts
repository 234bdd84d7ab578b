import { intervalOf } from '../../math/series.js';
import { spreadKnots } from '../../nurbs/basis.js';
import { controlPointCount, type Direction, type NurbsSurface } from '../../nurbs/nurbs.js';
import { type Both, both } from './grid.js';
import { surfaceDistance } from './surface-distance.js';

/** Points with their parameters in the unit square, and a way to fit a surface to them. */
export interface NetProblem {
  readonly points: Float64Array;
  readonly closed: Both<boolean>;
  readonly parameterOf: (index: number, direction: Direction) => number;
  /** The interior knots that may be used. */
  readonly candidates: Both<Float64Array>;
  readonly mostControlPoints: number;
  readonly fit: (knots: Both<Float64Array>) => NetTrial;
}

export interface NetTrial {
  readonly surface: NurbsSurface;
  /** From each point to the surface at its parameters: quick to find, and no less than its distance. */
  readonly gaps: Float64Array;
}

/** Each point's distance from the surface. A gap within `enough` is taken as it is. */
export function distancesFrom(problem: NetProblem, { surface, gaps }: NetTrial, enough = 0): Float64Array {
  const distanceAt = surfaceDistance(surface, problem.closed);
  const { points, parameterOf } = problem;
  return gaps.map((gap, i) => (gap <= enough ? gap : distanceAt(points, i, parameterOf(i, 'u'), parameterOf(i, 'v'))));
}

/** Indices into the candidates, ascending. */
type Choice = Both<readonly number[]>;

interface Attempt extends NetTrial {
  readonly choice: Choice;
  /** The spans that hold a point beyond the tolerance. */
  readonly failing: Both<ReadonlySet<number>>;
}

/**
 * A surface with few control points within `tolerance` of every point. Failing spans are halved, and then each
 * direction is thinned for as long as the tolerance holds. If the knots run out first, the last surface is returned.
 */
export function lightestSurface(problem: NetProblem, tolerance: number): NetTrial {
  const { candidates, closed } = problem;
  const least = both((direction) => (closed[direction] ? Math.min(3, candidates[direction].length) : 0));
  const none = both((direction) => respaced([], least[direction], candidates[direction].length));
  let best = attempt(problem, none, tolerance);
  while (best.failing.u.size > 0) {
    const { choice, failing, surface } = best;
    const finer = both((way) => halved(choice[way], failing[way], candidates[way].length));
    const growth = (way: Direction): number =>
      (finer[way].length + surface[way].degree + 1) / (choice[way].length + surface[way].degree + 1);
    const factor = growth('u') * growth('v');
    if (factor === 1 || factor * controlPointCount(surface) > problem.mostControlPoints) return best;
    best = attempt(problem, finer, tolerance);
  }
  for (const direction of ['u', 'v'] as const) {
    const pattern = best.choice[direction];
    for (
      let [failed, held] = [least[direction] - 1, pattern.length];
      held - failed > Math.max(1, CLOSE_ENOUGH * held);
    ) {
      const count = (failed + held) >> 1;
      const fewer = respaced(pattern, count, candidates[direction].length);
      const trial = attempt(problem, { ...best.choice, [direction]: fewer }, tolerance);
      if (trial.failing.u.size === 0) [best, held] = [trial, count];
      else failed = count;
    }
  }
  return best;
}

/** The search for the fewest knots ends when it could save no more than this fraction. */
const CLOSE_ENOUGH = 0.05;

function attempt(problem: NetProblem, choice: Choice, tolerance: number): Attempt {
  const knots = both((way) => Float64Array.from(choice[way], (index) => problem.candidates[way][index]));
  const trial = problem.fit(knots);
  const distanceAt = surfaceDistance(trial.surface, problem.closed);
  const breaks = both((direction) => Float64Array.from([0, ...knots[direction], 1]));
  const failing = both(() => new Set<number>());
  for (let i = 0; i < trial.gaps.length; i++) {
    if (trial.gaps[i] <= tolerance) continue;
    const [u, v] = [problem.parameterOf(i, 'u'), problem.parameterOf(i, 'v')];
    const [row, column] = [intervalOf(breaks.u, u), intervalOf(breaks.v, v)];
    if ((failing.u.has(row) && failing.v.has(column)) || distanceAt(problem.points, i, u, v) <= tolerance) continue;
    failing.u.add(row);
    failing.v.add(column);
  }
  return { ...trial, choice, failing };
}

/** With a knot more in the middle of each of `spans`. A span that has no room takes the nearest that is free. */
function halved(choice: readonly number[], spans: ReadonlySet<number>, available: number): number[] {
  const taken = new Set(choice);
  for (const span of spans) {
    const middle = Math.max(0, ((choice[span - 1] ?? -1) + (choice[span] ?? available)) >> 1);
    for (let step = 0; taken.size < available; step++) {
      const index = middle + (step % 2 ? (step + 1) / 2 : -step / 2);
      if (index < 0 || index >= available || taken.has(index)) continue;
      taken.add(index);
      break;
    }
  }
  return [...taken].sort((a, b) => a - b);
}

/** `count` knots that are dense where those of `pattern` are. */
function respaced(pattern: readonly number[], count: number, available: number): number[] {
  const marks = [-1, ...pattern, available];
  return [...new Set(spreadKnots(marks, Array<number>(marks.length - 1).fill(1), count).map(Math.round))];
}
