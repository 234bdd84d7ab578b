import { diagonal, distanceToBox } from '../../src/math/box.js';
import { type BoxTree, boxTree, boxTreeOf, searchNear } from '../../src/math/box-tree.js';
import { clamp, type Interval, subdivide } from '../../src/math/interval.js';
import { distance, dot, subtract, type Vec3 } from '../../src/math/vector.js';
import { once } from '../../src/model/rebuild.js';
import type { Piece } from './evaluators.js';
import type { SampledDistance } from './readings.js';

type Uv = readonly [u: number, v: number];

/** Measures from a point to some geometry. Where that is no more than `enough`, any figure up to `enough` will do. */
export interface Gauge {
  readonly search: (point: Vec3, enough: number) => number;
  /** Looks only near the last point's foot, and so may give too much. */
  readonly follow?: (point: Vec3, enough: number) => number;
  /** Makes sure of a distance that `search` gave. `at` are the point's own parameters. */
  readonly confirm?: (point: Vec3, found: number, at: Uv) => number;
}

/** Samples along each direction of a shape that has been sampled in full at another place. */
const REPEAT_SAMPLES = 3;

/** Distances below this, in millimetres, are not told apart: it is OpenCascade's own `Precision::Confusion`. */
const CONFUSION = 1e-7;

/**
 * The largest distance from samples of the pieces to the gauge's geometry. Only a sample that would set a new
 * record is tested for lying within its face, since that test is the slow part.
 */
export function farthest(pieces: readonly Piece[], { search, follow, confirm }: Gauge): SampledDistance {
  let worst = { distance: 0, at: undefined as Vec3 | undefined };
  let samples = 0;
  for (const piece of pieces) {
    const [us, vs] = [piece.us, piece.vs].map((all) => (piece.first ? all : fewOf(all)));
    for (const [row, u] of us.entries()) {
      // Back and forth, so that each sample is next to the last.
      for (const v of row % 2 ? vs.toReversed() : vs) {
        const point = piece.point(u, v);
        if (distanceToBox(piece.box, point) > 0) continue;
        const enough = Math.max(worst.distance, CONFUSION);
        if (!follow || follow(point, enough) > enough) {
          if (!piece.contains(u, v, 'quick')) continue;
          const gap = search(point, enough);
          if (gap > enough && !piece.contains(u, v, 'careful')) continue;
          const sure = gap > enough && confirm ? confirm(point, gap, [u, v]) : gap;
          if (sure > enough) worst = { distance: sure, at: point };
        }
        samples++;
      }
    }
  }
  return { ...worst, samples };
}

const fewOf = (all: readonly number[]): number[] =>
  all.filter((_, i) => i % Math.ceil(all.length / REPEAT_SAMPLES) === Math.floor(all.length / REPEAT_SAMPLES / 2));

interface Foot {
  readonly piece: Piece;
  readonly u: number;
  readonly v: number;
  readonly distance: number;
}

/** How many of a piece's nearest samples a search starts from: the two skins of a thin wing must both get a turn. */
const SEEDS = 12;
/** An exhaustive search starts from so many more, on a grid that is so many times finer each way. */
const FINE_SEEDS = 64;
const FINE_STEPS = 6;

/** OpenCascade's boxes can be too small, by up to this fraction of their size. */
const BOX_DOUBT = 0.05;

/** Finds the nearest of the pieces to a point. Every figure is the distance to a point that OpenCascade evaluated. */
export class Locator implements Gauge {
  readonly #pieces: readonly Piece[];
  readonly #tree: BoxTree;
  readonly #tolerance: number;
  readonly #grids = once((steps: number) => once((piece: Piece) => gridOver(piece, steps)));
  #last: Foot | undefined;

  /** Distances beyond `tolerance` are worth an exhaustive search. */
  constructor(pieces: readonly Piece[], tolerance: number) {
    this.#pieces = pieces.filter(({ box }) => box.min[0] <= box.max[0]);
    this.#tree = boxTreeOf(this.#pieces.map(({ box }) => box));
    this.#tolerance = tolerance;
  }

