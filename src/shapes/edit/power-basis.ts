import { binomial } from '../../math/derivatives.js';
import { type Interval, width } from '../../math/interval.js';
import { breakpoints, clampedBasis, domain } from '../../nurbs/basis.js';
import { restrict } from '../../nurbs/change-basis.js';
import { bezierPieces } from '../../nurbs/exact-edits.js';
import { joinSplines } from '../../nurbs/join.js';
import type { NurbsCurve, NurbsSurface } from '../../nurbs/nurbs.js';
import {
  curveSpline,
  type Spline,
  splineCurve,
  splineSurface,
  surfaceSpline,
  transposeGrid,
} from '../../nurbs/spline.js';

// The NURBS Book, §6.6. A coefficient is (x, y, z), or (wx, wy, wz, w) if the shape is rational.

export type Row = readonly number[];

/** Between `breaks[i]` and the next, the sum over k of `pieces[i][k] · (t - breaks[i])ᵏ`. */
export interface PowerCurve {
  readonly breaks: readonly number[];
  readonly pieces: readonly (readonly Row[])[];
}

/** Patch (i, j) is the sum of `patches[i][j][k][l] · (u - uBreaks[i])ᵏ · (v - vBreaks[j])ˡ`. */
export interface PowerSurface {
  readonly uBreaks: readonly number[];
  readonly vBreaks: readonly number[];
  readonly patches: readonly (readonly (readonly (readonly Row[])[])[])[];
}

const rowsOf = (values: ArrayLike<number>, size: number): number[][] =>
  Array.from({ length: values.length / size }, (_, i) => Array.from({ length: size }, (_, c) => values[i * size + c]));

/** Row k of the result mixes rows 0 to k by `factor`. Both conversions are triangular like this. */
const triangular = (rows: readonly Row[], factor: (k: number, i: number) => number): number[][] =>
  rows.map((row, k) =>
    row.map((_, c) => rows.slice(0, k + 1).reduce((sum, from, i) => sum + factor(k, i) * from[c], 0)),
  );

function powersOf(bezier: Spline): number[][] {
  const length = width(domain(bezier));
  const factor = (k: number, i: number): number =>
    ((-1) ** (k - i) * binomial(bezier.degree, k) * binomial(k, i)) / length ** k;
  return triangular(rowsOf(bezier.coefficients, bezier.stride), factor);
}

function splineOf(breaks: readonly number[], pieces: readonly (readonly Row[])[]): Spline {
  const beziers = pieces.map((powers, piece): Spline => {
    const degree = powers.length - 1;
    const range: Interval = [breaks[piece], breaks[piece + 1]];
    const rows = triangular(powers, (k, i) => (binomial(k, i) / binomial(degree, i)) * width(range) ** i);
    return { ...clampedBasis(degree, range), stride: powers[0].length, coefficients: Float64Array.from(rows.flat()) };
  });
  return { ...joinSplines(beziers, false), ...clampedBasis(beziers[0].degree, breaks, beziers[0].degree) };
}

/** The curve as the coefficients of a polynomial for each span. */
export function curveToPowerBasis(curve: NurbsCurve): PowerCurve {
  const size = curve.weights ? 4 : 3;
  return { breaks: breakpoints(curve), pieces: bezierPieces(curve).map((piece) => powersOf(curveSpline(piece, size))) };
}

/**
 * The pieces must be of one degree and must meet. Each break becomes a knot of multiplicity `degree`, which
 * `removeKnots` may lower.
 */
export const curveFromPowerBasis = ({ breaks, pieces }: PowerCurve): NurbsCurve =>
  splineCurve(splineOf(breaks, pieces));

/** The surface as the coefficients of a polynomial for each patch. */
export function surfaceToPowerBasis(surface: NurbsSurface): PowerSurface {
  const size = surface.weights ? 4 : 3;
  const vBreaks = breakpoints(surface.v);
  const patches = bezierPieces(surface, 'u').map((strip) => {
    const byU = powersOf(surfaceSpline(strip, 'u', size));
    const coefficients = transposeGrid(Float64Array.from(byU.flat()), byU.length, size);
    const alongV = { ...strip.v, stride: byU.length * size, coefficients };
    return vBreaks.slice(1).map((end, j) => {
      const byV = powersOf(restrict(alongV, [vBreaks[j], end]));
      return byU.map((_, k) => byV.map((row) => row.slice(k * size, (k + 1) * size)));
    });
  });
  return { uBreaks: breakpoints(surface.u), vBreaks, patches };
}

/** As `curveFromPowerBasis`, in both directions. */
export function surfaceFromPowerBasis({ uBreaks, vBreaks, patches }: PowerSurface): NurbsSurface {
  const strips = patches.map((strip) =>
    strip[0].map((_, k) =>
      splineOf(
        vBreaks,
        strip.map((patch) => patch[k]),
      ),
    ),
  );
  const rows = strips.map((powers) => powers.map(({ coefficients }) => Array.from(coefficients)));
  return splineSurface(splineOf(uBreaks, rows), 'u', strips[0][0]);
}
