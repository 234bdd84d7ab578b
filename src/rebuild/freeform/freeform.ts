// A light spline for a free-form piece. The piece is flattened (flatten.ts), and a thin plate is fitted to its vertices with
// the fewest knots that hold the tolerance. One that cannot be is cut in two (bisect.ts). Once its edges are known, the
// plate is fitted again to pass through them, and to lean there as its smooth neighbours do.
import type { Scatter } from '../../fit/scatter/project-scatter.js';
import { thinPlate } from '../../fit/scatter/thin-plate.js';
import { evenKnots, spaceOf } from '../../fit/space.js';
import { type Both, both } from '../../fit/surface/grid.js';
import { lightestSurface, type NetTrial } from '../../fit/surface/lightest-surface.js';
import { surfaceDistance } from '../../fit/surface/surface-distance.js';
import { boxOf } from '../../math/box.js';
import { clamp, type Interval, subdivide } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { addScaled, dot, lerp, normalize, ORIGIN, packPoints, subtract, type Vec3 } from '../../math/vector.js';
import { halvesOf, next, previous, triangleOf } from '../../mesh/triangulation.js';
import { breakpoints } from '../../nurbs/basis.js';
import { controlPointCount, type NurbsSurface } from '../../nurbs/nurbs.js';
import { descendSurface, type SurfaceFoot } from '../../shapes/descend-surface.js';
import { areaOf, beyond, borderOf, type Facets, isSharp, type Tolerances } from '../facets.js';
import { type Flattening, flattenings } from './flatten.js';

/** A point that a surface is fitted to. */
export interface Target {
  readonly point: Vec3;
  /** In the unit square. */
  readonly uv: Vec3;
  readonly weight: number;
}

export interface Freeform {
  /** It faces as the triangles do. */
  readonly surface: NurbsSurface;
  /** By their numbers in the mesh. */
  readonly vertices: ReadonlyMap<number, Target>;
  /** Points along the longer sides of triangles. */
  readonly between: readonly Target[];
  readonly lengths: Both<number>;
}

const DEGREE = 3;
/** The first fit leaves this much of the tolerance for meeting the edges. */
const FIRST_FRACTION = 0.85;
/** A piece that needs more is quicker to fit, and lighter, as two. */
const MOST_CONTROL_POINTS = 1500;
/** With more control points than this for each of its points, a surface is free to wave between them. */
const LIGHT = { perPoint: 0.6, least: 64 };
const FINEST_SPANS = 256;

/** The lightest surface within the tolerance of a piece's vertices, if it can be flattened and fitted. */
export function fitFreeform(
  facets: Facets,
  triangles: readonly number[],
  tolerances: Tolerances,
): Freeform | undefined {
  for (const flattening of flattenings(facets, triangles)) {
    const targets = targetsOf(facets, triangles, flattening, tolerances);
    const vertices = [...targets.vertices.values()];
    const scatter = scatterOf([...vertices, ...targets.between], targets.lengths);
    // The sides of a coarse mesh's triangles only guide the surface.
    const count = tolerances.chord > tolerances.vertex ? vertices.length : vertices.length + targets.between.length;
    const { surface } = lightestSurface(
      {
        points: scatter.points,
        closed: scatter.closed,
        parameterOf: (index, direction) => scatter.parameters[direction][index],
        candidates: both(() => evenKnots(FINEST_SPANS)),
        mostControlPoints: MOST_CONTROL_POINTS,
        fit(knots) {
          const trial = plate(scatter, knots);
          return { ...trial, gaps: trial.gaps.subarray(0, count) };
        },
      },
      FIRST_FRACTION * tolerances.vertex,
    );
    const isLight = controlPointCount(surface) <= Math.max(LIGHT.least, LIGHT.perPoint * scatter.parameters.u.length);
    if (isLight && holds({ ...targets, surface }, tolerances)) return { ...targets, surface };
  }
  return undefined;
}

function holds({ surface, vertices, between }: Freeform, { vertex, chord }: Tolerances): boolean {
  return furthestOf(surface, [...vertices.values()]) <= vertex && furthestOf(surface, between) <= chord;
}

function furthestOf(surface: NurbsSurface, targets: readonly Target[]): number {
  const distanceAt = surfaceDistance(
    surface,
    both(() => false),
  );
  const points = packPoints(targets.map(({ point }) => point));
  return targets.reduce((most, { uv }, i) => Math.max(most, distanceAt(points, i, uv[0], uv[1])), 0);
}

/** An edge strays from its vertices by up to half a triangle. The surface reaches that far, within these fractions of it. */
const MARGINS: Interval = [0.02, 0.15];
/** Long sides get points, so that each direction of the surface has about this many. */
const POINTS_ACROSS = 16;
const BETWEEN_WEIGHT = 0.03;

