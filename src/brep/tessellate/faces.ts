import { distance, negate, packPoints, type Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import type { UvFace } from '../trimming/uv-face.js';
import type { Fineness } from './curve.js';
import { type Gauge, gaugeFor } from './deviation.js';
import { gridOver, type MeshNode } from './grid.js';
import { outlineFaces } from './outline.js';
import { type Triangle, untangle } from './polygon.js';
import { fillRings } from './refine.js';
import type { PlanarMesh } from './triangulation.js';

// Each face gets a grid that follows its bends (grid.ts), and each edge is divided once for all its faces (outline.ts).
// The constrained Delaunay triangles of both (triangulation.ts) are refined (refine.ts) until each is near enough to its
// surface (deviation.ts). On a spline that is bounded from control points (cells.ts), so that no feature can hide.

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
  /** The furthest that a triangle is above or below the surface. It exceeds the chord only where refining failed. */
  readonly deviation: number;
  /** The furthest that the file has an edge or a vertex from the surface. Triangles span this gap, to keep the mesh closed. */
  readonly gap: number;
}

export interface Tessellation {
  /** In the order of the faces. */
  readonly meshes: readonly FaceMesh[];
  /** The points on each edge that is not collapsed. */
  readonly polylines: ReadonlyMap<Edge, readonly Vec3[]>;
  /** The furthest that an edge is from its polyline. */
  readonly edgeDeviation: number;
}

/** Triangles over the trimmed faces, without cracks along the edges that they share. */
export function tessellateFaces(faces: readonly UvFace[], fineness: Fineness): Tessellation {
  const grids = faces.map(({ surface, region }) => gridOver(surface, region, fineness));
  // A gauge's cells take far more memory than the triangles, so only one face's are kept at a time.
  const gauge = (i: number): Gauge => gaugeFor(faces[i].surface, faces[i].region, grids[i]);
  const { rings, polylines, deviation: edgeDeviation } = outlineFaces(faces, grids, gauge, fineness);
  const meshes = faces.map((face, i): FaceMesh => {
    const outline = face.sameSense ? rings[i] : rings[i].map((ring) => ring.toReversed());
    const { rings: plain, ears } = untangle(outline);
    const measure = gauge(i);
    const filled = fillRings(plain, grids[i], measure);
    const deviation = ears.reduce((most, ear) => Math.max(most, measure(ear, most).size), filled.deviation);
    const bridges = filled.mesh.count + ears.length > 0 ? outline.flatMap(bridgeGaps) : [];
    const { positions, normals, parameters, triangles } = pack(filled.mesh, [...ears, ...bridges], face.sameSense);
    const gap = outline
      .flat()
      .reduce((widest, { point, shared = point }) => Math.max(widest, distance(point, shared)), 0);
    return { face, positions, normals, parameters, triangles, deviation, gap };
  });
  return { meshes, polylines, edgeDeviation };
}

/** Where an edge lies off the face, a strip of triangles joins the two. */
function bridgeGaps(ring: readonly MeshNode[]): Triangle<MeshNode>[] {
  const onEdge = ring.map((node) =>
    node.position === node.shared ? node : { ...node, position: node.shared as Vec3 },
  );
  return ring.flatMap((node, k): Triangle<MeshNode>[] => {
    const next = (k + 1) % ring.length;
    if (onEdge[k] === node && onEdge[next] === ring[next]) return [];
    return [
      [ring[next], node, onEdge[k]],
      [ring[next], onEdge[k], onEdge[next]],
    ];
  });
}

const isSamePoint = ({ position: a }: MeshNode, { position: b }: MeshNode): boolean =>
  a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

/** The mesh and the `extra` triangles at its border, but for those that have a side on a pole, and so no area. */
function pack(
  mesh: PlanarMesh<MeshNode>,
  extra: readonly Triangle<MeshNode>[],
  sameSense: boolean,
): Omit<FaceMesh, 'face' | 'deviation' | 'gap'> {
  const all = [...mesh.corners];
  const onBorder = new Map(extra.length > 0 ? all.flatMap((node, i) => (node.shared ? [[node, i] as const] : [])) : []);
  const numberOf = once((node: MeshNode) => onBorder.get(node) ?? all.push(node) - 1);
  const starts = mesh.starts.concat(extra.flat().map((node) => numberOf(node)));
  const nodes: MeshNode[] = [];
  const numbers = new Int32Array(all.length).fill(-1);
  const triangles = new Uint32Array(starts.length);
  let size = 0;
  for (let at = 0; at < starts.length; at += 3) {
    const [a, b, c] = [all[starts[at]], all[starts[at + 1]], all[starts[at + 2]]];
    if (isSamePoint(a, b) || isSamePoint(b, c) || isSamePoint(c, a)) continue;
    for (let k = 0; k < 3; k++) {
      const start = starts[at + (sameSense ? k : 2 - k)];
      if (numbers[start] < 0) numbers[start] = nodes.push(all[start]) - 1;
      triangles[size++] = numbers[start];
    }
  }
  return {
    positions: packPoints(nodes.map(({ position }) => position)),
    normals: packPoints(nodes.map(({ normal }) => (sameSense ? normal : negate(normal)))),
    parameters: new Float64Array(2 * nodes.length).map((_, i) => (i % 2 ? nodes[i >> 1].v : nodes[i >> 1].u)),
    triangles: triangles.slice(0, size),
  };
}
