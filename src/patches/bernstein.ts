import { binomial } from '../math/derivatives.js';
import { addScaled, combine, lerp, ORIGIN, scale, subtract, type Vec3 } from '../math/vector.js';

// Polynomials over 0 to 1 as lists of Bézier coefficients, which are numbers or vectors.

/** The Bernstein polynomials of `degree` at `t`. */
export function bernstein(degree: number, t: number): number[] {
  const values = [1];
  for (let n = 1; n <= degree; n++) {
    values.push(t * values[n - 1]);
    for (let i = n - 1; i > 0; i--) values[i] = (1 - t) * values[i] + t * values[i - 1];
    values[0] *= 1 - t;
  }
  return values;
}

export const vectorAt = (points: readonly Vec3[], t: number): Vec3 => combine(points, bernstein(points.length - 1, t));

export const numberAt = (values: readonly number[], t: number): number =>
  bernstein(values.length - 1, t).reduce((sum, weight, i) => sum + weight * values[i], 0);

/** From each point to the next: the derivative, divided by the degree. */
export const steps = (points: readonly Vec3[]): Vec3[] => points.slice(1).map((point, i) => subtract(point, points[i]));

function eachTerm(m: number, n: number, visit: (i: number, j: number, factor: number) => void): void {
  for (let i = 0; i <= m; i++) {
    for (let j = 0; j <= n; j++) visit(i, j, (binomial(m, i) * binomial(n, j)) / binomial(m + n, i + j));
  }
}

/** The product of two polynomials whose coefficients `times` multiplies into numbers. */
export function numberProduct<A, B>(a: readonly A[], b: readonly B[], times: (a: A, b: B) => number): number[] {
  const product = Array<number>(a.length + b.length - 1).fill(0);
  eachTerm(a.length - 1, b.length - 1, (i, j, factor) => {
    product[i + j] += factor * times(a[i], b[j]);
  });
  return product;
}

/** The same into vectors. */
export function vectorProduct<A, B>(a: readonly A[], b: readonly B[], times: (a: A, b: B) => Vec3): Vec3[] {
  const product = Array<Vec3>(a.length + b.length - 1).fill(ORIGIN);
  eachTerm(a.length - 1, b.length - 1, (i, j, factor) => {
    product[i + j] = addScaled(product[i + j], times(a[i], b[j]), factor);
  });
  return product;
}

/** The same polynomial, one degree higher. */
export const raised = (points: readonly Vec3[]): Vec3[] => vectorProduct(points, [1, 1], scale);

/** The parts before and after the middle, each over 0 to 1. */
export function halves(points: readonly Vec3[]): [Vec3[], Vec3[]] {
  const before: Vec3[] = [];
  const after = [...points];
  for (let left = after.length - 1; left >= 0; left--) {
    before.push(after[0]);
    for (let i = 0; i < left; i++) after[i] = lerp(after[i], after[i + 1], 1 / 2);
  }
  return [before, after];
}

/** No value of the polynomial is larger than this in size. */
export const largestSize = (values: readonly number[]): number => Math.max(...values.map(Math.abs));

/** No value of the polynomial is smaller than this in size. */
export const smallestSize = (values: readonly number[]): number =>
  Math.max(0, Math.min(...values), -Math.max(...values));
