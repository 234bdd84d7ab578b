// The curve of one edge, through points that have been settled onto its analytic surfaces.
import { segmentBetween } from '../../brep/edge.js';
import { guessCurves, type Simple } from '../../fit/analytic/guess-curve.js';
import { isSensible } from '../../fit/analytic/guess-surface.js';
import type { Analytic } from '../../fit/analytic/refine.js';
import { frame, pointIn, toLocal } from '../../math/frame.js';
import { divide, width } from '../../math/interval.js';
import { intervalOf, largest, runningSums, sum } from '../../math/series.js';
import { distanceToChord } from '../../math/triangle.js';
import { addScaled, combine, distance, lerp, negate, normalize, subtract, type Vec3 } from '../../math/vector.js';
import { approximateFunction } from '../../nurbs/approximate-function.js';
import { clampedBasis } from '../../nurbs/basis.js';
import { nurbsCurvePoint } from '../../nurbs/evaluate.js';
import { removeKnots } from '../../nurbs/reduce.js';
import { bernstein } from '../../patches/bernstein.js';
import { curvePoint, type Segment, wholeCurve } from '../../shapes/curve.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import type { Tolerances } from '../facets.js';
import { gapTo, settle } from './settle.js';

/** Points along an edge, with the analytic surfaces of its faces: two, one or none. A closed one ends as it starts. */
export interface Trace {
  readonly points: readonly Vec3[];
  readonly surfaces: readonly Analytic[];
}

/** Where no intersection says where an edge runs, it keeps to its points within this fraction of the tolerance. */
const FREE_FRACTION = 1 / 8;
const CONIC_SAMPLES = 16;
/** More points than a conic has unknowns, so that they do not lie on one by chance. */
const FEWEST_POINTS = { line: 2, circle: 4, ellipse: 7 };

/** The line, circle or ellipse that a trace is. It may pass the points by `reach`, if it lies on two surfaces. */
export function conicAlong({ points, surfaces }: Trace, reach: number, tolerances: Tolerances): Segment | undefined {
  const isIntersection = surfaces.length === 2;
  const gap = 2 * Math.max(tolerances.precision, largest(points.map((point) => gapTo(surfaces, point))));
  const near = isIntersection ? reach : Math.max(gap, FREE_FRACTION * tolerances.vertex);
  const [first, last] = [points[0], points[points.length - 1]];
  const chords = points.slice(1).map((point, i) => distance(points[i], point));
  const length = sum(chords);
  const follows = (curve: Simple, { range }: Segment): boolean => {
    const samples = divide(range, CONIC_SAMPLES).map((t) => curvePoint(curve, t));
    const offChords = (sample: Vec3): boolean =>
      chords.every((_, i) => distanceToChord(sample, points[i], points[i + 1]) > near + 2 * tolerances.chord);
    return (
      Math.max(distance(samples[0], first), distance(samples[CONIC_SAMPLES], last)) <= Math.max(gap, tolerances.gap) &&
      samples.every((sample) => gapTo(surfaces, sample) <= gap) &&
      points.every((point) => projectToCurve(curve, point, range).distance <= near) &&
      !samples.some(offChords)
    );
  };
  for (const curve of candidates(isIntersection ? filledIn(points, surfaces) : points, surfaces)) {
    if (!isSensible(curve, length)) continue;
    const segment = segmentBetween(curve, first, last, 0);
    if (width(segment.range) > 0 && follows(segment.curve as Simple, segment)) return segment;
  }
  return undefined;
}

/** With enough points of the intersection to fix an ellipse. */
function filledIn(points: readonly Vec3[], surfaces: readonly Analytic[]): readonly Vec3[] {
  if (points.length >= FEWEST_POINTS.ellipse) return points;
  const halved = points.flatMap((point, i) =>
    i ? [settle(lerp(points[i - 1], point, 1 / 2), surfaces), point] : [point],
  );
  return filledIn(halved, surfaces);
}

/** A line first; then circles about the surfaces' own axes, which are exact even at a tangent join; then any conic. */
function* candidates(points: readonly Vec3[], surfaces: readonly Analytic[]): Generator<Simple> {
  let axesTried = false;
  for (const guess of guessCurves(points)) {
    if (guess.kind !== 'line' && !axesTried) {
      axesTried = true;
      for (const { kind, frame: axis } of surfaces) {
        if (kind === 'plane') continue;
        const local = points.map((point) => toLocal(axis, point));
        const turn = sum(local.slice(1).map(([x, y], i) => local[i][0] * y - local[i][1] * x));
        const centre = pointIn(axis, 0, 0, local[0][2]);
        const own = frame(centre, turn < 0 ? negate(axis.z) : axis.z, subtract(points[0], centre));
        yield { kind: 'circle', frame: own, radius: distance(centre, points[0]) };
      }
    }
    if (points.length >= FEWEST_POINTS[guess.kind]) yield guess;
  }
}

/** A light cubic along a trace that has no corners. It lies on the trace's surfaces within `gap`, where they meet. */
export function splineAlong({ points, surfaces }: Trace, tolerances: Tolerances): Segment {
  const sites = Array.from(runningSums(points.slice(1).map((point, i) => distance(points[i], point))));
  const length = sites[sites.length - 1];
  const smooth = hermiteThrough(points, sites);
  const free = FREE_FRACTION * tolerances.vertex;
  const start = clampedBasis(3, divide([0, length], Math.ceil(points.length / 4)));
  const guide = removeKnots(approximateFunction(smooth, start, free / 2).result, free / 2).result;
  if (surfaces.every(({ kind }) => kind === 'plane')) return wholeCurve(guide);
  const onSurfaces = (t: number): Vec3 => settle(nurbsCurvePoint(guide, t), surfaces);
  const gap = Math.max(tolerances.gap, largest(points.map((point) => gapTo(surfaces, point))));
  return wholeCurve(approximateFunction(onSurfaces, guide, gap, distance, 3).result);
}

/** A tangent leans towards the longer of its chords, so that a long straight side does not bulge before a tight bend. */
function hermiteThrough(points: readonly Vec3[], sites: readonly number[]): (t: number) => Vec3 {
  const last = points.length - 1;
  const isClosed = points[0] === points[last];
  const tangents = points.map((_, i) =>
    normalize(subtract(points[i < last ? i + 1 : 1], points[i > 0 ? i - 1 : last - 1])),
  );
  if (!isClosed) {
    for (const [end, inner] of [
      [0, 1],
      [last, last - 1],
    ]) {
      const chord = normalize(subtract(points[Math.max(end, inner)], points[Math.min(end, inner)]));
      tangents[end] = last === 1 ? chord : normalize(combine([chord, tangents[inner]], [2, -1]));
    }
  }
  return (t) => {
    const i = Math.min(intervalOf(sites, t), last - 1);
    const span = sites[i + 1] - sites[i];
    const [from, to] = [points[i], points[i + 1]];
    const polygon = [from, addScaled(from, tangents[i], span / 3), addScaled(to, tangents[i + 1], -span / 3), to];
    return combine(polygon, bernstein(3, (t - sites[i]) / span));
  };
}
