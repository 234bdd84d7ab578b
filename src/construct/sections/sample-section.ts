import { type Frame, frame } from '../../math/frame.js';
import { divide, subdivide } from '../../math/interval.js';
import { centroid } from '../../math/principal-axes.js';
import { best } from '../../math/series.js';
import { add, cross, distance, dot, norm, normalize, ORIGIN, scale, subtract, type Vec3 } from '../../math/vector.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { type ArcLength, arcLength } from '../../shapes/arc-length.js';
import { curveBreaks, curvePoint, type Segment, samplesPerPiece, wholeCurve } from '../../shapes/curve.js';
import { SAME_POINT } from '../built.js';

/** Where a curve is and which way it goes, whatever its parameters. */
export interface SectionSamples {
  readonly lengths: ArcLength;
  /** Of points at even steps along it, both ends included. */
  readonly parameters: readonly number[];
  readonly points: readonly Vec3[];
  readonly centre: Vec3;
  /** The area between the curve and its chord, along the normal that it runs anticlockwise about. */
  readonly area: Vec3;
}

/** Enough to find a section's centre and orientation, and divisible by every common symmetry. */
const STEPS = 48;

/** The vector area of a polygon: along the normal that it runs anticlockwise about. */
export function areaOf(polygon: readonly Vec3[]): Vec3 {
  const arms = polygon.map((point) => subtract(point, polygon[0]));
  return scale(
    arms.slice(1).reduce((sum, arm, i) => add(sum, cross(arms[i], arm)), ORIGIN),
    1 / 2,
  );
}

export function sampleSection(curve: NurbsCurve): SectionSamples {
  const lengths = arcLength(wholeCurve(curve));
  const parameters = divide([0, lengths.total], STEPS).map(lengths.parameterAt);
  const points = parameters.map((t) => curvePoint(curve, t));
  const centre = centroid([centroid(points.slice(1)), centroid(points.slice(0, -1))]);
  return { lengths, parameters, points, centre, area: areaOf(points) };
}

/** Points along the segments that show every bend of them. */
export const pointsOn = (segments: readonly Segment[]): Vec3[] =>
  segments.flatMap((segment) =>
    subdivide(curveBreaks(segment), 2 * samplesPerPiece(segment.curve)).map((t) => curvePoint(segment.curve, t)),
  );

/**
 * The plane of the widest triangle of the points, and how far the others stray from it. Nothing if they are in line.
 */
export function planeOf(points: readonly Vec3[]): { frame: Frame; deviation: number } | undefined {
  const origin = best(points, (point) => distance(point, points[0]));
  const base = subtract(
    best(points, (point) => distance(point, origin)),
    origin,
  );
  const normal = best(
    points.map((point) => cross(base, subtract(point, origin))),
    norm,
  );
  if (!(norm(normal) > SAME_POINT * dot(base, base))) return undefined;
  const unit = normalize(normal);
  const deviation = points.reduce((worst, point) => Math.max(worst, Math.abs(dot(subtract(point, origin), unit))), 0);
  return { frame: frame(origin, unit), deviation };
}
