import { width } from '../../math/interval.js';
import type { Coedge, Face, Vertex } from '../../model/model.js';
import { edgeOf, isCollapsed, reverseLoop } from '../../model/topology.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import type { Segment } from '../../shapes/curve.js';
import { isBounded, type Region, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { curveOnSurface } from '../pcurves/curve-on-surface.js';
import { pointOn, SEAM_OVERSHOOT, topologyOf, uvOf } from '../pcurves/surface-topology.js';

/** The four sides, anticlockwise from the lowest corner: the parameter that is fixed, at which end, and the corners joined. */
const SIDES = [
  { fixed: 'v', at: 0, from: 0, to: 1, forward: true },
  { fixed: 'u', at: 1, from: 1, to: 2, forward: true },
  { fixed: 'v', at: 1, from: 3, to: 2, forward: false },
  { fixed: 'u', at: 0, from: 0, to: 3, forward: false },
] as const;

/**
 * The face over a rectangle of parameters. Sides that meet are one seam, and a side at a pole is a collapsed edge. The
 * edges are exact, except on offset surfaces.
 */
export function rectangularFace(surface: Surface, region: Region, accuracy: number): Sampled<Face> {
  const topology = topologyOf(surface);
  const closes = (direction: Direction): boolean =>
    Math.abs(width(region[direction]) - topology.period[direction]) < SEAM_OVERSHOOT * topology.period[direction];
  const pcurves = SIDES.map(
    ({ fixed, at }): Segment => ({
      curve: { kind: 'line', origin: uvOf(fixed, region[fixed][at], 0), direction: uvOf(fixed, 0, 1) },
      range: region[across(fixed)],
    }),
  );
  const onSurface = pcurves.map((pcurve) => curveOnSurface(surface, pcurve, accuracy));

  const { u, v } = region;
  let corners = [
    [u[0], v[0]],
    [u[1], v[0]],
    [u[1], v[1]],
    [u[0], v[1]],
  ].map(([s, t]): Vertex => ({ point: pointOn(topology, [s, t, 0]) }));
  for (const [i, { fixed, from, to }] of SIDES.entries()) {
    const [kept, merged] = [corners[from], corners[to]];
    if (closes(across(fixed)) || isCollapsed(onSurface[i].result))
      corners = corners.map((each) => (each === merged ? kept : each));
  }

  const edges = SIDES.map(({ from, to }, i) => edgeOf(onSurface[i].result, corners[from], corners[to]));
  const coedges = SIDES.map(
    ({ fixed, forward }, i): Coedge => ({ edge: edges[closes(fixed) ? i % 2 : i], forward, pcurve: pcurves[i] }),
  );
  return {
    result: { surface, sameSense: true, loops: [{ coedges, outer: true }] },
    sampledError: Math.max(...onSurface.map(({ sampledError }) => sampledError)),
  };
}

/** The face with the border of its surface for a loop, if it has no loops and the surface has a border. */
export function withBorder(face: Face, accuracy: number): Face {
  if (face.loops.length > 0) return face;
  const whole = surfaceDomain(face.surface);
  if (!isBounded(whole)) return face;
  const { loops } = rectangularFace(face.surface, whole, accuracy).result;
  return { ...face, loops: face.sameSense ? loops : loops.map(reverseLoop) };
}
