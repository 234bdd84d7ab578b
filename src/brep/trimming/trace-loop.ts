import { along, type Interval, nearest, wrap } from '../../math/interval.js';
import { distance, type Vec3 } from '../../math/vector.js';
import type { Coedge, Vertex } from '../../model/model.js';
import { collapsedEdge, isCollapsed } from '../../model/topology.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { curvePoint, lineThrough, pointAlong, roughLength, type Segment } from '../../shapes/curve.js';
import { curveFootWithin } from '../../shapes/project-curve.js';
import { computePcurve } from '../pcurves/pcurve.js';
import { AXIS, type Pole, place, type SurfaceTopology } from '../pcurves/surface-topology.js';
import type { EdgeSplits } from './edge-splits.js';
import { connect, lastParameter, legEnd, legStart, type UvCoedge, type UvLoop } from './uv-loop.js';

/** What the steps of charting one face share. */
export interface Charting {
  readonly layout: SurfaceTopology;
  readonly tolerance: number;
  readonly splits: EdgeSplits;
  /** Polygons will do for pcurves. */
  readonly rough?: boolean;
}

/** A loop in the parameter plane. Its path is empty if the loop is only a point. */
export interface Trace {
  readonly path: UvLoop;
  /** How far its edges stray from the surface, at samples. */
  readonly gap: number;
}

interface PoleLeg extends UvCoedge {
  /** The pole at which the loop leaves this leg, if it does so at one. */
  readonly pole?: Pole;
}

/** An edge that ends within this share of its length from a pole is meant to end there. */
const POLE_REACH = 1e-4;
/** Directions that leave a pole within this share of a period of each other are the same. */
const SAME_MERIDIAN = 2e-3;

/** A turn at a pole through less than this share of the parameters is rounding. */
const NO_TURN = 1e-8;

/** Lays a loop out in the parameter plane, with a collapsed edge wherever it turns at a pole. The face is to its left. */
export function traceLoop(coedges: readonly Coedge[], charting: Charting): Trace {
  const { layout, tolerance, splits, rough } = charting;
  let gap = 0;
  let near: Vec3 | undefined;
  const legs = coedges.flatMap(({ edge, forward, pcurve: guide }): PoleLeg[] => {
    if (isCollapsed(edge) && (edge.start === edge.end || poleAt(edge, 0, charting))) return [];
    const ranges = cutAtPoles(edge, charting, (t) => splits.cut(edge, t, tolerance).t);
    const whole = ranges.length === 1;
    const parts = ranges.map((range): PoleLeg => {
      const part = { curve: edge.curve, range };
      const poles = [poleAt(part, 0, charting), poleAt(part, 1, charting)] as const;
      const found = computePcurve(part, layout, { tolerance, poles, rough, near, guide: whole ? guide : undefined });
      const leg = { edge, forward, curve: found.pcurve, range, pole: poles[forward ? 1 : 0] };
      gap = Math.max(gap, found.gap);
      near = whole && !leg.pole ? legEnd(leg) : undefined;
      return leg;
    });
    return forward ? parts : parts.reverse();
  });
  const withPoles = legs.flatMap((leg, i) =>
    leg.pole ? [leg, ...turnAtPole(leg, legs[(i + 1) % legs.length], leg.pole, charting)] : [leg],
  );
  return { path: connect(withPoles, layout), gap };
}

function poleAt(segment: Segment, end: 0 | 1, { layout, tolerance }: Charting): Pole | undefined {
  if (layout.poles.length === 0) return undefined;
  const length = roughLength(segment);
  const reach = length > 0 ? Math.max(Math.min(tolerance, length / 4), POLE_REACH * length) : tolerance;
  const at = pointAlong(segment, end);
  return layout.poles.find(({ point }) => distance(point, at) <= reach);
}

/** The parameters jump where an edge runs over a pole, so there it is cut in two. */
function cutAtPoles(edge: Segment, charting: Charting, cut: (t: number) => number): Interval[] {
  if (charting.layout.poles.length === 0) return [edge.range];
  const atEnds = [poleAt(edge, 0, charting), poleAt(edge, 1, charting)];
  const reach = Math.min(charting.tolerance, POLE_REACH * roughLength(edge));
  const cuts = charting.layout.poles
    .filter((pole) => !atEnds.some((end) => end && distance(end.point, pole.point) <= charting.tolerance))
    .flatMap((pole) => curveFootWithin(edge, pole.point, reach) ?? [])
    .map((foot) => cut(foot.t));
  const stops = [...new Set([...edge.range, ...cuts])].sort((a, b) => a - b);
  return stops.slice(1).map((end, i) => [stops[i], end]);
}

/** +1 if going up `direction` has the higher values of the other parameter to its left. */
export const handedness = (direction: Direction): number => (direction === 'u' ? 1 : -1);

/** The way along the pole from one leg to the next that keeps the face on the left. */
function turnAtPole(arriving: UvCoedge, leaving: UvCoedge, pole: Pole, { layout, splits }: Charting): UvCoedge[] {
  const free = across(pole.fixed);
  const period = layout.period[free];
  const from = legEnd(arriving);
  const middle = (leg: UvCoedge): Vec3 => curvePoint(leg.curve, along(leg.range, 1 / 2));
  let run = legStart(leaving)[AXIS[free]] - from[AXIS[free]];
  if (period) {
    const sign = handedness(free) * Math.sign(middle(arriving)[AXIS[pole.fixed]] - from[AXIS[pole.fixed]]);
    const apart = (gap: number): boolean => Math.abs(nearest(gap, 0, period)) > SAME_MERIDIAN * period;
    // Legs that leave a pole the same way are the two sides of a seam, unless they part later, as at a cusp.
    const isSeam = !apart(middle(leaving)[AXIS[free]] - middle(arriving)[AXIS[free]]);
    run = apart(run) ? sign * wrap(sign * run, 0, period) : nearest(run, isSeam ? sign * period : 0, period);
  }
  const scale = period || layout.domain[free][1] - layout.domain[free][0];
  if (Math.abs(run) < NO_TURN * scale) return [];
  const { vertex } = splits.cut(arriving.edge, lastParameter(arriving), 0);
  return [poleLeg(vertex, from, place(pole.fixed, from[AXIS[pole.fixed]], from[AXIS[free]] + run))];
}

export function poleLeg(vertex: Vertex, from: Vec3, to: Vec3): UvCoedge {
  const edge = collapsedEdge(vertex);
  return { edge, forward: true, curve: lineThrough(from, to, edge.range), range: edge.range };
}
