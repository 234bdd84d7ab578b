import { clamp, type Interval } from '../../math/interval.js';
import type { Vec3 } from '../../math/vector.js';
import type { Body, Coedge, Face, Loop } from '../../model/model.js';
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
import { boxOfLegs, reversePath, shiftLeg, type UvCoedge, type UvLoop } from './uv-loop.js';

export interface UvFaceCoedge extends Coedge {
  /** With the edge's own range and parameters. */
  readonly pcurve: Segment;
}

export interface UvFaceLoop extends Loop {
  readonly coedges: readonly UvFaceCoedge[];
}

/** A face that is a plain region of its surface's parameter plane. */
export interface UvFace extends Face {
  /** The outer loop first. It runs anticlockwise in (u, v) if the face has the surface's sense. */
  readonly loops: readonly UvFaceLoop[];
  /** The box of the pcurves, at samples. */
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
  const splits = new EdgeSplits();
  const plans = faces.map((face) => planFace(onItsBranch(face), tolerance, splits));
  return plans.map(({ face, paths, surface, region, gap, sound }): UvFace => {
    const loops = paths.map((path, i) => ({
      coedges: (face.sameSense ? path : reversePath(path)).flatMap((leg) => coedgesOf(leg, splits)),
      outer: i === 0,
    }));
    // A spread that adds keys would give each face a hidden class of its own.
    return Object.assign({}, face, { surface, loops, region, gap, sound });
  });
}

const charts = new WeakMap<Body, { readonly tolerance: number; readonly faces: readonly UvFace[] }>();

/** The body's charted faces, remembered while the body lives: measuring, meshing and comparing all start from them. */
export function withClosedUvLoops(body: Body, tolerance: number): readonly UvFace[] {
  const known = charts.get(body);
  if (known && known.tolerance <= tolerance) return known.faces;
  const faces = closeUvLoops(facesOf(body), tolerance);
  charts.set(body, { tolerance, faces });
  return faces;
}

function coedgesOf({ edge, forward, curve, range }: UvCoedge, splits: EdgeSplits): UvFaceCoedge[] {
  const coedges = splits
    .pieces(edge, range)
    .map((piece) => ({ edge: piece, forward, pcurve: { curve, range: piece.range } }));
  return forward ? coedges : coedges.reverse();
}

/** A face's chart before its edges are cut, which must wait for all of the faces. */
interface Plan extends Pick<UvFace, 'surface' | 'region' | 'gap' | 'sound'> {
  readonly face: Face;
  readonly paths: readonly UvLoop[];
}

function planFace(face: Face, tolerance: number, splits: EdgeSplits): Plan {
  const layout = topologyOf(face.surface);
  const charting = { layout, tolerance, splits };
  const loops = withBorder(face, tolerance).loops.map((loop) => (face.sameSense ? loop : reverseLoop(loop)));
  const traces = loops.map((loop) => traceLoop(loop.coedges, charting));
  const traced = traces.map(({ path }) => path).filter((path) => path.length > 0);
  const points = loops.flatMap(({ coedges }, i) =>
    traces[i].path.length > 0 ? [] : coedges.map(({ edge }) => edge.start),
  );
  const enclosed = enclose(traced, points, charting);
  const gap = traces.reduce((widest, trace) => Math.max(widest, trace.gap), 0);
  const { paths, surface, region } = intoDomain(enclosed ?? traced, layout);
  return { face, paths, surface, region, gap, sound: enclosed !== undefined };
}

/** Moves the paths by whole periods to start within the surface's domain, and lets the surface cover them. */
function intoDomain(
  paths: readonly UvLoop[],
  layout: SurfaceTopology,
): { paths: UvLoop[]; surface: Surface; region: Region } {
  if (paths.length === 0) return { paths: [], surface: layout.surface, region: { u: [0, 0], v: [0, 0] } };
  const { min, max } = boxOfLegs(paths.flat());
  const shiftAlong = (direction: Direction, lowest: number): number => {
    const period = layout.period[direction];
    return period && -period * Math.floor((lowest - layout.domain[direction][0]) / period + SEAM_OVERSHOOT);
  };
  const shift: Vec3 = [shiftAlong('u', min[0]), shiftAlong('v', min[1]), 0];
  const covered: Region = { u: [min[0] + shift[0], max[0] + shift[0]], v: [min[1] + shift[1], max[1] + shift[1]] };
  const surface = unrollSurface(layout, covered);
  const within = (direction: Direction): Interval => {
    const [[low, high], limits] = [covered[direction], surfaceDomain(surface)[direction]];
    return isAngularAlong(surface, direction) ? [low, high] : [clamp(low, limits), clamp(high, limits)];
  };
  return {
    paths: paths.map((path) => path.map((leg) => shiftLeg(leg, shift))),
    surface,
    region: { u: within('u'), v: within('v') },
  };
}
