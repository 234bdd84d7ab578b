import { groupBy } from '../math/partition.js';
import { indexOfLargest } from '../math/series.js';
import { distance, dot, norm, normalize, pointAt, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import {
  areaVector,
  chordOf,
  eachTriangle,
  edgeGroups,
  fansOf,
  groupNumbers,
  halvesOf,
  isClosedRegion,
  next,
  OPEN,
  regionsOf,
  type Triangulation,
  tailOf,
  triangleOf,
  type UnlinkedTriangles,
} from './triangulation.js';

/** Triangles as a file gives them. */
export interface TriangleSoup {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  /** One for each position. */
  readonly normals?: Float64Array;
}

export type Flaw = 'welded' | 'degenerate' | 'repeated' | 'flipped' | 'branching' | 'one-sided' | 'pinched';
export type Report<Kind> = (kind: Kind, at: Vec3) => void;

/** The soup's vertex numbers, three a triangle. */
type Triple = readonly number[];

export interface Repaired extends Triangulation {
  /** The furthest that a vertex went, to join another. */
  readonly moved: number;
}

/**
 * The soup as a triangulation, with closed pieces facing outwards. Vertices within `tolerance` become one. Each flaw is
 * reported where it was found.
 */
export function repairMesh(soup: TriangleSoup, tolerance: number, report: Report<Flaw>): Repaired {
  const points = unpackPoints(soup.positions);
  const welded = weldPoints(points, tolerance);
  const gaps = points.map((point, i) => distance(point, points[welded[i]]));
  for (const [i, gap] of gaps.entries()) if (gap > 0) report('welded', points[i]);
  const welding = (triples: readonly Triple[]): UnlinkedTriangles => ({
    points,
    corners: triples.flat().map((i) => welded[i]),
  });
  const given = eachTriangle({ corners: [...soup.triangles] }, (t) => halvesOf(t).map((half) => soup.triangles[half]));
  const sound = withoutRepeats(withoutSlivers(given, welding, tolerance, report), welding, report);
  const flipped = flipsOf(welding(sound), report);
  const triples = sound.map((triple, t) => (flipped[t] ? triple.toReversed() : triple));
  const mesh = welding(triples);
  const twins = pairUp(mesh, report);

  const fans = fansOf(twins);
  for (const [, [first, second]] of groupBy(fans, ([half]) => mesh.corners[half])) {
    if (second) report('pinched', tailOf(mesh, first[0]));
  }
  const { normals } = soup;
  return {
    points: fans.map(([half]) => tailOf(mesh, half)),
    corners: [...groupNumbers(fans, twins.length)],
    twins,
    normals: normals && triples.flat().map((i) => pointAt(normals, i)),
    moved: gaps.reduce((worst, gap) => Math.max(worst, gap), 0),
  };
}

type Welding = (triples: readonly Triple[]) => UnlinkedTriangles;

/** A direction that no face of a designed part is likely to be square to. */
const ASKEW = normalize([1, Math.E, Math.PI]);

/** For each point, one within `tolerance` that stays. Sorted along a line, only near neighbours need comparing. */
function weldPoints(points: readonly Vec3[], tolerance: number): Int32Array {
  const places = Float64Array.from(points, (point) => dot(point, ASKEW));
  const order = [...points.keys()].sort((a, b) => places[a] - places[b]);
  const welded = new Int32Array(points.length).fill(-1);
  for (const [rank, i] of order.entries()) {
    if (welded[i] >= 0) continue;
    for (let k = rank; k < order.length && places[order[k]] - places[i] <= tolerance; k++) {
      if (welded[order[k]] < 0 && distance(points[i], points[order[k]]) <= tolerance) welded[order[k]] = i;
    }
  }
  return welded;
}

/** Of adjacent slivers, one is removed in each pass. After so many, the rest are dropped and leave slits. */
const SLIVER_PASSES = 16;

/** A triangle with no width is removed, and the neighbour on its long side is split at its third corner to close the gap. */
function withoutSlivers(given: Triple[], welding: Welding, tolerance: number, report: Report<Flaw>): Triple[] {
  let triples = given;
  for (let pass = 0; ; pass++) {
    const mesh = welding(triples);
    const slivers = eachTriangle(mesh, (t) => {
      const lengths = halvesOf(t).map((half) => norm(chordOf(mesh, half)));
      const side = indexOfLargest(lengths);
      const thin = norm(areaVector(mesh, t)) <= tolerance * lengths[side];
      return thin ? [{ t, side, collapsed: lengths.includes(0) }] : [];
    }).flat();
    if (slivers.length === 0) return triples;
    const groups = edgeGroups(mesh);
    const groupOf = groupNumbers(groups, mesh.corners.length);
    const replaced = new Map<number, Triple[]>();
    for (const { t, side, collapsed } of slivers) {
      if (pass === 0) report('degenerate', tailOf(mesh, 3 * t));
      if (collapsed || pass === SLIVER_PASSES) replaced.set(t, []);
      const along = groups[groupOf[3 * t + side]];
      if (along.some((half) => replaced.has(triangleOf(half)))) continue;
      for (const half of along) {
        const pieces = [half, next(half)].map((end) =>
          triples[triangleOf(half)].with(end % 3, triples[t][(side + 2) % 3]),
        );
        replaced.set(triangleOf(half), triangleOf(half) === t ? [] : pieces);
      }
    }
    triples = triples.flatMap((triple, t) => replaced.get(t) ?? [triple]);
  }
}

function withoutRepeats(triples: readonly Triple[], welding: Welding, report: Report<Flaw>): Triple[] {
  const mesh = welding(triples);
  const alike = groupBy(triples.keys(), (t) => String(mesh.corners.slice(3 * t, 3 * t + 3).sort()));
  return Array.from(alike.values(), ([first, ...repeats]) => {
    for (const t of repeats) report('repeated', tailOf(mesh, 3 * t));
    return triples[first];
  });
}

/**
 * The half-edges in pairs, whichever way they run. Where more than two triangles share an edge, two are paired if they
 * alone belong to one piece of the mesh. That detaches fins, and separates bodies that touch.
 */
function neighboursOf(mesh: UnlinkedTriangles, branching: (half: number) => void = () => {}): Int32Array {
  const twins = new Int32Array(mesh.corners.length).fill(OPEN);
  const pair = (group: readonly number[]): void => {
    if (group.length === 2) [twins[group[0]], twins[group[1]]] = [group[1], group[0]];
  };
  const groups = edgeGroups(mesh);
  groups.forEach(pair);
  const crowded = groups.filter((group) => group.length > 2);
  if (crowded.length === 0) return twins;
  const pieceOf = groupNumbers(regionsOf(twins), twins.length / 3);
  for (const group of crowded) {
    branching(group[0]);
    for (const own of groupBy(group, (half) => pieceOf[triangleOf(half)]).values()) pair(own);
  }
  return twins;
}

/** Which triangles to turn over, so that neighbours agree. An open piece faces the way that most of it did. */
function flipsOf(mesh: UnlinkedTriangles, report: Report<Flaw>): boolean[] {
  const twins = neighboursOf(mesh);
  const flipped = eachTriangle(mesh, () => false);
  const pieces = regionsOf(twins, (half) => {
    const disagree = mesh.corners[half] === mesh.corners[twins[half]];
    flipped[triangleOf(twins[half])] = flipped[triangleOf(half)] !== disagree;
    return true;
  });
  for (const piece of pieces) {
    const origin = tailOf(mesh, 3 * piece[0]);
    const volumeOf = (t: number): number => dot(subtract(tailOf(mesh, 3 * t), origin), areaVector(mesh, t));
    const voteOf = isClosedRegion(twins, piece) ? volumeOf : (): number => 1;
    const backwards = piece.reduce((sum, t) => sum + (flipped[t] ? -voteOf(t) : voteOf(t)), 0) < 0;
    for (const t of piece) {
      flipped[t] = flipped[t] !== backwards;
      if (flipped[t]) report('flipped', tailOf(mesh, 3 * t));
    }
  }
  return flipped;
}

/** Neighbours that still disagree lie on a one-sided strip, which is cut between them. */
function pairUp(mesh: UnlinkedTriangles, report: Report<Flaw>): Int32Array {
  return neighboursOf(mesh, (half) => report('branching', tailOf(mesh, half))).map((twin, half) => {
    if (twin === OPEN || mesh.corners[twin] !== mesh.corners[half]) return twin;
    if (half < twin) report('one-sided', tailOf(mesh, half));
    return OPEN;
  });
}
