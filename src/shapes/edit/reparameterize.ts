import { badArgument } from '../../error.js';
import { clamp, width } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import { type Basis, basisOfKnots, distinctKnots, domain, grevilleAbscissae } from '../../nurbs/basis.js';
import { restrict, splineValue } from '../../nurbs/change-basis.js';
import { clampKnots } from '../../nurbs/exact-edits.js';
import { interpolateIn } from '../../nurbs/interpolate.js';
import {
  type BasisInput,
  type Direction,
  isSurface,
  type Nurbs,
  type NurbsCurve,
  nurbsCurve,
} from '../../nurbs/nurbs.js';
import { curveSpline, pointSize, type Spline, splineCurve, splineSurface, surfaceSpline } from '../../nurbs/spline.js';

/** A scalar spline, polynomial or rational, that gives the old parameter for each new one. Its `values` must rise. */
export interface ParameterMap extends BasisInput {
  readonly values: readonly number[];
  readonly weights?: readonly number[];
}

/** Knots that are nearer than this fraction of the range are one knot, found twice. */
const SAME_KNOT = 1e-12;

/**
 * The same shape with other parameters: at s it is where it was at `map(s)`. The degrees multiply, so a linear rational
 * map changes only knots and weights. The NURBS Book, §6.4.
 */
export function reparameterize<Shape extends Nurbs>(
  nurbs: Shape,
  map: ParameterMap,
  direction: Direction = 'u',
): Shape {
  const graph = nurbsCurve({ ...map, controlPoints: map.values.map((value) => [value, 0, 0]) });
  const size = graph.weights ? 4 : pointSize(nurbs);
  if (!isSurface(nurbs)) return splineCurve(compose(curveSpline(nurbs, size), graph)) as Shape;
  const other = nurbs[direction === 'u' ? 'v' : 'u'];
  return splineSurface(compose(surfaceSpline(nurbs, direction, size), graph), direction, other) as Shape;
}

/** With `map` = g / h, `outer(g / h) · hᵖ` is a polynomial spline of a known basis, so interpolating it is exact. */
function compose(outer: Spline, map: NurbsCurve): Spline {
  const inner = restrict(curveSpline(map, 4));
  const mapped = (s: number): { t: number; weight: number } => {
    const [g, , , h] = splineValue(inner, s);
    return { t: g / h, weight: h };
  };
  const [low, high] = domain(outer);
  const [first, last] = domain(inner).map((s) => mapped(s).t);
  const slack = SAME_KNOT * (high - low);
  const rises = map.controlPoints.every((value, at, all) => at % 3 > 0 || at === 0 || value >= all[at - 3]);
  if (!(rises && low - slack <= first && first < last && last <= high + slack)) {
    throw badArgument(`the map's values must rise, and stay between ${low} and ${high}`);
  }
  const basis = composedBasis(outer, inner, (s) => mapped(s).t);
  const sites = grevilleAbscissae(basis);
  const rows = new Float64Array(sites.length * outer.stride);
  for (const [i, site] of sites.entries()) {
    const { t, weight } = mapped(site);
    const factor = map.weights ? weight ** outer.degree : 1;
    rows.set(
      splineValue(outer, clamp(t, [low, high])).map((value) => value * factor),
      i * outer.stride,
    );
  }
  return interpolateIn(basis, sites, rows);
}

/** At a knot of either spline, the composition is as smooth as that spline is. */
function composedBasis(outer: Basis, inner: Basis, map: (s: number) => number): Basis {
  const degree = outer.degree * inner.degree;
  const range = domain(inner);
  const knots = distinctKnots(inner).map((knot) => ({
    ...knot,
    multiplicity: degree - inner.degree + knot.multiplicity,
  }));
  for (const knot of distinctKnots(outer)) {
    if (knot.value <= map(range[0]) || knot.value >= map(range[1])) continue;
    const value = findRoot((s) => map(s) - knot.value, range);
    const multiplicity = degree - outer.degree + Math.min(knot.multiplicity, outer.degree);
    const twin = knots.find((known) => Math.abs(known.value - value) <= SAME_KNOT * width(range));
    if (twin) twin.multiplicity = Math.max(twin.multiplicity, multiplicity);
    else knots.push({ value, multiplicity });
  }
  return basisOfKnots(
    degree,
    knots.sort((a, b) => a.value - b.value),
  );
}

/** The same curve, clamped and over the same range, with both end weights 1. §6.4. */
export function withUnitEndWeights(curve: NurbsCurve): NurbsCurve {
  const clamped = clampKnots(curve);
  if (!clamped.weights) return clamped;
  const { degree, weights } = clamped;
  const ratio = (weights[0] / weights[weights.length - 1]) ** (1 / degree);
  const [low, high] = domain(clamped);
  const map = { degree: 1, knots: [low, low, high, high], values: [low, high], weights: [1, ratio] };
  const even = Math.abs(ratio - 1) <= SAME_KNOT ? clamped : reparameterize(clamped, map);
  return nurbsCurve({ ...even, weights: even.weights?.map((weight, _, all) => weight / all[0]) });
}
