import { badArgument } from '../../error.js';
import { indexRange } from '../../math/indices.js';
import { indexAt, largest, runningSums, sum, valueAt } from '../../math/series.js';
import { pointAt } from '../../math/vector.js';
import { elevateDegree } from '../../nurbs/exact-edits.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { curveSpline, splineCurve } from '../../nurbs/spline.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { checkedDegree, fairWithin } from '../goal.js';
import { chooseParameters } from '../parameters/choose-parameters.js';
import type { ParameterMethod } from '../parameters/parameters.js';
import { thinPoints } from '../parameters/spacing.js';
import { type Chain, chordLengths, gapCount, pointCount, subchain } from '../points.js';
import { clampedOver } from '../space.js';
import { fairedCurve, nearestCurve, pointsOn } from './approximate-curve.js';
import { addsInflections } from './bending.js';
import { probeOf, type Solution } from './candidate.js';
import type { CurveFitOptions } from './fit-curve.js';
import type { Budget } from './free-knots.js';
import { interpolateChain } from './interpolate-chain.js';
import { lightestCurve } from './lightest-curve.js';
import { type LocalShape, localCurve } from './local-curve.js';
import { CurveProbe } from './probe.js';

/** The curve for a chain without corners. */
export interface PieceFit {
  readonly curve: NurbsCurve;
  readonly distances: Float64Array;
  /** Set where the parameters that a method gave were kept. */
  readonly method?: ParameterMethod;
  /** The wavelength that was smoothed away, where one was. */
  readonly smoothing?: number;
  /** Set if it was held to a tolerance, and no fair curve was found within it. */
  readonly unfair?: boolean;
}

/** A curvature below `straight` bends neither way. */
export function fitPiece(chain: Chain, options: CurveFitOptions, straight: number, budget: Budget): PieceFit {
  const { tolerance, controlPoints, local, parameters = 'auto' } = options;
  const degree = checkedDegree(options.degree);
  if (local) return fitLocally(chain, local, options);
  if (options.thin) return throughFew(chain, options);
  const faired = pointCount(chain) > 2 && fair(chain, degree, options, straight, budget);
  if (faired) return faired;
  // The search starts from chords, which are smooth however the points are spaced.
  const start = (): Float64Array =>
    chooseParameters(chain, { parameters: parameters === 'auto' ? 'chord' : parameters }).parameters;
  if (controlPoints === degree + 1 && pointCount(chain) < controlPoints && !chain.closed) {
    const through = passThrough(chain, options);
    return { ...through, curve: elevateDegree(through.curve, degree) };
  }
  if (controlPoints !== undefined) {
    const [size, effort] = [controlPoints - (chain.closed ? degree : 0), parameters === 'auto' ? budget : { left: 0 }];
    return measured(chain, nearestCurve(chain, start(), degree, size, effort));
  }
  if (tolerance === undefined) return passThrough(chain, options);
  const lightest = lightestCurve(chain, start(), { degree, tolerance, straight }, budget);
  if (lightest && lightest.space.size < pointCount(chain))
    return { ...measured(chain, lightest), unfair: !lightest.fair };
  // Interpolation is as light, but it may ring.
  const through = passThrough(chain, options);
  const rings = addsInflections(through.curve, chain, tolerance, straight);
  return rings && lightest?.fair ? measured(chain, lightest) : { ...through, unfair: rings };
}

function measured(chain: Chain, solution: Solution): PieceFit {
  return {
    curve: splineCurve(clampedOver(solution.space, solution.controlPoints)),
    distances: probeOf(solution).project(chain.points, solution.parameters.slice()),
  };
}

/** Smoothing may use this fraction of a tolerance. What it leaves goes to making the curve light. */
const SMOOTHING_FRACTION = 0.85;

function fair(
  chain: Chain,
  degree: number,
  { smoothing, tolerance }: CurveFitOptions,
  straight: number,
  budget: Budget,
): PieceFit | undefined {
  const [count, length] = [pointCount(chain), sum(chordLengths(chain))];
  const goal = { smoothing, tolerance: tolerance && SMOOTHING_FRACTION * tolerance };
  const faired = fairWithin(goal, [length / count, length], (wavelength) => {
    const solution = fairedCurve(chain, degree, wavelength);
    return { ...measured(chain, solution), solution };
  });
  if (!faired || tolerance === undefined) return faired;
  const { solution, distances } = faired;
  const light = lightestCurve(
    { ...pointsOn(solution, count), weights: chain.weights },
    solution.parameters,
    { degree, tolerance: tolerance - largest(distances), straight },
    budget,
  );
  const fit = light && light.space.size < solution.space.size && measured(chain, light);
  return fit && largest(fit.distances) <= tolerance ? { ...fit, smoothing: faired.smoothing } : faired;
}

function passThrough(chain: Chain, options: CurveFitOptions): PieceFit {
  const sites = chooseParameters(chain, options);
  const curve = interpolateChain(chain, sites, options);
  const distances = new CurveProbe(curveSpline(curve), false).project(chain.points, sites.parameters);
  return { curve, distances, method: sites.method };
}

function throughFew(chain: Chain, { thin, ...options }: CurveFitOptions): PieceFit {
  const [count, gaps] = [pointCount(chain), gapCount(chain)];
  const wanted = thin === 'auto' ? undefined : (thin as number) + Number(chain.closed);
  const kept = thinPoints(subchain(chain, indexRange(0, gaps)).points, { count: wanted });
  const few = subchain(
    chain,
    kept.filter((index) => index < count),
  );
  if (few.closed && pointCount(few) < 3) throw badArgument('a closed curve needs at least 3 points', 'Keep more.');
  const sites = chooseParameters(few, options);
  const curve = interpolateChain(few, sites, options);
  const lengths = runningSums(chordLengths(chain));
  const stations = kept.map((index) => lengths[index]);
  const guesses = lengths.map((length) => valueAt(sites.parameters, indexAt(stations, length)));
  return {
    curve,
    distances: new CurveProbe(curveSpline(curve), false).project(chain.points, guesses),
    method: sites.method,
  };
}

function fitLocally(
  chain: Chain,
  shape: LocalShape,
  { tangentMethod = 'akima', tolerance }: CurveFitOptions,
): PieceFit {
  const curve = localCurve(chain, shape, tangentMethod, tolerance);
  const distances = new Float64Array(pointCount(chain)).map(
    (_, i) => projectToCurve(curve, pointAt(chain.points, i)).distance,
  );
  return { curve, distances };
}
