import { along, type Interval, width } from '../../math/interval.js';
import { cross, dot, norm, normalize, type Vec3 } from '../../math/vector.js';
import { basisSize, breakpoints, clampedBasis } from '../../nurbs/basis.js';
import { type BezierPatch, halvePatch } from '../../nurbs/bezier-patch.js';
import type { NurbsSurface } from '../../nurbs/nurbs.js';
import { refineNet } from '../../nurbs/refine-net.js';
import { homogeneous, pointSize } from '../../nurbs/spline.js';
import type { Region } from '../../shapes/surface.js';

// A spline as a tree of cells: its knot spans, their halves, and so on as far as questions require. The control points
// of a cell prove that it lies in a thin slab round a parallelogram. Over the part of a triangle that is in one cell,
// the height between the two is then linear but for the slab's thickness, so its extremes are at that part's corners.

export interface Cell {
  readonly region: Region;
  /** Absent from a block of several knot spans. */
  readonly slab?: Slab;
  /** Cuts it in two, the first time that it is called. */
  readonly halve: () => Halves;
}

interface Halves {
  /** 0 for a cut at a value of u, and 1 for v. */
  readonly axis: 0 | 1;
  readonly at: number;
  readonly below: Cell;
  readonly above: Cell;
}

/** The cell is within `height` along `normal`, and `slide` across it, of `centre + s · sideU + t · sideV`, |s|, |t| ≤ ½. */
interface Slab {
  readonly centre: Vec3;
  readonly sideU: Vec3;
  readonly sideV: Vec3;
  readonly normal: Vec3;
  readonly height: number;
  readonly slide: number;
}

/** The cells of the part of the surface over `region`, which must have an area and lie in its domain. */
export function cellsOf(surface: NurbsSurface, region: Region): Cell {
  const [us, vs] = [breakpoints(surface.u, region.u), breakpoints(surface.v, region.v)];
  const [rows, columns, size] = [surface.u.degree + 1, surface.v.degree + 1, pointSize(surface)];
  const strips = refineNet(surface, 'u', clampedBasis(rows - 1, us, rows));
  const net = refineNet(strips, 'v', clampedBasis(columns - 1, vs, columns));
  const points = homogeneous(net, size);
  const patchAt = (i: number, j: number): BezierPatch => {
    const own = new Float64Array(rows * columns * size);
    for (let row = 0; row < rows; row++) {
      const from = size * ((i * rows + row) * basisSize(net.v) + j * columns);
      for (let k = 0; k < columns * size; k++) own[row * columns * size + k] = points[from + k];
    }
    return { rows, columns, size, points: own };
  };
  const block = (i0: number, i1: number, j0: number, j1: number): Cell => {
    const region: Region = { u: [us[i0], us[i1]], v: [vs[j0], vs[j1]] };
    if (i1 - i0 === 1 && j1 - j0 === 1) return cellOf(patchAt(i0, j0), region);
    const [i, j] = [(i0 + i1) >> 1, (j0 + j1) >> 1];
    const halve = (): Halves =>
      i1 - i0 > j1 - j0
        ? { axis: 0, at: us[i], below: block(i0, i, j0, j1), above: block(i, i1, j0, j1) }
        : { axis: 1, at: vs[j], below: block(i0, i1, j0, j), above: block(i0, i1, j, j1) };
    let halves: Halves | undefined;
    return { region, slab: undefined, halve: () => (halves ??= halve()) };
  };
  return block(0, us.length - 1, 0, vs.length - 1);
}

function cellOf(patch: BezierPatch, region: Region): Cell {
  const { slab, axis } = slabOf(patch);
  const halve = (): Halves => {
    const [first, second] = halvePatch(patch, axis ? 'columns' : 'rows');
    const range = axis ? region.v : region.u;
    const at = along(range, 1 / 2);
    const part = (half: Interval): Region => (axis ? { u: region.u, v: half } : { u: half, v: region.v });
    return { axis, at, below: cellOf(first, part([range[0], at])), above: cellOf(second, part([at, range[1]])) };
  };
  let halves: Halves | undefined;
  return { region, slab, halve: () => (halves ??= halve()) };
}

