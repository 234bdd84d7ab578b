import { distanceToChord } from '../math/triangle.js';
import { distance, lerp, type Vec3 } from '../math/vector.js';

// Arcs in the xy plane. A heading is a direction of travel, as its angle from the x axis.

/** A circular arc, or a line. */
export interface Arc {
  readonly from: Vec3;
  readonly to: Vec3;
  /** The angle that its heading turns through, anticlockwise; 0 for a line. */
  readonly turn: number;
}

export const headingOf = (from: Vec3, to: Vec3): number => Math.atan2(to[1] - from[1], to[0] - from[0]);
export const startHeading = ({ from, to, turn }: Arc): number => headingOf(from, to) - turn / 2;
export const endHeading = ({ from, to, turn }: Arc): number => headingOf(from, to) + turn / 2;

/** The turn from one heading to another, from -π to π. */
export const turnBetween = (from: number, to: number): number =>
  to - from - 2 * Math.PI * Math.round((to - from) / (2 * Math.PI));

/** Headings this near are the same: far below what a machine can follow, and above what files print. */
export const SAME_HEADING = 1e-6;

/** The one arc that leaves `from` on `heading` and reaches `to`. A nearly flat one is a line: no reader could place its centre. */
export function arcFrom(from: Vec3, heading: number, to: Vec3): Arc {
  const turn = 2 * turnBetween(heading, headingOf(from, to));
  return { from, to, turn: Math.abs(turn) < SAME_HEADING ? 0 : turn };
}

/**
 * Two tangent arcs between two points with given headings. All their possible joints lie on one circle through both
 * points, which turns as much as they do together; `fraction` says how far along it this one is.
 */
export function biarc(from: Vec3, leaving: number, to: Vec3, arriving: number, fraction: number): [Arc, Arc] {
  const chord = headingOf(from, to);
  const half = (turnBetween(chord, arriving) - turnBetween(chord, leaving)) / 2;
  const reach = distance(from, to) * (half === 0 ? fraction : Math.sin(fraction * half) / Math.sin(half));
  const towards = chord - (1 - fraction) * half;
  const joint: Vec3 = [from[0] + reach * Math.cos(towards), from[1] + reach * Math.sin(towards), from[2]];
  const first = arcFrom(from, leaving, joint);
  return [first, arcFrom(joint, endHeading(first), to)];
}

/** Below a half turn, an arc's sector is just what lies between the normals at its ends. */
const MAX_TURN = 0.99 * Math.PI;

/**
 * The largest distance between `arcs` and the polyline `points[first..last]`, which has the same ends; Infinity once it
 * passes `limit`. It is measured along the arcs' radii, and so holds both ways: the polyline crosses every radius.
 */
export function deviation(
  arcs: readonly Arc[],
  points: readonly Vec3[],
  first: number,
  last: number,
  limit: number,
): number {
  let [worst, next] = [0, first + 1];
  let here = points[first];
  for (const arc of arcs) {
    if (!(Math.abs(arc.turn) < MAX_TURN) || distance(arc.from, arc.to) === 0) return Infinity;
    const [start, end] = [localTo(arc.from, startHeading(arc)), localTo(arc.to, endHeading(arc))];
    const curvature = (2 * Math.sin(arc.turn / 2)) / distance(arc.from, arc.to);
    for (; next <= last; next++) {
      let there = points[next];
      const [ahead, beyond] = [start(there), there === arc.to ? 0 : end(there)[0]];
      if (ahead[0] < 0 || (beyond > 0 && arc === arcs[arcs.length - 1])) return Infinity;
      if (beyond > 0) there = lerp(here, there, end(here)[0] / (end(here)[0] - beyond));
      worst = Math.max(worst, offCircle(curvature, start(here), beyond > 0 ? start(there) : ahead));
      if (!(worst <= limit)) return Infinity;
      here = there;
      if (beyond > 0) break;
    }
  }
  return worst;
}

/** A coarser bound on the distance between arcs and the line between their ends, which holds however far they turn. */
export function offChord(arcs: readonly Arc[]): number {
  const [start, end] = [arcs[0].from, arcs[arcs.length - 1].to];
  const sagittas = arcs.map(({ from, to, turn }) => (distance(from, to) * Math.abs(Math.tan(turn / 4))) / 2);
  return distanceToChord(arcs[0].to, start, end) + Math.max(...sagittas);
}

type Local = readonly [ahead: number, left: number];

function localTo(origin: Vec3, heading: number): (point: Vec3) => Local {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return (point) => {
    const [x, y] = [point[0] - origin[0], point[1] - origin[1]];
    return [x * cos + y * sin, y * cos - x * sin];
  };
}

/** How far the line from `a` to `b` gets from the circle of curvature `k` that leaves the origin straight ahead. */
function offCircle(k: number, a: Local, b: Local): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const at = (t: number): number => {
    const [x, y] = [a[0] + t * dx, a[1] + t * dy];
    // The point's power, in a form that stays exact as the circle opens into a line.
    const power = k * (x * x + y * y) - 2 * y;
    return Math.abs(power) / (1 + Math.sqrt(Math.max(0, 1 + k * power)));
  };
  const nearestToCentre = (dy - k * (a[0] * dx + a[1] * dy)) / (k * (dx * dx + dy * dy));
  return Math.max(at(0), at(1), nearestToCentre > 0 && nearestToCentre < 1 ? at(nearestToCentre) : 0);
}
