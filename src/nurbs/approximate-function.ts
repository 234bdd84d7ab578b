import { along } from '../math/interval.js';
import { largest } from '../math/series.js';
import { distance, packPoints, type Vec3 } from '../math/vector.js';
import { type Basis, basisOfKnots, breakpoints, distinctKnots, grevilleAbscissae, type Knot } from './basis.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from './evaluate.js';
import { interpolateIn } from './interpolate.js';
import type { NurbsCurve, NurbsSurface } from './nurbs.js';
import { splineCurve, splineSurface, transposeGrid } from './spline.js';

// Approximates a function at equal parameters: interpolate it, halve the spans that miss the tolerance, and repeat.

/** An approximation whose error was measured at samples, and so is an estimate and no proof. */
export interface Sampled<Result> {
  readonly result: Result;
  readonly sampledError: number;
}

/** Where in each span the error is measured: near its peaks, and off the interpolation sites of every degree. */
const PROBES = [0.11, 0.39, 0.61, 0.89];
/** Probes miss the very peak, so they are held to this fraction of the tolerance. */
const PROBE_MARGIN = 0.8;
/** A function with a jump or with noise would be halved for ever. */
const MAX_ROUNDS = 16;
const MAX_CONTROL_POINTS = { curve: 4000, surface: 100_000 };

/**
 * A curve within `tolerance` of `target`, by knots added to the clamped basis `start`, which should allow for the
 * target's corners. `gap` measures an error, where that is not the distance. It gives up after `patience`
 * rounds that bring no better curve. Check `sampledError`: it may fall short.
 */
export function approximateFunction(
  target: (t: number) => Vec3,
  start: Basis,
  tolerance: number,
  gap: (found: Vec3, wanted: Vec3) => number = distance,
  patience: number = MAX_ROUNDS,
): Sampled<NurbsCurve> {
  const known = new Map<number, Vec3>();
  const wanted = (t: number): Vec3 => {
    const point = known.get(t) ?? target(t);
    known.set(t, point);
    return point;
  };
  let best: Sampled<NurbsCurve> | undefined;
  for (let round = 0, bestRound = 0, basis = withoutSlivers(start); ; round++) {
    const sites = Array.from(grevilleAbscissae(basis));
    const result = splineCurve(interpolateIn(basis, sites, packPoints(sites.map(wanted))));
    const errors = probes(basis).map((t) => gap(nurbsCurvePoint(result, t), wanted(t)));
    const sampledError = largest(errors);
    if (!best || sampledError < best.sampledError) {
      best = { result, sampledError };
      bestRound = round;
    }
    const exhausted = round === MAX_ROUNDS || round - bestRound >= patience || sites.length > MAX_CONTROL_POINTS.curve;
    if (sampledError <= PROBE_MARGIN * tolerance || exhausted) return best;
    basis = halveFailingSpans(basis, errors, tolerance);
  }
}

/** The same for a surface. Each direction is refined by the error that it causes alone. */
export function approximateSurfaceFunction(
  target: (u: number, v: number) => Vec3,
  start: { readonly u: Basis; readonly v: Basis },
  tolerance: number,
): Sampled<NurbsSurface> {
  for (let round = 0, [u, v] = [start.u, start.v].map(withoutSlivers); ; round++) {
    const [uSites, vSites] = [Array.from(grevilleAbscissae(u)), Array.from(grevilleAbscissae(v))];
    const rows = interpolateIn(u, uSites, packPoints(uSites.flatMap((s) => vSites.map((t) => target(s, t)))));
    const result = splineSurface(interpolateIn(v, vSites, transposeGrid(rows.coefficients, uSites.length, 3)), 'v', u);
    const error = (s: number, t: number): number => distance(nurbsSurfacePoint(result, s, t), target(s, t));
    const uErrors = probes(u).map((s) => largest(vSites.map((t) => error(s, t))));
    const vErrors = probes(v).map((t) => largest(uSites.map((s) => error(s, t))));
    const exhausted = round === MAX_ROUNDS || uSites.length * vSites.length > MAX_CONTROL_POINTS.surface;
    if (largest([...uErrors, ...vErrors]) <= (PROBE_MARGIN * tolerance) / 2 || exhausted) {
      const between = probes(u).map((s) => largest(probes(v).map((t) => error(s, t))));
      return { result, sampledError: largest([...uErrors, ...vErrors, ...between]) };
    }
    [u, v] = [halveFailingSpans(u, uErrors, tolerance / 2), halveFailingSpans(v, vErrors, tolerance / 2)];
  }
}

function probes(basis: Basis): number[] {
  const breaks = breakpoints(basis);
  return breaks.slice(1).flatMap((end, i) => PROBES.map((fraction) => along([breaks[i], end], fraction)));
}

function halveFailingSpans(basis: Basis, errors: readonly number[], tolerance: number): Basis {
  const knots = distinctKnots(basis).flatMap((knot, span, all) => {
    const error = largest(errors.slice(span * PROBES.length, (span + 1) * PROBES.length));
    if (span === all.length - 1 || error <= PROBE_MARGIN * tolerance) return [knot];
    const middle = (knot.value + all[span + 1].value) / 2;
    return isSliver(knot.value, middle) ? [knot] : [knot, { value: middle, multiplicity: 1 }];
  });
  return basisOfKnots(basis.degree, knots);
}

/** A span of under about 500 doubles, in which the sites of interpolation would be rounded onto each other. */
const isSliver = (low: number, high: number): boolean => high - low <= 1e-13 * Math.max(Math.abs(low), Math.abs(high));

/** Of the two knots round a sliver, the one of higher multiplicity stays. */
function withoutSlivers(basis: Basis): Basis {
  const [first, ...rest] = distinctKnots(basis);
  const kept: Knot[] = [first];
  for (const knot of rest) {
    const last = kept[kept.length - 1];
    if (!isSliver(last.value, knot.value)) kept.push(knot);
    else if (last !== first && knot.multiplicity >= last.multiplicity) kept[kept.length - 1] = knot;
  }
  return basisOfKnots(basis.degree, kept);
}
