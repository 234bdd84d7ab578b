import { DEFAULT_DEGREE } from '../fit/goal.js';
import { compose, invert, translation } from '../math/transform.js';
import { unpackPoints, type Vec3 } from '../math/vector.js';
import { nurbsIsocurve } from '../nurbs/evaluate.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import { projectToCurve } from '../shapes/project-curve.js';
import { transformNurbs } from '../shapes/transform.js';
import { type Built, cannotBuild, DEFAULT_TOLERANCE, isClosed, SAME_POINT } from './built.js';
import type { LoftOptions } from './loft.js';
import { carry, pathAlong } from './path.js';
import { mergeKnots, shareKnots } from './sections/compatible.js';
import { jointsOf } from './sections/joints.js';
import { evenly, startAt } from './sections/match-parameters.js';
import { sampleSection } from './sections/sample-section.js';
import { homogeneousCurves, skin } from './skin.js';

/**
 * The loft that follows a spine. Each section is taken into the spine's frame at the point nearest its centre, as if
 * the spine were pulled straight. They are lofted there, and the result is carried back along the spine.
 */
export function loftAlongSpine(
  sections: readonly NurbsCurve[],
  given: NurbsCurve,
  align: (sections: readonly NurbsCurve[], closed: boolean) => NurbsCurve[],
  { closed: asked, degree = DEFAULT_DEGREE, tolerance = DEFAULT_TOLERANCE, names }: LoftOptions,
): Built {
  if (jointsOf(given).some(({ corner }) => corner))
    throw cannotBuild('bad-path', 'the spine has a corner', 'Round it.');
  const closed = isClosed(given);
  if (asked && !closed)
    throw cannotBuild('bad-path', 'a closed loft needs a closed spine', 'Close it, or leave out --closed.');
  const centres = sections.map((section) => sampleSection(section).centre);
  const spine = closed ? startAt(given, projectToCurve(given, centres[0]).t) : evenly(given);
  const { pathPieces, length } = pathAlong(spine, 'none');
  const [piece] = pathPieces;
  const stations = centres
    .map((centre, index) => ({ index, t: closed && index === 0 ? 0 : projectToCurve(piece.curve, centre).t }))
    .sort((a, b) => a.t - b.t);
  const crowded = stations.findIndex(({ t }, i) => i > 0 && t - stations[i - 1].t < Math.sqrt(SAME_POINT));
  if (crowded > 0) {
    const [first, second] = stations.slice(crowded - 1).map(({ index }) => names?.[index] ?? `section ${index + 1}`);
    const remedy = 'Draw the spine through all the sections.';
    throw cannotBuild('same-section', `${first} and ${second} are at the same place along the spine`, remedy);
  }
  const range = [stations[0].t, closed ? 1 : stations[stations.length - 1].t] as const;
  const siteOf = (t: number): number =>
    (piece.fractionAt(t) - piece.fractionAt(range[0])) / (piece.fractionAt(range[1]) - piece.fractionAt(range[0]));
  const lift = (t: number): number => length * piece.fractionAt(t);
  const straightened = stations.map(({ index, t }) =>
    transformNurbs(sections[index], compose(translation([0, 0, lift(t)]), invert(piece.frameAt(t)))),
  );
  const aligned = align(straightened, false);
  // Only with the same weights throughout do the control points' tracks bound the surface's error.
  const exact = mergeKnots(aligned);
  const fitted = shareKnots(aligned, tolerance / 2);
  const weightAt = (curve: NurbsCurve, i: number): number => curve.weights?.[i] ?? 1;
  const [first] = exact.curves;
  const alike = exact.curves.every((curve) =>
    unpackPoints(first.controlPoints).every((_, i) => Math.abs(weightAt(curve, i) - weightAt(first, i)) < SAME_POINT),
  );
  const { curves, error } =
    alike && first.controlPoints.length <= fitted.curves[0].controlPoints.length ? exact : fitted;
  const level = curves.map((curve, i) => transformNurbs(curve, translation([0, 0, -lift(stations[i].t)])));
  const blend = skin({ curves: homogeneousCurves(level), sites: stations.map(({ t }) => siteOf(t)), closed, degree });
  const local = (t: number): Vec3[] => unpackPoints(nurbsIsocurve(blend, 'v', siteOf(t)).controlPoints);
  const motion = { section: curves[0], local, places: stations.map(({ t }) => t) };
  const { result, sampledError } = carry(piece, range, motion, Math.max(tolerance - error, tolerance / 2));
  return { result, error: error + sampledError, sampled: true };
}
