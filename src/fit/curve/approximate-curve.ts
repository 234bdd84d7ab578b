import { evenSelection, indexRange, pickRows } from '../../math/indices.js';
import { largest, runningFractions, sum } from '../../math/series.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { splineCurve } from '../../nurbs/spline.js';
import { checkedDegree } from '../goal.js';
import { approximationSpace } from '../knots.js';
import { fairing, type Observations, SPANS_PER_WAVE, solveLeastSquares } from '../least-squares.js';
import { chooseParameters } from '../parameters/choose-parameters.js';
import type { ParameterMethod } from '../parameters/parameters.js';
import { givenTangent } from '../parameters/tangents.js';
import { type Chain, type ChainOptions, chainOf, chordLengths, type PointList, pointCount } from '../points.js';
import { clampedOver, evenSpace } from '../space.js';
import { candidateOf, deviatingSpans, probeOf, type Solution } from './candidate.js';
import { type Budget, optimise } from './free-knots.js';
import { feetOfChain, parametersOf, targetsOf, withPins } from './targets.js';

export interface ApproximationOptions extends ChainOptions {
  /** For a closed curve, not counting the `degree` more that its seam takes. */
  readonly controlPoints: number;
  /** 3 by default. */
  readonly degree?: number;
  /** A method, or the values from 0 to 1. `chord` by default. */
  readonly parameters?: ParameterMethod | ArrayLike<number>;
  /**
   * One for each point. The curve passes through a point of infinite weight. By default the ends have that, and the
   * rest 1.
   */
  readonly weights?: ArrayLike<number>;
  /** Here they are derivatives: their lengths count. */
  readonly tangents?: PointList;
  /** One for each point, for its derivative. Infinite by default. */
  readonly tangentWeights?: ArrayLike<number>;
}

/**
 * The curve over 0 to 1, with so many control points, that is nearest to the points at their parameters by weighted
 * least squares, and meets any constraints. The NURBS Book, §9.4.1 and §9.4.2.
 */
export function approximateCurve(points: PointList, options: ApproximationOptions): NurbsCurve {
  const chain = chainOf(points, options);
  const { parameters } = chooseParameters(chain, { parameters: options.parameters ?? 'chord' });
  const space = approximationSpace(parameters, checkedDegree(options.degree), options.controlPoints, chain.closed);
  const observed = [pointObservations(chain, parameters, chain.weights ?? withEndsHeld(chain))];
  const directed = indexRange(0, pointCount(chain) - 1).filter((index) => givenTangent(chain, index));
  if (chain.tangents) {
    const weights = Array.from(directed, (index) => options.tangentWeights?.[index] ?? Infinity);
    const values = pickRows(chain.tangents, directed, 3);
    observed.push({ sites: pickRows(parameters, directed, 1), values, weights, order: 1 });
  }
  return splineCurve(clampedOver(space, solveLeastSquares(space, observed)));
}

function pointObservations(chain: Chain, parameters: Float64Array, weights: Float64Array): Observations {
  return { sites: parameters.subarray(0, pointCount(chain)), values: chain.points, weights };
}

function withEndsHeld(chain: Chain): Float64Array {
  const weights = chain.weights?.slice() ?? new Float64Array(pointCount(chain)).fill(1);
  if (!chain.closed) weights[0] = weights[weights.length - 1] = Infinity;
  return weights;
}

/**
 * The nearest curve of `size` control points. While the budget lasts, its knots and the points' parameters are
 * optimised too.
 */
export function nearestCurve(
  chain: Chain,
  parameters: Float64Array,
  degree: number,
  size: number,
  budget: Budget,
): Solution {
  const space = approximationSpace(parameters, degree, size, chain.closed);
  const controlPoints = solveLeastSquares(space, [pointObservations(chain, parameters, withEndsHeld(chain))]);
  const feet = parameters.slice();
  const error = largest(probeOf({ space, controlPoints }).project(chain.points, feet));
  // An even selection of a long chain has nearly the same least squares.
  const most = Math.max(LEAST_SELECTION, POINTS_PER_CONTROL_POINT * size);
  const chosen = withPins(chain, evenSelection(pointCount(chain), most));
  const targets = targetsOf(chain, chosen, error || Number.MIN_VALUE);
  const plain = candidateOf(targets, space, controlPoints, parametersOf(targets, feet));
  const moved = optimise(targets, plain, 'squares', budget);
  const unpinned = targets.pins.some((pin) => moved.misses[pin] > 1);
  if (moved === plain || unpinned || deviatingSpans(targets, moved).size > 0) return { ...plain, parameters: feet };
  return { ...moved, parameters: feetOfChain(chain, targets, moved.parameters, parameters) };
}

const LEAST_SELECTION = 5000;
const POINTS_PER_CONTROL_POINT = 50;

/**
 * The curve near the points without their ripples shorter than `wavelength`. Noise lengthens chords unevenly, so the
 * parameters are taken again from a first smoothed curve.
 */
export function fairedCurve(chain: Chain, degree: number, wavelength: number): Solution {
  const weights = withEndsHeld(chain);
  const mass = chain.weights
    ? sum(chain.weights.map((weight) => (weight === Infinity ? 1 : weight)))
    : pointCount(chain);
  const fairAlong = (path: Chain): Solution => {
    const lengths = chordLengths(path);
    const [parameters, wave] = [runningFractions(lengths), Math.min(1, wavelength / sum(lengths))];
    const spans = Math.min(Math.ceil(SPANS_PER_WAVE / wave), SPANS_PER_WAVE * pointCount(chain));
    const space = evenSpace(degree, spans, chain.closed);
    const penalty = fairing(Math.min(degree, lengths.length), Math.max(wave, SPANS_PER_WAVE / spans), mass);
    return {
      space,
      parameters,
      controlPoints: solveLeastSquares(space, [pointObservations(chain, parameters, weights)], penalty),
    };
  };
  return fairAlong(pointsOn(fairAlong(chain), pointCount(chain)));
}

/** The chain of the curve's own points at its first `count` parameters. */
export function pointsOn(solution: Solution, count: number): Chain {
  const [probe, points] = [probeOf(solution), new Float64Array(3 * count)];
  for (let i = 0; i < count; i++) {
    probe.moveTo(solution.parameters[i]);
    points.set(probe.point, 3 * i);
  }
  return { points, closed: solution.space.closed };
}
