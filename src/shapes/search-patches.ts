import { type Box, boxOf, distanceToBox, growBox } from '../math/box.js';
import { type BoxTree, searchNear } from '../math/box-tree.js';
import { along, clamp, divide, type Interval } from '../math/interval.js';
import { nearestOnTriangle } from '../math/triangle.js';
import type { Vec3 } from '../math/vector.js';
import { distance, lerp, packPoints, pointAt } from '../math/vector.js';
import { breakpoints } from '../nurbs/basis.js';
import { hullTree } from '../nurbs/hulls.js';
import type { NurbsSurface } from '../nurbs/nurbs.js';
import { descendSurface, type SurfaceFoot } from './descend-surface.js';
import { surfacePoint } from './evaluate-surface.js';
import type { Region } from './surface.js';

/** A spline's knot spans, by the boxes of their control points. Their samples are made when first needed. */
interface PatchIndex {
  readonly us: readonly number[];
  readonly vs: readonly number[];
  readonly tree: BoxTree;
  readonly samples: Map<number, PatchSamples>;
}

interface PatchSamples {
  readonly us: readonly number[];
  readonly vs: readonly number[];
  readonly points: Float64Array;
  /** Four times the furthest that the patch is from the samples' facets. */
  readonly bulge: number;
  /** Tighter than that of the control points. */
  readonly box: Box;
}

const indexes = new WeakMap<NurbsSurface, PatchIndex>();

function indexPatches(surface: NurbsSurface): PatchIndex {
  return { us: breakpoints(surface.u), vs: breakpoints(surface.v), tree: hullTree(surface), samples: new Map() };
}

function regionOf({ us, vs }: PatchIndex, patch: number): Region {
  const [i, j] = [Math.floor(patch / (vs.length - 1)), patch % (vs.length - 1)];
  return { u: [us[i], us[i + 1]], v: [vs[j], vs[j + 1]] };
}

function samplePatch(surface: NurbsSurface, { u, v }: Region): PatchSamples {
  const [us, vs] = [divide(u, surface.u.degree + 1), divide(v, surface.v.degree + 1)];
  const grid = us.flatMap((s) => vs.map((t) => surfacePoint(surface, s, t)));
  // A sample's offset from the middle of its neighbours is four times the bulge between two samples.
  let bulge = 0;
  for (let i = 0; i < grid.length; i++) {
    for (const step of i % vs.length > 0 && (i + 1) % vs.length > 0 ? [1, vs.length] : [vs.length]) {
      if (i >= step && i + step < grid.length) {
        bulge = Math.max(bulge, distance(grid[i], lerp(grid[i - step], grid[i + step], 1 / 2)));
      }
    }
  }
  const points = packPoints(grid);
  return { us, vs, points, bulge, box: growBox(boxOf(points), bulge) };
}

/** How far inside its patch a descent starts, as a fraction of the patch. */
const INSET = 1e-3;

/**
 * The nearest point of a spline; or, if none is within `reach`, a foot at that distance that means nothing. Each patch
 * lies in the box of its control points, so most need no look.
 */
export function searchPatches(surface: NurbsSurface, point: Vec3, reach: number = Infinity): SurfaceFoot {
  const index = indexes.get(surface) ?? indexPatches(surface);
  indexes.set(surface, index);
  let best: SurfaceFoot = { u: 0, v: 0, point, distance: reach };
  searchNear(index.tree, point, reach, (patch) => {
    const region = regionOf(index, patch);
    const samples = index.samples.get(patch) ?? samplePatch(surface, region);
    index.samples.set(patch, samples);
    if (distanceToBox(samples.box, point) >= best.distance) return best.distance;
    const descendFrom = ([u, v]: Seed): void => {
      // Off the patch's border, since at a pole the gradient vanishes.
      const inside = (t: number, range: Interval): number => clamp(t, [along(range, INSET), along(range, 1 - INSET)]);
      const foot = descendSurface(surface, point, inside(u, region.u), inside(v, region.v), region);
      if (foot.distance < best.distance) best = foot;
    };
    seedsIn(samples, point).forEach(descendFrom);
    if (best.distance > FOLD * samples.bulge) cellsNear(samples, point, best.distance).forEach(descendFrom);
    return best.distance;
  });
  return best;
}

type Seed = readonly [u: number, v: number];

/**
 * A foot further off than this fraction of a patch's bulge may be on the wrong sheet of a fold that the samples hide.
 */
const FOLD = 0.01;

/** The middles of the samples' cells that may come nearer to `point` than `reach`. */
function cellsNear({ us, vs, points, bulge }: PatchSamples, point: Vec3, reach: number): Seed[] {
  const seeds: Seed[] = [];
  for (let i = 1; i < us.length; i++) {
    for (let j = 1; j < vs.length; j++) {
      const [a, b, c, d] = [0, 1, vs.length + 1, vs.length].map((back) => pointAt(points, i * vs.length + j - back));
      const across = Math.max(distance(a, b), distance(a, c), distance(a, d));
      if (distance(point, a) - across - bulge / 4 >= reach) continue;
      const gap = Math.min(
        distance(point, nearestOnTriangle(point, a, b, c)),
        distance(point, nearestOnTriangle(point, a, c, d)),
      );
      if (gap - bulge / 4 < reach) seeds.push([(us[i - 1] + us[i]) / 2, (vs[j - 1] + vs[j]) / 2]);
    }
  }
  return seeds;
}

/** The samples that none of their four neighbours is nearer to `point` than. */
function seedsIn({ us, vs, points }: PatchSamples, point: Vec3): Seed[] {
  const columns = vs.length;
  const gaps = new Float64Array(us.length * columns).map((_, i) => distance(pointAt(points, i), point));
  const seeds: Seed[] = [];
  for (let i = 0; i < gaps.length; i++) {
    const column = i % columns;
    if (gaps[i - columns] < gaps[i] || gaps[i + columns] < gaps[i]) continue;
    if ((column > 0 && gaps[i - 1] < gaps[i]) || (column + 1 < columns && gaps[i + 1] < gaps[i])) continue;
    seeds.push([us[(i - column) / columns], vs[column]]);
  }
  return seeds;
}
