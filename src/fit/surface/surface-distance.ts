import { type Basis, basisSize, findSpan } from '../../nurbs/basis.js';
import { basisValues } from '../../nurbs/basis-values.js';
import type { NurbsSurface } from '../../nurbs/nurbs.js';
import type { Both } from './grid.js';

const MAX_STEPS = 8;
/** A step below this fraction of the distance changes it by less than a millionth. */
const SETTLED = 1e-3;

/**
 * Measures from a point to a polynomial surface over the unit square, downhill from (u, v), so never less than the true
 * distance. `descendSurface` does this for any surface; a million points need one that allocates nothing.
 */
export function surfaceDistance(
  surface: NurbsSurface,
  closed: Both<boolean>,
): (points: Float64Array, index: number, u: number, v: number) => number {
  const { controlPoints } = surface;
  const [rows, columns, rowLength] = [surface.u.degree + 1, surface.v.degree + 1, basisSize(surface.v)];
  const [alongU, alongV] = [new Float64Array(2 * rows), new Float64Array(2 * columns)];
  const firstAt = (basis: Basis, t: number, values: Float64Array): number => {
    const span = findSpan(basis, t);
    basisValues(basis, span, t, values, 1);
    return span - basis.degree;
  };
  const inside = (t: number, wraps: boolean): number => (wraps ? t - Math.floor(t) : Math.max(0, Math.min(t, 1)));
  return (points, index, startU, startV) => {
    let [u, v, nearest, du, dv] = [startU, startV, Infinity, 0, 0];
    for (let step = 0; step < MAX_STEPS; step++) {
      const s = inside(u + du, closed.u);
      const t = inside(v + dv, closed.v);
      const corner = firstAt(surface.u, s, alongU) * rowLength + firstAt(surface.v, t, alongV);
      let [e, f, g, pullU, pullV, square] = [0, 0, 0, 0, 0, 0];
      for (let axis = 0; axis < 3; axis++) {
        let [gap, su, sv] = [points[3 * index + axis], 0, 0];
        for (let i = 0; i < rows; i++) {
          let value = 0;
          let slope = 0;
          for (let j = 0, at = 3 * (corner + i * rowLength) + axis; j < columns; j++, at += 3) {
            value += alongV[j] * controlPoints[at];
            slope += alongV[columns + j] * controlPoints[at];
          }
          gap -= alongU[i] * value;
          su += alongU[rows + i] * value;
          sv += alongU[i] * slope;
        }
        e += su * su;
        f += su * sv;
        g += sv * sv;
        pullU += gap * su;
        pullV += gap * sv;
        square += gap * gap;
      }
      if (!(square < nearest)) {
        du /= 2;
        dv /= 2;
        continue;
      }
      [u, v, nearest] = [s, t, square];
      du = (g * pullU - f * pullV) / (e * g - f * f);
      dv = (e * pullV - f * pullU) / (e * g - f * f);
      if (!(du * pullU + dv * pullV > SETTLED ** 2 * square && Number.isFinite(du + dv))) break;
    }
    return Math.sqrt(nearest);
  };
}
