import { solveDense } from '../math/dense.js';
import { centroid } from '../math/principal-axes.js';
import {
  add,
  combine,
  cross,
  dot,
  norm,
  normalize,
  ORIGIN,
  pointAt,
  reject,
  scale,
  subtract,
  type Vec3,
  X_AXIS,
} from '../math/vector.js';
import { steps, vectorProduct } from './bernstein.js';

// Lockyer, chapter 7: Kahmann's conditions on the joins of tensor-product Bézier patches.

/** A Bézier patch: `net[i][j]` is `i` steps along u and `j` along v. */
export type Net = readonly (readonly Vec3[])[];

/**
 * How a patch B goes on from A: B_u = α·A_u + (β to γ)·A_v, and B_uu is what the chain rule makes of that, plus
 * η·A_u + (σ to υ)·A_v. Without shape parameters the join is C0, C1 or C2; with any others and α > 0, it is G1 or G2.
 */
export interface Join {
  readonly order: 0 | 1 | 2;
  readonly alpha?: number;
  readonly beta?: number;
  readonly gamma?: number;
  readonly eta?: number;
  readonly sigma?: number;
  readonly upsilon?: number;
}

const derivative = (row: readonly Vec3[]): Vec3[] => steps(row).map((step) => scale(step, row.length - 1));

const blend = (rows: Net, factors: readonly number[]): Vec3[] =>
  rows[0].map((_, j) =>
    combine(
      rows.map((row) => row[j]),
      factors,
    ),
  );

/**
 * `second` with its first rows set so that it goes on from the last row of `first`. They have one degree along v, and
 * all degrees are at least the join's order. Equations 7.2, 7.9 and 7.10, with the three terms that 7.15 adds.
 */
export function joinNets(first: Net, second: Net, join: Join): Net {
  const { order, alpha = 1, beta = 0, gamma = 0, eta = 0, sigma = 0, upsilon = 0 } = join;
  const [m, own] = [first.length - 1, second.length - 1];
  const edge = first[m];
  if (order === 0) return second.with(0, edge);
  const times = (row: readonly Vec3[], ...factor: number[]): Vec3[] => vectorProduct(row, factor, scale);
  const [du, dv] = [blend([edge, first[m - 1]], [m, -m]), derivative(edge)];
  const next = blend([edge, du, times(dv, beta, gamma)], [1, alpha / own, 1 / own]);
  if (order === 1) return [edge, next, ...second.slice(2)];
  const duu = blend(first.slice(-3), scale([1, -2, 1], m * (m - 1)));
  const [duv, dvv] = [times(derivative(du), beta, gamma), times(derivative(dv), beta ** 2, beta * gamma, gamma ** 2)];
  const bend = blend([duu, duv, dvv, du, times(dv, sigma, upsilon)], [alpha ** 2, 2 * alpha, 1, eta, 1]);
  return [edge, next, blend([edge, next, bend], [-1, 2, 1 / (own * (own - 1))]), ...second.slice(3)];
}

export interface StarOptions {
  /** 1 for G1, the default, and 2 for G2. */
  readonly order?: 1 | 2;
  /** Holds the inner edges, as Lockyer does. With an even number of patches there is then in general no solution. */
  readonly keepSpokes?: boolean;
  /** Holds the outer edges. */
  readonly keepRim?: boolean;
}

export interface Star {
  readonly nets: readonly Net[];
  /** The furthest that a control point is from where the conditions want it: rounding, if they could be met. */
  readonly defect: number;
}

/**
 * Three or more patches round their common corner (0, 0), moved as little as joins them. Each one's edge along u is the
 * edge along v of the one before. Corners stay. The conditions are solved together, by least squares where they
 * conflict, so the singular systems of even N (§7.5) and of G2 (§7.6) need no case of their own.
 */
