import { badArgument } from '../../error.js';
import { quotientDerivatives } from '../../math/derivatives.js';
import { divide, type Interval } from '../../math/interval.js';
import { packPoints, pointAt, unpackPoints, type Vec3 } from '../../math/vector.js';
import { type Basis, basisSize, domain, findSpan, grevilleAbscissae } from '../../nurbs/basis.js';
import { basisValues } from '../../nurbs/basis-values.js';
import { insertKnots } from '../../nurbs/insert-knots.js';
import { basesOf, type Direction, isSurface, type Nurbs } from '../../nurbs/nurbs.js';

// The influence of control points on a shape, written once for curves and surfaces: a curve is a net of one row.

/** `t` on a curve, `[u, v]` on a surface. */
export type Place = number | readonly [u: number, v: number];

/** One range of parameters for a curve; those of u and of v for a surface. */
export type Extent = readonly Interval[];

/** The place's parameters, checked against the spline. */
function parametersOf(nurbs: Nurbs, at: Place): readonly number[] {
  const parameters = typeof at === 'number' ? [at] : at;
  const ranges = basesOf(nurbs).map(domain);
  const inside = ranges.every(([low, high], i) => low <= parameters[i] && parameters[i] <= high);
  if (inside && parameters.length === ranges.length) return parameters;
  throw badArgument(`(${parameters.join(', ')}) is not a place on the spline`);
}

/** The rational basis values at a place, or a derivative of them, by the number of their control point. */
export function influences(nurbs: Nurbs, at: Place, derivative: Place = 0): Map<number, number> {
  const parameters = parametersOf(nurbs, at);
  const [k, l] = typeof derivative === 'number' ? [derivative, 0] : derivative;
  const [rows, columns = [{ index: 0, values: [1, ...Array<number>(l).fill(0)] }]] = basesOf(nurbs).map((basis, i) =>
    liveSplines(basis, parameters[i], i === 0 ? k : l),
  );
  const rowLength = isSurface(nurbs) ? basisSize(nurbs.v) : 1;
  const terms = rows.flatMap((row) =>
    columns.map((column) => {
      const index = row.index * rowLength + column.index;
      const weight = nurbs.weights?.[index] ?? 1;
      return { index, table: row.values.map((a) => column.values.map((b) => weight * a * b)) };
    }),
  );
  const total = terms[0].table.map((row, i) =>
    row.map((_, j) => terms.reduce((sum, { table }) => sum + table[i][j], 0)),
  );
  const basisValue = (table: number[][]): number =>
    quotientDerivatives(
      table.map((row) => row.map((value): Vec3 => [value, 0, 0])),
      total,
    )[k][l][0];
  return new Map(terms.map(({ index, table }) => [index, basisValue(table)]));
}

/** The B-splines that are nonzero at `t`, each with its value and its derivatives up to `order`. */
function liveSplines(basis: Basis, t: number, order: number): { index: number; values: number[] }[] {
  const [span, size] = [findSpan(basis, t), basis.degree + 1];
  const table = new Float64Array(size * (order + 1));
  basisValues(basis, span, t, table, order);
  return Array.from({ length: size }, (_, i) => ({
    index: span - basis.degree + i,
    values: Array.from({ length: order + 1 }, (_, k) => table[k * size + i]),
  }));
}

/** The control points, mixed by `basisRow`. */
export function mix({ controlPoints }: Nurbs, basisRow: ReadonlyMap<number, number>): Vec3 {
  const sum = (axis: number): number =>
    [...basisRow].reduce((total, [index, basisValue]) => total + basisValue * pointAt(controlPoints, index)[axis], 0);
  return [sum(0), sum(1), sum(2)];
}

/** The spline with `change` applied to each control point. Weights and knots stay. */
export function mapControlPoints<Shape extends Nurbs>(
  nurbs: Shape,
  change: (point: Vec3, index: number) => Vec3,
): Shape {
  return { ...nurbs, controlPoints: packPoints(unpackPoints(nurbs.controlPoints).map(change)) };
}

/** The same shape, with knots at the ends of `extent` and at least `spans` spans each way within it. */
export function refineWithin<Shape extends Nurbs>(nurbs: Shape, extent: Extent, spans: number): Shape {
  for (const end of [0, 1]) parametersOf(nurbs, extent.map((range) => range[end]) as [number, number]);
  return extent.reduce((refined, range, i) => refineAlong(refined, range, spans, i === 0 ? 'u' : 'v'), nurbs);
}

/** The same in one direction. A curve's is u. */
export function refineAlong<Shape extends Nurbs>(
  nurbs: Shape,
  range: Interval,
  spans: number,
  direction: Direction,
): Shape {
  const { knots } = basesOf(nurbs)[direction === 'u' ? 0 : 1];
  const spacing = (range[1] - range[0]) / spans;
  if (!(spacing > 0)) throw badArgument('the range to edit has no width');
  const isNew = (t: number, step: number): boolean =>
    knots.every((knot) => (step % spans === 0 ? knot !== t : Math.abs(knot - t) > spacing / 4));
  return insertKnots(nurbs, divide(range, spans).filter(isNew), direction);
}

/** For each control point, its Greville abscissae; undefined if its support reaches outside `extent`. */
export function nodesWithin(nurbs: Nurbs, extent: Extent): (number[] | undefined)[] {
  const [rows, columns = [[]]] = basesOf(nurbs).map((basis, direction) => {
    const [[low, high], [from, to]] = [domain(basis), extent[direction]];
    const isLocal = (i: number): boolean =>
      from <= Math.max(low, basis.knots[i]) && Math.min(high, basis.knots[i + basis.degree + 1]) <= to;
    return Array.from(grevilleAbscissae(basis), (node, i) => (isLocal(i) ? [node] : undefined));
  });
  return rows.flatMap((row) => columns.map((column) => row && column && [...row, ...column]));
}
