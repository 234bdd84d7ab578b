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
import { AXIS, place, pointOn, topologyOf } from '../pcurves/surface-topology.js';
import { EdgeSplits } from './edge-splits.js';
import { isoLeg } from './seam.js';
import { type Charting, handedness } from './trace-loop.js';
import type { UvFace } from './uv-face.js';
import { legEnd, legStart, outline, outlineParameters, reversePath, type UvCoedge, type UvLoop } from './uv-loop.js';

/** The line of a spline's parameters on which `fixed` has `value`. */
export interface Cut {
  readonly fixed: Direction;
  readonly value: number;
}

/**
 * Each face as the faces that its cut, if it has one, leaves of it, on the parts of its surface that they need. The edges
 * that a cut meets are split for all of the faces given. Nothing moves.
 */
export function splitFaces(faces: readonly UvFace[], cuts: readonly (Cut | undefined)[], tolerance: number): Face[][] {
  const splits = new EdgeSplits();
  const chartings = faces.map(({ surface }): Charting => ({ layout: topologyOf(surface), tolerance, splits }));
  for (const [i, face] of faces.entries()) {
    const cut = cuts[i];
    if (cut) for (const leg of pathsOf(face).flat()) cutLeg(leg, cut, chartings[i]);
  }
  return faces.map((face, i) => {
    const cut = cuts[i];
    const paths = pathsOf(face).map((path) => path.flatMap((leg) => piecesOf(leg, splits)));
    return cut ? divide(face, paths, cut, chartings[i]) : [withPaths(face, face.surface, paths)];
  });
}

function pathsOf({ loops, sameSense }: UvFace): UvLoop[] {
  const paths = loops.map(({ coedges }) =>
    coedges.map(({ edge, forward, pcurve }): UvCoedge => ({ ...pcurve, edge, forward })),
  );
  return sameSense ? paths : paths.map(reversePath);
}

function piecesOf(leg: UvCoedge, splits: EdgeSplits): UvCoedge[] {
  const pieces = splits.pieces(leg.edge).map((edge) => ({ ...leg, edge, range: edge.range }));
  return leg.forward ? pieces : pieces.reverse();
}

function withPaths(face: Face, surface: Surface, paths: readonly UvLoop[]): Face {
  const loops = paths.map((path, i) => ({
    coedges: (face.sameSense ? path : reversePath(path)).map(({ edge, forward, curve, range }) => ({
      edge,
      forward,
      pcurve: { curve, range },
    })),
    outer: i === 0,
  }));
  return { ...face, surface, loops };
}

/** -1 below the cut, 1 above it, and 0 within the tolerance of it. */
function sideAt(leg: UvCoedge, t: number, { fixed, value }: Cut, { layout, tolerance }: Charting): number {
  const at = curvePoint(leg.curve, t);
  const offset = at[AXIS[fixed]] - value;
  const near = Math.abs(offset) < NEAR_CUT * width(layout.domain[fixed]) && !isCollapsed(leg.edge);
  const onCut =
    near && distance(pointOn(layout, at), pointOn(layout, place(fixed, value, at[AXIS[across(fixed)]]))) <= tolerance;
  return onCut ? 0 : Math.sign(offset);
}

/** Next to a pole, points of very different parameters are close in space; this share of the domain tells them apart. */
const NEAR_CUT = 1e-3;

function cutLeg(leg: UvCoedge, cut: Cut, charting: Charting): void {
  const offset = (t: number): number => curvePoint(leg.curve, t)[AXIS[cut.fixed]] - cut.value;
  const clear = outlineParameters(leg).filter((t) => sideAt(leg, t, cut, charting) !== 0);
  for (let i = 1; i < clear.length; i++) {
    if (offset(clear[i - 1]) * offset(clear[i]) > 0) continue;
    charting.splits.cut(leg.edge, findRoot(offset, [clear[i - 1], clear[i]]), charting.tolerance);
  }
}