  readonly follow = (point: Vec3, enough: number): number => {
    if (!this.#last) return Infinity;
    const foot = descend(this.#last.piece, point, this.#last.u, this.#last.v, enough);
    if (foot.distance <= enough) this.#last = foot;
    return foot.distance;
  };

  readonly search = (point: Vec3, enough: number): number =>
    this.#descendFrom((piece) => nearestNodes(this.#grids(1)(piece), point, SEEDS), point, enough);

  /** On a thread, all the nearest samples may be on other turns, and a descent from those ends there. */
  readonly confirm = (point: Vec3, found: number, [u, v]: Uv): number => {
    const alike = ({ region }: Piece): Uv[] => [[clamp(u, region.u), clamp(v, region.v)]];
    const nearer = Math.min(found, this.#descendFrom(alike, point, 0));
    if (nearer <= this.#tolerance) return nearer;
    const dense = (piece: Piece): Uv[] => nearestNodes(this.#grids(FINE_STEPS)(piece), point, FINE_SEEDS);
    return Math.min(nearer, this.#descendFrom(dense, point, 0));
  };

  #descendFrom(seedsOn: (piece: Piece) => Uv[], point: Vec3, enough: number): number {
    let best = Infinity;
    let doubt = 0;
    searchNear(this.#tree, point, Infinity, (item) => {
      const piece = this.#pieces[item];
      for (const [u, v] of seedsOn(piece)) {
        const foot = descend(piece, point, u, v, enough);
        if (foot.distance < best) [best, this.#last] = [foot.distance, foot];
        if (best <= enough) return -1;
      }
      doubt ||= BOX_DOUBT * diagonal(piece.box);
      return best + doubt;
    });
    return best;
  }
}

interface Grid {
  readonly sites: readonly Uv[];
  readonly points: readonly Vec3[];
  readonly tree: BoxTree;
}

/** The piece's samples, with each gap between them divided into `steps`. */
function gridOver({ us, vs, region, point }: Piece, steps: number): Grid {
  const lines = (samples: readonly number[], [low, high]: Interval): readonly number[] =>
    steps === 1 || low === high ? samples : subdivide([low, ...samples, high], steps);
  const columns = lines(vs, region.v);
  const sites = lines(us, region.u).flatMap((u) => columns.map((v): Uv => [u, v]));
  const points = sites.map(([u, v]) => point(u, v));
  return { sites, points, tree: boxTree(points.flatMap((each) => [...each, ...each])) };
}

function nearestNodes({ sites, points, tree }: Grid, point: Vec3, count: number): Uv[] {
  const nearest: [node: number, gap: number][] = [];
  searchNear(tree, point, Infinity, (node) => {
    nearest.push([node, distance(points[node], point)]);
    nearest.sort((a, b) => a[1] - b[1]).splice(count);
    return nearest[count - 1]?.[1] ?? Infinity;
  });
  return nearest.map(([node]) => sites[node]);
}

const MOST_STEPS = 40;

/** A step that gains less than this fraction of the distance ends the descent. */
const STALLED = 1e-4;

/** Keeps the normal equations solvable at a pole, and for an edge, whose second tangent is zero. */
const DAMPING = 1e-12;

/** Gauss–Newton from (u, v), halving a step that does not gain. It stops once it is within `enough`. */
function descend(piece: Piece, target: Vec3, u: number, v: number, enough: number): Foot {
  let best: Foot = { piece, u, v, distance: Infinity };
  for (let step = 0, [s, t] = [u, v]; step < MOST_STEPS; step++) {
    const [point, byU, byV] = piece.tangents(s, t);
    const [gap, before] = [distance(point, target), best.distance];
    if (gap < before) best = { piece, u: s, v: t, distance: gap };
    if (gap <= enough || Math.abs(before - gap) <= STALLED * gap) break;
    if (gap < before) [s, t] = stepFrom(best, subtract(target, point), byU, byV);
    else [s, t] = [(s + best.u) / 2, (t + best.v) / 2];
  }
  return best;
}

function stepFrom({ piece: { region }, u, v }: Foot, miss: Vec3, byU: Vec3, byV: Vec3): [u: number, v: number] {
  const damping = DAMPING * (dot(byU, byU) + dot(byV, byV)) || 1;
  const [uu, uv, vv] = [dot(byU, byU) + damping, dot(byU, byV), dot(byV, byV) + damping];
  const [pullU, pullV] = [dot(miss, byU), dot(miss, byV)];
  // Where one parameter meets the border, the other makes up what it can.
  const s = clamp(u + (vv * pullU - uv * pullV) / (uu * vv - uv * uv), region.u);
  const t = clamp(v + (pullV - uv * (s - u)) / vv, region.v);
  return [clamp(u + (pullU - uv * (t - v)) / uu, region.u), t];
}
