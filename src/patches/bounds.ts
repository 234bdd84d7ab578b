import { cross, dot, normalize, type Vec3 } from '../math/vector.js';
import { halves, largestSize, numberAt, numberProduct, smallestSize, vectorProduct } from './bernstein.js';
import { type Seam, type SeamVectors, vectorsOf } from './seam.js';

// Upper bounds, in radians, on the angle between the normals along a seam. They come from control points alone, and are
// π where those prove nothing.

/** Liu's two bounds for patches that are heights over the xy plane: Theorems 2.1.1 and 2.1.2. */
export function heightBounds(seam: Seam): [first: number, second: number] {
  const { u, v, w } = vectorsOf(seam);
  const way = normalize([u[0][0], u[0][1], 0]);
  const slopesOf = (row: readonly Vec3[], direction: Vec3): number[] =>
    row.map((inward, i) => -dot(cross(u[i], inward), direction) / cross(u[i], inward)[2]);
  const along = slopesOf(v, way);
  const [left, right] = [v, w].map((row) => slopesOf(row, [-way[1], way[0], 0]));
  // The hull of the halves is exact for a cubic with equal normals at its ends: it gives the factor ½ of (2.7).
  const parts = halves(left.map((slope, i): Vec3 => [slope - right[i], 0, 0]));
  const jump = largestSize(parts.flat().map(([value]) => value));
  const [a, b] = [left, right].map((across) => Math.hypot(smallestSize(across), smallestSize(along), 1));
  const sine = (jump * Math.hypot(largestSize(along), 1)) / (a * b);
  const startsAcute = left[0] * right[0] + along[0] ** 2 + 1 > 0;
  // Equation 2.8 lacks the factor 2 that its proof, 2.9, has.
  const second = 2 * Math.asin(Math.min(1, jump / (2 * Math.min(a, b))));
  return [sine < 1 && startsAcute ? Math.asin(sine) : Math.PI, second];
}

/** The tangent of the angle is |volume| · |u| / ((u × v) · (w × u)): Liu, equation 5.2. */
function tangentTerms({ u, v, w }: SeamVectors): { volume: number[]; angleFor: (volume: number) => number } {
  const [left, right] = [vectorProduct(u, v, cross), vectorProduct(w, u, cross)];
  // Equation 5.3 subtracts the least values of two terms, which is no lower bound. The hull of their difference is one.
  const least = Math.min(...numberProduct(left, right, dot));
  const speed = Math.sqrt(largestSize(numberProduct(u, u, dot)));
  return {
    volume: numberProduct(v, right, dot),
    angleFor: (volume) => (least > 0 ? Math.atan((volume * speed) / least) : Math.PI),
  };
}

/**
 * Liu's two bounds for any patches: Theorems 5.2.1 and 5.3.1. The second is good where the normals are equal at the ends
 * and at `equalNormals` evenly spaced places between. It still holds where they are not.
 */
export function parametricBounds(seam: Seam, equalNormals = 0): [first: number, second: number] {
  const { volume, angleFor } = tangentTerms(vectorsOf(seam));
  const k = equalNormals + 2;
  let derivative = volume;
  for (let order = 0; order < k; order++) {
    derivative = derivative.slice(1).map((value, i, { length }) => length * (value - derivative[i]));
  }
  const remainder = Math.max(0, largestSize(derivative)) / (k - 1) ** k / (4 * k);
  // The polynomial through k even samples exceeds them by its Lebesgue constant at most, which is below 2^(k − 1).
  const missed = 2 ** (k - 1) * largestSize(Array.from({ length: k }, (_, i) => numberAt(volume, i / (k - 1))));
  return [angleFor(largestSize(volume)), angleFor(remainder + missed)];
}

/** On a sixteenth of a seam, the first bound is within a few percent of the angle. */
const HALVINGS = 4;

/** Whether the angle is proven to stay within `limit`: by the first parametric bound, on ever smaller parts. */
export function staysWithin(seam: Seam, limit: number): boolean {
  const holds = (vectors: SeamVectors, halvings: number): boolean => {
    const { volume, angleFor } = tangentTerms(vectors);
    if (angleFor(largestSize(volume)) <= limit) return true;
    if (halvings === 0) return false;
    const [u, v, w] = [vectors.u, vectors.v, vectors.w].map(halves);
    return [0, 1].every((half) => holds({ u: u[half], v: v[half], w: w[half] }, halvings - 1));
  };
  return holds(vectorsOf(seam), HALVINGS);
}