/** The control points less the parallelogram, kept between calls. */
let residuals: Float64Array = new Float64Array(48);

/** The patch's slab, and the axis whose halving thins it most. */
function slabOf({ rows, columns, size, points }: BezierPatch): { slab: Slab; axis: 0 | 1 } {
  const count = rows * columns;
  if (residuals.length < 3 * count) residuals = new Float64Array(3 * count);
  const net = residuals;
  let lightest = Infinity;
  let heaviest = 0;
  for (let i = 0; i < count; i++) {
    const weight = size === 4 ? points[4 * i + 3] : 1;
    for (let k = 0; k < 3; k++) net[3 * i + k] = points[size * i + k] / weight;
    lightest = Math.min(lightest, weight);
    heaviest = Math.max(heaviest, weight);
  }
  const mix = (a: number, b: number, c: number, d: number): Vec3 => {
    const of = (k: number): number =>
      a * net[k] + b * net[3 * (columns - 1) + k] + c * net[3 * (count - columns) + k] + d * net[3 * (count - 1) + k];
    return [of(0), of(1), of(2)];
  };
  const middle = mix(1 / 4, 1 / 4, 1 / 4, 1 / 4);
  const sideU = mix(-1 / 2, -1 / 2, 1 / 2, 1 / 2);
  const sideV = mix(-1 / 2, 1 / 2, -1 / 2, 1 / 2);
  const normal = normalize(cross(sideU, sideV));
  let low = Infinity;
  let high = -Infinity;
  let slideSquared = 0;
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++, at += 3) {
      const s = i / (rows - 1) - 1 / 2;
      const t = j / (columns - 1) - 1 / 2;
      let rise = 0;
      let square = 0;
      for (let k = 0; k < 3; k++) {
        net[at + k] -= middle[k] + s * sideU[k] + t * sideV[k];
        rise += net[at + k] * normal[k];
        square += net[at + k] ** 2;
      }
      low = Math.min(low, rise);
      high = Math.max(high, rise);
      slideSquared = Math.max(slideSquared, square - rise * rise);
    }
  }
  // Uneven weights move a point along the parallelogram, by at most this fraction of each side.
  const drift = Math.min(1, (heaviest - lightest) / (4 * lightest));
  const lengthU = norm(sideU);
  const lengthV = norm(sideV);
  const lift = (low + high) / 2;
  const slab: Slab = {
    centre: [middle[0] + lift * normal[0], middle[1] + lift * normal[1], middle[2] + lift * normal[2]],
    sideU,
    sideV,
    normal,
    height: (high - low) / 2,
    slide: Math.sqrt(slideSquared) + drift * (lengthU + lengthV),
  };
  // A twist or a drift needs both axes halved, so the longer side counts a little too.
  const slack = (slab.height + slab.slide) / (4 * (lengthU + lengthV) || 1);
  const bendU = bendOf(net, rows, columns, columns, 1) + slack * lengthU;
  return { slab, axis: bendU > bendOf(net, columns, rows, 1, columns) + slack * lengthV ? 0 : 1 };
}

/** How far a net's lines of `count` points, `step` apart, bow from their chords. */
function bendOf(net: Float64Array, count: number, lines: number, step: number, lineStep: number): number {
  let most = 0;
  for (let line = 0; line < lines; line++) {
    const first = 3 * line * lineStep;
    const last = first + 3 * (count - 1) * step;
    for (let i = 1; i < count - 1; i++) {
      const fraction = i / (count - 1);
      let bow = 0;
      for (let k = 0; k < 3; k++) {
        bow += (net[first + 3 * i * step + k] - (1 - fraction) * net[first + k] - fraction * net[last + k]) ** 2;
      }
      most = Math.max(most, bow);
    }
  }
  return Math.sqrt(most);
}

