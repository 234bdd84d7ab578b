import { along, type Interval, nearest, wrap } from '../../math/interval.js';
import { distance, type Vec3 } from '../../math/vector.js';
import type { Coedge, Vertex } from '../../model/model.js';
import { collapsedEdge, isCollapsed } from '../../model/topology.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { curvePoint, lineThrough, pointAlong, roughLength, type Segment } from '../../shapes/curve.js';
import { curveFootWithin } from '../../shapes/project-curve.js';
import { computePcurve } from '../pcurves/pcurve.js';
import { AXIS, type Pole, type SurfaceTopology, uvOf } from '../pcurves/surface-topology.js';
import type { EdgeSplits } from './edge-splits.js';
import { connect, lastParameter, type UvCoedge, type UvLoop, uvEnd, uvStart } from './uv-loop.js';

/** What the steps of closing one face's loops share. */
export interface TraceContext {
  readonly topology: SurfaceTopology;
  readonly tolerance: number;
  readonly splits: EdgeSplits;
  /** Polygons will do for p-curves. */
  readonly rough?: boolean;
}

/** A loop in (u, v). It has no coedges if the loop is only a point. */
export interface Trace {
  readonly uvLoop: UvLoop;
  /** How far its edges stray from the surface, at samples. */
  readonly gap: number;
}

interface TracedCoedge extends UvCoedge {
  /** The pole at which this coedge ends, if any. */
  readonly pole?: Pole;
}

/** An edge that ends within this fraction of its length from a pole is meant to end there. */
const POLE_REACH = 1e-4;
/** Directions that leave a pole within this fraction of a period of each other are the same. */
const SAME_MERIDIAN = 2e-3;

/** A run along a pole of less than this fraction of the parameter's range is rounding. */
const NO_TURN = 1e-8;

/** Maps a loop into (u, v), with a collapsed edge wherever it runs along a pole. The face is to its left. */
export function traceLoop(coedges: readonly Coedge[], context: TraceContext): Trace {
  const { topology, tolerance, splits, rough } = context;
  let gap = 0;
  let near: Vec3 | undefined;
  const traced = coedges.flatMap(({ edge, forward, pcurve: guide }): TracedCoedge[] => {
    if (isCollapsed(edge) && (edge.start === edge.end || poleAt(edge, 0, context))) return [];
    const ranges = cutAtPoles(edge, context, (t) => splits.cut(edge, t, tolerance).t);
    const whole = ranges.length === 1;
    const parts = ranges.map((range): TracedCoedge => {
      const part = { curve: edge.curve, range };
      const poles = [poleAt(part, 0, context), poleAt(part, 1, context)] as const;
      const found = computePcurve(part, topology, { tolerance, poles, rough, near, guide: whole ? guide : undefined });
      const coedge = { edge, forward, curve: found.pcurve, range, pole: poles[forward ? 1 : 0] };
      gap = Math.max(gap, found.gap);
      near = whole && !coedge.pole ? uvEnd(coedge) : undefined;
      return coedge;
    });
    return forward ? parts : parts.reverse();
  });
  const withPoles = traced.flatMap((coedge, i) =>
    coedge.pole ? [coedge, ...turnAtPole(coedge, traced[(i + 1) % traced.length], coedge.pole, context)] : [coedge],
  );
  return { uvLoop: connect(withPoles, topology), gap };
}

function poleAt(segment: Segment, end: 0 | 1, { topology, tolerance }: TraceContext): Pole | undefined {
  if (topology.poles.length === 0) return undefined;
  const length = roughLength(segment);
  const reach = length > 0 ? Math.max(Math.min(tolerance, length / 4), POLE_REACH * length) : tolerance;
  const at = pointAlong(segment, end);
  return topology.poles.find(({ point }) => distance(point, at) <= reach);
}

/** The parameters jump where an edge runs over a pole, so there it is cut in two. */
function cutAtPoles(edge: Segment, context: TraceContext, cut: (t: number) => number): Interval[] {
  if (context.topology.poles.length === 0) return [edge.range];
  const atEnds = [poleAt(edge, 0, context), poleAt(edge, 1, context)];
  const reach = Math.min(context.tolerance, POLE_REACH * roughLength(edge));
  const cuts = context.topology.poles
    .filter((pole) => !atEnds.some((end) => end && distance(end.point, pole.point) <= context.tolerance))
    .flatMap((pole) => curveFootWithin(edge, pole.point, reach) ?? [])
    .map((foot) => cut(foot.t));
  const stops = [...new Set([...edge.range, ...cuts])].sort((a, b) => a - b);
  return stops.slice(1).map((end, i) => [stops[i], end]);
}

/** +1 if going up `direction` has the higher values of the other parameter to its left. */
export const handedness = (direction: Direction): number => (direction === 'u' ? 1 : -1);

/** The collapsed edge along the pole, from one coedge to the next, that keeps the face on the left. */
function turnAtPole(arriving: UvCoedge, leaving: UvCoedge, pole: Pole, { topology, splits }: TraceContext): UvCoedge[] {
  const free = across(pole.fixed);
  const period = topology.period[free];
  const from = uvEnd(arriving);
  const middle = (coedge: UvCoedge): Vec3 => curvePoint(coedge.curve, along(coedge.range, 1 / 2));
  let run = uvStart(leaving)[AXIS[free]] - from[AXIS[free]];
  if (period) {
    const sign = handedness(free) * Math.sign(middle(arriving)[AXIS[pole.fixed]] - from[AXIS[pole.fixed]]);
    const apart = (gap: number): boolean => Math.abs(nearest(gap, 0, period)) > SAME_MERIDIAN * period;
    // Coedges that leave a pole the same way are the two sides of a seam, unless they part later, as at a cusp.
    const isSeam = !apart(middle(leaving)[AXIS[free]] - middle(arriving)[AXIS[free]]);
    run = apart(run) ? sign * wrap(sign * run, 0, period) : nearest(run, isSeam ? sign * period : 0, period);
  }
  const scale = period || topology.domain[free][1] - topology.domain[free][0];
  if (Math.abs(run) < NO_TURN * scale) return [];
  const { vertex } = splits.cut(arriving.edge, lastParameter(arriving), 0);
  return [poleCoedge(vertex, from, uvOf(pole.fixed, from[AXIS[pole.fixed]], from[AXIS[free]] + run))];
}

export function poleCoedge(vertex: Vertex, from: Vec3, to: Vec3): UvCoedge {
  const edge = collapsedEdge(vertex);
  return { edge, forward: true, curve: lineThrough(from, to, edge.range), range: edge.range };
}
