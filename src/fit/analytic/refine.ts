// Least squares on the true distances from an analytic surface, by Levenberg–Marquardt. The unknowns are small changes
// in the surface's own frame: shifts along x, y and z, tilts of z towards x and y, and its two sizes.
import { solveDense } from '../../math/dense.js';
import { directionIn, frame, pointIn, toLocal } from '../../math/frame.js';
import { centroid } from '../../math/principal-axes.js';
import { negate, type Vec3 } from '../../math/vector.js';
import type { Cone, Cylinder, Plane, Sphere, Torus } from '../../shapes/surface.js';

export type Analytic = Plane | Cylinder | Cone | Sphere | Torus;

/** Positive outside. */
export function signedDistance(surface: Analytic, point: Vec3): number {
  const local = toLocal(surface.frame, point);
  return meridianDistance(surface, Math.sqrt(local[0] * local[0] + local[1] * local[1]), local[2]);
}

/** Of the point that is `radius` from the axis and `z` along it. */
function meridianDistance(surface: Analytic, radius: number, z: number): number {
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

export const furthestFrom = (surface: Analytic, points: readonly Vec3[]): number =>
  points.reduce((most, point) => Math.max(most, Math.abs(signedDistance(surface, point))), 0);

/** The outward normal at the point of the surface that is nearest to `point`. */
export function normalNear(surface: Analytic, point: Vec3): Vec3 {
  const [x, y, z] = toLocal(surface.frame, point);
  const radius = Math.sqrt(x * x + y * y);
  const [out, up] = meridianNormal(surface, radius, z);
  return radius > 0
    ? directionIn(surface.frame, (out * x) / radius, (out * y) / radius, up)
    : directionIn(surface.frame, out, 0, up);
}

/** The normal's components away from the axis and along it. */
function meridianNormal(surface: Analytic, radius: number, z: number): readonly [out: number, up: number] {
  if (surface.kind === 'plane') return [0, 1];
  if (surface.kind === 'cylinder') return [1, 0];
  if (surface.kind === 'cone') return [Math.cos(surface.halfAngle), -Math.sin(surface.halfAngle)];
  const out = surface.kind === 'torus' ? radius - surface.majorRadius : radius;
  const length = Math.sqrt(out * out + z * z) || 1;
  return [out / length, z / length];
}

/** What a refinement must leave as it is. Holding the axis holds its direction too. A torus's radius is its tube's. */
export type Held = 'direction' | 'axis' | 'radius';

const [X, Y, Z, TILT_X, TILT_Y, SIZE, SECOND_SIZE] = [0, 1, 2, 3, 4, 5, 6];

function unknownsOf(surface: Analytic, held: readonly Held[]): number[] {
  const across = held.includes('axis') ? [] : [X, Y];
  const tilts = held.includes('axis') || held.includes('direction') ? [] : [TILT_X, TILT_Y];
  const radius = held.includes('radius') ? [] : [SIZE];
  switch (surface.kind) {
    case 'plane':
      return [Z, ...tilts];
    case 'cylinder':
      return [...across, ...tilts, ...radius];
    case 'cone':
      return [...across, ...tilts, Math.abs(surface.halfAngle) > Math.PI / 4 ? Z : SIZE, SECOND_SIZE];
    case 'sphere':
      return [...across, Z, ...radius];
    case 'torus':
      return [...across, Z, ...tilts, ...radius, SECOND_SIZE];
  }
}

/** Marquardt's damping at the start, its factor at each success or failure, where the search gives up, and on a step back. */
const DAMPING = { first: 1e-11, factor: 1000, most: 1e-2, back: 1e-5 };
/** A step that gains less than this fraction of the sum of squares is the last. */
const SETTLED = 1e-2;

/** The surface of the same kind that is nearest to the points, as far as `steps` steps from `guess` can find it. */
export function refineSurface(
  guess: Analytic,
  points: readonly Vec3[],
  steps: number,
  held: readonly Held[] = [],
): Analytic {
  const squaresFrom = (surface: Analytic): number =>
    points.reduce((total, point) => total + signedDistance(surface, point) ** 2, 0);
  let surface = centredOn(guess, centroid(points));
  let squares = squaresFrom(surface);
  for (let step = 0, damping = DAMPING.first, gain = 1; step < steps && gain > SETTLED; step++) {
    const unknowns = unknownsOf(surface, held);
    const stepWith = normalEquations(surface, points, unknowns);
    for (gain = 0; gain === 0 && damping < DAMPING.most; damping *= DAMPING.factor) {
      let next = adjusted(surface, stepWith(damping));
      // A small patch leaves a long, curved valley. A good step along it lands on its wall, and a second comes down.
      if (!(squaresFrom(next) < squares)) next = adjusted(next, normalEquations(next, points, unknowns)(DAMPING.back));
      const left = squaresFrom(next);
      if (left < squares) [surface, squares, gain] = [next, left, 1 - left / squares];
    }
    damping /= DAMPING.factor ** 2;
  }
  if (surface.kind !== 'cone' || surface.halfAngle >= 0) return surface;
  return { ...surface, frame: frame(surface.frame.origin, negate(surface.frame.z)), halfAngle: -surface.halfAngle };
}

/** The same surface with its origin near `middle`, so that a tilt is not mostly a shift. */
function centredOn(surface: Analytic, middle: Vec3): Analytic {
  if (surface.kind === 'sphere' || surface.kind === 'torus') return surface;
  const [x, y, z] = toLocal(surface.frame, middle);
  if (surface.kind === 'plane')
    return { ...surface, frame: { ...surface.frame, origin: pointIn(surface.frame, x, y) } };
  const moved = { ...surface.frame, origin: pointIn(surface.frame, 0, 0, z) };
  return surface.kind === 'cone'
    ? { ...surface, frame: moved, radius: surface.radius + z * Math.tan(surface.halfAngle) }
    : { ...surface, frame: moved };
}

/** Gives the change of all seven parameters for a damping. */
function normalEquations(
  surface: Analytic,
  points: readonly Vec3[],
  unknowns: readonly number[],
): (damping: number) => Float64Array {
  const size = unknowns.length;
  const [matrix, values, slopes] = [new Float64Array(size * size), new Float64Array(size), new Float64Array(7)];
  for (const point of points) {
    // Destructuring would double the time of this loop.
    const local = toLocal(surface.frame, point);
    const x = local[0];
    const y = local[1];
    const z = local[2];
    const radius = Math.sqrt(x * x + y * y);
    const normal = meridianNormal(surface, radius, z);
    const out = normal[0];
    const up = normal[1];
    const outPerRadius = radius > 0 ? out / radius : 0;
    slopes[X] = -outPerRadius * x;
    slopes[Y] = -outPerRadius * y;
    slopes[Z] = -up;
    slopes[TILT_X] = x * (up - outPerRadius * z);
    slopes[TILT_Y] = y * (up - outPerRadius * z);
    slopes[SIZE] = surface.kind === 'cone' ? -out : -1;
    slopes[SECOND_SIZE] = surface.kind === 'cone' ? (radius - surface.radius) * up - z * out : -out;
    const gap = meridianDistance(surface, radius, z);
    for (let i = 0; i < size; i++) {
      const slope = slopes[unknowns[i]];
      values[i] -= slope * gap;
      for (let j = 0; j <= i; j++) matrix[i * size + j] += slope * slopes[unknowns[j]];
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
  return (damping) => {
    const [damped, solution, change] = [matrix.slice(), values.slice(), new Float64Array(7)];
    for (let i = 0; i < size; i++) damped[i * size + i] = (1 + damping) * matrix[i * size + i] || 1;
    if (solveDense(damped, solution, 1)) for (let i = 0; i < size; i++) change[unknowns[i]] = solution[i];
    return change;
  };
}

function adjusted(surface: Analytic, by: Float64Array): Analytic {
  const was = surface.frame;
  const origin = pointIn(was, by[X], by[Y], by[Z]);
  const tilted = by[TILT_X] !== 0 || by[TILT_Y] !== 0;
  const moved = tilted ? frame(origin, directionIn(was, by[TILT_X], by[TILT_Y], 1), was.x) : { ...was, origin };
  switch (surface.kind) {
    case 'plane':
      return { kind: 'plane', frame: moved };
    case 'torus': {
      const [minorRadius, majorRadius] = [surface.minorRadius + by[SIZE], surface.majorRadius + by[SECOND_SIZE]];
      return { kind: 'torus', frame: moved, majorRadius, minorRadius };
    }
    case 'cone': {
      const [radius, halfAngle] = [surface.radius + by[SIZE], surface.halfAngle + by[SECOND_SIZE]];
      return { kind: 'cone', frame: moved, radius, halfAngle };
    }
    default:
      return { kind: surface.kind, frame: moved, radius: surface.radius + by[SIZE] };
  }
}
