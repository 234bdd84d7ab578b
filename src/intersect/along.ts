import { boxOf, diagonal, growBox } from '../math/box.js';
import { along, TURN, width, wrap } from '../math/interval.js';
import { best } from '../math/series.js';
import { combine, cross, distance, dot, norm, packPoints, subtract, type Vec3 } from '../math/vector.js';
import type { Sampled } from '../nurbs/approximate-function.js';
import { curveDerivatives, curvePoint, isAngular, type Segment, sampleParameters } from '../shapes/curve.js';
import { projectToCurve } from '../shapes/project-curve.js';
import type { Surface } from '../shapes/surface.js';
import { reverseSegment } from '../shapes/transform.js';
import { exactIntersection } from './exact.js';
import { asLine, fitAcross, type Headed } from './fit-branch.js';
import { probeOf, settle, WELL_CROSSED_SINE } from './meeting-point.js';
import { boundedNear, patchOf } from './patch.js';

/** Even a straight guide may stand for a curve that bends. */
const LEAST_STEPS = 4;
/** A fit starts with a span for so many samples of the guide, and with no more spans than `MOST_FIRST_SPANS`. */
const [SAMPLES_A_SPAN, MOST_FIRST_SPANS] = [4, 4];

/**
 * The branch of two surfaces' intersection that runs beside `guide`, and its way, between the points of it that are
 * nearest to `ends`. Nothing if the surfaces do not meet there, or are tangent anywhere along it.
 */
export function intersectAlong(
  a: Surface,
  b: Surface,
  guide: Segment,
  ends: readonly [Vec3, Vec3],
  tolerance: number,
): Sampled<Segment> | undefined {
  const probes = [probeOf(a), probeOf(b)];
  const shifts = ends.map((end, i) => subtract(end, curvePoint(guide.curve, guide.range[i])));
  let isSound = true;
  const branch = (t: number): Headed => {
    const fraction = (t - guide.range[0]) / width(guide.range);
    const guess = combine([curvePoint(guide.curve, t), ...shifts], [1, 1 - fraction, fraction]);
    const point = isSound ? settle(probes, guess, WELL_CROSSED_SINE) : guess;
    const planes = probes.map((probe) => probe(point));
    const heading = cross(planes[0].normal, planes[1].normal);
    isSound &&= norm(heading) > WELL_CROSSED_SINE && planes.every((plane) => distance(plane.point, point) <= tolerance);
    return { point, heading };
  };
  const sites = sampleParameters(guide, 1, LEAST_STEPS);
  const points = sites.map((t) => branch(t).point);
  const [from, to] = [points[0], points[points.length - 1]];
  // Surfaces that meet in a closed form may touch at an end, as two pipes do at a mitre.
  const exact = exactBranch(a, b, guide, points, tolerance);
  if (exact) return { result: exact, sampledError: 0 };
  if (!isSound) return undefined;
  const spans = Math.min(MOST_FIRST_SPANS, Math.ceil((sites.length - 1) / SAMPLES_A_SPAN));
  const breaks = Array.from({ length: spans + 1 }, (_, i) => along(guide.range, i / spans));
  const fitted = fitAcross(branch, breaks, tolerance);
  if (!isSound || fitted.sampledError > tolerance) return undefined;
  return asLine(fitted, from, to, tolerance) ?? fitted;
}

/** A pair counts as being in a special position within this fraction of the tolerance. */
const SPECIAL_FRACTION = 0.1;

/** The piece of a closed form that passes through all of `points`. */
function exactBranch(
  a: Surface,
  b: Surface,
  guide: Segment,
  points: readonly Vec3[],
  tolerance: number,
): Segment | undefined {
  const tight = boxOf(packPoints(points));
  const box = growBox(tight, diagonal(tight) / 4 + tolerance);
  const [first, second] = [a, b].map((surface) => boundedNear(patchOf({ surface }), box));
  const curves = exactIntersection(first, second, { box, tolerance: SPECIAL_FRACTION * tolerance })?.curves ?? [];
  const miss = ({ curve }: Segment): number =>
    Math.max(...points.map((point) => projectToCurve(curve, point).distance));
  const found = curves.length > 0 ? best(curves, (each) => -miss(each)) : undefined;
  if (!found || miss(found) > tolerance) return undefined;
  const [point, heading] = curveDerivatives(guide.curve, along(guide.range, 1 / 2), 1);
  const agrees = dot(heading, curveDerivatives(found.curve, projectToCurve(found.curve, point).t, 1)[1]) > 0;
  const { curve } = agrees ? found : reverseSegment(found);
  const [from, to] = [points[0], points[points.length - 1]];
  const [start, end] = [from, to].map((each) => projectToCurve(curve, each).t);
  if (!isAngular(curve)) return start < end ? { curve, range: [start, end] } : undefined;
  return { curve, range: [start, distance(from, to) <= tolerance ? start + TURN : wrap(end, start, TURN)] };
}
