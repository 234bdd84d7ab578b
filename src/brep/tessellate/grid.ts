import { clamp, divide, subdivide, width } from '../../math/interval.js';
import { angleBetween, distance, dot, subtract, type Vec3 } from '../../math/vector.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { searchRegion } from '../../shapes/descend-surface.js';
import { surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { type Region, type Surface, samplesAlong, surfaceBreaks } from '../../shapes/surface.js';
import { divideTracks, type Fineness, SIDE_SHARE, SPECK, type Track, tooFine } from './curve.js';
import type { Site } from './polygon.js';

/** A point of a face's mesh. Its x and y are u and v, counted in the grid's mean cells. */
export interface MeshNode extends Site {
  readonly u: number;
  readonly v: number;
  /** On the surface. */
  readonly point: Vec3;
  /** The surface's, whichever way the face looks. */
  readonly normal: Vec3;
  /** On a boundary, the edge's own point: the one that the face next door uses too. */
  readonly shared?: Vec3;
  /** Where the face's triangles have it: at `shared`, unless that is too far off the surface. */
  readonly position: Vec3;
  /** How far `position` is above or below the surface. */
  readonly offset: number;
}

/**
 * Lines of u and of v that follow a surface. Triangles are made in a plane where its cells are square on average, so
 * they come out long where the surface is straight and short where it bends.
 */
export interface Grid {
  readonly u: readonly number[];
  readonly v: readonly number[];
  readonly fineness: Fineness;
  readonly flat: boolean;
  readonly nodeAt: (u: number, v: number, shared?: Vec3) => MeshNode;
  readonly pointAt: (u: number, v: number) => Vec3;
}

/** Isocurves to look at in each direction. What lies between them is found when the triangles are tested. */
const TRACKS = 5;

/** For one face. They take over a gigabyte while it is meshed. */
export const MAX_GRID_POINTS = 3e6;

/** An edge may draw its face's triangles off their surface by this fraction of the chord tolerance. */
const EDGE_PULL = 1 / 3;

export function gridOver(surface: Surface, region: Region, fineness: Fineness): Grid {
  const limits = searchRegion(surface);
  const pointAt = (u: number, v: number): Vec3 => surfacePoint(surface, clamp(u, limits.u), clamp(v, limits.v));
  const ruled = (['u', 'v'] as const).some((direction) => samplesAlong(surface, direction) === 1);
  // A cell's diagonal strays as far as its two sides together.
  const chord = fineness.chord * SIDE_SHARE * (ruled ? 1 : 1 / 2);
  const lines = (direction: Direction): number[] => {
    const tracks = divide(region[across(direction)], TRACKS - 1).map(
      (fixed): Track => (direction === 'u' ? (t) => pointAt(t, fixed) : (t) => pointAt(fixed, t)),
    );
    const sites = subdivide(surfaceBreaks(surface, direction, region[direction]), samplesAlong(surface, direction));
    return divideTracks(tracks, sites, { ...fineness, chord });
  };
  const flat = surface.kind === 'plane';
  const [u, v] = flat && !fineness.step ? [region.u, region.v] : [lines('u'), lines('v')];
  if (u.length * v.length > MAX_GRID_POINTS) throw tooFine();
  const [cellU, cellV] = [width(region.u) / (u.length - 1) || 1, width(region.v) / (v.length - 1) || 1];
  const [unitU, unitV] = flat ? [Math.max(cellU, cellV), Math.max(cellU, cellV)] : [cellU, cellV];
  const nodeAt = (s: number, t: number, shared?: Vec3): MeshNode => {
    const point = pointAt(s, t);
    const normal = flat ? surface.frame.z : surfaceNormal(surface, clamp(s, limits.u), clamp(t, limits.v));
    const offset = shared ? Math.abs(dot(subtract(shared, point), normal)) : 0;
    const pulled = shared !== undefined && offset <= EDGE_PULL * fineness.chord;
    return {
      x: (s - u[0]) / unitU,
      y: (t - v[0]) / unitV,
      u: s,
      v: t,
      point,
      normal,
      shared,
      position: pulled ? shared : point,
      offset: pulled ? offset : 0,
    };
  };
  return { u, v, fineness, flat, nodeAt, pointAt };
}

/** Whether the surface turns from `a` to `b` by more than a step along u and a step along v may. */
export function turnsTooFar({ fineness: { chord, angle } }: Grid, a: MeshNode, b: MeshNode): boolean {
  // At a crease or an apex the normal jumps however short the side is.
  return distance(a.point, b.point) > chord / Math.sqrt(SPECK) && angleBetween(a.normal, b.normal) > 2 * angle;
}

/** The crossings of the grid's lines that lie inside the rings, and at least half a cell from them. */
export function innerNodes(grid: Grid, rings: readonly (readonly MeshNode[])[]): MeshNode[] {
  const { u: us, v: vs } = grid;
  if (us.length < 3 || vs.length < 3) return [];
  const crowded = new Uint8Array(us.length * vs.length);
  const crowd = (u0: number, v0: number, u1: number, v1: number): void => {
    const [i0, j0, i1, j1] = [nearestLine(us, u0), nearestLine(vs, v0), nearestLine(us, u1), nearestLine(vs, v1)];
    if (Math.abs(i1 - i0) > 1 || Math.abs(j1 - j0) > 1) {
      crowd(u0, v0, (u0 + u1) / 2, (v0 + v1) / 2);
      crowd((u0 + u1) / 2, (v0 + v1) / 2, u1, v1);
    } else for (const i of [i0, i1]) for (const j of [j0, j1]) crowded[i * vs.length + j] = 1;
  };
  const walls = vs.map((): number[] => []);
  for (const ring of rings) {
    for (const [k, a] of ring.entries()) {
      const b = ring[(k + 1) % ring.length];
      crowd(a.u, a.v, b.u, b.v);
      for (let j = nearestLine(vs, Math.min(a.v, b.v)); vs[j] <= Math.max(a.v, b.v); j++) {
        if (a.v > vs[j] !== b.v > vs[j]) walls[j].push(a.u + ((vs[j] - a.v) / (b.v - a.v)) * (b.u - a.u));
      }
    }
  }
  const nodes: MeshNode[] = [];
  for (let j = 1; j < vs.length - 1; j++) {
    walls[j].sort((a, b) => a - b);
    for (let i = 1, passed = 0; i < us.length - 1; i++) {
      while (walls[j][passed] < us[i]) passed++;
      if (passed % 2 === 1 && !crowded[i * vs.length + j]) nodes.push(grid.nodeAt(us[i], vs[j]));
    }
  }
  return nodes;
}

function nearestLine(lines: readonly number[], t: number): number {
  let [low, high] = [0, lines.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (2 * t > lines[middle] + lines[middle + 1]) low = middle + 1;
    else high = middle;
  }
  return low;
}
