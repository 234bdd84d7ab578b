import { along, width } from '../../math/interval.js';
import { encloses, signedArea } from '../../math/polygon.js';
import { findRoot } from '../../math/roots.js';
import { distance } from '../../math/vector.js';
import type { Edge, Face, Vertex } from '../../model/model.js';
import { endOf, isCollapsed, startOf } from '../../model/topology.js';
import { trim } from '../../nurbs/exact-edits.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { curvePoint, pointAlong } from '../../shapes/curve.js';
import { profileAlong, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { AXIS, pointOn, topologyOf, uvOf } from '../pcurves/surface-topology.js';
import { EdgeSplits } from './edge-splits.js';
import { isoCoedge } from './seam.js';
import { handedness, type TraceContext } from './trace-loop.js';
import type { UvFace } from './uv-face.js';
import { polygonOf, polygonParameters, reverseUvLoop, type UvCoedge, type UvLoop, uvEnd, uvStart } from './uv-loop.js';

/** The line of a spline's parameters on which `fixed` has `value`. */
export interface Cut {
  readonly fixed: Direction;
  readonly value: number;
}

/**
 * Splits each face along its cut, if it has one. Each new face gets only the part of the surface that it needs. The
 * edges that a cut meets are split for all of the faces given. Nothing moves.
 */
export function splitFaces(faces: readonly UvFace[], cuts: readonly (Cut | undefined)[], tolerance: number): Face[][] {
  const splits = new EdgeSplits();
  const contexts = faces.map(({ surface }): TraceContext => ({ topology: topologyOf(surface), tolerance, splits }));
  for (const [i, face] of faces.entries()) {
    const cut = cuts[i];
    if (cut) for (const coedge of uvLoopsOf(face).flat()) splitAtCut(coedge, cut, contexts[i]);
  }
  return faces.map((face, i) => {
    const cut = cuts[i];
    const uvLoops = uvLoopsOf(face).map((uvLoop) => uvLoop.flatMap((coedge) => piecesOf(coedge, splits)));
    return cut ? divide(face, uvLoops, cut, contexts[i]) : [withUvLoops(face, face.surface, uvLoops)];
  });
}

/** The face's loops, running anticlockwise round it in (u, v). */
export function uvLoopsOf({ loops, sameSense }: UvFace): UvLoop[] {
  const uvLoops = loops.map(({ coedges }) =>
    coedges.map(({ edge, forward, pcurve }): UvCoedge => ({ ...pcurve, edge, forward })),
  );
  return sameSense ? uvLoops : uvLoops.map(reverseUvLoop);
}

export function piecesOf(coedge: UvCoedge, splits: EdgeSplits): UvCoedge[] {
  const pieces = splits.pieces(coedge.edge).map((edge) => ({ ...coedge, edge, range: edge.range }));
  return coedge.forward ? pieces : pieces.reverse();
}

export function withUvLoops(face: Face, surface: Surface, uvLoops: readonly UvLoop[]): Face {
  const loops = uvLoops.map((uvLoop, i) => ({
    coedges: (face.sameSense ? uvLoop : reverseUvLoop(uvLoop)).map(({ edge, forward, curve, range }) => ({
      edge,
      forward,
      pcurve: { curve, range },
    })),
    outer: i === 0,
  }));
  return { ...face, surface, loops };
}

/** -1 below the cut, 1 above it, and 0 within the tolerance of it. */
function sideAt(coedge: UvCoedge, t: number, { fixed, value }: Cut, { topology, tolerance }: TraceContext): number {
  const at = curvePoint(coedge.curve, t);
  const offset = at[AXIS[fixed]] - value;
  const near = Math.abs(offset) < NEAR_CUT * width(topology.domain[fixed]) && !isCollapsed(coedge.edge);
  const onCut =
    near &&
    distance(pointOn(topology, at), pointOn(topology, uvOf(fixed, value, at[AXIS[across(fixed)]]))) <= tolerance;
  return onCut ? 0 : Math.sign(offset);
}

/**
 * Next to a pole, very different parameters are close in space. Points on the cut must also be within this fraction of
 * the domain of it.
 */
const NEAR_CUT = 1e-3;

function splitAtCut(coedge: UvCoedge, cut: Cut, context: TraceContext): void {
  const offset = (t: number): number => curvePoint(coedge.curve, t)[AXIS[cut.fixed]] - cut.value;
  const clear = polygonParameters(coedge).filter((t) => sideAt(coedge, t, cut, context) !== 0);
  for (let i = 1; i < clear.length; i++) {
    if (offset(clear[i - 1]) * offset(clear[i]) > 0) continue;
    context.splits.cut(coedge.edge, findRoot(offset, [clear[i - 1], clear[i]]), context.tolerance);
  }
}

function divide(face: Face, uvLoops: readonly UvLoop[], cut: Cut, context: TraceContext): Face[] {
  const { fixed, value } = cut;
  const rise = AXIS[across(fixed)];
  // A coedge along the cut bounds the side that is on its left.
  const sideOf = (coedge: UvCoedge): number =>
    [1 / 2, 1 / 4, 3 / 4]
      .map((fraction) => sideAt(coedge, along(coedge.range, fraction), cut, context))
      .find(Boolean) ?? -handedness(fixed) * Math.sign(uvEnd(coedge)[rise] - uvStart(coedge)[rise]);
  const links: UvCoedge[] = [];
  const link = (from: UvCoedge, to: UvCoedge): UvCoedge[] => {
    const ends: [number, Vertex][] = [
      [uvEnd(from)[rise], endOf(from)],
      [uvStart(to)[rise], startOf(to)],
    ];
    const forward = ends[0][0] < ends[1][0];
    const [[low, start], [high, end]] = forward ? ends : ends.reverse();
    const middle = (edge: Edge): number => distance(pointAlong(edge, 1 / 2), start.point);
    const made = low < high ? isoCoedge(fixed, value, [low, high], start, end, context) : undefined;
    if (!made || (start === end && middle(made.edge) <= context.tolerance)) return [];
    const twin = links.find(
      ({ edge, range }) => edge.start === start && edge.end === end && range[0] < high && low < range[1],
    );
    if (!twin) links.push(made);
    return [{ ...(twin ?? made), forward }];
  };
  return [-1, 1].flatMap((side) => {
    const loops = closeRuns(
      uvLoops,
      (coedge) => sideOf(coedge) === side,
      (at) => -side * handedness(fixed) * at[rise],
      link,
    );
    const [low, high] = surfaceDomain(face.surface)[fixed];
    const surface = trimSurface(face.surface, fixed, side < 0 ? [low, value] : [value, high]);
    return groupLoops(loops).map((group) => withUvLoops(face, surface, group));
  });
}

/**
 * The loops of one side of the cut. Each run of coedges on that side is linked, along the cut, to the run that starts
 * next in the direction of `progress`.
 */
function closeRuns(
  uvLoops: readonly UvLoop[],
  belongs: (coedge: UvCoedge) => boolean,
  progress: (uv: readonly number[]) => number,
  link: (from: UvCoedge, to: UvCoedge) => UvCoedge[],
): UvLoop[] {
  const loops: UvLoop[] = [];
  const runs: UvCoedge[][] = [];
  for (const uvLoop of uvLoops) {
    const own = uvLoop.map(belongs);
    if (own.every(Boolean)) loops.push(uvLoop);
    for (const start of uvLoop.keys()) {
      if (!own[start] || own.at(start - 1)) continue;
      const run: UvCoedge[] = [];
      for (let i = start; own[i % uvLoop.length]; i++) run.push(uvLoop[i % uvLoop.length]);
      runs.push(run);
    }
  }
  // Along the cut, ends and starts take turns, so the nth end leads to the nth start.
  const byStart = runs.toSorted((a, b) => progress(uvStart(a[0])) - progress(uvStart(b[0])));
  const byEnd = runs.toSorted((a, b) => progress(uvEnd(a[a.length - 1])) - progress(uvEnd(b[b.length - 1])));
  const left = new Set(runs);
  for (const first of left) {
    const loop: UvCoedge[] = [];
    for (let run = first; left.delete(run); run = byStart[byEnd.indexOf(run)]) {
      loop.push(...run, ...link(run[run.length - 1], byStart[byEnd.indexOf(run)][0]));
    }
    loops.push(loop);
  }
  return loops;
}

/** Each anticlockwise loop with the clockwise ones inside it. */
export function groupLoops(loops: readonly UvLoop[]): UvLoop[][] {
  const polygons = loops.map((uvLoop) => ({ uvLoop, polygon: polygonOf(uvLoop) }));
  const outers = polygons.filter(({ polygon }) => signedArea(polygon) > 0);
  const holes = polygons.filter((loop) => !outers.includes(loop));
  const smallestFirst = outers.toSorted((a, b) => signedArea(a.polygon) - signedArea(b.polygon));
  // A hole is not in the loop that fills it, which has the same edges.
  const hostOf = ({ uvLoop: [first], polygon: [corner] }: (typeof holes)[0]): unknown =>
    smallestFirst.find(
      ({ uvLoop, polygon }) => uvLoop.every(({ edge }) => edge !== first.edge) && encloses(polygon, corner),
    ) ?? outers[0];
  return outers.map((outer) => [outer, ...holes.filter((hole) => hostOf(hole) === outer)].map(({ uvLoop }) => uvLoop));
}

/** The surface with the spline that it has along `direction` cut down to `range`. */
function trimSurface(surface: Surface, direction: Direction, range: readonly [number, number]): Surface {
  if (surface.kind === 'nurbs') return trim(surface, range, direction);
  const profile = profileAlong(surface, direction);
  return 'profile' in surface && profile?.kind === 'nurbs' ? { ...surface, profile: trim(profile, range) } : surface;
}
