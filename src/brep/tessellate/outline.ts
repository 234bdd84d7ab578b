import { divide } from '../../math/interval.js';
import type { Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { curvePoint, type Segment } from '../../shapes/curve.js';
import type { UvFace } from '../trimming/uv-face.js';
import { chordDeviation, divideSegment, type Fineness, SIDE_SHARE } from './curve.js';
import type { Gauge } from './deviation.js';
import { type Grid, type MeshNode, turnsTooFar } from './grid.js';
import { crossings } from './polygon.js';

/** The boundaries of some faces as polygons. Faces that share an edge use the same points on it. */
export interface Outlines {
  /** For each face, a ring for each of its loops. */
  readonly rings: readonly MeshNode[][][];
  readonly polylines: ReadonlyMap<Edge, readonly Vec3[]>;
  /** The furthest that an edge is from its chords. */
  readonly deviation: number;
}

/** A corner of a ring, and the step of an edge that leads on from it. */
interface Stride {
  readonly node: MeshNode;
  readonly edge: Edge;
  readonly middle: number;
}

/** Each round quarters a chord's error. What still crosses after these is knotted in the file, not by the chords. */
const UNTANGLING_ROUNDS = 6;
/** Across a crease, a round only halves it. */
const MAX_ROUNDS = 14;
/** Two visits to one point that are this near, in cells, are one corner. Across a seam they are whole cells apart. */
const SAME_CORNER = 1e-3;

/** Divides each edge once for all its faces, and finer where a face bends under it or its chords would cross. */
export function outlineFaces(
  faces: readonly UvFace[],
  grids: readonly Grid[],
  gaugeOf: (face: number) => Gauge,
  fineness: Fineness,
): Outlines {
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
      for (const { edge, middle } of faultyStrides(strides[i], grids[i], gaugeOf(i), round < UNTANGLING_ROUNDS)) {
        if (!isCollapsed(edge)) halved.set(edge, (halved.get(edge) ?? new Set<number>()).add(middle));
      }
    }
    for (const [edge, middles] of halved) divisions.set(edge, halveAt(edge, division(edge), middles, fineness));
    stale = [...faces.keys()].filter((i) =>
      faces[i].loops.some((loop) => loop.coedges.some(({ edge }) => halved.has(edge))),
    );
  }
  return {
    rings: strides.map((loops) => loops.map((loop) => loop.map(({ node }) => node))),
    polylines: new Map([...divisions].map(([edge, parameters]) => [edge, parameters.map((t) => edgePoint(edge, t))])),
    deviation: [...divisions].reduce((most, [edge, parameters]) => Math.max(most, chordDeviation(edge, parameters)), 0),
  };
}

/** However small, an edge that ends where it starts needs three chords to enclose anything. */
function divideEdge(edge: Edge, fineness: Fineness): number[] {
  const parameters = divideSegment(edge, fineness);
  return edge.start === edge.end && parameters.length < 4 ? divide(edge.range, 3) : parameters;
}

/** Half of a step may stray further than all of it did, so each half is divided afresh. */
function halveAt({ curve }: Edge, parameters: readonly number[], middles: Set<number>, fineness: Fineness): number[] {
  const steps = (from: number, to: number): number[] => divideSegment({ curve, range: [from, to] }, fineness).slice(1);
  return parameters.flatMap((to, i) => {
    const middle = (parameters[i - 1] + to) / 2;
    return middles.has(middle) ? [...steps(parameters[i - 1], middle), ...steps(middle, to)] : [to];
  });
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

function faultyStrides(loops: readonly Stride[][], grid: Grid, gauge: Gauge, untangling: boolean): Stride[] {
  const crossed = crossings(loops.map((loop) => loop.map(({ node }) => node)))?.flat();
  if (!crossed) return [];
  // A little more than its own division took, or rounding would halve every chord of a circle.
  const allowed = ((1 + 2 * SIDE_SHARE) / 3) * grid.fineness.chord;
  const isCoarse = (a: MeshNode, b: MeshNode): boolean =>
    !grid.flat && ((untangling && turnsTooFar(grid, a, b)) || gauge([a, b], allowed).size > allowed);
  const coarse = loops.flatMap((loop) =>
    loop.filter(({ node }, k) => (untangling && loop.length < 3) || isCoarse(node, loop[(k + 1) % loop.length].node)),
  );
  return untangling ? [...coarse, ...crossed.map(({ ring, index }) => loops[ring][index])] : coarse;
}
