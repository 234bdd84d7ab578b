import { fitLinear } from '../../math/dense.js';
import { frame, toLocal } from '../../math/frame.js';
import { clamp } from '../../math/interval.js';
import { centroid } from '../../math/principal-axes.js';
import { addScaled, combine, cross, dot, normalize, ORIGIN, scale, type Vec3 } from '../../math/vector.js';
import { nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../../nurbs/evaluate.js';
import type { NurbsSurface } from '../../nurbs/nurbs.js';
import type { Both } from './grid.js';

// A surface through a grid with given cross derivatives is not settled until each corner has a twist, its mixed second
// derivative. These are the ways to estimate one. Lockyer, §2.6 and chapter 6.

export type TwistMethod = 'zero' | 'adini' | 'bessel' | 'selesnick' | 'energy' | 'brunet' | 'improved';

/** At (0, 0), (0, 1), (1, 0) and (1, 1). */
export type Twists = readonly Vec3[];

export interface TwistProblem {
  readonly parameters: Both<Float64Array>;
  /** The interpolating surface that has these twists. */
  readonly surfaceWith: (twists: Twists) => NurbsSurface;
  /** The surface through the points alone. */
  readonly unconstrained: () => NurbsSurface;
}

/**
 * The parameters of the grid lines nearest to a corner, from the corner inwards: three, or two if there are no more.
 */
type Corner = Both<readonly number[]>;

const NO_TWISTS: Twists = [ORIGIN, ORIGIN, ORIGIN, ORIGIN];

export function estimateTwists(problem: TwistProblem, method: TwistMethod): Twists {
  if (method === 'zero') return NO_TWISTS;
  const inwards = (values: Float64Array): number[][] => [
    [...values.subarray(0, 3)],
    [...values.subarray(-3)].reverse(),
  ];
  const corners = inwards(problem.parameters.u).flatMap((u) => inwards(problem.parameters.v).map((v) => ({ u, v })));
  // The curves along the grid's lines are the same whatever the twists, so any surface serves to read them from.
  const flat = problem.surfaceWith(NO_TWISTS);
  const adinis = corners.map((corner) => adini(flat, corner));
  switch (method) {
    case 'adini':
      return adinis;
    case 'bessel':
      return corners.map((corner) => bessel(flat, corner));
    case 'selesnick':
    case 'energy':
      return corners.map((corner, k) => withNormalPart(flat, corner, adinis[k], method));
    case 'brunet':
      return brunet(problem.unconstrained(), corners, adinis);
    case 'improved':
      return improved(problem, flat, corners, adinis);
  }
}

/** The twist of the Coons patch over the corner's cell. Equation 2.50. */
function adini(surface: NurbsSurface, { u, v }: Corner): Vec3 {
  const [du, dv] = [u[1] - u[0], v[1] - v[0]];
  const [[a, b], [c, d]] = [0, 1].map((i) => [0, 1].map((j) => nurbsSurfaceDerivatives(surface, u[i], v[j], 1)));
  const slopes = [b[1][0], a[1][0], c[0][1], a[0][1]];
  const corners = [a, b, c, d].map(([[point]]) => point);
  const sag = 1 / (du * dv);
  return combine([...slopes, ...corners], [1 / dv, -1 / dv, 1 / du, -1 / du, -sag, sag, sag, -sag]);
}

/** The twists of the four nearest cells, carried on bilinearly to the corner: that of the biquadratic through them. */
function bessel(surface: NurbsSurface, { u, v }: Corner): Vec3 {
  const slopeFactors = ([a, b, c]: readonly number[]): number[] => {
    if (c === undefined) return [1 / (a - b), 1 / (b - a)];
    return [1 / (a - b) + 1 / (a - c), (a - c) / ((b - a) * (b - c)), (a - b) / ((c - a) * (c - b))];
  };
  const [alongU, alongV] = [slopeFactors(u), slopeFactors(v)];
  return combine(
    u.flatMap((s) => v.map((t) => nurbsSurfacePoint(surface, s, t))),
    alongU.flatMap((a) => alongV.map((b) => a * b)),
  );
}

/**
 * `twist` with another component along the normal: the one that gives the corner its estimated Gaussian curvature
 * (Selesnick), or the least sum of squared principal curvatures (energy).
 */
function withNormalPart(surface: NurbsSurface, corner: Corner, twist: Vec3, method: 'selesnick' | 'energy'): Vec3 {
  const [[point, sv, svv], [su], [suu]] = nurbsSurfaceDerivatives(surface, corner.u[0], corner.v[0], 2);
  const normal = normalize(cross(su, sv));
  const [e, f, g] = [dot(su, su), dot(su, sv), dot(sv, sv)];
  const [l, m, n] = [dot(suu, normal), dot(twist, normal), dot(svv, normal)];
  const wanted =
    method === 'energy'
      ? (f * (e * n + g * l)) / (e * g + f * f)
      : Math.sign(m) *
        Math.sqrt(Math.max(0, l * n - gaussianCurvature(surface, corner, point, normal) * (e * g - f * f)));
  // A collapsed corner has no normal.
  return Number.isFinite(wanted) ? addScaled(twist, normal, wanted - m) : twist;
}

/** Of the paraboloid that touches at the corner and is nearest to the grid points round it. */
function gaussianCurvature(surface: NurbsSurface, { u, v }: Corner, point: Vec3, normal: Vec3): number {
  const local = frame(point, normal);
  const near = u.flatMap((s) => v.map((t) => toLocal(local, nurbsSurfacePoint(surface, s, t)))).slice(1);
  // Rows are curvatures, not heights, or the far points would outweigh the near.
  const shape = fitLinear(
    near.map(([x, y]) => [x * x, 2 * x * y, y * y].map((term) => term / (x * x + y * y))),
    near.map((offset) => (2 * offset[2]) / dot(offset, offset)),
  );
  return shape ? shape[0] * shape[2] - shape[1] ** 2 : Number.NaN;
}

/** The mean of an existing surface's twist and none at all that comes nearest to Adini's. §2.6.6. */
function brunet(existing: NurbsSurface, corners: readonly Corner[], adinis: Twists): Twists {
  return corners.map(({ u, v }, k) => {
    const twist = nurbsSurfaceDerivatives(existing, u[0], v[0], 2)[1][1];
    return scale(twist, clamp(dot(twist, adinis[k]) / dot(twist, twist) || 0, [0, 1]));
  });
}

/** Adini's twist lies this fraction of the way from the Coons twist to the true one. Equation 6.21. */
const ADINI_FRACTION = (3 * Math.sqrt(3) - 4) / 2;

/** Finds the twist that would put the middle of the corner's cell on its Coons patch, and steps the other way. §6.1. */
function improved(problem: TwistProblem, flat: NurbsSurface, corners: readonly Corner[], adinis: Twists): Twists {
  const withAdini = problem.surfaceWith(adinis);
  // The middle is linear in the twist, so one unit twist at a time measures the factor. Three corners fit in a vector.
  const units: Twists[] = [
    [[1, 0, 0], [0, 1, 0], [0, 0, 1], ORIGIN],
    [ORIGIN, ORIGIN, ORIGIN, [1, 0, 0]],
  ];
  const [first, last] = units.map(problem.surfaceWith);
  return corners.map(({ u, v }, k) => {
    const [s, t] = [(u[0] + u[1]) / 2, (v[0] + v[1]) / 2];
    const at = (a: number, b: number): Vec3 => nurbsSurfacePoint(withAdini, a, b);
    const sides = centroid([at(u[0], t), at(u[1], t), at(s, v[0]), at(s, v[1])]);
    const ends = centroid([0, 1].flatMap((i) => [0, 1].map((j) => at(u[i], v[j]))));
    const toCoons = combine([sides, ends, at(s, t)], [2, -1, -1]);
    const response = nurbsSurfacePoint(k < 3 ? first : last, s, t)[k % 3] - nurbsSurfacePoint(flat, s, t)[k % 3];
    return addScaled(adinis[k], toCoons, (1 - 1 / ADINI_FRACTION) / response);
  });
}
