import { LoftsmanError } from '../error.js';
import { collocate } from '../fit/collocate.js';
import { type Basis, basisSize } from '../nurbs/basis.js';
import { commonBasis, inBasis, splineValue } from '../nurbs/change-basis.js';
import type { NurbsCurve, NurbsSurface } from '../nurbs/nurbs.js';
import { curveSpline, type Spline, splineSurface, transposeGrid } from '../nurbs/spline.js';
import { type Built, cannotBuild } from './built.js';

// Surfaces through curves, in homogeneous coordinates. Lofts, Gordon surfaces and Coons patches are all made of these.

/** Curves on one knot vector, and where across them a surface should meet each. */
export interface Family {
  readonly curves: readonly Spline[];
  /** Ascending, from 0. An end that is listed twice has the derivative across it as its inner curve. */
  readonly sites: readonly number[];
  /** Whether the surface goes on from the last curve to the first, which it meets again at 1. */
  readonly closed: boolean;
  /** Across the curves. It falls if they are too few for it. */
  readonly degree: number;
}

/** The curves in homogeneous form: all with weights if any has them. */
export function homogeneousCurves(
  curves: readonly NurbsCurve[],
  weighted: boolean = curves.some(({ weights }) => weights),
): Spline[] {
  return curves.map((curve) => curveSpline(curve, weighted ? 4 : 3));
}

/** Which derivative each curve of a family is. */
const ordersOf = (sites: readonly number[]): Uint8Array =>
  Uint8Array.from(sites, (site, i) => (site === sites[site === 1 ? i + 1 : i - 1] ? 1 : 0));

/** The spline across the family whose rows are whole curves. The NURBS Book, §10.3. */
function interpolateAcross({ curves, sites, closed, degree }: Family): Spline {
  const length = curves[0].coefficients.length;
  const rows = new Float64Array(curves.length * length);
  for (const [i, { coefficients }] of curves.entries()) rows.set(coefficients, i * length);
  return collocate(
    { sites: Float64Array.from(sites), orders: ordersOf(sites), degree, closed, knots: 'natural' },
    rows,
  );
}

/** Throws `negative-weight` where interpolating between very different weights overshoots zero. */
function surfaceOf(rows: Spline, along: Basis): NurbsSurface {
  const weighted = rows.stride === 4 * basisSize(along);
  if (weighted && rows.coefficients.some((value, at) => at % 4 === 3 && !(value > 0))) {
    const reason = 'the weights of the curves differ so much that the surface would need a negative one';
    throw cannotBuild('negative-weight', reason, 'Give a tolerance, so that they can be fitted without weights.');
  }
  return splineSurface(rows, 'v', along);
}

/** What `exact` builds; or, if that would need a negative weight, what `fitted` does without any. */
export function unlessWeightsFail(exact: () => Built, fitted: () => Built): Built {
  try {
    return exact();
  } catch (error) {
    if (error instanceof LoftsmanError && error.code === 'negative-weight') return fitted();
    throw error;
  }
}

/** The surface that has the family's curves along u. */
export const skin = (family: Family): NurbsSurface => surfaceOf(interpolateAcross(family), family.curves[0]);

/**
 * The surface that has `sections` along u and `rails` along v: the Boolean sum of §10.5 and §10.6. It is formed as the
 * skin of the rails plus a skin of what that misses of each section. So the sections are met exactly, the rails as well
 * as they meet the sections, and no points of intersection or twists are needed.
 */
export function booleanSum(sections: Family, rails: Family): NurbsSurface {
  const size = sections.curves[0].stride;
  const acrossRails = interpolateAcross(rails);
  const u = commonBasis([sections.curves[0], acrossRails]);
  const coefficients = transposeGrid(inBasis(acrossRails, u).coefficients, basisSize(u), size);
  const first: Spline = { ...rails.curves[0], stride: size * basisSize(u), coefficients };
  const missed = sections.curves.map((section, i) => {
    const held = splineValue(first, sections.sites[i], ordersOf(sections.sites)[i]);
    const refined = inBasis(section, u);
    return { ...refined, coefficients: refined.coefficients.map((value, at) => value - held[at]) };
  });
  const second = interpolateAcross({ ...sections, curves: missed });
  const v = commonBasis([first, second]);
  const [a, b] = [inBasis(first, v), inBasis(second, v)];
  return surfaceOf({ ...a, coefficients: a.coefficients.map((value, at) => value + b.coefficients[at]) }, u);
}
