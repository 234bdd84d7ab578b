import { type Box, boxesMeet, boxOf } from '../../math/box.js';
import { boxTreeOf, searchNear } from '../../math/box-tree.js';
import { along, type Interval, width } from '../../math/interval.js';
import { best, intervalOf, largest } from '../../math/series.js';
import { IDENTITY, type Transform, transformPoint, transformVector } from '../../math/transform.js';
import { distance, dot, norm, scale, subtract, unpackPoints, type Vec3 } from '../../math/vector.js';
import { breakpoints, domain } from '../../nurbs/basis.js';
import { distanceBound } from '../../nurbs/bound.js';
import { rescaleKnots, reverse, trim } from '../../nurbs/exact-edits.js';
import type { Bounded, NurbsCurve } from '../../nurbs/nurbs.js';
import { curveDerivatives, curvePoint, pointAlong, type Segment, wholeCurve } from '../../shapes/curve.js';
import { withUnitEndWeights } from '../../shapes/edit/reparameterize.js';
import { type CurveFoot, curveFootWithin, descendCurve } from '../../shapes/project-curve.js';
import { curveToNurbs } from '../../shapes/to-nurbs.js';
import { transformNurbs } from '../../shapes/transform.js';
import { sameSegment } from './same-data.js';

/** A bound is not tightened once it is within this fraction of its limit of the true distance. */
export const SLACK: number = 1 / 64;

/** A curve as a directed spline, with a box round it. Only that of an offset curve has an error. */
export interface Track extends Bounded<NurbsCurve> {
  readonly box: Box;
}

/** The segment moved by `map`, and perhaps reversed. */
export function trackOf(segment: Segment, map: Transform, reversed: boolean, limit: number): Track {
  const factor = norm(map.x);
  const { result, sampledError } = curveToNurbs(segment, (SLACK * limit) / factor);
  const spline = transformNurbs(reversed ? reverse(result) : result, map);
  return { result: spline, bound: sampledError * factor, box: boxOf(spline.controlPoints) };
}

/**
 * A distance that `a` and the image of `b` exceed nowhere, when both are run through at the same fraction of their
 * ranges. It bounds the distance both ways, and is tight if they are parameterised alike.
 */
export function boundInStep(a: Segment, b: Segment, map: Transform, reversed: boolean, limit: number): number {
  if (map === IDENTITY && !reversed && sameSegment(a, b)) return 0;
  const apartAt = (fraction: number): number =>
    distance(pointAlong(a, fraction), transformPoint(map, pointAlong(b, reversed ? 1 - fraction : fraction)));
  if (a.curve.kind === 'line' && b.curve.kind === 'line') return Math.max(apartAt(0), apartAt(1));
  if (a.curve.kind === 'circle' && b.curve.kind === 'circle') {
    // From its start, an arc is `centre + x·cos t + y·sin t`, where y is the first derivative and −x the second.
    const [, y, x] = curveDerivatives(a.curve, a.range[0], 2);
    const [, otherY, otherX] = curveDerivatives(b.curve, b.range[Number(reversed)], 2);
    const turned = (own: Vec3, other: Vec3): number => distance(own, transformVector(map, other));
    return (
      distance(a.curve.frame.origin, transformPoint(map, b.curve.frame.origin)) +
      Math.hypot(turned(x, otherX), turned(y, scale(otherY, reversed ? -1 : 1))) +
      a.curve.radius * Math.abs(width(a.range) - width(b.range))
    );
  }
  if (!(width(a.range) > 0 && width(b.range) > 0)) return Infinity;
  const [first, second] = [trackOf(a, IDENTITY, false, limit), trackOf(b, map, reversed, limit)];
  return inStep(first.result, second.result, limit) + first.bound + second.bound;
}

const inStep = (a: NurbsCurve, b: NurbsCurve, limit: number): number =>
  distanceBound(a, rescaleKnots(b, domain(a)), SLACK * limit);

/** Parameters that differ by less than this fraction of a curve's range are one. */
const SAME_PARAMETER = 1e-9;
/** Each halving quarters the error of matching two parameterisations linearly. */
const MAX_HALVINGS = 10;

/**
 * A distance from `targets` that no point of `source` exceeds, however they are parameterised and split. Only a target
 * that runs the same way counts. It gives up, with infinity, on finding a point beyond `limit`.
 */
export function boundAmong(source: Track, targets: readonly Track[], limit: number): number {
  const near = targets.filter(({ box }) => boxesMeet(source.box, box, limit));
  const errors = source.bound + near.reduce((most, { bound }) => Math.max(most, bound), 0);
  return (
    errors +
    boundAlong(
      source.result,
      near.map(({ result }) => result),
      limit - errors,
    )
  );
}

function boundAlong(source: NurbsCurve, targets: readonly NurbsCurve[], limit: number): number {
  const knotsOf = new Map(targets.map((target) => [target, breakpoints(target)]));
  const tree = boxTreeOf(targets.map(({ controlPoints }) => boxOf(controlPoints)));
  const bound = (range: Interval, halvings: number): number => {
    const piece = trim(source, range);
    const points = unpackPoints(piece.controlPoints);
    const [start, end, middle] = [points[0], points[points.length - 1], curvePoint(piece, along(range, 1 / 2))];
    const within = (centre: Vec3): number => largest(points.map((point) => distance(point, centre)));
    // A piece that is shorter than the limit has no direction to speak of.
    const isShort = within(middle) <= limit / 2;
    const feet: (CurveFoot & { readonly target: NurbsCurve })[] = [];
    searchNear(tree, middle, limit, (number) => {
      const target = targets[number];
      const foot = curveFootWithin(wholeCurve(target), middle, limit);
      if (foot && (isShort || dot(curveDerivatives(target, foot.t, 1)[1], subtract(end, start)) > 0))
        feet.push({ target, ...foot });
      return limit;
    });
    if (feet.length === 0) return Infinity;
    const { target, t, point, distance: apart } = best(feet, (foot) => -foot.distance);
    const knots = knotsOf.get(target) as number[];
    const span = Math.min(intervalOf(knots, t), knots.length - 2);
    const [from, to] = [start, end].map((each) => descendCurve(target, each, t, [knots[span], knots[span + 1]]).t);
    // Two Bézier forms of one conic arc are the same once their end weights are 1.
    const found =
      to - from > SAME_PARAMETER * width(domain(target))
        ? inStep(withUnitEndWeights(piece), withUnitEndWeights(trim(target, [from, to])), limit)
        : within(point);
    if (found <= apart + 4 * SLACK * limit || halvings === MAX_HALVINGS) return found;
    const first = bound([range[0], along(range, 1 / 2)], halvings + 1);
    return first > limit ? Infinity : Math.max(first, bound([along(range, 1 / 2), range[1]], halvings + 1));
  };
  // Cut at the targets' knots too, so that each piece lies beside a single span.
  const cuts = [...knotsOf]
    .flatMap(([target, knots]) =>
      knots.flatMap((knot) => curveFootWithin(wholeCurve(source), curvePoint(target, knot), limit)?.t ?? []),
    )
    .concat(breakpoints(source))
    .sort((a, b) => a - b);
  let [worst, from] = [0, cuts[0]];
  for (const to of cuts) {
    if (to - from <= SAME_PARAMETER * width(domain(source))) continue;
    [worst, from] = [Math.max(worst, bound([from, to], 0)), to];
    if (!(worst <= limit)) return Infinity;
  }
  return worst;
}
