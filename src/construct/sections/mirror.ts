import { sum } from '../../math/series.js';
import { scaling, transformPoint } from '../../math/transform.js';
import { lerp, type Vec3 } from '../../math/vector.js';
import { reverse } from '../../nurbs/exact-edits.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { lineSegment } from '../../shapes/curve.js';
import { mapControlPoints } from '../../shapes/edit/influence.js';
import { curveToNurbs } from '../../shapes/to-nurbs.js';
import { transformNurbs } from '../../shapes/transform.js';
import { cannotBuild, endsOf, isPointCurve, pointCurve } from '../built.js';
import { alignSections } from './align.js';
import { joinEvenly } from './match-parameters.js';
import { sampleSection } from './sample-section.js';

/**
 * Each half section joined to its image in the plane where coordinate `axis` is 0. They join at the ends that are nearer
 * to it, by a straight line if those are further from it than `accuracy`.
 */
export function mirrorSections(
  given: readonly NurbsCurve[],
  axis: number,
  accuracy: number,
  names: readonly string[],
): NurbsCurve[] {
  const halves = alignSections(given);
  const [start, end] = [0, 1].map((side) => sum(halves.map((half) => Math.abs(endsOf(half)[side][axis]))));
  const mirror = scaling(axis === 0 ? -1 : 1, axis === 1 ? -1 : 1, axis === 2 ? -1 : 1);
  const onPlane = (point: Vec3): Vec3 => lerp(point, transformPoint(mirror, point), 1 / 2);
  return halves.map((aligned, i) => {
    const heights = sampleSection(aligned).points.map((point) => point[axis]);
    if (
      Math.min(...heights) < -CROSSING * Math.max(...heights) &&
      Math.max(...heights) > -CROSSING * Math.min(...heights)
    )
      throw cannotBuild(
        'section-crosses-mirror',
        `${names[i]} lies on both sides of the mirror`,
        'Give one half of it.',
      );
    const half = start <= end ? aligned : reverse(aligned);
    const [foot] = endsOf(half);
    if (isPointCurve(half)) return pointCurve(onPlane(foot));
    const touches = Math.abs(foot[axis]) <= accuracy;
    const own = touches ? mapControlPoints(half, (point, k) => (k === 0 ? onPlane(point) : point)) : half;
    const image = reverse(transformNurbs(own, mirror));
    const bottom = touches ? [] : [curveToNurbs(lineSegment(endsOf(image)[1], foot), accuracy).result];
    return joinEvenly([image, ...bottom, own]);
  });
}

/** A section that reaches beyond the mirror by this fraction of its breadth is no half. */
const CROSSING = 0.01;
