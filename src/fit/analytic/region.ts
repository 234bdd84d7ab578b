import { directionIn, frame, pointIn, toLocal } from '../../math/frame.js';
import { evenSelection, pickRows } from '../../math/indices.js';
import { DEGREE, type Interval, TURN, wrap } from '../../math/interval.js';
import { centroid, principalFrame } from '../../math/principal-axes.js';
import { differences, indexOfLargest, largest, smallest } from '../../math/series.js';
import { angleBetween, dot, negate, pointAt, subtract, unpackPoints } from '../../math/vector.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { isAngularAlong, type Region, type Sphere, surfaceDomain } from '../../shapes/surface.js';
import { squaredUp } from '../scatter/project-scatter.js';
import { type Both, both } from '../surface/grid.js';
import type { Analytic } from './refine.js';

/** The part of a surface that some points cover. */
export interface Covered {
  /** The same surface, turned about itself so that its seam and poles keep clear of the points if they can. */
  readonly surface: Analytic;
  readonly region: Region;
  readonly closed: Both<boolean>;
  /** Of each point's foot, within the region. */
  readonly parameters: Both<Float64Array>;
}

/** The frame is turned to suit this many of the points. */
const FRAME_SAMPLES = 2000;

/** The least rectangle of parameters round the feet of the points. An angle that they go all round is a full turn. */
export function coveredRegion(given: Analytic, points: Float64Array): Covered {
  const surface = turned(given, pickRows(points, evenSelection(points.length / 3, FRAME_SAMPLES), 3));
  const feet = feetOf(surface, points);
  const arcs = both((way) => (isAngularAlong(surface, way) ? arcOf(feet[way]) : undefined));
  const closed = both((way) => arcs[way]?.[1] === TURN && arcs[way]?.[0] === 0);
  const parameters = both((way) => feet[way].map((t) => (arcs[way] ? wrap(t, arcs[way][0], TURN) : t)));
  const { u, v } = both((way): Interval => arcs[way] ?? [smallest(feet[way]), largest(feet[way])]);
  const region = { u, v: closed.u && !arcs.v ? outToPoles(v, surfaceDomain(surface).v, feet.v.length) : v };
  return { surface, region, closed, parameters };
}

function feetOf(surface: Analytic, points: Float64Array): Both<Float64Array> {
  const feet = both(() => new Float64Array(points.length / 3));
  for (let i = 0; i < feet.u.length; i++)
    ({ u: feet.u[i], v: feet.v[i] } = projectToSurface(surface, pointAt(points, i)));
  return feet;
}

/** A gap this many times as wide as the next widest is where the points end, and not just between two of them. */
const OPENING = 2.5;
/** So is any gap wider than this. */
const WIDEST_GAP = 100 * DEGREE;

/** The shortest arc that holds the angles, or the full turn. */
function arcOf(angles: Float64Array): Interval {
  const sorted = angles.toSorted();
  const gaps = differences(Float64Array.from([...sorted, sorted[0] + TURN]));
  const widest = indexOfLargest(gaps);
  if (gaps[widest] < Math.min(WIDEST_GAP, OPENING * largest(gaps.with(widest, 0)))) return [0, TURN];
  const start = sorted[(widest + 1) % sorted.length];
  return [start, start + TURN - gaps[widest]];
}

/** A hole round a pole is only the spacing of the points if it is within this many of their mean spacings. */
const POLE_SPACINGS = 2;

function outToPoles([low, high]: Interval, poles: Interval, count: number): Interval {
  const reach = (POLE_SPACINGS * (high - low)) / Math.sqrt(count);
  return [low - poles[0] < reach ? poles[0] : low, poles[1] - high < reach ? poles[1] : high];
}

function turned(surface: Analytic, sample: Float64Array): Analytic {
  if (surface.kind === 'plane') {
    const upward = surface.frame.z[2] < 0 ? negate(surface.frame.z) : surface.frame.z;
    return { ...surface, frame: squaredUp(sample, frame(surface.frame.origin, upward)) };
  }
  if (surface.kind === 'sphere') return turnedSphere(surface, sample);
  const { origin, z } = surface.frame;
  const [start, end] = arcOf(feetOf(surface, sample).u);
  const seam = (start + end) / 2 + Math.PI;
  const turn = frame(origin, z, directionIn(surface.frame, Math.cos(seam), Math.sin(seam)));
  if (surface.kind !== 'cylinder') return { ...surface, frame: turn };
  const lowest = smallest(unpackPoints(sample).map((point) => toLocal(turn, point)[2]));
  return { ...surface, frame: { ...turn, origin: pointIn(turn, 0, 0, lowest) } };
}

/** Points within this angle of their middle fit between the poles. */
const SMALL_CAP = 60 * DEGREE;

/** A small patch lies across the equator. A cap or a band goes round the axis. */
function turnedSphere(sphere: Sphere, sample: Float64Array): Sphere {
  const { origin } = sphere.frame;
  const points = unpackPoints(sample);
  const [middle, axes] = [subtract(centroid(points), origin), principalFrame(points)];
  const isSmall = points.every((point) => angleBetween(subtract(point, origin), middle) < SMALL_CAP);
  if (!isSmall) return { ...sphere, frame: frame(origin, dot(axes.z, middle) < 0 ? negate(axes.z) : axes.z) };
  const facing = squaredUp(sample, frame(origin, middle));
  return { ...sphere, frame: frame(origin, facing.y, negate(facing.z)) };
}
