import { clamp } from '../../math/interval.js';
import type { Deviation } from './cells.js';
import type { Gauge } from './deviation.js';
import { type Grid, innerNodes, MAX_GRID_POINTS, type MeshNode, turnsTooFar } from './grid.js';
import { type Triangle, triangulate } from './polygon.js';

/** The triangles of a face, and the furthest that one is from its surface. */
export interface Filling {
  readonly triangles: readonly Triangle<MeshNode>[];
  readonly deviation: number;
}

/** A round at least halves what strays, so this many close in on a feature a millionth the size of its face. */
const MAX_ROUNDS = 30;
/** Turning never settles at a crease or an apex, so it is given fewer. */
const TURNING_ROUNDS = 4;
/** A new point keeps this fraction of its triangle's height from each side, or goes onto that side. */
const MARGIN = 0.15;

/** More nodes than one face can have. */
const NODE_LIMIT = 2 ** 26;
const sideKey = (a: MeshNode, b: MeshNode): number => Math.min(a.id, b.id) * NODE_LIMIT + Math.max(a.id, b.id);

/** Starts from the grid's points, and adds one where each triangle strays furthest until none strays too far. */
export function fillRings(rings: readonly (readonly MeshNode[])[], grid: Grid, gauge: Gauge): Filling {
  const { chord } = grid.fineness;
  let inner = innerNodes(grid, rings);
  let triangles = triangulate(rings, inner) ?? [];
  if (grid.flat) return { triangles, deviation: rings.reduce((most, ring) => Math.max(most, gauge(ring, 0).size), 0) };
  // The boundary belongs to the neighbours too, and was divided with them.
  const walls = new Set(rings.flatMap((ring) => ring.map((node, k) => sideKey(node, ring[(k + 1) % ring.length]))));
  const passed = new Map<MeshNode, number[]>();
  let reached = 0;
  for (let round = 0; ; round++) {
    const added = new Map<number | Triangle<MeshNode>, MeshNode>();
    const splitSide = (a: MeshNode, b: MeshNode, fraction: number): boolean => {
      const key = sideKey(a, b);
      if (walls.has(key)) return false;
      if (!added.has(key)) added.set(key, grid.nodeAt(a.u + fraction * (b.u - a.u), a.v + fraction * (b.v - a.v)));
      return true;
    };
    let worst = 0;
    for (const corners of triangles) {
      const [a, b, c] = corners;
      const first = a.id < b.id && a.id < c.id ? 0 : b.id < c.id ? 1 : 2;
      const others = sideKey(corners[(first + 1) % 3], corners[(first + 2) % 3]);
      const known = passed.get(corners[first]) ?? [];
      if (known.includes(others)) continue;
      const found = gauge(corners, reached);
      if (found.size > chord) {
        worst = Math.max(worst, found.size);
        if (isSpeck(corners)) continue;
        const weights = weightsAt(corners, found);
        const k = weights.indexOf(Math.min(...weights));
        const [from, to] = [(k + 1) % 3, (k + 2) % 3];
        const fraction = clamp(weights[to] / (weights[from] + weights[to]), [MARGIN, 1 - MARGIN]);
        if (weights[k] > MARGIN || !splitSide(corners[from], corners[to], fraction))
          added.set(corners, nodeWithin(corners, weights, grid));
        continue;
      }
      reached = Math.max(reached, found.size);
      known.push(others);
      passed.set(corners[first], known);
      for (let k = 0; k < 3 && round < TURNING_ROUNDS; k++) {
        if (turnsTooFar(grid, corners[k], corners[(k + 1) % 3])) splitSide(corners[k], corners[(k + 1) % 3], 1 / 2);
      }
    }
    inner = inner.concat([...added.values()]);
    const finer = added.size > 0 && round < MAX_ROUNDS && inner.length < MAX_GRID_POINTS && triangulate(rings, inner);
    if (!finer) return { triangles, deviation: Math.max(reached, worst) };
    triangles = finer;
  }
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
