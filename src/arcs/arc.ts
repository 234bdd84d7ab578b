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
  let worst = 0;
  let next = first + 1;
  let here = points[first];
  for (const arc of arcs) {
    if (!(Math.abs(arc.turn) < MAX_TURN) || distance(arc.from, arc.to) === 0) return Infinity;
    const sector = new Sector(arc);
    const isLast = arc === arcs[arcs.length - 1];
    for (; next <= last; next++) {
      let there = points[next];
      const beyond = there === arc.to ? 0 : sector.beyond(there);
      if (sector.ahead(there) < 0 || (beyond > 0 && isLast)) return Infinity;
      if (beyond > 0) there = lerp(here, there, sector.beyond(here) / (sector.beyond(here) - beyond));
      worst = Math.max(worst, sector.offLine(here, there));
      if (!(worst <= limit)) return Infinity;
      here = there;
      if (beyond > 0) break;
    }
  }
  return worst;
}

/** A glance at a pair of arcs looks at this many of the polyline's points. */
const GLANCES = 12;

/** A quick figure that the `deviation` of a pair of arcs is no less than. */
export function glanceAt(pair: readonly Arc[], points: readonly Vec3[], first: number, last: number): number {
  const before = new Sector(pair[0]);
  const after = new Sector(pair[1]);
  let worst = 0;
  for (let k = 0, sector = before; k < GLANCES; k++) {
    const point = points[Math.round(first + ((k + 0.5) * (last - first)) / GLANCES)];
    if (before.beyond(point) > 0) sector = after;
    worst = Math.max(worst, sector.offPoint(point));
  }
  return worst;
}

/** A coarser bound on the distance between arcs and the line between their ends, which holds however far they turn. */
export function offChord(arcs: readonly Arc[]): number {
  const [start, end] = [arcs[0].from, arcs[arcs.length - 1].to];
  const sagittas = arcs.map(({ from, to, turn }) => (distance(from, to) * Math.abs(Math.tan(turn / 4))) / 2);
  return distanceToChord(arcs[0].to, start, end) + Math.max(...sagittas);
}

/** Measures from an arc, in the frame of its start. */
class Sector {
  readonly #from: Vec3;
  readonly #to: Vec3;
  readonly #curvature: number;
  readonly #leavingX: number;
  readonly #leavingY: number;
  readonly #arrivingX: number;
  readonly #arrivingY: number;

  constructor({ from, to, turn }: Arc) {
    const chord = distance(from, to);
    const x = (to[0] - from[0]) / chord;
    const y = (to[1] - from[1]) / chord;
    const cos = Math.cos(turn / 2);
    const sin = Math.sin(turn / 2);
    this.#from = from;
    this.#to = to;
    this.#curvature = (2 * sin) / chord;
    this.#leavingX = x * cos + y * sin;
    this.#leavingY = y * cos - x * sin;
    this.#arrivingX = x * cos - y * sin;
    this.#arrivingY = y * cos + x * sin;
  }

  /** How far a point is past the normal at the start. */
  ahead(point: Vec3): number {
    return (point[0] - this.#from[0]) * this.#leavingX + (point[1] - this.#from[1]) * this.#leavingY;
  }

  /** How far it is past the normal at the end. */
  beyond(point: Vec3): number {
    return (point[0] - this.#to[0]) * this.#arrivingX + (point[1] - this.#to[1]) * this.#arrivingY;
  }

  offPoint(point: Vec3): number {
    return this.#offCircle(this.ahead(point), this.#left(point));
  }

  /** How far the line from `a` to `b` gets from the circle: at an end, or where it is nearest to the centre. */
  offLine(a: Vec3, b: Vec3): number {
    const x = this.ahead(a);
    const y = this.#left(a);
    const dx = this.ahead(b) - x;
    const dy = this.#left(b) - y;
    const t = (dy - this.#curvature * (x * dx + y * dy)) / (this.#curvature * (dx * dx + dy * dy));
    const between = t > 0 && t < 1 ? this.#offCircle(x + t * dx, y + t * dy) : 0;
    return Math.max(this.#offCircle(x, y), this.#offCircle(x + dx, y + dy), between);
  }

  #left(point: Vec3): number {
    return (point[1] - this.#from[1]) * this.#leavingX - (point[0] - this.#from[0]) * this.#leavingY;
  }

  /** By the point's power, in a form that stays exact as the circle opens into a line. */
  #offCircle(x: number, y: number): number {
    const power = this.#curvature * (x * x + y * y) - 2 * y;
    return Math.abs(power) / (1 + Math.sqrt(Math.max(0, 1 + this.#curvature * power)));
  }
}
