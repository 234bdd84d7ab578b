import { diagonal } from '../math/box.js';
import { TURN } from '../math/interval.js';
import { transformVector } from '../math/transform.js';
import { addScaled, distance, dot } from '../math/vector.js';
import type { Attributes } from '../model/model.js';
import { once } from '../model/rebuild.js';
import type { Piece } from './elements/element.js';
import {
  findNearest,
  followFrom,
  type Hit,
  type Place,
  type Placed,
  type PlacedPiece,
  type ShapeIndex,
  worldPoint,
} from './shape-index.js';

/** A place on one shape, and the nearest one to it on the other. */
export interface Peak {
  readonly from: Place;
  readonly to: Hit;
}

/** How far one shape strays from another. */
export interface Stray {
  readonly worst: Peak;
  readonly samples: number;
  /** How many faces, curves and meshes were seen beyond the tolerance. */
  readonly beyond: number;
  /** Whether each face and curve met one of its own on the other shape, in a like body and looking the same way. */
  readonly paired: boolean;
  /** The middle of each face, curve and mesh, with a place near it on the other shape. */
  readonly matches: readonly Peak[];
}

/** Distances below this many millimetres are not told apart: no CAD kernel resolves less. */
export const RESOLUTION = 1e-7;
/** Samples see at least this share of a peak's height, so lower ones cannot hide the largest. */
const RIVAL = 0.5;
const CLIMBED_PEAKS = 8;

/** The largest distance from each shape to the other: measured at samples, then climbed to from the highest of them. */
export function measureStrays(a: ShapeIndex, b: ShapeIndex, tolerance: number): [Stray, Stray] {
  const surveys = [new Survey(b, tolerance), new Survey(a, tolerance)];
  const borders = [surveys[0].sweep(a), surveys[1].sweep(b)];
  // Where one shape's boundary lies in the middle of the other's face, that face may go on over a hole.
  for (const [i, survey] of surveys.entries()) {
    for (const { from, to } of borders[1 - i]) {
      const radius = (diagonal(from.piece.box) * from.placed.scale) / to.placed.scale / 4;
      for (const place of placesRound(to, radius, 0)) survey.measure(place, from);
    }
  }
  return [surveys[0].finish(), surveys[1].finish()];
}

/** The distances from places on one shape to `target`. Only those that could matter are measured exactly. */
class Survey {
  readonly #target: ShapeIndex;
  readonly #tolerance: number;
  readonly #peaks = new Map<Placed, Map<Piece, Peak>>();
  #worst: Peak | undefined;
  #samples = 0;
  readonly #partners = once((_: Placed) => new Map<Piece, Place>());
  readonly #taken = once((_: Placed) => new Set<Piece>());
  #paired = true;
  readonly #matches: Peak[] = [];

  constructor(target: ShapeIndex, tolerance: number) {
    this.#target = target;
    this.#tolerance = tolerance;
  }

  /** Measures every sample of `source`. Returns the middles of the boundaries that came to lie inside a face. */
  sweep(source: ShapeIndex): Peak[] {
    const borders: Peak[] = [];
    // Most files keep their order, so the piece at the same place in the list is the first one to try.
    const twins = piecesIn(this.#target);
    let last: Hit | undefined;
    for (const { placed, piece } of piecesIn(source)) {
      const twin = twins.next().value;
      for (const [i, spot] of piece.samples.entries()) {
        const from = { placed, piece, spot };
        const guess = twin?.piece.samples[i] && { placed: twin.placed, piece: twin.piece, spot: twin.piece.samples[i] };
        last = this.measure(from, nearerTo(from, guess, last));
        if (i !== piece.samples.length >> 1) continue;
        if (piece.kind !== 'boundary') this.#pair(from, last);
        else if (last.piece.kind === 'face') borders.push({ from, to: last });
      }
    }
    return borders;
  }

  #pair(from: Place, to: Hit): void {
    this.#matches.push({ from, to });
    const taken = this.#taken(to.placed);
    this.#paired &&= !taken.has(to.piece) && isLike(from, to);
    taken.add(to.piece);
    if (from.piece.kind === 'face' && to.piece.kind === 'face') this.#partners(from.placed).set(from.piece, to);
  }

  #nearest(from: Place, enough: number, hint: Place | undefined): Hit {
    this.#samples++;
    const point = worldPoint(from);
    const found = findNearest(this.#target, point, enough, hint);
    // On a sliver that folds over itself a search can miss, but the partner face often has the same parameters.
    const partner = found.distance > enough ? this.#partners(from.placed).get(from.piece) : undefined;
    const alike = partner && followFrom({ ...partner, spot: from.spot }, point);
    return alike && alike.distance < found.distance ? alike : found;
  }

