import { frame } from '../math/frame.js';
import { add, cross, norm, ORIGIN, subtract, type Vec3 } from '../math/vector.js';
import type { Coedge, Edge, Loop, Vertex } from '../model/model.js';
import { edgeOf, startOf } from '../model/topology.js';
import { lineSegment } from '../shapes/curve.js';
import type { Plane } from '../shapes/surface.js';

/** Makes loops of straight edges. Two loops that run between two corners in opposite ways share that edge. */
export class Polygons {
  /** The edges that only one loop has used so far, by their start. */
  readonly #edges = new Map<Vertex, Edge[]>();

  loop(corners: readonly Vertex[]): Loop {
    const sides = corners.map((from, i) => [from, corners[(i + 1) % corners.length]]);
    return { coedges: sides.filter(([from, to]) => from !== to).map(([from, to]) => this.#side(from, to)) };
  }

  #side(start: Vertex, end: Vertex): Coedge {
    const arriving = this.#edges.get(end) ?? [];
    const opposite = arriving.findIndex((edge) => edge.end === start);
    if (opposite >= 0) return { edge: arriving.splice(opposite, 1)[0], forward: false };
    const edge = edgeOf(lineSegment(start.point, end.point), start, end);
    const leaving = this.#edges.get(start);
    if (leaving) leaving.push(edge);
    else this.#edges.set(start, [edge]);
    return { edge, forward: true };
  }
}

/** The plane that polygons run anticlockwise in, by the sum of their areas; nothing if they have none. */
export function planeOfLoops(loops: readonly Loop[]): Plane | undefined {
  let normal: Vec3 = ORIGIN;
  const polygons = loops.map(({ coedges }) => coedges.map((coedge) => startOf(coedge).point));
  for (const points of polygons) {
    for (let i = 2; i < points.length; i++) {
      normal = add(normal, cross(subtract(points[i - 1], points[0]), subtract(points[i], points[0])));
    }
  }
  return norm(normal) > 0 ? { kind: 'plane', frame: frame(polygons.flat()[0], normal) } : undefined;
}
