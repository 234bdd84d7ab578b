import type { EdgeUse } from '../brep/edge-uses.js';
import type { UvFaceCoedge } from '../brep/trimming/uv-face.js';
import { type Box, boxOf, growBox } from '../math/box.js';
import { clamp } from '../math/interval.js';
import { indexOfLargest } from '../math/series.js';
import { angleBetween, distance, negate, packPoints, type Vec3 } from '../math/vector.js';
import type { Edge } from '../model/model.js';
import { splineIn } from '../model/walk.js';
import { curvePoint, pointAlong, sampleParameters } from '../shapes/curve.js';
import { descendSurface, type SurfaceFoot } from '../shapes/descend-surface.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { projectToSurface, surfaceFootWithin } from '../shapes/project-surface.js';
import { surfaceBreaks } from '../shapes/surface.js';

/** A face's use of an edge, with its p-curve. */
export type UvEdgeUse = EdgeUse & UvFaceCoedge;

/** The largest of a figure along an edge, and where it is. */
export interface Peak {
  readonly size: number;
  readonly place: Vec3;
}

/** How well an edge sits on its faces, at samples. Lengths are in the body's unit. */
export interface EdgeFit {
  readonly edge: Edge;
  readonly uses: readonly UvEdgeUse[];
  /** Holds the whole edge. */
  readonly box: Box;
  /** From the edge to the further of its faces. */
  readonly gap: Peak;
  /** From the edge to the nearer of its faces. */
  readonly lesserGap: Peak;
  /** From an end of its curve to its vertex. */
  readonly vertexGap: Peak;
  /** Between the normals of its two faces, in radians. Absent at a border or a seam. */
  readonly angle?: Peak;
}

/** Lines and conics on planes and quadrics stray in one arc at most. Splines may ripple. */
const LEAST_STEPS = { analytic: 6, spline: 24 };
/** Samples for each knot of a surface that the edge passes, up to a number that bounds the time. */
const STEPS_PER_KNOT = 3;
const MOST_STEPS_FOR_KNOTS = 600;

/** `density` multiplies the number of samples. */
export function fitOf(edge: Edge, uses: readonly UvEdgeUse[], density = 1): EdgeFit {
  const sites = sampleParameters(edge, density, density * Math.max(...uses.map(leastStepsOn)));
  const points = sites.map((t) => curvePoint(edge.curve, t));
  const feet = uses.map((use) => feetOn(use, sites, points));
  const gaps = feet.map((onFace) => peakOf(points, (i) => onFace[i].distance)).sort((a, b) => b.size - a.size);
  const [gap, lesserGap] = [gaps[0], gaps[gaps.length - 1]];
  const ends = [edge.start.point, edge.end.point];
  const vertexGap = peakOf(ends, (end) => distance(ends[end], end ? points[points.length - 1] : points[0]));
  const stride = peakOf(points.slice(1), (i) => distance(points[i], points[i + 1])).size;
  const fit = { edge, uses, box: growBox(boxOf(packPoints(points)), stride / 2), gap, lesserGap, vertexGap };
  if (uses.length !== 2 || uses[0].face === uses[1].face) return fit;
  // At the edge's ends a surface often has no normal.
  const angle = peakOf(points.slice(1, -1), (i) =>
    angleBetween(normalAt(uses[0], feet[0][i + 1]), normalAt(uses[1], feet[1][i + 1])),
  );
  return { ...fit, angle };
}

function leastStepsOn({ edge, face: { surface }, pcurve }: UvEdgeUse): number {
  if (!splineIn(surface)) return splineIn(edge.curve) ? LEAST_STEPS.spline : LEAST_STEPS.analytic;
  const { min, max } = boxOf(packPoints([0, 1 / 3, 2 / 3, 1].map((fraction) => pointAlong(pcurve, fraction))));
  const knots =
    surfaceBreaks(surface, 'u', [min[0], max[0]]).length + surfaceBreaks(surface, 'v', [min[1], max[1]]).length;
  return clamp(STEPS_PER_KNOT * knots, [LEAST_STEPS.spline, MOST_STEPS_FOR_KNOTS]);
}

/** A gap below this fraction of its edge's extent is too small to doubt. */
const BEYOND_DOUBT = 1e-7;

function feetOn(
  { face: { surface }, pcurve }: UvEdgeUse,
  sites: readonly number[],
  points: readonly Vec3[],
): SurfaceFoot[] {
  if ('frame' in surface) return points.map((point) => projectToSurface(surface, point));
  const feet = sites.map((t, i) => {
    const [u, v] = curvePoint(pcurve.curve, t);
    return descendSurface(surface, points[i], u, v);
  });
  // On a creased surface a descent may stop short, so the widest gap must hold against a search of all of it.
  const least = BEYOND_DOUBT * distance(points[0], points[points.length >> 1]);
  for (;;) {
    const widest = indexOfLargest(feet.map((foot) => foot.distance));
    const { distance: gap } = feet[widest];
    const nearer = gap > least && surfaceFootWithin(surface, points[widest], gap / 2);
    if (!nearer) return feet;
    feet[widest] = nearer;
  }
}

function normalAt({ face }: UvEdgeUse, { u, v }: SurfaceFoot): Vec3 {
  const normal = surfaceNormal(face.surface, u, v);
  return face.sameSense ? normal : negate(normal);
}

function peakOf(places: readonly Vec3[], sizeAt: (index: number) => number): Peak {
  let [size, at] = [0, 0];
  for (let i = 0; i < places.length; i++) {
    const here = sizeAt(i);
    if (here > size) [size, at] = [here, i];
  }
  return { size, place: places[at] };
}
