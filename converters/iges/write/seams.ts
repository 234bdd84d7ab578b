import { DIRECTIONS, type SurfaceTopology, topologyOf } from '../../../src/brep/pcurves/surface-topology.js';
import { along, nearest, TURN } from '../../../src/math/interval.js';
import { signedArea } from '../../../src/math/polygon.js';
import { distance, type Vec3 } from '../../../src/math/vector.js';
import type { Coedge, Face } from '../../../src/model/model.js';
import { startOf } from '../../../src/model/topology.js';
import { nurbsSurfacePoint } from '../../../src/nurbs/evaluate.js';
import { type NurbsSurface, sizeOf } from '../../../src/nurbs/nurbs.js';
import { curvePoint, pointAlong, sampleParameters } from '../../../src/shapes/curve.js';
import { descendSurface, footAt, type SurfaceFoot } from '../../../src/shapes/descend-surface.js';
import { projectToSurface } from '../../../src/shapes/project-surface.js';
import { isAngularAlong, type Surface, surfaceDomain } from '../../../src/shapes/surface.js';
import { isWrittenWhole } from './surfaces.js';

// Tracing a face's loops in (u, v) takes as long as writing it. These tests spare most faces that.

/** Whether the face may lack a seam or an outer loop, or its surface needs bounds. */
export function needsUvLoops(face: Face, accuracy: number): boolean {
  const { surface, loops } = face;
  if (surface.kind === 'plane') return false;
  if (loops.length === 0 || !isWrittenWhole(surface)) return true;
  if (surface.kind === 'nurbs' && isPlainlyOpen(surface)) return false;
  const topology = topologyOf(surface);
  if (!topology.period.u && !topology.period.v) return false;
  if (loops.length > 1) return true;
  const [{ coedges }] = loops;
  if (coedges.length === 0) return true;
  if (surface.kind === 'nurbs') return !keepsWithinBorders(coedges, face.sameSense, topology);
  // A single loop on a cylinder or a torus cannot go round it.
  return topology.poles.length > 0 && !boundsDisc(coedges, face.sameSense, topology, accuracy);
}

/** On a closed surface, OpenCascade would give two faces the same side of the seam for an edge that they share. */
export function isShareable(surface: Surface): boolean {
  if (!isWrittenWhole(surface)) return false;
  if (surface.kind === 'plane' || (surface.kind === 'nurbs' && isPlainlyOpen(surface))) return true;
  if (isAngularAlong(surface, 'u')) return false;
  const { period } = topologyOf(surface);
  return !period.u && !period.v;
}

/** The borders of a closed spline are far nearer to each other than this fraction of its control net's size. */
const PLAINLY_APART = 1e-3;

/** Whether the spline's first corner is apart from the next one each way, which is cheaper to tell than its topology. */
function isPlainlyOpen(surface: NurbsSurface): boolean {
  const { u, v } = surfaceDomain(surface);
  const [corner, apart] = [nurbsSurfacePoint(surface, u[0], v[0]), PLAINLY_APART * sizeOf(surface)];
  return (
    distance(corner, nurbsSurfacePoint(surface, u[1], v[0])) > apart &&
    distance(corner, nurbsSurfacePoint(surface, u[0], v[1])) > apart
  );
}

/** A point is on a spline's border if it is within this fraction of the parameters of it. */
const ON_BORDER = 1e-4;
/** Where along each edge a loop is tried. One that ends where it starts may go all the way round. */
const FRACTIONS = { open: [0, 0.5], closed: [0.05, 0.35, 0.65, 0.95] };

/** A longer step than this fraction of the period may have gone the other way round, over the border. */
const LONGEST_STEP = 0.45;

/** Whether the loop goes anticlockwise round the face, and nowhere crosses the border at which its spline closes. */
function keepsWithinBorders(coedges: readonly Coedge[], sameSense: boolean, topology: SurfaceTopology): boolean {
  const { domain, period } = topology;
  const closed = DIRECTIONS.filter((direction) => period[direction]);
  // A point of that border has both its parameters, so it tells nothing.
  const isOnBorder = (foot: SurfaceFoot): boolean =>
    closed.some((way) => domain[way].some((end) => Math.abs(foot[way] - end) <= ON_BORDER * period[way]));
  const points = coedges.flatMap(({ edge, forward }) =>
    FRACTIONS[edge.start === edge.end ? 'closed' : 'open'].map((fraction) =>
      pointAlong(edge, forward ? fraction : 1 - fraction),
    ),
  );
  const feet = feetAlong(points, topology).filter((foot) => !isOnBorder(foot));
  const jumps = (foot: SurfaceFoot, i: number): boolean =>
    closed.some((way) => Math.abs(foot[way] - feet[(i + 1) % feet.length][way]) > LONGEST_STEP * period[way]);
  if (feet.length < 3 || feet.some(jumps)) return false;
  return signedArea(feet.map(({ u, v }): Vec3 => [u, v, 0])) * (sameSense ? 1 : -1) > 0;
}

/** A descent has arrived if it is this fraction of the way from the last point short of its goal. */
const ARRIVED = 1e-3;

/** Each foot is sought downhill from the last, and over all of the surface only if that fails. */
function feetAlong(points: readonly Vec3[], { surface, domain }: SurfaceTopology): SurfaceFoot[] {
  let foot = footAt(surface, points[0], along(domain.u, 1 / 2), along(domain.v, 1 / 2));
  return points.map((point) => {
    const near = ARRIVED * distance(foot.point, point);
    foot = descendSurface(surface, point, foot.u, foot.v, domain, near);
    if (foot.distance > near) foot = projectToSurface(surface, point);
    return foot;
  });
}

/** Samples of an edge are far closer than this round the axis, unless it passes a pole. */
const WIDEST_STEP = TURN / 6;

/** Whether the loop of a cone or a sphere goes anticlockwise round the face, with no pole inside it or on an edge. */
function boundsDisc(
  coedges: readonly Coedge[],
  sameSense: boolean,
  topology: SurfaceTopology,
  accuracy: number,
): boolean {
  const isPole = (point: Vec3): boolean => topology.poles.some((pole) => distance(pole.point, point) <= accuracy);
  const atPoles = [...coedges.keys()].filter((i) => isPole(startOf(coedges[i]).point));
  if (atPoles.length > 1) return false;
  // From a vertex at a pole, the polygon is open in (u, v), and closes along that pole.
  const [first = 0] = atPoles;
  const feet = [...coedges.slice(first), ...coedges.slice(0, first)].flatMap(({ edge, forward }) => {
    const sites = sampleParameters(edge, 1, 2);
    return (forward ? sites : sites.reverse()).map((t) =>
      projectToSurface(topology.surface, curvePoint(edge.curve, t)),
    );
  });
  const polygon: Vec3[] = [];
  for (const [i, { u, v }] of feet.entries()) {
    const isEnd = atPoles.length > 0 && (i === 0 || i === feet.length - 1);
    const angle = isEnd ? feet[i === 0 ? 1 : i - 1].u : u;
    const last = polygon.at(-1)?.[0] ?? angle;
    polygon.push([nearest(angle, last, TURN), v, 0]);
    if (Math.abs(polygon[i][0] - last) > WIDEST_STEP) return false;
  }
  const sweep = Math.abs(polygon[polygon.length - 1][0] - polygon[0][0]);
  return sweep < (atPoles.length > 0 ? TURN - WIDEST_STEP : WIDEST_STEP) && signedArea(polygon) > 0 === sameSense;
}
