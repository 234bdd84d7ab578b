import { fitLinear } from '../../math/dense.js';
import { type Frame, frame, pointIn, toLocal } from '../../math/frame.js';
import { centroid, eigenvectors, principalFrame, scatterMatrix } from '../../math/principal-axes.js';
import { addScaled, cross, distance, dot, negate, subtract, type Vec3 } from '../../math/vector.js';
import type { Cone, Cylinder, Sphere, Torus } from '../../shapes/surface.js';
import { fitCircle, type Simple } from './guess-curve.js';
import { type Analytic, refineSurface } from './refine.js';

/** Points of a surface, with its unit normals there. */
export interface Samples {
  readonly points: readonly Vec3[];
  readonly normals: readonly Vec3[];
}

/** The simplest first. */
export const ANALYTIC_KINDS = ['plane', 'cylinder', 'cone', 'sphere', 'torus'] as const;

/** The surface of this kind that the normals suggest, if they suggest one. */
export function guessSurface(kind: Analytic['kind'], samples: Samples): Analytic | undefined {
  if (kind === 'plane') return { kind, frame: principalFrame(samples.points) };
  return { cylinder: guessCylinder, cone: guessCone, sphere: guessSphere, torus: guessTorus }[kind](samples);
}

/** Good normals leave so little to refine. */
const POLISHING_STEPS = 3;

/** Each kind of surface that fits the samples best, the simplest first. Whether it fits well is for the caller to see. */
export function* guessSurfaces(samples: Samples): Generator<Analytic> {
  for (const kind of ANALYTIC_KINDS) {
    const surface = guessSurface(kind, samples);
    if (surface) yield kind === 'plane' ? surface : refineSurface(surface, samples.points, POLISHING_STEPS);
  }
}

/** A radius of more than this many times the size of what was fitted is an accident of fitting. */
const LARGEST_RADIUS = 1e3;

export function isSensible(shape: Analytic | Simple, size: number): boolean {
  const radii = Object.entries(shape).flatMap(([key, value]) => (/radius$/i.test(key) ? [value as number] : []));
  const opens = shape.kind !== 'cone' || (shape.halfAngle > 0 && shape.halfAngle < Math.PI / 2);
  return opens && radii.every((radius) => radius > 0 && radius < LARGEST_RADIUS * size);
}

/** The frame along `direction` whose axis the normals come nearest to meeting, as those of a revolved surface all do. */
function axisAlong(direction: Vec3, { points, normals }: Samples): Frame | undefined {
  const near = frame(centroid(points), direction);
  const shift = fitLinear(
    normals.map((normal) => [dot(normal, near.y), -dot(normal, near.x)]),
    normals.map((normal, i) => dot(cross(subtract(points[i], near.origin), normal), near.z)),
  );
  return shift && { ...near, origin: pointIn(near, shift[0], shift[1]) };
}

/** Each point as (distance from the axis, height along it, 0). */
function meridianOf(axis: Frame, points: readonly Vec3[]): Vec3[] {
  return points.map((point) => toLocal(axis, point)).map(([x, y, z]) => [Math.sqrt(x * x + y * y), z, 0]);
}

/** A cylinder's normals are all at right angles to its axis. */
function guessCylinder(samples: Samples): Cylinder | undefined {
  const axis = axisAlong(eigenvectors(scatterMatrix(samples.normals))[2], samples);
  return axis && { kind: 'cylinder', frame: axis, radius: centroid(meridianOf(axis, samples.points))[0] };
}

/** A cone's normals lie on a circle about its axis. */
function guessCone(samples: Samples): Cone | undefined {
  const axis = axisAlong(principalFrame(samples.normals).z, samples);
  if (!axis) return undefined;
  const { origin, x: slant } = principalFrame(meridianOf(axis, samples.points));
  const slope = slant[0] / slant[1];
  const placed = frame(pointIn(axis, 0, 0, origin[1]), slope < 0 ? negate(axis.z) : axis.z);
  return { kind: 'cone', frame: placed, radius: origin[0], halfAngle: Math.atan(Math.abs(slope)) };
}

function guessSphere({ points }: Samples): Sphere | undefined {
  const middle = centroid(points);
  const arms = points.map((point) => subtract(point, middle));
  const fit = fitLinear(
    arms.map((arm) => [...arm, 1]),
    arms.map((arm) => dot(arm, arm)),
  );
  if (!fit) return undefined;
  const centre = addScaled(middle, [fit[0], fit[1], fit[2]], 1 / 2);
  return { kind: 'sphere', frame: frame(centre), radius: Math.sqrt(fit[3] + distance(centre, middle) ** 2) };
}

/**
 * A line with direction a and moment b meets the normal n at p where a · (p × n) + b · n = 0. The best b for any a is
 * linear in a, which leaves an eigenvector problem (Pottmann and Randrup, 1998).
 */
function guessTorus(samples: Samples): Torus | undefined {
  const { points, normals } = samples;
  const middle = centroid(points);
  const moments = points.map((point, i) => cross(subtract(point, middle), normals[i]));
  const [x, y, z] = [0, 1, 2].map((k) =>
    fitLinear(
      normals,
      moments.map((moment) => moment[k]),
    ),
  );
  if (!x || !y || !z) return undefined;
  const explained = (normal: Vec3, by: Float64Array): number => dot(normal, [by[0], by[1], by[2]]);
  const rests = moments.map((moment, i) =>
    subtract(moment, [explained(normals[i], x), explained(normals[i], y), explained(normals[i], z)]),
  );
  return guessTorusAbout(eigenvectors(scatterMatrix(rests))[2], samples);
}

/** The torus whose axis runs in a known direction. */
export function guessTorusAbout(direction: Vec3, samples: Samples): Torus | undefined {
  const axis = axisAlong(direction, samples);
  const tube = axis && fitCircle(meridianOf(axis, samples.points));
  if (!axis || !tube) return undefined;
  return {
    kind: 'torus',
    frame: { ...axis, origin: pointIn(axis, 0, 0, tube.centre[1]) },
    majorRadius: tube.centre[0],
    minorRadius: tube.radius,
  };
}
