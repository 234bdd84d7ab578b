import { subdivide } from '../../src/math/interval.js';
import { type Basis, basisSize, breakpoints } from '../../src/nurbs/basis.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { type NurbsSurface, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { checkLimit, type Limits } from '../shared/limits.js';
import { malformed } from '../shared/reading.js';

/** A part of the domain that is refined to `level`, by the numbers of its lowest and highest knots on that level. */
export interface RefinedBox {
  readonly level: number;
  readonly corners: readonly number[];
}

export interface Hierarchy {
  /** Those of level 0. Each further level halves every span. */
  readonly u: Basis;
  readonly v: Basis;
  readonly boxes: readonly RefinedBox[];
  readonly truncated: boolean;
}

/**
 * The hierarchical spline as the tensor spline of its finest level, exactly. Its points come level by level, with u
 * running fastest. Going up a level is knot insertion; then each B-spline that the level's boxes hold gets its own
 * point, which replaces the inherited one if the basis is truncated, and adds to it if not.
 */
export function flattenHierarchy(
  { u, v, boxes, truncated }: Hierarchy,
  points: Float64Array,
  limits?: Partial<Limits>,
): NurbsSurface {
  const finest = boxes.reduce((most, { level }) => Math.max(most, level), 0);
  checkLimit('count', basisSize(u) * basisSize(v) * 4 ** finest, limits);
  let surface = nurbsSurface({ u, v, controlPoints: new Float64Array(3 * basisSize(u) * basisSize(v)) });
  let next = 0;
  for (let level = 0; level <= finest; level++) {
    if (level > 0) surface = insertKnots(insertKnots(surface, middles(surface.u), 'u'), middles(surface.v), 'v');
    const [columns, rows] = [supports(surface.u), supports(surface.v)];
    const [here, finer] = [level, level + 1].map((least) => coverage(boxes, level, least));
    for (const [j, row] of rows.entries()) {
      for (const [i, column] of columns.entries()) {
        if (!here(column, row) || finer(column, row)) continue;
        const at = 3 * (i * rows.length + j);
        for (let axis = 0; axis < 3; axis++)
          surface.controlPoints[at + axis] = points[next++] + (truncated ? 0 : surface.controlPoints[at + axis]);
      }
    }
  }
  if (next !== points.length) throw malformed(`${points.length / 3} control points where the boxes need ${next / 3}`);
  return surface;
}

const middles = (of: Basis): number[] => subdivide(breakpoints(of), 2).filter((_, i) => i % 2 === 1);

/** The numbers of the first and the last distinct knot of a B-spline. */
type Support = readonly [first: number, last: number];

function supports(of: Basis): Support[] {
  const numbers = new Map([...new Set(of.knots)].map((knot, i) => [knot, i]));
  return Array.from(
    { length: basisSize(of) },
    (_, i) => [of.knots[i], of.knots[i + of.degree + 1]].map((knot) => numbers.get(knot)) as [number, number],
  );
}

/** Whether the boxes of level `least` or finer cover a support on `level`. They are tried at the next level's cells. */
function coverage(
  boxes: readonly RefinedBox[],
  level: number,
  least: number,
): (column: Support, row: Support) => boolean {
  const scaled = boxes
    .filter((box) => box.level >= least)
    .map((box) => box.corners.map((corner) => corner * 2 ** (level - box.level)));
  const centres = (support: Support): number[] =>
    Array.from({ length: 2 * (support[1] - support[0]) }, (_, k) => support[0] + (k + 0.5) / 2);
  const covered = (x: number, y: number): boolean =>
    scaled.some(([left, bottom, right, top]) => left <= x && x < right && bottom <= y && y < top);
  return (column, row) => least === 0 || centres(column).every((x) => centres(row).every((y) => covered(x, y)));
}
