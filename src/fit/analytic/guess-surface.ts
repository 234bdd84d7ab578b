import { fitLinear } from '../../math/dense.js';
import { directionIn, type Frame, frame, pointIn, toLocal } from '../../math/frame.js';
import { centroid, eigenvectors, principalFrame, scatterMatrix } from '../../math/principal-axes.js';
import { addScaled, cross, distance, dot, negate, subtract, type Vec3 } from '../../math/vector.js';
import type { Cone, Cylinder, Plane, Sphere, Torus } from '../../shapes/surface.js';
import { fitCircle, type Simple } from './guess-curve.js';

export type Analytic = Plane | Cylinder | Cone | Sphere | Torus;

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

/** Positive outside. */
export function signedDistance(surface: Analytic, point: Vec3): number {
  const [x, y, z] = toLocal(surface.frame, point);
  const radius = Math.sqrt(x * x + y * y);
  switch (surface.kind) {
    case 'plane':
      return z;
    case 'cylinder':
      return radius - surface.radius;
    case 'cone':
      return (radius - surface.radius) * Math.cos(surface.halfAngle) - z * Math.sin(surface.halfAngle);
    case 'sphere':
      return Math.sqrt(radius * radius + z * z) - surface.radius;
    case 'torus':
      return Math.sqrt((radius - surface.majorRadius) ** 2 + z * z) - surface.minorRadius;
  }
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
  const axis = axisAlong(eigenvectors(scatterMatrix(rests))[2], samples);
  const tube = axis && fitCircle(meridianOf(axis, points));
  if (!axis || !tube) return undefined;
  return {
    kind: 'torus',
    frame: { ...axis, origin: pointIn(axis, 0, 0, tube.centre[1]) },
    majorRadius: tube.centre[0],
    minorRadius: tube.radius,
  };
}

/** Differences are taken over this fraction of the samples' size, and what changes nothing is damped by its square. */
const NUDGE = 1e-6;

/** The fractions of a step that are tried, until one brings the surface nearer. */
const STEP_FRACTIONS = [1, 1 / 4, 1 / 16];
/** A step that gains less than this fraction of the sum of squares is the last. */
const SETTLED = 1e-4;

/** The surface of the same kind that is nearer to the points, by up to `steps` of Gauss–Newton on the distances. */
export function refineSurface(guess: Analytic, points: readonly Vec3[], steps: number): Analytic {
  const size = points.reduce((furthest, point) => Math.max(furthest, distance(point, points[0])), 0);
  const gaps = (surface: Analytic): number[] => points.map((point) => signedDistance(surface, point));
  const squares = (all: readonly number[]): number => all.reduce((total, gap) => total + gap * gap, 0);
  let surface = guess;
  for (let step = 0; step < steps; step++) {
    const [from, now] = [surface, gaps(surface)];
    const nudged = [0, 1, 2, 3, 4, 5, 6].map((k) => gaps(adjust(from, (i) => (i === k ? NUDGE : 0), size)));
    const change = fitLinear(
      now.map((gap, i) => nudged.map((each) => (gap - each[i]) / NUDGE)),
      now,
      NUDGE ** 2,
    );
    let left = 1;
    for (const fraction of STEP_FRACTIONS) {
      const next = change ? adjust(from, (i) => fraction * change[i], size) : from;
      left = squares(gaps(next)) / squares(now);
      if (!(left < 1)) continue;
      surface = next;
      break;
    }
    if (!(left < 1 - SETTLED)) break;
  }
  if (surface.kind !== 'cone' || surface.halfAngle >= 0) return surface;
  return { ...surface, frame: frame(surface.frame.origin, negate(surface.frame.z)), halfAngle: -surface.halfAngle };
}

/** Shifts (0 to 2), tilts (3 and 4) and resizes (5 and 6) the surface, by fractions of `size` or by radians. */
function adjust(surface: Analytic, by: (index: number) => number, size: number): Analytic {
  const was = surface.frame;
  const moved = frame(pointIn(was, size * by(0), size * by(1), size * by(2)), directionIn(was, by(3), by(4), 1), was.x);
  switch (surface.kind) {
    case 'plane':
      return { ...surface, frame: moved };
    case 'torus':
      return {
        ...surface,
        frame: moved,
        majorRadius: surface.majorRadius + size * by(5),
        minorRadius: surface.minorRadius + size * by(6),
      };
    case 'cone':
      return { ...surface, frame: moved, radius: surface.radius + size * by(5), halfAngle: surface.halfAngle + by(6) };
    default:
      return { ...surface, frame: moved, radius: surface.radius + size * by(5) };
  }
}
