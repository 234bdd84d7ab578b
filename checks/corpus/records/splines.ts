// B-splines as a file states them, with an evaluator that shares nothing with Loftsman's.

export interface Basis {
  readonly degree: number;
  readonly knots: readonly number[];
}

export interface Spline {
  /** One for a curve, two for a surface. */
  readonly bases: readonly Basis[];
  /** x, y, z in millimetres, and the weight. The last direction runs fastest. */
  readonly net: readonly (readonly number[])[];
}

export interface Records {
  /** The 3D splines, by the number of their record. */
  readonly splines: Map<number, Spline>;
  /** The text of each record that cleaning must leave alone. */
  readonly others: Map<number, string>;
}

const sizeOf = ({ degree, knots }: Basis): number => knots.length - degree - 1;

export const controlPointsOf = (splines: Records['splines']): number =>
  [...splines.values()].reduce((sum, { net }) => sum + net.length, 0);

/** The input of `occt-ref knots`. */
export function listForOcct(splines: Records['splines']): string {
  const lineOf = ({ bases, net }: Spline): number[] => [
    bases.length,
    ...bases.flatMap((basis) => [basis.degree, sizeOf(basis), ...basis.knots]),
    ...net.flat(),
  ];
  return [...splines.values()].map((spline) => lineOf(spline).join(' ')).join('\n');
}

/** The basis functions that are not zero at a parameter, from the one numbered `first`. */
interface BasisValues {
  readonly first: number;
  readonly values: readonly number[];
}

/** By the recurrence of Cox and de Boor. */
function basisAt(basis: Basis, t: number): BasisValues {
  const { degree, knots } = basis;
  const end = knots[sizeOf(basis)];
  const span = Math.max(
    knots.findLastIndex((knot) => knot <= t && knot < end),
    degree,
  );
  let values = [1];
  for (let order = 1; order <= degree; order++) {
    const next = new Array(order + 1).fill(0);
    for (const [k, value] of values.entries()) {
      const [low, high] = [knots[span - order + 1 + k], knots[span + 1 + k]];
      next[k] += (value * (high - t)) / (high - low);
      next[k + 1] += (value * (t - low)) / (high - low);
    }
    values = next;
  }
  return { first: span - degree, values };
}

function pointAt({ bases, net }: Spline, u: BasisValues, v: BasisValues): number[] {
  const columns = bases[1] ? sizeOf(bases[1]) : 1;
  let [x, y, z, sum] = [0, 0, 0, 0];
  for (let i = 0; i < u.values.length; i++) {
    for (let j = 0; j < v.values.length; j++) {
      const point = net[(u.first + i) * columns + v.first + j];
      const weight = u.values[i] * v.values[j] * point[3];
      x += weight * point[0];
      y += weight * point[1];
      z += weight * point[2];
      sum += weight;
    }
  }
  return [x / sum, y / sum, z / sum];
}

/** Samples in each knot span, beside one for each degree. */
const SPAN_SAMPLES = { curve: 12, surface: 4 };
/** Samples keep this fraction of a step from the knots, where a spline may jump. */
const OFF_KNOT = 1e-6;

function sampleParameters(basis: Basis, perSpan: number): number[] {
  const [first, ...ends] = new Set(basis.knots.slice(basis.degree, sizeOf(basis) + 1));
  const steps = perSpan + basis.degree;
  const inSpan = (end: number, i: number): number[] =>
    Array.from({ length: steps }, (_, k) => end - ((end - (ends[i - 1] ?? first)) * (k + OFF_KNOT)) / steps);
  return [first, ...ends.flatMap(inSpan)];
}

/** The largest distance between two splines at equal parameters, sampled in each span of the first. */
export function sampledDistance(a: Spline, b: Spline): number {
  const perSpan = a.bases.length === 1 ? SPAN_SAMPLES.curve : SPAN_SAMPLES.surface;
  const constant = { first: 0, values: [1] };
  const [us, vs = [[constant, constant]]] = a.bases.map((basis, direction) =>
    sampleParameters(basis, perSpan).map((t) => [basisAt(basis, t), basisAt(b.bases[direction], t)]),
  );
  let largest = 0;
  for (const u of us) {
    for (const v of vs) {
      const [p, q] = [pointAt(a, u[0], v[0]), pointAt(b, u[1], v[1])];
      largest = Math.max(largest, Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]));
    }
  }
  return largest;
}