export function joinAround(given: readonly Net[], { order = 1, keepSpokes, keepRim }: StarOptions = {}): Star {
  const nets = withTangentPlane(given);
  const joins = nets.map((net, k) => ({ order, ...shapeAtCentre(nets.at(k - 1) as Net, net) }));
  const free = nets.flatMap((net, k) =>
    net.flatMap((row, i) =>
      row.flatMap((_, j) => {
        const [onSpoke, onRim] = [i === 0 || j === 0, i === net.length - 1 || j === row.length - 1];
        const isCorner = i % (net.length - 1) === 0 && j % (row.length - 1) === 0;
        return isCorner || i + j === 1 || (keepSpokes && onSpoke) || (keepRim && onRim) ? [] : [{ k, i, j }];
      }),
    ),
  );
  const zero = nets.map((net) => net.map((row) => row.map(() => ORIGIN)));
  // Where G2 has no solution, least squares spreads the miss over all conditions, so those of G1 are then met alone.
  for (const wanted of order === 2 ? [joins, joins.map((join) => ({ ...join, order: 1 as const }))] : [joins]) {
    // The conditions are linear, so what they make of a unit point is a column of their matrix.
    const columns = free.map(({ k, i, j }) =>
      misfits(zero.with(k, zero[k].with(i, zero[k][i].with(j, X_AXIS))), wanted).map(([x]) => x),
    );
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, shift] of leastShifts(columns, misfits(nets, wanted)).entries()) {
        const { k, i, j } = free[at];
        nets[k][i][j] = subtract(nets[k][i][j], shift);
      }
    }
  }
  return { nets, defect: Math.max(...misfits(nets, joins).map(norm)) };
}

/** The damping lets a singular system be solved. Each round takes away all but that fraction of what it left. */
const DAMPING = 1e-9;
const ROUNDS = 2;

function leastShifts(columns: readonly (readonly number[])[], misses: readonly Vec3[]): Vec3[] {
  const size = misses.length;
  const gram = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? DAMPING : 0));
  for (const column of columns) {
    for (const [i, a] of column.entries())
      if (a !== 0) for (const [j, b] of column.entries()) gram[i * size + j] += a * b;
  }
  const values = Float64Array.from(misses.flat());
  solveDense(gram, values, 3);
  const multipliers = misses.map((_, i) => pointAt(values, i));
  return columns.map((column) => combine(multipliers, column));
}

/** For each point that a join decides, how far it is from there. Equations 7.11, 7.14 and 7.15. */
function misfits(nets: readonly Net[], joins: readonly Join[]): Vec3[] {
  return nets.flatMap((net, k) => {
    const own = net[0].map((_, j) => net.map((row) => row[j]));
    const wanted = joinNets((nets.at(k - 1) as Net).toReversed(), own, joins[k]);
    return own.slice(0, joins[k].order + 1).flatMap((row, j) => row.map((point, i) => subtract(point, wanted[j][i])));
  });
}

/** Copies with one centre, and with the points next to it shared and in one plane. */
function withTangentPlane(given: readonly Net[]): Vec3[][][] {
  const nets = given.map((net) => net.map((row) => [...row]));
  const centre = centroid(nets.map((net) => net[0][0]));
  const before = (k: number): Vec3[][] => nets.at(k - 1) as Vec3[][];
  const arms = nets.map((net, k) => subtract(centroid([net[1][0], before(k)[0][1]]), centre));
  const normal = normalize(arms.reduce((sum, arm, k) => add(sum, cross(arms.at(k - 1) as Vec3, arm)), ORIGIN));
  for (const [k, net] of nets.entries()) {
    net[0][0] = centre;
    net[1][0] = add(centre, reject(arms[k], normal));
    before(k)[0][1] = net[1][0];
  }
  return nets;
}

/** Equation 7.12. γ stays zero, so that the rim runs smoothly past the end of each inner edge. */
function shapeAtCentre(before: Net, net: Net): Pick<Join, 'alpha' | 'beta'> {
  const from = (point: Vec3, degree: number): Vec3 => scale(subtract(point, net[0][0]), degree);
  const [back, along] = [from(before[1][0], before.length - 1), from(net[1][0], net.length - 1)];
  const onward = from(net[0][1], net[0].length - 1);
  const normal = cross(back, along);
  const component = (area: Vec3): number => dot(area, normal) / dot(normal, normal);
  return { alpha: component(cross(along, onward)), beta: component(cross(back, onward)) };
}
