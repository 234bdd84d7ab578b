import type { Basis } from '../../../nurbs/basis.js';
import { type BasisTable, basisTable, sampleSpline, tabulatedValues } from '../../../nurbs/basis-table.js';
import {
  type NormalEquations,
  normalEquations,
  type Pins,
  solveNormalEquations,
} from '../../../nurbs/least-squares.js';
import type { Spline } from '../../../nurbs/spline.js';
import { hasPositiveWeights } from '../../../nurbs/thin-knots.js';
import { addConstraintErrors } from './constrain-sections.js';
import { cartesianSamples } from './error-metric.js';
import { pinsOf, type SampledSections } from './sampled-sections.js';

/** A weighted least-squares fit to sampled sections, with its errors. */
export interface Trial {
  readonly spline: Spline;
  /** For each row of samples. Each site has two rows: its values and its first derivatives. */
  readonly weights: Float64Array;
  /** For each row, its largest error as a fraction of what is allowed. */
  readonly errors: Float64Array;
  readonly worst: number;
  readonly table: BasisTable;
  readonly equations: NormalEquations;
  readonly pins: Pins;
}

/** At a smooth knot of full multiplicity, each side may turn by only a tenth of the angle, so that none appears. */
const JOINT_STRICTNESS = 10;
/** Room for a trial's samples, kept between calls. */
let scratch = new Float64Array(0);

/** Nothing if the sections cannot be fitted in the basis: too few coefficients, too few sites, or a weight below zero. */
export function tryBasis(sampled: SampledSections, basis: Basis, weights: Float64Array): Trial | undefined {
  const pins = pinsOf(sampled, sampled.sections, basis);
  if (!pins) return undefined;
  const table = basisTable(basis, sampled.sites);
  const equations = normalEquations(basis, table, sampled.values, weights);
  const spline = solveNormalEquations(equations, pins);
  if (!spline || !hasPositiveWeights(spline.coefficients, sampled.size)) return undefined;
  const errors = errorsOf(sampled, table, spline);
  for (const [joint, site] of sampled.smoothJoints) {
    if (basis.knots[table.first[site] + 1] !== joint) continue;
    errors[2 * site - 1] *= JOINT_STRICTNESS;
    errors[2 * site + 1] *= JOINT_STRICTNESS;
  }
  let worst = 0;
  for (let row = 0; row < errors.length; row++) worst = Math.max(worst, errors[row]);
  return worst < Infinity ? { spline, weights, errors, worst, table, equations, pins } : undefined;
}

function errorsOf(sampled: SampledSections, table: BasisTable, spline: Spline): Float64Array {
  const { values, points, norms, size } = sampled;
  const count = spline.stride / size;
  if (scratch.length < 2 * values.length) scratch = new Float64Array(2 * values.length);
  const homogeneous = tabulatedValues(table, spline, scratch.subarray(0, values.length));
  const found = cartesianSamples(homogeneous, size, count, scratch.subarray(values.length));
  const errors = new Float64Array(2 * table.first.length);
  for (let row = 0, at = 0, entry = 0; row < errors.length; row++) {
    let highest = 0;
    for (let section = 0; section < count; section++, at += 3, entry += 5) {
      const x = found[at] - points[at];
      const y = found[at + 1] - points[at + 1];
      const z = found[at + 2] - points[at + 2];
      const onAxis = x * norms[entry + 2] + y * norms[entry + 3] + z * norms[entry + 4];
      highest = Math.max(highest, norms[entry] * (x * x + y * y + z * z) + norms[entry + 1] * onAxis * onAxis);
    }
    errors[row] = Math.sqrt(highest);
  }
  addConstraintErrors(sampled, found, errors);
  return errors;
}

/**
 * The trial's fit, made to another spline over the sections' knots. It is one linear map on all of the rows, so whatever
 * they have in common stays: a plane, a pole, a seam or a circle across them.
 */
export function refit(
  sampled: SampledSections,
  { spline: basis, table, weights }: Trial,
  spline: Spline,
): Spline | undefined {
  const pins = pinsOf(sampled, spline, basis);
  const equations = normalEquations(basis, table, sampleSpline(spline, sampled.sites), weights);
  const fitted = pins && solveNormalEquations(equations, pins);
  return fitted && hasPositiveWeights(fitted.coefficients, sampled.size) ? fitted : undefined;
}