function divide(face: Face, paths: readonly UvLoop[], cut: Cut, charting: Charting): Face[] {
  const { fixed, value } = cut;
  const rise = AXIS[across(fixed)];
  // A leg along the cut bounds the side that is on its left.
  const sideOf = (leg: UvCoedge): number =>
    [1 / 2, 1 / 4, 3 / 4].map((share) => sideAt(leg, along(leg.range, share), cut, charting)).find(Boolean) ??
    -handedness(fixed) * Math.sign(legEnd(leg)[rise] - legStart(leg)[rise]);
  const links: UvCoedge[] = [];
  const link = (from: UvCoedge, to: UvCoedge): UvCoedge[] => {
    const ends: [number, Vertex][] = [
      [legEnd(from)[rise], endOf(from)],
      [legStart(to)[rise], startOf(to)],
    ];
    const forward = ends[0][0] < ends[1][0];
    const [[low, start], [high, end]] = forward ? ends : ends.reverse();
    const middle = (edge: Edge): number => distance(pointAlong(edge, 1 / 2), start.point);
    const made = low < high ? isoLeg(fixed, value, [low, high], start, end, charting) : undefined;
    if (!made || (start === end && middle(made.edge) <= charting.tolerance)) return [];
    const twin = links.find(
      ({ edge, range }) => edge.start === start && edge.end === end && range[0] < high && low < range[1],
    );
    if (!twin) links.push(made);
    return [{ ...(twin ?? made), forward }];
  };
  return [-1, 1].flatMap((side) => {
    const loops = closeRuns(
      paths,
      (leg) => sideOf(leg) === side,
      (at) => -side * handedness(fixed) * at[rise],
      link,
    );
    const [low, high] = surfaceDomain(face.surface)[fixed];
    const surface = trimSurface(face.surface, fixed, side < 0 ? [low, value] : [value, high]);
    return groupLoops(loops).map((group) => withPaths(face, surface, group));
  });
}

/** The loops of one side: its runs of legs, each linked along the cut to the run that starts next in the way of `progress`. */
function closeRuns(
  paths: readonly UvLoop[],
  belongs: (leg: UvCoedge) => boolean,
  progress: (place: readonly number[]) => number,
  link: (from: UvCoedge, to: UvCoedge) => UvCoedge[],
): UvLoop[] {
  const loops: UvLoop[] = [];
  const runs: UvCoedge[][] = [];
  for (const path of paths) {
    const own = path.map(belongs);
    if (own.every(Boolean)) loops.push(path);
    for (const start of path.keys()) {
      if (!own[start] || own.at(start - 1)) continue;
      const run: UvCoedge[] = [];
      for (let i = start; own[i % path.length]; i++) run.push(path[i % path.length]);
      runs.push(run);
    }
  }
  // Along the cut, ends and starts take turns, so the nth end leads to the nth start.
  const byStart = runs.toSorted((a, b) => progress(legStart(a[0])) - progress(legStart(b[0])));
  const byEnd = runs.toSorted((a, b) => progress(legEnd(a[a.length - 1])) - progress(legEnd(b[b.length - 1])));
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
function groupLoops(loops: readonly UvLoop[]): UvLoop[][] {
  const outlines = loops.map((path) => ({ path, polygon: outline(path) }));
  const outers = outlines.filter(({ polygon }) => signedArea(polygon) > 0);
  const holes = outlines.filter((loop) => !outers.includes(loop));
  const hostOf = (hole: (typeof holes)[0]): unknown =>
    outers.find(({ polygon }) => encloses(polygon, hole.polygon[0])) ?? outers[0];
  return outers.map((outer) => [outer, ...holes.filter((hole) => hostOf(hole) === outer)].map(({ path }) => path));
}

/** The surface with the spline that it has along `direction` cut down to `range`. */
function trimSurface(surface: Surface, direction: Direction, range: readonly [number, number]): Surface {
  if (surface.kind === 'nurbs') return trim(surface, range, direction);
  const profile = profileAlong(surface, direction);
  return 'profile' in surface && profile?.kind === 'nurbs' ? { ...surface, profile: trim(profile, range) } : surface;
}