function targetsOf(
  facets: Facets,
  triangles: readonly number[],
  flattening: Flattening,
  tolerances: Tolerances,
): Omit<Freeform, 'surface'> {
  const { chord } = tolerances;
  const { min, max } = boxOf(packPoints([...flattening.values()]));
  const uvAt = (half: number): Vec3 => flattening.get(facets.corners[half]) as Vec3;
  const outer = borderOf(facets, triangles).flatMap((half) => halvesOf(triangleOf(half)));
  const margins = [0, 1].map((k) =>
    clamp(
      largest(outer.map((half) => Math.abs(uvAt(next(half))[k] - uvAt(half)[k]))) / (2 * (max[k] - min[k])),
      MARGINS,
    ),
  );
  const fraction = (uv: Vec3, k: number): number =>
    (margins[k] + (uv[k] - min[k]) / (max[k] - min[k])) / (1 + 2 * margins[k]);
  const vertices = new Map<number, Target>();
  for (const [i, uv] of flattening)
    vertices.set(i, { point: facets.points[i], uv: [fraction(uv, 0), fraction(uv, 1), 0], weight: 1 });

  const normals = new Map<number, Vec3>();
  for (const half of triangles.flatMap(halvesOf))
    if (!normals.has(facets.corners[half])) normals.set(facets.corners[half], normalAt(facets, half, tolerances));
  const own = new Set(triangles);
  const spacing = Math.sqrt(areaOf(facets, triangles) / vertices.size);
  const between = triangles.flatMap(halvesOf).flatMap((half): Target[] => {
    if (facets.twins[half] < half && own.has(beyond(facets, half))) return [];
    const ends = [half, next(half)].map((end) => facets.corners[end]);
    const [a, b] = ends.map((i) => vertices.get(i) as Target);
    const [leaving, arriving] = ends.map((i) => normals.get(i) as Vec3);
    const extent = Math.max(Math.abs(b.uv[0] - a.uv[0]), Math.abs(b.uv[1] - a.uv[1]));
    const steps = Math.max(Math.round(POINTS_ACROSS * extent), facets.lengths[half] > 2 * spacing ? 2 : 1);
    // The surface bulges above a side as the parabola that is square to the normals at its ends.
    const sag = clamp(dot(subtract(arriving, leaving), subtract(b.point, a.point)) / 8, [-chord / 2, chord / 2]);
    return Array.from({ length: steps - 1 }, (_, k) => {
      const s = (k + 1) / steps;
      const point = addScaled(lerp(a.point, b.point, s), normalize(lerp(leaving, arriving, s)), 4 * s * (1 - s) * sag);
      return { point, uv: lerp(a.uv, b.uv, s), weight: BETWEEN_WEIGHT };
    });
  });
  return { vertices, between, lengths: { u: max[0] - min[0], v: max[1] - min[1] } };
}

/** At the vertex that a half-edge leaves: the mean of the triangles round it as far as a crease, weighted by area. */
function normalAt(facets: Facets, first: number, tolerances: Tolerances): Vec3 {
  const { twins, facing, areas } = facets;
  const fan = new Set([first]);
  for (const half of fan) {
    if (!isSharp(facets, half, tolerances)) fan.add(next(twins[half]));
    if (!isSharp(facets, previous(half), tolerances)) fan.add(twins[previous(half)]);
  }
  return normalize([...fan].map(triangleOf).reduce((sum, t) => addScaled(sum, facing[t], areas[t]), ORIGIN));
}

const scatterOf = (targets: readonly Target[], lengths: Both<number>): Scatter => ({
  points: packPoints(targets.map(({ point }) => point)),
  weights: Float64Array.from(targets, ({ weight }) => weight),
  parameters: both((direction) => Float64Array.from(targets, ({ uv }) => uv[direction === 'u' ? 0 : 1])),
  lengths,
  closed: both(() => false),
});

/** What bending a cell costs against missing a point: enough to steer cells that have no points, and no more. */
const CELL_STIFFNESS = 1e-3;

function plate(scatter: Scatter, knots: Both<Float64Array>): NetTrial {
  const [u, v] = [scatter.lengths.u / (knots.u.length + 1), scatter.lengths.v / (knots.v.length + 1)];
  // A long cell is far stiffer across than along.
  const stiffness = (CELL_STIFFNESS * Math.min(u, v) ** 3) / Math.max(u, v);
  return thinPlate(
    scatter,
    both((direction) => spaceOf(DEGREE, knots[direction], false)),
    stiffness,
  );
}

/** The point of the surface that is nearest to `point`, which is near the mesh's vertex of this number. */
export function footNear({ surface, vertices }: Freeform, point: Vec3, vertex: number): SurfaceFoot {
  const { uv } = vertices.get(vertex) as Target;
  return descendSurface(surface, point, uv[0], uv[1]);
}

/** How much the edges count against the vertices at each try, and into how many spans each is cut for it. */
const PINNINGS = [
  { weight: 30, steps: 1 },
  { weight: 30, steps: 2 },
  { weight: 1, steps: 2 },
];
/** A surface this near to its edges, as a fraction of the tolerance, needs no more knots. */
const NEAR_ENOUGH = 0.1;
const MOST_PINNED_CONTROL_POINTS = 2500;

/** The surface fitted again so that it also passes through `pins`, as nearly as the tolerance of its vertices lets it. */
export function pinned(freeform: Freeform, pins: readonly Target[], tolerances: Tolerances): NurbsSurface {
  const { surface, vertices, between, lengths } = freeform;
  let nearest = { surface, gap: furthestOf(surface, pins) };
  for (const { weight, steps } of PINNINGS) {
    if (nearest.surface !== surface && (weight === 1 || nearest.gap <= NEAR_ENOUGH * tolerances.vertex)) break;
    const affordable = steps * steps * controlPointCount(surface) <= MOST_PINNED_CONTROL_POINTS ? steps : 1;
    const knots = both((way) => Float64Array.from(subdivide(breakpoints(surface[way]), affordable).slice(1, -1)));
    const weighted = pins.map((pin) => ({ ...pin, weight: weight * pin.weight }));
    const trial = plate(scatterOf([...vertices.values(), ...between, ...weighted], lengths), knots).surface;
    const gap = furthestOf(trial, pins);
    if (gap < nearest.gap && holds({ ...freeform, surface: trial }, tolerances)) nearest = { surface: trial, gap };
  }
  return nearest.surface;
}