/** How far a surface may be from a triangle or a side, and the (u, v) near which it is furthest. */
export interface Deviation {
  readonly size: number;
  readonly u: number;
  readonly v: number;
}

/** Beyond the precision asked for, a deviation is wanted only to this fraction of itself. */
const RELATIVE_PRECISION = 1 / 16;
/** Twenty halvings each way bring any cell within rounding of its parallelogram. */
const MAX_DEPTH = 60;

/**
 * A bound on the height, along the unit vector `up`, between the surface and a flat convex polygon. `corners` holds the
 * u, the v and the height of each. A bound above `enough` is within `precision` of the truth.
 */
export function boundHeight(
  root: Cell,
  corners: readonly number[],
  up: Vec3,
  enough: number,
  precision: number,
): Deviation {
  let [size, u, v, attained] = [0, corners[0], corners[1], 0];
  const visit = (cell: Cell, polygon: readonly number[], depth: number): void => {
    const { slab, region } = cell;
    if (polygon.length === 0) return;
    if (slab) {
      const cosine = dot(slab.normal, up);
      const slack = Math.abs(cosine) * slab.height + Math.sqrt(Math.max(0, 1 - cosine * cosine)) * slab.slide;
      const slopeU = dot(slab.sideU, up) / width(region.u);
      const slopeV = dot(slab.sideV, up) / width(region.v);
      const base = dot(slab.centre, up) - slopeU * along(region.u, 1 / 2) - slopeV * along(region.v, 1 / 2);
      let furthest = -1;
      let at = 0;
      for (let i = 0; i < polygon.length; i += 3) {
        const height = Math.abs(base + slopeU * polygon[i] + slopeV * polygon[i + 1] - polygon[i + 2]);
        if (height <= furthest) continue;
        furthest = height;
        at = i;
      }
      attained = Math.max(attained, furthest - slack);
      const settled = Math.max(enough, size, attained * (1 + RELATIVE_PRECISION * Number(attained > 2 * enough)));
      if (furthest + slack <= settled || !(2 * slack > precision) || depth > MAX_DEPTH) {
        if (furthest + slack > size) [size, u, v] = [furthest + slack, polygon[at], polygon[at + 1]];
        return;
      }
    }
    const { axis, at, below, above } = cell.halve();
    visit(below, clip(polygon, axis, at, -1), depth + 1);
    visit(above, clip(polygon, axis, at, 1), depth + 1);
  };
  // P-curves may stray past the domain, where the surface has no points.
  const { u: us, v: vs } = root.region;
  visit(root, clip(clip(clip(clip(corners, 0, us[0], 1), 0, us[1], -1), 1, vs[0], 1), 1, vs[1], -1), 0);
  return { size, u, v };
}

const NOTHING: readonly number[] = [];

/** The part of a convex polygon on one `side` of the line where parameter `axis` is `at`. */
function clip(polygon: readonly number[], axis: number, at: number, side: 1 | -1): readonly number[] {
  let [inside, outside] = [false, false];
  for (let i = axis; i < polygon.length; i += 3) {
    inside ||= side * (polygon[i] - at) > 0;
    outside ||= side * (polygon[i] - at) < 0;
  }
  if (!outside) return polygon;
  if (!inside) return NOTHING;
  const part: number[] = [];
  for (let from = polygon.length - 3, to = 0; to < polygon.length; from = to, to += 3) {
    const before = side * (polygon[from + axis] - at);
    const after = side * (polygon[to + axis] - at);
    if (before * after < 0) {
      const fraction = before / (before - after);
      for (let k = 0; k < 3; k++) part.push(polygon[from + k] + fraction * (polygon[to + k] - polygon[from + k]));
    }
    if (after >= 0) part.push(polygon[to], polygon[to + 1], polygon[to + 2]);
  }
  return part;
}
