import { negate, packPoints, type Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import type { UvFace } from '../trimming/uv-face.js';
import { type Fineness, SIDE_SHARE } from './curve.js';
import { type Grid, gridOver, innerNodes, isTooCoarse, type MeshNode, sagOf } from './grid.js';
import { outlineFaces } from './outline.js';
import { type Triangle, triangulate, untangle } from './polygon.js';

export interface FaceMesh {
  readonly face: UvFace;
  /** x, y, z triples. Along a shared edge, both faces have the very same numbers. */
  readonly positions: Float64Array;
  /** The face's own, one for each position. */
  readonly normals: Float64Array;
  /** A (u, v) pair for each position. */
  readonly parameters: Float64Array;
  /** Anticlockwise seen from the side that the face looks to. None if its boundary encloses nothing. */
  readonly triangles: Uint32Array;
  /** How far, by samples, triangles stray where refining them did not meet the chord tolerance; otherwise zero. */
  readonly overshoot: number;
}

export interface Tessellation {
  /** In the order of the faces. */
  readonly meshes: readonly FaceMesh[];
  /** The points on each edge that is not collapsed. */
  readonly polylines: ReadonlyMap<Edge, readonly Vec3[]>;
}

/** Triangles over the trimmed faces, without cracks along the edges that they share. */
export function tessellateFaces(faces: readonly UvFace[], fineness: Fineness): Tessellation {
  const grids = faces.map(({ surface, region }) => gridOver(surface, region, fineness));
  const { rings, polylines } = outlineFaces(faces, grids, fineness);
  const meshes = faces.map((face, i): FaceMesh => {
    const plain = untangle(face.sameSense ? rings[i] : rings[i].map((ring) => ring.toReversed()));
    const { triangles, overshoot } = fillRings(plain.rings, grids[i]);
    return { ...packTriangles([...triangles, ...plain.ears], face.sameSense), face, overshoot };
  });
  return { meshes, polylines };
}

/** Each round halves the sides that stray. Only at a crease or a singular point do some never settle. */
const MAX_ROUNDS = 12;

/** Starts from the grid's points, and adds the middle of each side that is too coarse until none is. */
function fillRings(
  rings: readonly (readonly MeshNode[])[],
  grid: Grid,
): { triangles: Triangle<MeshNode>[]; overshoot: number } {
  let inner = innerNodes(grid, rings);
  let triangles = triangulate(rings, inner) ?? [];
  const tested = new Map<MeshNode, MeshNode[]>();
  const isNew = (a: MeshNode, b: MeshNode): boolean => {
    const known = tested.get(a) ?? [];
    if (known.includes(b) || tested.get(b)?.includes(a)) return false;
    tested.set(a, [...known, b]);
    return true;
  };
  // The boundary belongs to the neighbours too, and was divided with them.
  for (const ring of rings) for (const [k, node] of ring.entries()) isNew(node, ring[(k + 1) % ring.length]);
  for (let round = 0; !grid.flat; round++) {
    const coarse: [MeshNode, MeshNode][] = [];
    for (const corners of triangles) {
      for (let k = 0; k < 3; k++) {
        const [a, b] = [corners[k], corners[(k + 1) % 3]];
        if (isNew(a, b) && isTooCoarse(grid, a, b)) coarse.push([a, b]);
      }
    }
    if (coarse.length === 0) break;
    inner = inner.concat(middlesOf(coarse, grid));
    const finer = round < MAX_ROUNDS ? triangulate(rings, inner) : undefined;
    if (!finer) {
      const worst = coarse.reduce((most, [a, b]) => Math.max(most, sagOf(grid, a, b) / SIDE_SHARE), 0);
      return { triangles, overshoot: worst > grid.fineness.chord ? worst : 0 };
    }
    triangles = finer;
  }
  return { triangles, overshoot: 0 };
}

const middlesOf = (sides: readonly [MeshNode, MeshNode][], grid: Grid): MeshNode[] =>
  sides.map(([a, b]) => grid.nodeAt((a.u + b.u) / 2, (a.v + b.v) / 2));

const isSamePoint = ({ shared: a }: MeshNode, { shared: b }: MeshNode): boolean =>
  a !== undefined && b !== undefined && a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

/** Leaves out the triangles that have a side on a pole, and so no area. */
function packTriangles(all: readonly Triangle<MeshNode>[], sameSense: boolean): Omit<FaceMesh, 'face' | 'overshoot'> {
  const kept = all.filter(([a, b, c]) => !isSamePoint(a, b) && !isSamePoint(b, c) && !isSamePoint(c, a));
  const numbers = new Map<MeshNode, number>();
  const triangles = new Uint32Array(3 * kept.length);
  for (const [i, corners] of kept.entries()) {
    for (let k = 0; k < 3; k++) {
      if (!numbers.has(corners[k])) numbers.set(corners[k], numbers.size);
      triangles[3 * i + (sameSense ? k : 2 - k)] = numbers.get(corners[k]) as number;
    }
  }
  const nodes = [...numbers.keys()];
  return {
    positions: packPoints(nodes.map(({ shared, point }) => shared ?? point)),
    normals: packPoints(nodes.map(({ normal }) => (sameSense ? normal : negate(normal)))),
    parameters: new Float64Array(2 * nodes.length).map((_, i) => nodes[i >> 1][i % 2 ? 'v' : 'u']),
    triangles,
  };
}
