import { clamp } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import type { Deviation } from './cells.js';
import type { Gauge } from './deviation.js';
import { type Grid, innerNodes, MAX_GRID_POINTS, type MeshNode, turnsTooFar } from './grid.js';
import type { Triangle } from './polygon.js';
import { PlanarMesh, triangulate } from './triangulation.js';

/** The triangles of a face, and the furthest that one is from its surface. */
export interface Filling {
  readonly mesh: PlanarMesh<MeshNode>;
  readonly deviation: number;
}

/** Turning never settles at a crease or an apex, so only this many rounds heed it. */
const TURNING_ROUNDS = 6;
/** A new point keeps this fraction of its triangle's height from each side, or goes onto that side. */
const MARGIN = 0.15;

/**
 * Starts from the grid's points, and adds one where each triangle strays furthest until none strays too far. The rings
 * belong to the neighbours too, and were divided with them, so they get no points.
 */
export function fillRings(rings: readonly (readonly MeshNode[])[], grid: Grid, gauge: Gauge): Filling {
  const mesh = triangulate(rings, innerNodes(grid, rings)) ?? new PlanarMesh<MeshNode>();
  if (grid.flat) return { mesh, deviation: rings.reduce((most, ring) => Math.max(most, gauge(ring, 0).size), 0) };
  /** The triangles that stray too far and were not split. */
  const strays = new Map<number, number>();
  let reached = 0;
  let waiting: Iterable<number> = Array(mesh.count).keys();
  for (let round = 0; ; round++) {
    const changed = new Set<number>();
    for (const t of waiting) {
      if (changed.has(t)) continue;
      const corners = mesh.triangle(t);
      const found = gauge(corners, reached);
      const hasRoom = mesh.corners.length < MAX_GRID_POINTS;
      let made: number[] = [];
      if (!(found.size > grid.fineness.chord)) {
        if (hasRoom && round < TURNING_ROUNDS) made = splitTurningSide(mesh, t, corners, grid);
        if (made.length === 0) reached = Math.max(reached, found.size);
      } else if (hasRoom && !isSpeck(corners)) made = splitAt(found, mesh, t, grid);
      else strays.set(t, found.size);
      for (const each of made) {
        changed.add(each);
        strays.delete(each);
      }
    }
    if (changed.size === 0) return { mesh, deviation: largest([reached, ...strays.values()]) };
    waiting = changed;
  }
}

const nodeBetween = (a: MeshNode, b: MeshNode, fraction: number, grid: Grid): MeshNode =>
  grid.nodeAt(a.u + fraction * (b.u - a.u), a.v + fraction * (b.v - a.v));

/** Adds a point near `place`. Like the next function, it returns the triangles that changed. */
function splitAt(place: Deviation, mesh: PlanarMesh<MeshNode>, t: number, grid: Grid): number[] {
  const corners = mesh.triangle(t);
  const weights = weightsAt(corners, place);
  const k = weights.indexOf(Math.min(...weights));
  const [from, to] = [(k + 1) % 3, (k + 2) % 3];
  if (weights[k] > MARGIN || mesh.isWall(3 * t + from))
    return mesh.splitTriangle(t, nodeWithin(corners, weights, grid));
  const fraction = clamp(weights[to] / (weights[from] + weights[to]), [MARGIN, 1 - MARGIN]);
  return mesh.splitSide(3 * t + from, nodeBetween(corners[from], corners[to], fraction, grid));
}

function splitTurningSide(mesh: PlanarMesh<MeshNode>, t: number, corners: Triangle<MeshNode>, grid: Grid): number[] {
  for (let k = 0; k < 3; k++) {
    const [a, b] = [corners[k], corners[(k + 1) % 3]];
    if (!mesh.isWall(3 * t + k) && turnsTooFar(grid, a, b))
      return mesh.splitSide(3 * t + k, nodeBetween(a, b, 1 / 2, grid));
  }
  return [];
}

/** In cells of the grid. A triangle that still strays at this height is on a jump of its surface, which no points mend. */
const LEAST_HEIGHT = 1e-7;

function isSpeck([a, b, c]: Triangle<MeshNode>): boolean {
  const around = Math.hypot(b.x - a.x, b.y - a.y) + Math.hypot(c.x - a.x, c.y - a.y);
  return Math.abs((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) < LEAST_HEIGHT * around;
}

/** The barycentric coordinates of a place in the triangle. */
function weightsAt(corners: Triangle<MeshNode>, { u, v }: Deviation): number[] {
  const areas = corners.map((_, k) => {
    const [b, c] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
    return Math.abs((b.u - u) * (c.v - v) - (b.v - v) * (c.u - u));
  });
  return areas.map((area) => area / (areas[0] + areas[1] + areas[2]) || Number.EPSILON);
}

function nodeWithin([a, b, c]: Triangle<MeshNode>, weights: readonly number[], grid: Grid): MeshNode {
  const [x, y, z] = weights.map((weight) => Math.max(weight, MARGIN));
  return grid.nodeAt((x * a.u + y * b.u + z * c.u) / (x + y + z), (x * a.v + y * b.v + z * c.v) / (x + y + z));
}
