import { binomial } from '../math/derivatives.js';
import { add, lerp, ORIGIN, subtract, X_AXIS } from '../math/vector.js';
import { type Basis, clampedBasis } from '../nurbs/basis.js';
import type { NurbsSurface } from '../nurbs/nurbs.js';
import { type Barycentric, type BezierTriangle, blossom, CENTRE, CORNERS } from './triangle.js';

// A triangle of degree n, seen through a bilinear map, is a tensor-product patch of degree n by n. So these are exact.

/** The places in the triangle for (u, v) = (0, 0), (1, 0), (0, 1) and (1, 1). */
type Quadrilateral = readonly Barycentric[];

const fromEachCorner = (shape: (...corners: Barycentric[]) => Quadrilateral): Quadrilateral[] =>
  [0, 1, 2].map((s) => shape(CORNERS[s], CORNERS[(s + 1) % 3], CORNERS[(s + 2) % 3]));

const PARALLELOGRAMS = fromEachCorner((a, b, c) => [a, b, c, subtract(add(b, c), a)]);
const THIRDS = fromEachCorner((a, b, c) => [a, lerp(a, b, 1 / 2), lerp(a, c, 1 / 2), CENTRE]);

/** The surface whose half with u + v ≤ 1 is the patch. It starts at `corner`, with u along the side that leaves it. */
export const extendedSurface = (patch: BezierTriangle, corner = 0): NurbsSurface =>
  surfaceOver(patch, PARALLELOGRAMS[corner]);

/** Three surfaces that make up the patch. Each runs from its corner to the middles of the sides, and to the centre. */
export const threeSurfaces = (patch: BezierTriangle): NurbsSurface[] =>
  THIRDS.map((third) => surfaceOver(patch, third));

interface Conversion {
  readonly basis: Basis;
  /** For each point of the surface, the fraction that each point of the triangle has in it. */
  readonly factors: Float64Array;
}

const conversions = new Map([...PARALLELOGRAMS, ...THIRDS].map((shape) => [shape, [] as Conversion[]]));

function surfaceOver({ degree, points }: BezierTriangle, shape: Quadrilateral): NurbsSurface {
  const known = conversions.get(shape) as Conversion[];
  known[degree] ??= conversion(degree, points.length, shape);
  const { basis, factors } = known[degree];
  const controlPoints = new Float64Array(3 * (degree + 1) ** 2);
  for (let at = 0, next = 0; at < controlPoints.length; at += 3) {
    for (const point of points) {
      const factor = factors[next++];
      if (factor !== 0) for (let axis = 0; axis < 3; axis++) controlPoints[at + axis] += factor * point[axis];
    }
  }
  return { kind: 'nurbs', u: basis, v: basis, controlPoints };
}

/** Point (i, j) is the mean of the polar form over all ways to pair i ones among the u with j ones among the v. */
function conversion(n: number, count: number, shape: Quadrilateral): Conversion {
  const factors = new Float64Array((n + 1) ** 2 * count).map((_, at) => {
    const [i, j] = [Math.floor(at / count / (n + 1)), Math.floor(at / count) % (n + 1)];
    const unit = { degree: n, points: Array.from({ length: count }, (_, k) => (k === at % count ? X_AXIS : ORIGIN)) };
    let sum = 0;
    for (let both = Math.max(0, i + j - n); both <= Math.min(i, j); both++) {
      const [value] = blossom(unit, shape, [n - i - j + both, i - both, j - both, both]);
      sum += binomial(i, both) * binomial(n - i, j - both) * value;
    }
    return sum / binomial(n, j);
  });
  return { basis: clampedBasis(n, [0, 1]), factors };
}
