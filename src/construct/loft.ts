import { badArgument } from '../error.js';
import { checkedDegree, DEFAULT_DEGREE } from '../fit/goal.js';
import { divide } from '../math/interval.js';
import { runningFractions, sum } from '../math/series.js';
import { distance, norm, type Vec3 } from '../math/vector.js';
import { basisSize } from '../nurbs/basis.js';
import { nurbsCurvePoint } from '../nurbs/evaluate.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import { sizeOf } from '../nurbs/nurbs.js';
import type { Spline } from '../nurbs/spline.js';
import { type Built, cannotBuild, isClosed, isPointCurve, pointCurve, SAME_POINT } from './built.js';
import { alignSections, matchJoints } from './sections/align.js';
import { type Compatible, mergeKnots, shareKnots } from './sections/compatible.js';
import { evenly } from './sections/match-parameters.js';
import { homogeneousCurves, skin, unlessWeightsFail } from './skin.js';
import { loftAlongSpine } from './spine.js';

export interface LoftOptions {
  /** How far the sections may move, to share one small knot vector. Without it they stay exact, on all their knots. */
  readonly tolerance?: number;
  /** From section to section: 3 by default, and 1 for straight lines. It falls if the sections are too few. */
  readonly degree?: number;
  /** Goes on from the last section round to the first. */
  readonly closed?: boolean;
  /** The direction in which the surface leaves the first section. A longer vector holds it for longer; 1 is natural. */
  readonly startTangent?: Vec3;
  /** The same for its arrival at the last. */
  readonly endTangent?: Vec3;
  /** A smooth curve for the surface to follow from section to section. */
  readonly spine?: NurbsCurve;
  /** False joins the sections start to start as they come, for a twist that is meant. */
  readonly align?: boolean;
  /** What messages call the sections. */
  readonly names?: readonly string[];
}

/** The spacing of two sections is the mean over this many steps along them. */
const SPACING_STEPS = 16;

/**
 * The surface through `sections` in order. They may differ in degree, knots, weights, direction and seam; the first and
 * the last may be points. The NURBS Book, §10.3.
 */
export function loft(sections: readonly (NurbsCurve | Vec3)[], options: LoftOptions = {}): Built {
  const { closed = false, degree = DEFAULT_DEGREE, spine, startTangent, endTangent } = options;
  const given = sections.map((section) => ('kind' in section ? section : pointCurve(section)));
  check(given, options);
  const prepare = (curves: readonly NurbsCurve[], around: boolean): NurbsCurve[] =>
    matchJoints(options.align === false ? curves.map(evenly) : alignSections(curves, around));
  if (spine) return loftAlongSpine(given, spine, prepare, options);
  const aligned = prepare(given, closed);
  const steps = spacings(aligned, options);
  const length = sum(steps);
  const places = runningFractions(steps).subarray(0, aligned.length);
  const sites = [...(startTangent ? [0] : []), ...places, ...(endTangent ? [1] : [])];
  const through = ({ curves, error }: Compatible): Built => {
    const rows = homogeneousCurves(curves);
    if (endTangent) rows.splice(-1, 0, shift(rows[rows.length - 1], endTangent, length));
    if (startTangent) rows.splice(1, 0, shift(rows[0], startTangent, length));
    return { result: skin({ curves: rows, sites, closed, degree }), error, sampled: false };
  };
  const exact = mergeKnots(aligned);
  if (!options.tolerance) return through(exact);
  const fitted = shareKnots(aligned, options.tolerance);
  const lighter = fitted.error <= options.tolerance && basisSize(fitted.curves[0]) < basisSize(exact.curves[0]);
  return lighter
    ? through(fitted)
    : unlessWeightsFail(
        () => through(exact),
        () => through(fitted),
      );
}

function check(
  sections: readonly NurbsCurve[],
  { closed, spine, degree, startTangent, endTangent }: LoftOptions,
): void {
  const needed = closed && !spine ? 3 : 2;
  if (sections.length < needed || sections.every(isPointCurve)) {
    const curves = sections.filter((section) => !isPointCurve(section)).length;
    throw cannotBuild(
      'too-few-curves',
      `this loft needs ${needed} sections, and has ${curves} that are curves`,
      'Give more, or repeat one with --z.',
    );
  }
  if (sections.some((section, i) => isPointCurve(section) && (closed || (i > 0 && i < sections.length - 1)))) {
    throw badArgument(
      'only the first and the last section of an open loft may be a point',
      'Loft each side of it apart.',
    );
  }
  // An open loft's degree falls to what its sections allow.
  if (degree !== undefined)
    checkedDegree(closed || (spine && isClosed(spine)) ? degree : Math.min(degree, sections.length - 1));
  const tangents = [startTangent, endTangent].filter((tangent) => tangent !== undefined);
  if (tangents.length > 0 && (closed || spine || degree === 1 || tangents.some((tangent) => norm(tangent) === 0))) {
    throw badArgument('end tangents need a length, and an open loft of degree 2 or more with no spine');
  }
}

/** The mean distance from each section to the next. Equation 10.8. */
function spacings(sections: readonly NurbsCurve[], { closed, names }: LoftOptions): number[] {
  const fractions = divide([0, 1], SPACING_STEPS);
  return sections.slice(0, closed ? undefined : -1).map((section, i) => {
    const next = (i + 1) % sections.length;
    const gaps = fractions.map((t) => distance(nurbsCurvePoint(section, t), nurbsCurvePoint(sections[next], t)));
    const mean = sum(gaps) / gaps.length;
    if (mean > Math.sqrt(SAME_POINT) * sizeOf(section)) return mean;
    const [first, second] = [i, next].map((k) => names?.[k] ?? `section ${k + 1}`);
    throw cannotBuild('same-section', `${first} and ${second} are in the same place`, 'Move one, or leave it out.');
  });
}

/** The homogeneous derivative of a section that moves along `tangent` and keeps its weights. */
function shift(section: Spline, tangent: Vec3, length: number): Spline {
  const { stride } = section;
  const coefficients = section.coefficients.map((_, at, all) => {
    const axis = at % stride;
    return axis === 3 ? 0 : length * tangent[axis] * (stride === 4 ? all[at - axis + 3] : 1);
  });
  return { ...section, coefficients };
}
