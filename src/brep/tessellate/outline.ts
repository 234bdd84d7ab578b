import { divide } from '../../math/interval.js';
import type { Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { curvePoint, type Segment } from '../../shapes/curve.js';
import type { UvFace } from '../trimming/uv-face.js';
import { divideSegment, type Fineness } from './curve.js';
import { type Grid, isTooCoarse, type MeshNode } from './grid.js';
import { crossings } from './polygon.js';

/** The boundaries of some faces as polygons. Faces that share an edge use the same points on it. */
export interface Outlines {
  /** For each face, a ring for each of its loops. */
  readonly rings: readonly MeshNode[][][];
  readonly polylines: ReadonlyMap<Edge, readonly Vec3[]>;
}

/** A corner of a ring, and the step of an edge that leads on from it. */
interface Stride {
  readonly node: MeshNode;
  readonly edge: Edge;
  readonly middle: number;
}

/** Each round quarters a chord's error. What still crosses after these is knotted in the file, not by the chords. */
const MAX_ROUNDS = 6;
/** Two visits to one point that are this near, in cells, are one corner. Across a seam they are whole cells apart. */
const SAME_CORNER = 1e-3;

/** Divides each edge once for all its faces, and finer where a face bends under it or its chords would cross. */
export function outlineFaces(faces: readonly UvFace[], grids: readonly Grid[], fineness: Fineness): Outlines {
  const divisions = new Map<Edge, number[]>();
  const division = (edge: Edge): number[] => {
    if (!divisions.has(edge)) divisions.set(edge, divideEdge(edge, fineness));
    return divisions.get(edge) as number[];
  };
  const strides: Stride[][][] = [];
  let stale = [...faces.keys()];
  for (let round = 0; stale.length > 0; round++) {
    const halved = new Map<Edge, Set<number>>();
    for (const i of stale) {
      strides[i] = walkLoops(faces[i], grids[i], division);
      if (round === MAX_ROUNDS) continue;
      for (const { edge, middle } of faultyStrides(strides[i], grids[i])) {
        if (!isCollapsed(edge)) halved.set(edge, (halved.get(edge) ?? new Set<number>()).add(middle));
      }
    }
    for (const [edge, middles] of halved)
      divisions.set(
        edge,
        [...division(edge), ...middles].sort((a, b) => a - b),
      );
    stale = [...faces.keys()].filter((i) =>
      faces[i].loops.some((loop) => loop.coedges.some(({ edge }) => halved.has(edge))),
    );
  }
  return {
    rings: strides.map((loops) => loops.map((loop) => loop.map(({ node }) => node))),
    polylines: new Map([...divisions].map(([edge, parameters]) => [edge, parameters.map((t) => edgePoint(edge, t))])),
  };
}

/** However small, an edge that ends where it starts needs three chords to enclose anything. */
function divideEdge(edge: Edge, fineness: Fineness): number[] {
  const parameters = divideSegment(edge, fineness);
  return edge.start === edge.end && parameters.length < 4 ? divide(edge.range, 3) : parameters;
}

/** At its ends an edge gives way to its vertices, which other edges share. */
function edgePoint(edge: Edge, t: number): Vec3 {
  return t === edge.range[0] ? edge.start.point : t === edge.range[1] ? edge.end.point : curvePoint(edge.curve, t);
}

function walkLoops(face: UvFace, grid: Grid, division: (edge: Edge) => number[]): Stride[][] {
  const visits = once((_point: string): MeshNode[] => []);
  const cornerAt = (pcurve: Segment, t: number, shared: Vec3): MeshNode => {
    const [u, v] = curvePoint(pcurve.curve, t);
    const node = grid.nodeAt(u, v, shared);
    const earlier = visits(shared.join());
    const same = earlier.find(({ x, y }) => Math.hypot(x - node.x, y - node.y) < SAME_CORNER);
    if (!same) earlier.push(node);
    return same ?? node;
  };
  return face.loops.map((loop) =>
    loop.coedges.flatMap(({ edge, forward, pcurve }) => {
      const parameters = isCollapsed(edge) ? dividePole(pcurve, grid) : division(edge);
      const ahead = forward ? parameters : parameters.toReversed();
      return ahead
        .slice(0, -1)
        .map((t, k) => ({ node: cornerAt(pcurve, t, edgePoint(edge, t)), edge, middle: (t + ahead[k + 1]) / 2 }));
    }),
  );
}

/** A pole is one point in space but a row of cells in the grid, and each cell needs its own normal there. */
function dividePole({ curve, range }: Segment, grid: Grid): number[] {
  const [from, to] = range.map((t) => curvePoint(curve, t)).map(([u, v]) => grid.nodeAt(u, v));
  return divide(range, Math.max(1, Math.round(Math.hypot(to.x - from.x, to.y - from.y))));
}

function faultyStrides(loops: readonly Stride[][], grid: Grid): Stride[] {
  const crossed = crossings(loops.map((loop) => loop.map(({ node }) => node)))?.flat();
  if (!crossed) return [];
  const coarse = loops.flatMap((loop) =>
    loop.filter(({ node }, k) => loop.length < 3 || isTooCoarse(grid, node, loop[(k + 1) % loop.length].node)),
  );
  return [...coarse, ...crossed.map(({ ring, index }) => loops[ring][index])];
}
