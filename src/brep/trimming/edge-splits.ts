import type { Interval } from '../../math/interval.js';
import { distance } from '../../math/vector.js';
import type { Coedge, Edge, Vertex } from '../../model/model.js';
import { isCollapsed } from '../../model/topology.js';
import { curvePoint } from '../../shapes/curve.js';

/** A vertex, and its parameter on some edge. */
export interface SplitPoint {
  readonly t: number;
  readonly vertex: Vertex;
}

/** Gathers the places at which edges are to be cut, so that all the faces of an edge get the same pieces. */
export class EdgeSplits {
  readonly #stops = new Map<Edge, SplitPoint[]>();
  readonly #pieces = new Map<Edge, Edge[]>();

  /** The edge's ends and the cuts between them, in order. */
  stops(edge: Edge): SplitPoint[] {
    return (
      this.#stops.get(edge) ?? [
        { t: edge.range[0], vertex: edge.start },
        { t: edge.range[1], vertex: edge.end },
      ]
    );
  }

  /** The end or cut nearest to `t`, if it is within `tolerance` of the point there. */
  near(edge: Edge, t: number, tolerance: number): SplitPoint | undefined {
    const point = curvePoint(edge.curve, t);
    const [nearest, next] = this.stops(edge).toSorted((a, b) => Math.abs(a.t - t) - Math.abs(b.t - t));
    if (isCollapsed(edge)) return nearest.t === t ? nearest : undefined;
    const isClose = (at: number): boolean => distance(curvePoint(edge.curve, at), point) <= tolerance;
    // Where the curve barely moves, a stop that is further off in parameter may be the one at this point.
    return isClose(nearest.t) ? nearest : isClose(next.t) && isClose((next.t + t) / 2) ? next : undefined;
  }

  /** Cuts the edge at `t`, unless it has an end or a cut near there already. */
  cut(edge: Edge, t: number, tolerance: number): SplitPoint {
    const known = this.near(edge, t, tolerance);
    if (known) return known;
    const stop = { t, vertex: isCollapsed(edge) ? edge.start : { point: curvePoint(edge.curve, t) } };
    this.#stops.set(
      edge,
      [...this.stops(edge), stop].sort((a, b) => a.t - b.t),
    );
    return stop;
  }

  /** The edge's pieces within `range`, in order. Call it only once all cuts are made. */
  pieces(edge: Edge, range: Interval = edge.range): Edge[] {
    const stops = this.#stops.get(edge);
    if (!stops) return [edge];
    const pieces =
      this.#pieces.get(edge) ??
      stops
        .slice(1)
        .map((end, i): Edge => ({ ...edge, range: [stops[i].t, end.t], start: stops[i].vertex, end: end.vertex }));
    this.#pieces.set(edge, pieces);
    return pieces.filter((piece) => range[0] <= piece.range[0] && piece.range[1] <= range[1]);
  }

  /** The coedge's pieces, in the order of its loop. Those of a cut edge have no p-curve. */
  coedges(coedge: Coedge): Coedge[] {
    if (!this.#stops.has(coedge.edge)) return [coedge];
    const pieces = this.pieces(coedge.edge).map((edge) => ({ edge, forward: coedge.forward }));
    return coedge.forward ? pieces : pieces.reverse();
  }
}