  measure(from: Place, hint: Place | undefined): Hit {
    const own = this.#peaks.get(from.placed)?.get(from.piece)?.to.distance ?? 0;
    const rival = RIVAL * (this.#worst?.to.distance ?? 0);
    const enough = Math.max(RESOLUTION, own, own > this.#tolerance ? rival : Math.min(rival, this.#tolerance));
    const to = this.#nearest(from, enough, hint);
    if (to.distance > enough || to.distance > (this.#worst?.to.distance ?? -1)) this.#record({ from, to });
    return to;
  }

  finish(): Stray {
    const rival = RIVAL * (this.#worst?.to.distance ?? 0);
    const peaks = [...this.#peaks.values()].flatMap((byPiece) => [...byPiece.values()]);
    const highest = peaks
      .filter(({ to }) => to.distance > Math.max(rival, RESOLUTION))
      .sort((a, b) => b.to.distance - a.to.distance);
    for (const peak of highest.slice(0, CLIMBED_PEAKS)) this.#climb(peak);
    let beyond = 0;
    for (const byPiece of this.#peaks.values()) {
      const owners = new Set<Attributes>();
      for (const [{ owner }, { to }] of byPiece)
        if (to.distance > Math.max(this.#tolerance, RESOLUTION)) owners.add(owner);
      beyond += owners.size;
    }
    return { worst: this.#worst as Peak, samples: this.#samples, beyond, paired: this.#paired, matches: this.#matches };
  }

  /** A compass search. It needs no slopes, which the distance lacks just where it peaks: midway between two feet. */
  #climb(start: Peak): void {
    const { box, samples, tangents } = start.from.piece;
    const spacing = diagonal(box) / samples.length ** (1 / Math.max(1, tangents(start.from.spot).length));
    let peak = start;
    for (let radius = spacing / 2, step = 0; step < MAX_CLIMB; step++) {
      const before = peak;
      let lowest = peak.to.distance;
      for (const from of placesRound(peak.from, radius, step)) {
        const to = this.#nearest(from, peak.to.distance, peak.to);
        if (to.distance > peak.to.distance) peak = this.#record({ from, to });
        lowest = Math.min(lowest, to.distance);
      }
      if (peak !== before) continue;
      if (radius < SUMMIT * spacing && peak.to.distance - lowest <= SUMMIT * peak.to.distance) break;
      radius /= 2;
    }
  }

  #record(peak: Peak): Peak {
    const { placed, piece } = peak.from;
    this.#peaks.set(placed, (this.#peaks.get(placed) ?? new Map()).set(piece, peak));
    if (!this.#worst || peak.to.distance > this.#worst.to.distance) this.#worst = peak;
    return peak;
  }
}

/** A climb ends when its stride is this share of the samples' spacing, and the ground this level all round. */
const SUMMIT = 1e-3;
const MAX_CLIMB = 60;
const BEARINGS = 6;
/** Turning the bearings by the golden angle at each step, they never repeat, and so find the way along a ridge. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function placesRound({ placed, piece, spot }: Place, radius: number, step: number): Place[] {
  const [x, y] = piece.tangents(spot);
  const bearings = y ? BEARINGS : x ? 2 : 0;
  return Array.from({ length: bearings }, (_, i) => {
    const angle = (i * TURN) / bearings + (y ? step * GOLDEN_ANGLE : 0);
    const ahead = addScaled(spot.point, x, radius * Math.cos(angle));
    return piece.follow(y ? addScaled(ahead, y, radius * Math.sin(angle)) : ahead, spot);
  }).flatMap((found) => (found ? [{ placed, piece, spot: found }] : []));
}

function isLike(a: Place, b: Place): boolean {
  if (a.piece.kind !== b.piece.kind || a.placed.kind !== b.placed.kind) return false;
  const [here, there] = [a, b].map(
    ({ placed, piece, spot }) => piece.facing && transformVector(placed.toWorld, piece.facing(spot)),
  );
  return here && there ? dot(here, there) > 0 : a.piece.kind !== 'mesh';
}

function* piecesIn(shape: ShapeIndex): Generator<PlacedPiece, undefined> {
  for (const placed of shape.bodies) for (const piece of placed.pieces) yield { placed, piece };
}

function nearerTo(from: Place, a: Place | undefined, b: Place | undefined): Place | undefined {
  const point = worldPoint(from);
  return a && b ? (distance(worldPoint(a), point) <= distance(worldPoint(b), point) + RESOLUTION ? a : b) : (a ?? b);
}
