import { along, clamp, subdivide } from '../math/interval.js';
import { best } from '../math/series.js';
import { distance, dot, norm, normalize, subtract, type Vec3 } from '../math/vector.js';
import { TANGENT_SINE } from './curves.js';
import { type Field, riseFromTo, type Sample, turnBetween, zeroBetween } from './field.js';
import { gridLines, type Patch } from './patch.js';

// The contours of a height over a rectangle of parameters. Nothing is marched, so nothing can wander or jump to another
// branch, and a pole is a side like any other.
// 1. A grid is laid that sees every bend of the patch, and the contour's crossings of each side of each cell are found.
// 2. Round a cell, crossings lead in and out by turns. If each way in heads straight for a way out, they are linked. If
//    not, the cell is cut in two, and the halves share the crossings of the cut.
// 3. A cell with no crossing may hold a small loop round a summit or a pit. If that is past the level, it is cut there.

export interface Contours {
  /** Points in order, with high ground on the left. A closed chain ends with its first point. */
  readonly chains: Sample[][];
  /** Points at which the height turns back within the tolerance of the level. */
  readonly touches: Vec3[];
  /** Whether a whole cell lies at the level. Such cells have no contours. */
  readonly flat: boolean;
}

/** A side of a cell, with u or v rising, and its crossings in that order. Neighbours share it. */
interface Side {
  readonly from: Sample;
  readonly to: Sample;
  readonly crossings: readonly Crossing[];
}

interface Crossing {
  readonly at: Sample;
  /** Whether the height rises through the level, going along the side. */
  readonly rising: boolean;
}

/** `bottom` and `top` run along u, and `left` and `right` along v. */
type Cell = Readonly<Record<'bottom' | 'right' | 'top' | 'left', Side>>;

/** Even a flat patch has so many cells each way, since the other surface may bend. */
const LEAST_CELLS = 4;
/** A link may leave the contour's heading at either end by the angle with this cosine: 15°. */
const STRAIGHT_COSINE = 0.966;
/** Cuts enough to close in on a point where branches cross. */
const MAX_DEPTH = 40;
/** How many cuts one cell of the grid may take. Only noise, as between surfaces that all but coincide, needs more. */
const MAX_CUTS = 400;
/** Off the middle, so that a cut does not fall on a line of symmetry. */
const CUT_FRACTION = 0.47;
/** Enough to part two turns of a side that the grid sees only as an S. */
const SIDE_HALVINGS = 4;
/** Each round finds the summit of a quadratic exactly. */
const CLIMBING_ROUNDS = 3;

/** Samples a field once, for contours at any level. */
export class ContourMap {
  readonly #field: Field;
  readonly #tolerance: number;
  readonly #nodes: readonly (readonly Sample[])[];
  #level = 0;
  #links = new Map<Sample, Sample>();
  #touches: Vec3[] = [];
  #cutsLeft = 0;

  /** `cells` is the least number of them each way. */
  constructor(patch: Patch, field: Field, tolerance: number, cells: number = LEAST_CELLS) {
    this.#field = field;
    this.#tolerance = tolerance;
    const [us, vs] = (['u', 'v'] as const).map((direction) => {
      const lines = gridLines(patch, direction);
      return subdivide(lines, Math.ceil(Math.max(cells, LEAST_CELLS) / (lines.length - 1)));
    });
    this.#nodes = us.map((u) => vs.map((v) => field(u, v)));
  }

