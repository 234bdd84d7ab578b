import { clamp, type Interval } from '../../math/interval.js';
import type { Vec3 } from '../../math/vector.js';
import type { Body, Coedge, Face, Loop } from '../../model/model.js';
import { mapCoedges } from '../../model/rebuild.js';
import { reverseLoop } from '../../model/topology.js';
import { facesOf } from '../../model/walk.js';
import type { Direction } from '../../nurbs/nurbs.js';
import type { Segment } from '../../shapes/curve.js';
import { isAngularAlong, type Region, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { SEAM_OVERSHOOT, type SurfaceTopology, topologyOf, unrollSurface } from '../pcurves/surface-topology.js';
import { onItsBranch } from './branch.js';
import { EdgeSplits } from './edge-splits.js';
import { enclose } from './enclose.js';
import { withBorder } from './rectangular-face.js';
import { traceLoop } from './trace-loop.js';
import { boxOfPcurves, reverseUvLoop, shiftCoedge, type UvCoedge, type UvLoop } from './uv-loop.js';

// Files give loops that close on the surface. Integrating, meshing and writing trimmed surfaces need loops that close
// in the (u, v) plane, and `closeUvLoops` makes them:
// 1. Each loop is traced in (u, v), with collapsed edges along poles (trace-loop.ts).
// 2. The loops are sorted into an outer one and holes (enclose.ts).
// 3. A face that goes round its surface is opened along a seam (seam.ts, seam-line.ts).
// trimmed-face.ts makes faces of the loose boundary curves that some formats give.

export interface UvFaceCoedge extends Coedge {
  /** With the edge's own range and parameters. */
  readonly pcurve: Segment;
}

export interface UvFaceLoop extends Loop {
  readonly coedges: readonly UvFaceCoedge[];
}

/** A face whose loops are closed in its surface's (u, v) plane, with a p-curve on every coedge. */
export interface UvFace extends Face {
  /** The outer loop first. It runs anticlockwise in (u, v) if the face has the surface's sense. */
  readonly loops: readonly UvFaceLoop[];
  /** The box of the p-curves, at samples. */
  readonly region: Region;
  /** How far the edges stray from the surface, at samples. */
  readonly gap: number;
  /** False if the loops bound no region of the surface. They are then left as traced, and may not close in the plane. */
  readonly sound: boolean;
}

/**
 * The same faces in the same order, each with loops that close in (u, v). What exporters leave out is added: pcurves
 * within `tolerance`, seams, and collapsed edges at poles. An edge that a seam meets is split for all of the faces
 * given. A closed spline comes back with its seam moved if a face runs across it. No point of any surface moves.
 */
export function closeUvLoops(faces: readonly Face[], tolerance: number): UvFace[] {
  return closeSomeUvLoops(faces, tolerance, () => true) as UvFace[];
}

/** `closeUvLoops` for the faces that are `wanted`. The others only get the pieces of any edge that was split. */
export function closeSomeUvLoops(
  faces: readonly Face[],
  tolerance: number,
  wanted: (face: Face) => boolean,
): (Face | UvFace)[] {
  const splits = new EdgeSplits();
  const tracedFaces = faces.map((face) => wanted(face) && traceFace(onItsBranch(face), tolerance, splits));
  return tracedFaces.map((traced, index) => {
    if (!traced) return mapCoedges(faces[index], (coedge) => splits.coedges(coedge));
    const { face, uvLoops, surface, region, gap, sound } = traced;
    const loops = uvLoops.map((uvLoop, i) => ({
      coedges: (face.sameSense ? uvLoop : reverseUvLoop(uvLoop)).flatMap((coedge) => coedgesOf(coedge, splits)),
      outer: i === 0,
    }));
    // A spread that adds keys would give each face a hidden class of its own.
    return Object.assign({}, face, { surface, loops, region, gap, sound });
  });
}

const uvFacesOfBody = new WeakMap<Body, { readonly tolerance: number; readonly faces: readonly UvFace[] }>();

/** `closeUvLoops` of the body's faces, cached while the body lives: measuring, meshing and comparing all need it. */
export function withClosedUvLoops(body: Body, tolerance: number): readonly UvFace[] {
  const known = uvFacesOfBody.get(body);
  if (known && known.tolerance <= tolerance) return known.faces;
  const faces = closeUvLoops(facesOf(body), tolerance);
  uvFacesOfBody.set(body, { tolerance, faces });
  return faces;
}

function coedgesOf({ edge, forward, curve, range }: UvCoedge, splits: EdgeSplits): UvFaceCoedge[] {
  const coedges = splits
    .pieces(edge, range)
    .map((piece) => ({ edge: piece, forward, pcurve: { curve, range: piece.range } }));
  return forward ? coedges : coedges.reverse();
}

/** A face in (u, v) before its edges are split, which must wait until all faces have asked for their splits. */
interface TracedFace extends Pick<UvFace, 'surface' | 'region' | 'gap' | 'sound'> {
  readonly face: Face;
  readonly uvLoops: readonly UvLoop[];
}

function traceFace(face: Face, tolerance: number, splits: EdgeSplits): TracedFace {
  const topology = topologyOf(face.surface);
  const context = { topology, tolerance, splits };
  const loops = withBorder(face, tolerance).loops.map((loop) => (face.sameSense ? loop : reverseLoop(loop)));
  const traces = loops.map((loop) => traceLoop(loop.coedges, context));
  const traced = traces.map(({ uvLoop }) => uvLoop).filter((uvLoop) => uvLoop.length > 0);
  const points = loops.flatMap(({ coedges }, i) =>
    traces[i].uvLoop.length > 0 ? [] : coedges.map(({ edge }) => edge.start),
  );
  const enclosed = enclose(traced, points, context);
  const gap = traces.reduce((widest, trace) => Math.max(widest, trace.gap), 0);
  const { uvLoops, surface, region } = intoDomain(enclosed ?? traced, topology);
  return { face, uvLoops, surface, region, gap, sound: enclosed !== undefined };
}

/** Shifts the loops by whole periods into the surface's domain, and moves a closed spline's seam out of them. */
function intoDomain(
  uvLoops: readonly UvLoop[],
  topology: SurfaceTopology,
): { uvLoops: UvLoop[]; surface: Surface; region: Region } {
  if (uvLoops.length === 0) return { uvLoops: [], surface: topology.surface, region: { u: [0, 0], v: [0, 0] } };
  const { min, max } = boxOfPcurves(uvLoops.flat());
  const shiftAlong = (direction: Direction, lowest: number): number => {
    const period = topology.period[direction];
    return period && -period * Math.floor((lowest - topology.domain[direction][0]) / period + SEAM_OVERSHOOT);
  };
  const shift: Vec3 = [shiftAlong('u', min[0]), shiftAlong('v', min[1]), 0];
  const covered: Region = { u: [min[0] + shift[0], max[0] + shift[0]], v: [min[1] + shift[1], max[1] + shift[1]] };
  const surface = unrollSurface(topology, covered);
  const within = (direction: Direction): Interval => {
    const [[low, high], limits] = [covered[direction], surfaceDomain(surface)[direction]];
    return isAngularAlong(surface, direction) ? [low, high] : [clamp(low, limits), clamp(high, limits)];
  };
  return {
    uvLoops: uvLoops.map((uvLoop) => uvLoop.map((coedge) => shiftCoedge(coedge, shift))),
    surface,
    region: { u: within('u'), v: within('v') },
  };
}
