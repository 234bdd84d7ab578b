import { along, clamp, type Interval } from '../math/interval.js';
import { findRoot } from '../math/roots.js';
import { best } from '../math/series.js';
import { distance, dot, lerp, norm, subtract, type Vec3 } from '../math/vector.js';
import { curveDerivatives, curvePoint, roughLength, type Segment, sampleParameters } from '../shapes/curve.js';

// Where a curve meets anything that has a nearest point. The offset from that point to the curve varies smoothly, and
// passes through zero at a crossing. The curve is halved until the offset is linear along each piece, as nearly as its
// size asks for. Pieces that come within the tolerance then form runs, and each run is one contact.

export interface Contacts {
  /** `grazes` is set if the curve goes in and out again without getting further than the tolerance. */
  readonly points: { readonly t: number; readonly grazes: boolean }[];
  readonly overlaps: Interval[];
}

interface Station {
  readonly t: number;
  readonly point: Vec3;
  readonly offset: Vec3;
}

type Piece = readonly [from: Station, to: Station];

/** Halving this often takes any curve below any tolerance that doubles allow. */
const MAX_DEPTH = 44;
/** An offset is linear if its middle strays by under this fraction of its least size, or of the tolerance. */
const LINEAR_FRACTION = 1 / 4;
/**
 * Curves that touch stay within t of each other over a length of √(8·t·R), where R is their relative radius of
 * curvature. If that would be more than this many times the curve's length, they overlap.
 */
const FLATTEST_TOUCH = 10;

/** `steps` is how many samples along the curve would see every bend of the other shape. */
export function contactsAlong(
  segment: Segment,
  nearestTo: (point: Vec3) => Vec3,
  steps: number,
  tolerance: number,
): Contacts {
  const stationAt = (t: number): Station => {
    const point = curvePoint(segment.curve, t);
    return { t, point, offset: subtract(point, nearestTo(point)) };
  };
  const runs: Piece[][] = [];
  const search = (from: Station, to: Station, depth: number): void => {
    const middle = stationAt((from.t + to.t) / 2);
    const clearance = Math.min(leastOffset([from, middle]), leastOffset([middle, to]));
    const bend = distance(middle.offset, lerp(from.offset, to.offset, 1 / 2));
    const isLong = distance(from.point, to.point) > LINEAR_FRACTION * tolerance;
    if (bend > LINEAR_FRACTION * Math.max(clearance, tolerance) && isLong && depth < MAX_DEPTH) {
      search(from, middle, depth + 1);
      search(middle, to, depth + 1);
      return;
    }
    const halves: Piece[] = [
      [from, middle],
      [middle, to],
    ];
    for (const piece of halves.filter((half) => leastOffset(half) <= tolerance)) {
      const run = runs.at(-1);
      if (run?.at(-1)?.[1] === piece[0] && norm(piece[0].offset) <= tolerance) run.push(piece);
      else runs.push([piece]);
    }
  };
  const stations = sampleParameters(segment, 2, steps).map(stationAt);
  for (let i = 1; i < stations.length; i++) search(stations[i - 1], stations[i], 0);

  /** Half the derivative of the squared distance. */
  const approach = (t: number): number => dot(stationAt(t).offset, curveDerivatives(segment.curve, t, 1)[1]);
  const longestTouch = Math.sqrt(8 * tolerance * FLATTEST_TOUCH * roughLength(segment));
  const contacts: Contacts = { points: [], overlaps: [] };
  for (const run of runs) {
    const near = [run[0][0], ...run.map(([, to]) => to)].filter(({ offset }) => norm(offset) <= tolerance);
    const length = near.reduce((sum, { point }, i) => sum + distance(point, near[Math.max(0, i - 1)].point), 0);
    const range: Interval = [near[0]?.t, near[near.length - 1]?.t];
    if (length > longestTouch || (range[0] === segment.range[0] && range[1] === segment.range[1])) {
      contacts.overlaps.push(range);
      continue;
    }
    const minima = run
      .filter(([from, to]) => approach(from.t) < 0 && approach(to.t) >= 0)
      .map(([from, to]) => findRoot(approach, [from.t, to.t]));
    const closest = best(run, (piece) => -leastOffset(piece));
    const t =
      minima.length > 0
        ? (minima[0] + minima[minima.length - 1]) / 2
        : along([closest[0].t, closest[1].t], closestFraction(closest));
    if (norm(stationAt(t).offset) <= tolerance) contacts.points.push({ t, grazes: minima.length > 1 });
  }
  return contacts;
}

/** Where along the piece its offset would be least, if that were linear. */
function closestFraction([from, to]: Piece): number {
  const change = subtract(to.offset, from.offset);
  return clamp(-dot(from.offset, change) / dot(change, change) || 0, [0, 1]);
}

const leastOffset = (piece: Piece): number => norm(lerp(piece[0].offset, piece[1].offset, closestFraction(piece)));
