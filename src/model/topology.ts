import { distance, ORIGIN } from '../math/vector.js';
import { curvePoint, type Segment } from '../shapes/curve.js';
import { isBounded, surfaceDomain } from '../shapes/surface.js';
import type { Attributes, Body, Coedge, Edge, Face, Loop, Model, Sheet, Vertex, Wire } from './model.js';
import { DEFAULT_ACCURACY, MILLIMETRE, type Unit } from './units.js';

export const startOf = ({ edge, forward }: Coedge): Vertex => (forward ? edge.start : edge.end);
export const endOf = ({ edge, forward }: Coedge): Vertex => (forward ? edge.end : edge.start);

/** The segment, with any attributes that it has, between two vertices. */
export function edgeOf(segment: Segment, start: Vertex, end: Vertex): Edge {
  // A spread that adds keys would give each edge a hidden class of its own.
  return Object.assign({}, segment, { start, end });
}

/** The degenerate edge that stands for a pole, or for STEP's vertex loop. */
export function collapsedEdge(vertex: Vertex): Edge {
  return {
    curve: { kind: 'line', origin: vertex.point, direction: ORIGIN },
    range: [0, 1],
    start: vertex,
    end: vertex,
  };
}

export const isCollapsed = ({ curve }: Segment): boolean =>
  curve.kind === 'line' && curve.direction.every((component) => component === 0);

/** A face without loops is all of its surface, which may have no end. */
export const isEndless = ({ loops, surface }: Face): boolean =>
  loops.length === 0 && !isBounded(surfaceDomain(surface));

export function reverseLoop(loop: Loop): Loop {
  return { ...loop, coedges: loop.coedges.map((coedge) => ({ ...coedge, forward: !coedge.forward })).reverse() };
}

/** The same face, facing the other way. */
export function flipFace(face: Face): Face {
  return { ...face, sameSense: !face.sameSense, loops: face.loops.map(reverseLoop) };
}

/** The segments as a wire. Ends within `accuracy` of the neighbour's, or of the wire's start, share a vertex. */
export function wireOf(segments: readonly (Segment & Attributes)[], accuracy = 0): Wire {
  const edges: Edge[] = [];
  for (const [i, segment] of segments.entries()) {
    const vertexAt = (t: number, known: Vertex | undefined): Vertex => {
      const point = curvePoint(segment.curve, t);
      return known && distance(known.point, point) <= accuracy ? known : { point };
    };
    const start = vertexAt(segment.range[0], edges.at(-1)?.end);
    const end = vertexAt(segment.range[1], i === segments.length - 1 ? (edges[0]?.start ?? start) : undefined);
    edges.push(edgeOf(segment, start, end));
  }
  return { kind: 'wire', edges };
}

/** The faces as one open body. */
export const sheetOf = (faces: readonly Face[]): Sheet => ({ kind: 'sheet', shells: [{ faces }] });

/** A model of one part. */
export function modelOf(bodies: readonly Body[], unit: Unit = MILLIMETRE, name?: string): Model {
  return { roots: [{ name, bodies, instances: [] }], unit, accuracy: DEFAULT_ACCURACY / unit.millimetres };
}