  /** A cell whose corners are all within `flatness` of the level, and parallel to it, is flat. */
  at(level: number, flatness: number): Contours {
    [this.#level, this.#links, this.#touches] = [level, new Map(), []];
    const nodes = this.#nodes;
    const [alongU, alongV] = [new Map<Sample, Side>(), new Map<Sample, Side>()];
    const shared = (known: Map<Sample, Side>, from: Sample, to: Sample): Side =>
      known.get(from) ?? (known.set(from, this.#side(from, to)).get(from) as Side);
    let flat = false;
    for (let i = 1; i < nodes.length; i++) {
      for (let j = 1; j < nodes[i].length; j++) {
        const corners = [nodes[i - 1][j - 1], nodes[i][j - 1], nodes[i][j], nodes[i - 1][j]];
        const [a, b, c, d] = corners;
        if (this.#isClear(corners)) continue;
        const size = sizeOf(corners);
        if (corners.every(({ height, heading }) => Math.abs(height - level) + size * norm(heading) <= flatness)) {
          flat ||= corners.some(({ clearance }) => clearance - Math.abs(level) <= flatness);
          continue;
        }
        this.#cutsLeft = MAX_CUTS;
        const [bottom, top] = [shared(alongU, a, b), shared(alongU, d, c)];
        this.#trace({ bottom, top, left: shared(alongV, a, d), right: shared(alongV, b, c) }, 0);
      }
    }
    return { chains: chainsOf(this.#links), touches: this.#touches, flat };
  }

  #isHigh({ height }: Sample): boolean {
    return height > this.#level;
  }

  /** Whether all of the cell is too far from the level to reach it. */
  #isClear(corners: readonly Sample[]): boolean {
    const size = sizeOf(corners) + this.#tolerance;
    return corners.every(
      ({ height, clearance }) => Math.max(Math.abs(height - this.#level), clearance - Math.abs(this.#level)) > size,
    );
  }

  /** Points from one sample to another, between which the height passes the level once at most. */
  #stops(from: Sample, to: Sample, halvings: number): Sample[] {
    const [leaving, arriving] = [from, to].map(riseFromTo(from, to));
    const [start, climb] = [from.height - this.#level, to.height - from.height];
    // A cubic rises all the way if the sum of its end slopes is at most three times its mean slope.
    const mayTurnTwice =
      leaving * arriving > 0 && !((leaving + arriving) / climb > 0 && (leaving + arriving) / climb <= 3);
    if (mayTurnTwice && halvings > 0 && Math.abs(start) < Math.abs(leaving + arriving)) {
      const middle = this.#field((from.u + to.u) / 2, (from.v + to.v) / 2);
      return [...this.#stops(from, middle, halvings - 1), ...this.#stops(middle, to, halvings - 1).slice(1)];
    }
    const mayReturn = this.#isHigh(from) === this.#isHigh(to) && this.#isHigh(from) === leaving < 0;
    const turn = mayReturn ? turnBetween(this.#field, from, to) : undefined;
    if (turn) this.#noteTouch(turn);
    return turn ? [from, turn, to] : [from, to];
  }

  #side(from: Sample, to: Sample): Side {
    const stops = this.#stops(from, to, SIDE_HALVINGS);
    const crossings = stops.slice(1).flatMap((end, i): Crossing[] => {
      if (this.#isHigh(stops[i]) === this.#isHigh(end)) return [];
      const at = zeroBetween(this.#field, stops[i], end, ({ height }) => height - this.#level);
      // Far from the other surface, the height jumps where its nearest point does.
      return Math.abs(at.height - this.#level) <= this.#tolerance ? [{ at: { ...at }, rising: this.#isHigh(end) }] : [];
    });
    return { from, to, crossings };
  }

  #noteTouch({ height, point, heading }: Sample): void {
    if (Math.abs(height - this.#level) <= this.#tolerance && norm(heading) < TANGENT_SINE) this.#touches.push(point);
  }

  #trace(cell: Cell, depth: number): void {
    const { bottom, right, top, left } = cell;
    const corners = [bottom.from, bottom.to, top.to, top.from];
    // Going anticlockwise, a contour with high ground on its left leads in where the height falls.
    const ring = [
      ...[...bottom.crossings, ...right.crossings].map(({ at, rising }) => ({ at, leadsIn: !rising })),
      ...[...left.crossings, ...top.crossings].reverse().map(({ at, rising }) => ({ at, leadsIn: rising })),
    ];
    const mayCut = depth < MAX_DEPTH && this.#cutsLeft > 0 && sizeOf(corners) > this.#tolerance;
    if (ring.length === 0) {
      const summit = mayCut && !this.#isClear(corners) && this.#summitIn(corners);
      if (summit) this.#cut(cell, depth, summit);
      return;
    }
    const pairings = [1, ring.length - 1].map((shift) =>
      ring.flatMap(({ at, leadsIn }, i): [Sample, Sample][] => {
        const next = ring[(i + shift) % ring.length];
        return leadsIn && !next.leadsIn ? [[at, next.at]] : [];
      }),
    );
    const straightness = (links: readonly [Sample, Sample][]): number =>
      2 * links.length === ring.length ? Math.min(...links.map(([from, to]) => this.#straightness(from, to))) : -1;
    const links = best(pairings, straightness);
    if (mayCut && straightness(links) < STRAIGHT_COSINE) this.#cut(cell, depth);
    else for (const [from, to] of links) this.#links.set(from, to);
  }

  /** The cosine of the wider angle between a link and the contour at its ends. A pole has no heading. */
  #straightness(from: Sample, to: Sample): number {
    if (distance(from.point, to.point) <= this.#tolerance) return 1;
    const chord = normalize(subtract(to.point, from.point));
    return Math.min(...[from, to].map(({ heading }) => (norm(heading) > 0 ? dot(chord, normalize(heading)) : 1)));
  }

  /** Cuts across the cell's longer way, at `through` or else near its middle. */
  #cut({ bottom, right, top, left }: Cell, depth: number, through?: Sample): void {
    this.#cutsLeft--;
    const length = ({ from, to }: Side): number => distance(from.point, to.point);
    const axis = length(bottom) + length(top) > length(left) + length(right) ? 'u' : 'v';
    const [first, second] = axis === 'u' ? [bottom, top] : [left, right];
    const value = through?.[axis] ?? along([first.from[axis], first.to[axis]], CUT_FRACTION);
    const [[a, b], [c, d]] = [first, second].map(({ from, to, crossings }): Side[] => {
      const middle = axis === 'u' ? this.#field(value, from.v) : this.#field(from.u, value);
      return [
        { from, to: middle, crossings: crossings.filter(({ at }) => at[axis] < value) },
        { from: middle, to, crossings: crossings.filter(({ at }) => at[axis] >= value) },
      ];
    });
    const stops = through ? [a.to, through, c.to] : [a.to, c.to];
    const cut = {
      from: a.to,
      to: c.to,
      crossings: stops.slice(1).flatMap((to, i) => this.#side(stops[i], to).crossings),
    };
    if (axis === 'u') {
      this.#trace({ bottom: a, top: c, left, right: cut }, depth + 1);
      this.#trace({ bottom: b, top: d, left: cut, right }, depth + 1);
    } else {
      this.#trace({ bottom, top: cut, left: a, right: c }, depth + 1);
      this.#trace({ bottom: cut, top, left: b, right: d }, depth + 1);
    }
  }

  /** A point inside the cell on the other side of the level than its corners, by the method of parallel tangents. */
  #summitIn(corners: readonly Sample[]): Sample | undefined {
    const turns = (axis: 0 | 1): boolean =>
      corners.some(({ slope }) => slope[axis] >= 0) && corners.some(({ slope }) => slope[axis] <= 0);
    if (!turns(0) || !turns(1)) return undefined;
    const [low, , high] = corners;
    const towards = this.#isHigh(low) ? -1 : 1;
    /** The best point of the line through `from` along (du, dv), within the cell. */
    const climb = (from: Sample, du: number, dv: number): Sample => {
      const way = Math.sign(towards * (from.slope[0] * du + from.slope[1] * dv));
      const room = (t: number, step: number, ends: [number, number]): number =>
        step === 0 ? Infinity : (ends[Number(step > 0)] - t) / step;
      const reach = way * Math.min(room(from.u, way * du, [low.u, high.u]), room(from.v, way * dv, [low.v, high.v]));
      if (!(Math.abs(reach) > 0 && Math.abs(reach) < Infinity)) return from;
      const end = this.#field(clamp(from.u + reach * du, [low.u, high.u]), clamp(from.v + reach * dv, [low.v, high.v]));
      return turnBetween(this.#field, from, end) ?? end;
    };
    let summit = this.#field((low.u + high.u) / 2, (low.v + high.v) / 2);
    for (let round = 0; round < CLIMBING_ROUNDS; round++) {
      const first = climb(summit, 1, 0);
      const second = climb(climb(first, 0, 1), 1, 0);
      summit = climb(second, second.u - first.u, second.v - first.v);
    }
    this.#noteTouch(summit);
    const isInside = low.u < summit.u && summit.u < high.u && low.v < summit.v && summit.v < high.v;
    return isInside && this.#isHigh(summit) !== this.#isHigh(low) ? summit : undefined;
  }
}

const sizeOf = ([a, b, c, d]: readonly Sample[]): number =>
  Math.max(distance(a.point, c.point), distance(b.point, d.point));

/** Open chains are followed from their heads. What is left goes round. */
function chainsOf(links: Map<Sample, Sample>): Sample[][] {
  const reached = new Set(links.values());
  const starts = [...links.keys()];
  return [...starts.filter((start) => !reached.has(start)), ...starts].flatMap((start) => {
    const chain = [start];
    for (let next = links.get(start); next; next = links.get(next)) {
      links.delete(chain[chain.length - 1]);
      chain.push(next);
    }
    return chain.length > 1 ? [chain] : [];
  });
}
