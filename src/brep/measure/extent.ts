import { type Box, boxOf } from '../../math/box.js';
import { clamp, type Interval, subdivide } from '../../math/interval.js';
import { encloses } from '../../math/polygon.js';
import { type Transform, transformCoordinates } from '../../math/transform.js';
import { add, dot, negate, type Vec3 } from '../../math/vector.js';
import type { Body } from '../../model/model.js';
import { edgesOf } from '../../model/walk.js';
import type { Direction } from '../../nurbs/nurbs.js';
import { curvePoint, type Segment, sampleParameters } from '../../shapes/curve.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { samplesAlong, surfaceBreaks } from '../../shapes/surface.js';
import type { UvFace } from '../trimming/uv-face.js';
import { polygonOf } from '../trimming/uv-loop.js';

/** The box of a body under any placement. */
export type Extent = (placement: Transform) => Box;

/** An edge or the inside of a face: its samples, and a function to evaluate it between them. */
interface SampledShape {
  readonly samples: readonly { readonly at: Vec3; readonly point: Vec3 }[];
  /** The spacing of the samples in each parameter. */
  readonly step: Vec3;
  readonly pointAt: (at: Vec3) => Vec3 | undefined;
}

/**
 * Samples 15° apart miss an extreme by under 1% of a radius, so a shape whose samples fall short by more than this
 * fraction of the body's width cannot hold it.
 */
const CONTENDER = 0.02;
/** Near an extreme the error is the square of the step, so this many halvings leave about 1e-10. */
const HALVINGS = 14;
const MAX_GRID_STEPS = 40;

export function extentOf(body: Body, faces: readonly UvFace[]): Extent {
  if ('positions' in body) return (placement) => boxOf(transformCoordinates(placement, body.positions));
  // Planes and ruled analytic surfaces are straight one way, so they reach furthest on an edge.
  const curved = faces.filter(({ surface }) => !['plane', 'cylinder', 'extrusion'].includes(surface.kind));
  const shapes = [...edgesOf(body).map(sampleEdge), ...curved.map(sampleFace)].filter(
    ({ samples }) => samples.length > 0,
  );
  return ({ origin, x, y, z }) => {
    const [alongX, alongY, alongZ] = [0, 1, 2].map((axis) => rangeAlong(shapes, [x[axis], y[axis], z[axis]]));
    const corner = (end: number): Vec3 => add(origin, [alongX[end], alongY[end], alongZ[end]]);
    return { min: corner(0), max: corner(1) };
  };
}

function rangeAlong(shapes: readonly SampledShape[], direction: Vec3): Interval {
  const [lows, highs] = [negate(direction), direction].map((way) =>
    shapes.map((shape) => {
      const best = shape.samples.reduce((a, b) => (dot(b.point, way) > dot(a.point, way) ? b : a));
      return { shape, way, at: best.at, reach: dot(best.point, way) };
    }),
  );
  const furthest = (reaches: readonly number[]): number => reaches.reduce((a, b) => Math.max(a, b), -Infinity);
  const [low, high] = [lows, highs].map((all) => furthest(all.map(({ reach }) => reach)));
  const polished = (all: typeof lows, sampled: number): number =>
    furthest(
      all
        .filter(({ reach }) => reach >= sampled - CONTENDER * (low + high))
        .map((each) => climb(each.shape, each.way, each.at, each.reach)),
    );
  return [-polished(lows, low), polished(highs, high)];
}

/** Compass search for the furthest point along `direction`. */
function climb({ step, pointAt }: SampledShape, direction: Vec3, start: Vec3, reach: number): number {
  const moves = (
    [
      [step[0], 0],
      [-step[0], 0],
      [0, step[1]],
      [0, -step[1]],
    ] as const
  ).filter(([du, dv]) => du || dv);
  let [at, best] = [start, reach];
  for (let size = 1; size > 2 ** -HALVINGS; size /= 2) {
    for (const [du, dv] of [...moves, ...moves]) {
      const next: Vec3 = [at[0] + size * du, at[1] + size * dv, 0];
      const point = pointAt(next);
      if (point && dot(point, direction) > best) [at, best] = [next, dot(point, direction)];
    }
  }
  return best;
}

function sampleEdge(edge: Segment): SampledShape {
  const straight = edge.curve.kind === 'line';
  const parameters = sampleParameters(edge, straight ? 1 : 2);
  const pointAt = ([t]: Vec3): Vec3 => curvePoint(edge.curve, clamp(t, edge.range));
  const samples = parameters.map((t) => ({ at: [t, 0, 0] as const, point: pointAt([t, 0, 0]) }));
  return { samples, step: [straight ? 0 : (edge.range[1] - edge.range[0]) / (parameters.length - 1), 0, 0], pointAt };
}

function sampleFace({ surface, region, loops }: UvFace): SampledShape {
  const polygons = loops.map(({ coedges }) =>
    polygonOf(coedges.map(({ pcurve, forward }) => ({ ...pcurve, forward }))),
  );
  const pointAt = (at: Vec3): Vec3 | undefined =>
    polygons.filter((polygon) => encloses(polygon, at)).length % 2 ? surfacePoint(surface, at[0], at[1]) : undefined;
  const middles = (direction: Direction): number[] => {
    const pieces = surfaceBreaks(surface, direction, region[direction]).length - 1;
    const steps = clamp(2 * pieces * samplesAlong(surface, direction), [8, MAX_GRID_STEPS]);
    return subdivide(region[direction], 2 * steps).filter((_, i) => i % 2);
  };
  const [us, vs] = [middles('u'), middles('v')];
  const samples = us.flatMap((u) =>
    vs.flatMap((v) => {
      const point = pointAt([u, v, 0]);
      return point ? [{ at: [u, v, 0] as const, point }] : [];
    }),
  );
  return { samples, step: [us[1] - us[0], vs[1] - vs[0], 0], pointAt };
}
