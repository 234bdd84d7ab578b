import { fitCircle, guessCurves } from '../fit/analytic/guess-curve.js';
import { ANALYTIC_KINDS, guessSurfaces, isSensible, type Samples } from '../fit/analytic/guess-surface.js';
import type { Analytic } from '../fit/analytic/refine.js';
import { refineSurface, signedDistance } from '../fit/analytic/refine.js';
import { boxOf, diagonal } from '../math/box.js';
import { type Frame, frame, pointIn, toLocal } from '../math/frame.js';
import { evenSelection } from '../math/indices.js';
import { centroid, principalFrame } from '../math/principal-axes.js';
import { addScaled, cross, distance, dot, negate, normalize, packPoints, subtract, type Vec3 } from '../math/vector.js';
import type { Circle, Line } from '../shapes/curve.js';
import { projectToCurve } from '../shapes/project-curve.js';

// The border of a hole says what is missing. An arc in it gives an axis to turn about, a straight edge a direction to
// slide along, and two straight edges an apex. Seen that way, the rest of the border is a line or a circle.

/** So many of the longest edges are asked for a hint, and so many points refine a guess. */
const MOST_HINTS = 6;
const FITTED_POINTS = 120;
const REFINING_STEPS = 12;
/** A guess that misses by more than this fraction of the hole's size is not worth refining. */
const HOPELESS = 0.03;

/**
 * The cylinders, cones, spheres and tori that pass within `gap` of a hole's border, the simplest first. `edges` holds
 * points along each edge, the longest first. `directions` may be that of an axis, and `neighbours` are their faces there.
 */
export function curvedSurfacesThrough(
  edges: readonly (readonly Vec3[])[],
  directions: readonly Vec3[],
  neighbours: Samples,
  gap: number,
): Analytic[] {
  const all = edges.flat();
  const points = Array.from(evenSelection(all.length, FITTED_POINTS), (i) => all[i]);
  const size = diagonal(boxOf(packPoints(points)));
  const hints = edges.flatMap((edge) => simpleCurveOf(edge, gap) ?? []);
  const lines = hints.filter((hint) => hint.kind === 'line').slice(0, MOST_HINTS);
  const circles = hints.filter((hint) => hint.kind === 'circle').slice(0, MOST_HINTS);
  const guesses = [
    ...circles.flatMap((circle) => turnedAbout(circle.frame, points)),
    ...[...lines.map(({ direction }) => direction), ...directions].flatMap((way) => slidAlong(way, points)),
    ...lines.slice(1).flatMap((line) => coneBetween(lines[0], line, points)),
    ...circles.slice(1, 2).flatMap((circle) => bentPipe(circles[0], circle)),
    ...guessSurfaces(neighbours),
  ];
  const isWithin = (surface: Analytic, some: readonly Vec3[], limit: number): boolean =>
    some.every((point) => Math.abs(signedDistance(surface, point)) <= limit);
  const fitting = guesses
    .filter((guess) => guess.kind !== 'plane' && isWithin(guess, points, HOPELESS * size))
    .map((guess) => (isWithin(guess, points, gap / 1000) ? guess : refineSurface(guess, points, REFINING_STEPS)))
    .filter((surface) => isSensible(surface, size) && isWithin(surface, all, gap));
  return ANALYTIC_KINDS.flatMap((kind) => fitting.find((each) => each.kind === kind) ?? []).map((surface) =>
    withSeamAway(surface, points, directions[0]),
  );
}

function simpleCurveOf(points: readonly Vec3[], gap: number): Line | Circle | undefined {
  for (const curve of guessCurves(points)) {
    if (curve.kind === 'ellipse') break;
    if (points.every((point) => projectToCurve(curve, point).distance <= gap)) return curve;
  }
  return undefined;
}

function turnedAbout(axis: Frame, points: readonly Vec3[]): Analytic[] {
  const meridian = points.map((point) => toLocal(axis, point)).map(([x, y, z]): Vec3 => [Math.hypot(x, y), z, 0]);
  const at = (height: number, z = axis.z): Frame => frame(pointIn(axis, 0, 0, height), z);
  const { origin, x: slant } = principalFrame(meridian);
  const slope = slant[0] / slant[1];
  const ruled: Analytic[] = [
    { kind: 'cylinder', frame: axis, radius: origin[0] },
    {
      kind: 'cone',
      frame: at(origin[1], slope < 0 ? negate(axis.z) : axis.z),
      radius: origin[0],
      halfAngle: Math.atan(Math.abs(slope)),
    },
  ];
  const tube = fitCircle(meridian);
  if (!tube) return ruled;
  const [major, height] = tube.centre;
  return [
    ...ruled,
    { kind: 'sphere', frame: at(height), radius: tube.radius },
    { kind: 'torus', frame: at(height), majorRadius: major, minorRadius: tube.radius },
  ];
}

function slidAlong(direction: Vec3, points: readonly Vec3[]): Analytic[] {
  const view = frame(points[0], direction);
  const circle = fitCircle(points.map((point) => toLocal(view, point)));
  if (!circle) return [];
  return [
    {
      kind: 'cylinder',
      frame: { ...view, origin: pointIn(view, circle.centre[0], circle.centre[1]) },
      radius: circle.radius,
    },
  ];
}

/** From a cone's apex, the directions to all its points end on one circle. */
function coneBetween(a: Line, b: Line, points: readonly Vec3[]): Analytic[] {
  const across = cross(b.direction, cross(a.direction, b.direction));
  const apex = addScaled(a.origin, a.direction, dot(subtract(b.origin, a.origin), across) / dot(a.direction, across));
  const middle = centroid(points);
  const ways = points
    .filter((point) => distance(point, apex) > distance(middle, apex) / 10)
    .map((point) => normalize(subtract(point, apex)));
  if (ways.length < 3) return [];
  const { origin, z } = principalFrame(ways);
  const axis = dot(origin, z) < 0 ? negate(z) : z;
  const [halfAngle, height] = [Math.acos(dot(origin, axis)), dot(subtract(middle, apex), axis)];
  return [
    {
      kind: 'cone',
      frame: frame(addScaled(apex, axis, height), axis),
      radius: height * Math.tan(halfAngle),
      halfAngle,
    },
  ];
}

/** The torus that has these two circles as sections of its tube. */
function bentPipe({ frame: a, radius }: Circle, { frame: b }: Circle): Analytic[] {
  const axis = normalize(cross(a.z, b.z));
  const inwards = cross(axis, a.z);
  const reach = dot(subtract(b.origin, a.origin), b.z) / dot(inwards, b.z);
  return [
    {
      kind: 'torus',
      frame: frame(addScaled(a.origin, inwards, reach), axis),
      majorRadius: Math.abs(reach),
      minorRadius: radius,
    },
  ];
}

/** A sphere's poles go along `through`, for a band between two loops, or else to either side of the hole. */
function withSeamAway(surface: Analytic, points: readonly Vec3[], through: Vec3 | undefined): Analytic {
  const { origin, z } = surface.frame;
  const away = subtract(origin, centroid(points));
  const axis = surface.kind === 'sphere' ? (through ?? frame(origin, away).x) : z;
  const placed = frame(origin, axis, away);
  return placed.x.every(Number.isFinite) && dot(placed.z, placed.z) > 0 ? { ...surface, frame: placed } : surface;
}
