import { badArgument } from '../error.js';
import { checkedDegree, DEFAULT_DEGREE } from '../fit/goal.js';
import { norm, type Vec3 } from '../math/vector.js';
import { basisSize } from '../nurbs/basis.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import type { Spline } from '../nurbs/spline.js';
import { type Built, cannotBuild, isClosed, isPointCurve, pointCurve } from './built.js';
import { type SectionSpacing, sectionSites } from './section-sites.js';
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
  /**
   * Where each section lies across the surface: by a rule, or a rising value for each (and one more to close). `auto`,
   * the default, is `chord` unless the surface would then run past a section and back.
   */
  readonly parameters?: SectionSpacing | 'auto' | ArrayLike<number>;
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

export interface Lofted extends Built {
  /** How far the surface runs past sections and back, in the mean over its width. Sampled, and not along a spine. */
  readonly overshoot?: number;
}

/**
 * The surface through `sections` in order. They may differ in degree, knots, weights, direction and seam; the first and
 * the last may be points. The NURBS Book, §10.3.
 */
export function loft(sections: readonly (NurbsCurve | Vec3)[], options: LoftOptions = {}): Lofted {
  const { closed = false, degree = DEFAULT_DEGREE, spine, startTangent, endTangent } = options;
  const given = sections.map((section) => ('kind' in section ? section : pointCurve(section)));
  check(given, options);
  const prepare = (curves: readonly NurbsCurve[], around: boolean): NurbsCurve[] =>
    matchJoints(options.align === false ? curves.map(evenly) : alignSections(curves, around));
  if (spine) return loftAlongSpine(given, spine, prepare, options);
  const aligned = prepare(given, closed);
  const spaced = sectionSites(aligned, options);
  const [places, length] = [spaced.sites.subarray(0, aligned.length), spaced.length];
  const sites = [...(startTangent ? [0] : []), ...places, ...(endTangent ? [1] : [])];
  const through = ({ curves, error }: Compatible): Lofted => {
    const rows = homogeneousCurves(curves);
    if (endTangent) rows.splice(-1, 0, shift(rows[rows.length - 1], endTangent, length));
    if (startTangent) rows.splice(1, 0, shift(rows[0], startTangent, length));
    return {
      result: skin({ curves: rows, sites, closed, degree }),
      error,
      sampled: false,
      overshoot: spaced.overshoot,
    };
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
  { closed, spine, degree, startTangent, endTangent, parameters = 'auto' }: LoftOptions,
): void {
  if (spine && parameters !== 'auto')
    throw badArgument('a spine gives the sections their parameters', 'Give one or the other.');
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

/** The homogeneous derivative of a section that moves along `tangent` and keeps its weights. */
function shift(section: Spline, tangent: Vec3, length: number): Spline {
  const { stride } = section;
  const coefficients = section.coefficients.map((_, at, all) => {
    const axis = at % stride;
    return axis === 3 ? 0 : length * tangent[axis] * (stride === 4 ? all[at - axis + 3] : 1);
  });
  return { ...section, coefficients };
}
