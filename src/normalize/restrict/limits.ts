import { badArgument } from '../../error.js';
import { type Basis, breakpoints, distinctKnots, domain } from '../../nurbs/basis.js';
import { basesOf, type Direction, directionsOf, type Nurbs } from '../../nurbs/nurbs.js';
import { findKinks, SLIGHTEST_KINK } from '../../shapes/kinks.js';
import { findTarget, TARGETS } from './targets.js';

/** What a receiving system takes of splines. Analytic curves and surfaces are not limited. */
export interface Limits {
  readonly maxDegree?: number;
  /** Only these degrees; others are raised to the next, which is exact. */
  readonly degrees?: readonly number[];
  readonly nonRational?: boolean;
  /** Inside each spline: no kinks (`g1`), or knots that make it once (`c1`) or twice (`c2`) differentiable. */
  readonly continuity?: 'g1' | 'c1' | 'c2';
  /** In each direction. */
  readonly maxSpans?: number;
}

/** The limits of the system named `target`, overridden by those given. */
export function resolveLimits({ target, ...given }: Limits & { readonly target?: string }): Limits {
  const profile = findTarget(target);
  if (target !== undefined && !profile) {
    const remedy = `Use one of ${TARGETS.flatMap(({ names }) => names).join(', ')}.`;
    throw badArgument(`"${target}" is no known receiving system`, remedy);
  }
  const { maxDegree, degrees, nonRational, continuity, maxSpans }: Limits = {
    ...profile?.limits,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  for (const [name, count] of [
    ['highest degree', maxDegree],
    ['most spans', maxSpans],
  ] as const) {
    if (count === undefined || (Number.isInteger(count) && count >= 1)) continue;
    throw badArgument(`the ${name} cannot be ${count}`, 'Give a whole number from 1 up.');
  }
  const allowed = degrees?.filter((degree) => degree <= (maxDegree ?? Infinity)).sort((a, b) => a - b);
  if (allowed?.length === 0) {
    throw badArgument(
      `${target ?? 'the list of degrees'} allows no degree up to ${maxDegree}`,
      `Allow one of ${degrees?.join(', ')}.`,
    );
  }
  return { maxDegree: allowed ? Math.max(...allowed) : maxDegree, degrees: allowed, nonRational, continuity, maxSpans };
}

/** How often a spline must be differentiable by its knots. */
export const smoothnessOf = ({ continuity }: Limits): number => (continuity === 'c2' ? 2 : continuity === 'c1' ? 1 : 0);

export const spanCount = (basis: Basis): number => breakpoints(basis).length - 1;

/** Whether the degree is low enough, and the knots few and simple enough. */
export function basisMeets(basis: Basis, limits: Limits): boolean {
  const [low, high] = domain(basis);
  const interior = distinctKnots(basis).filter(({ value }) => low < value && value < high);
  const smoothness = smoothnessOf(limits);
  return (
    basis.degree <= (limits.maxDegree ?? Infinity) &&
    interior.length < (limits.maxSpans ?? Infinity) &&
    (smoothness === 0 || interior.every(({ multiplicity }) => basis.degree - multiplicity >= smoothness))
  );
}

/** Whether the spline can be written as it is. */
export function meetsLimits(nurbs: Nurbs, limits: Limits): boolean {
  const fits = (basis: Basis): boolean => basisMeets(basis, limits) && (limits.degrees?.includes(basis.degree) ?? true);
  const isSmooth = (direction: Direction): boolean => findKinks(nurbs, direction, SLIGHTEST_KINK).length === 0;
  if ((limits.nonRational && nurbs.weights) || !basesOf(nurbs).every(fits)) return false;
  return limits.continuity !== 'g1' || directionsOf(nurbs).every(isSmooth);
}
