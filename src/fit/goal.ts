import { badArgument } from '../error.js';
import type { Interval } from '../math/interval.js';
import { largest } from '../math/series.js';
import type { KnotMethod } from './knots.js';
import type { ParameterMethod } from './parameters/parameters.js';

/** What curves and surfaces alike may be asked for. With no tolerance, smoothing or count, the result interpolates. */
export interface FitGoal {
  /** Use few control points, but leave no point further than this. */
  readonly tolerance?: number;
  /** Smooth away ripples shorter than this length, as far as any tolerance allows. */
  readonly smoothing?: number;
  /** 3 by default. */
  readonly degree?: number;
  /**
   * `auto`, the default, takes the fairest of several methods, and lets an approximation move the parameters freely.
   */
  readonly parameters?: ParameterMethod | 'auto';
  readonly knots?: KnotMethod;
}

export const DEFAULT_DEGREE = 3;
/** The highest that OpenCascade, and so most receivers, will take. */
const MAX_DEGREE = 25;

/** The degree, or the default. Throws if it is out of range. */
export function checkedDegree(degree: number = DEFAULT_DEGREE): number {
  if (Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE) return degree;
  throw badArgument(`degree ${degree} is not a whole number from 1 to ${MAX_DEGREE}`);
}

/** Throws at lengths that are not positive, and at options that rule one another out. */
export function checkGoal(
  options: Pick<FitGoal, 'tolerance' | 'smoothing'> & Partial<Record<'controlPoints' | 'local' | 'degree', unknown>>,
): void {
  const { tolerance, smoothing, controlPoints, local } = options;
  for (const [name, length] of Object.entries({ tolerance, smoothing })) {
    if (length !== undefined && !(length > 0 && length < Infinity)) throw badArgument(`the ${name} must be above zero`);
  }
  if (controlPoints !== undefined && (tolerance ?? smoothing) !== undefined) {
    throw badArgument(
      'a number of control points leaves no room for a tolerance or smoothing',
      'Give one or the other.',
    );
  }
  if (local && (controlPoints ?? smoothing ?? options.degree) !== undefined) {
    throw badArgument('a local method sets its own degree and control points, and does not smooth');
  }
}

/** Each try shortens the wavelength by this factor. */
const SHORTER = Math.SQRT1_2;

/**
 * The fit that smooths as much of the goal's wavelength as its tolerance allows, if any does. `useful` runs from the
 * spacing of the points, below which nothing is smoothed, to the size of the whole.
 */
export function fairWithin<Fit extends { readonly distances: Float64Array }>(
  { smoothing: wanted, tolerance = Infinity }: Pick<FitGoal, 'smoothing' | 'tolerance'>,
  useful: Interval,
  fair: (wavelength: number) => Fit,
): (Fit & { readonly smoothing: number }) | undefined {
  for (let smoothing = wanted; smoothing !== undefined; ) {
    const fit = fair(smoothing);
    if (largest(fit.distances) <= tolerance) return { ...fit, smoothing };
    smoothing = smoothing > useful[0] ? SHORTER * Math.min(smoothing, useful[1]) : undefined;
  }
  return undefined;
}
