import { boxOf } from '../../math/box.js';
import { wrap } from '../../math/interval.js';
import { encloses, signedArea } from '../../math/polygon.js';
import { add, distance, lerp, packPoints, type Vec3 } from '../../math/vector.js';
import type { Vertex } from '../../model/model.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { AXIS, DIRECTIONS, pointOn, type SurfaceTopology, uvOf } from '../pcurves/surface-topology.js';
import { type Band, type Cap, isoCoedge, openBand } from './seam.js';
import { chooseSeamLine } from './seam-line.js';
import { handedness, type TraceContext } from './trace-loop.js';
import { periodsBetween, polygonOf, reverseUvLoop, shiftCoedge, type UvLoop, winding } from './uv-loop.js';

/**
 * A face's traced loops as loops that close in the plane: the outer one first and anticlockwise, then the holes inside
 * it. `points` are the vertices of loops that were only a point. Nothing is returned if the loops bound no face.
 */
export function enclose(
  uvLoops: readonly UvLoop[],
  points: readonly Vertex[],
  context: TraceContext,
): UvLoop[] | undefined {
  const { topology } = context;
  if (uvLoops.length === 1 && !topology.period.u && !topology.period.v) return [runningWith(uvLoops[0], 1)];
  const rims = uvLoops.filter((uvLoop) => winding(uvLoop, topology).some(Boolean));
  const closedInUv = uvLoops
    .filter((uvLoop) => !rims.includes(uvLoop))
    .map((uvLoop) => ({ uvLoop, area: signedArea(polygonOf(uvLoop)) }))
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const holes = closedInUv.map(({ uvLoop, area }) => (area > 0 ? reverseUvLoop(uvLoop) : uvLoop));
  const capAt = (direction: Direction, height: number): Cap => {
    const point = pointOn(topology, uvOf(direction, topology.domain[direction][0], height));
    return { height, vertex: points.find((each) => distance(each.point, point) <= context.tolerance) ?? { point } };
  };
  let band: Band | undefined;
  if (rims.length > 0) band = bandBetween(rims, holes, topology, capAt);
  else if (closedInUv.every(({ area }) => area < 0)) band = wholeSurface(holes, context, capAt);
  if (rims.length > 0 && !band) return undefined;
  if (band) {
    const opened = openBand(band, context);
    return opened && nest(opened.outer, opened.holes, topology);
  }
  if (closedInUv.length === 0) return undefined;
  const others = closedInUv.slice(1).map(({ uvLoop }) => uvLoop);
  return nest(runningWith(closedInUv[0].uvLoop, 1), others, topology);
}

/** The loop, running anticlockwise for a positive `sign` and clockwise for a negative one. */
const runningWith = (uvLoop: UvLoop, sign: number): UvLoop =>
  sign * signedArea(polygonOf(uvLoop)) < 0 ? reverseUvLoop(uvLoop) : uvLoop;

type CapMaker = (direction: Direction, height: number) => Cap;

function bandBetween(
  rims: readonly UvLoop[],
  holes: readonly UvLoop[],
  topology: SurfaceTopology,
  capAt: CapMaker,
): Band | undefined {
  const direction = winding(rims[0], topology)[0] ? 'u' : 'v';
  const turns = (rim: UvLoop): number =>
    Math.round(winding(rim, topology)[AXIS[direction]] / topology.period[direction]);
  if (rims.length > 2 || rims.some((rim) => Math.abs(turns(rim)) !== 1)) return undefined;
  const described = rims.map((rim) => ({
    uvLoop: turns(rim) > 0 ? rim : reverseUvLoop(rim),
    faceAbove: turns(rim) * handedness(direction) > 0,
    height: meanHeight(rim, direction),
  }));
  const otherPeriod = topology.period[across(direction)];
  if (described.length === 2) {
    // Only where the surface closes the other way too does the loops' direction have to say which band is meant.
    const [a, b] = described;
    const aIsLow = otherPeriod && a.faceAbove !== b.faceAbove ? a.faceAbove : a.height < b.height;
    return { direction, low: (aIsLow ? a : b).uvLoop, high: (aIsLow ? b : a).uvLoop, holes };
  }
  const [{ uvLoop, faceAbove, height }] = described;
  const poles = topology.poles.filter(({ fixed }) => fixed !== direction).map(({ value }) => value);
  const ahead = otherPeriod ? poles.map((value) => wrap(value, height, otherPeriod)) : poles;
  const above = Math.min(...ahead.filter((value) => value > height));
  const below = Math.max(...ahead.map((value) => value - otherPeriod).filter((value) => value < height));
  if (Number.isFinite(above) && (faceAbove || !Number.isFinite(below))) {
    return { direction, low: uvLoop, high: capAt(direction, above), holes };
  }
  return Number.isFinite(below) ? { direction, low: capAt(direction, below), high: uvLoop, holes } : undefined;
}

/** The mean, over one turn, of the rim's parameter across `direction`. */
export function meanHeight(rim: UvLoop, direction: Direction): number {
  const [run, rise] = [AXIS[direction], AXIS[across(direction)]];
  const corners = polygonOf(rim);
  const integral = corners
    .slice(1)
    .reduce((sum, to, i) => sum + ((to[run] - corners[i][run]) * (to[rise] + corners[i][rise])) / 2, 0);
  return integral / (corners[corners.length - 1][run] - corners[0][run]);
}

/** All of a surface that has no border, such as a sphere or a torus, less its holes. */
function wholeSurface(holes: readonly UvLoop[], context: TraceContext, capAt: CapMaker): Band | undefined {
  const { topology } = context;
  for (const direction of DIRECTIONS.filter((each) => topology.period[each])) {
    const other = across(direction);
    const poles = topology.poles.filter(({ fixed }) => fixed === other).map(({ value }) => capAt(direction, value));
    if (poles.length >= 2) return { direction, low: poles[0], high: poles[1], holes };
    if (!topology.period[other]) continue;
    const ring = chooseSeamLine(holes, other, context);
    if (ring.crossings.length > 0) continue;
    const start = chooseSeamLine(holes, direction, context).value;
    const vertex = { point: pointOn(topology, uvOf(direction, start, ring.value)) };
    const rim = isoCoedge(other, ring.value, [start, start + topology.period[direction]], vertex, vertex, context);
    return { direction, low: [rim], high: [shiftCoedge(rim, uvOf(other, topology.period[other], 0))], holes };
  }
  return undefined;
}

/** Moves each other loop into the period in which the outer one encloses it, and has it run clockwise there. */
function nest(outer: UvLoop, others: readonly UvLoop[], topology: SurfaceTopology): UvLoop[] {
  if (others.length === 0) return [outer];
  const polygon = polygonOf(outer);
  const { min, max } = boxOf(packPoints(polygon));
  const shifts = (direction: Direction): number[] => {
    const period = topology.period[direction];
    const reach = period && Math.ceil((max[AXIS[direction]] - min[AXIS[direction]]) / period / 2);
    return Array.from({ length: 2 * reach + 1 }, (_, i) => (i % 2 ? -(i + 1) / 2 : i / 2) * period);
  };
  const nested = others.map((uvLoop) => {
    const corners = polygonOf(uvLoop);
    // A hole may touch the outer loop, so a majority of its corners decides.
    const probes = [0.1, 0.4, 0.7].map((fraction) => corners[Math.floor(fraction * corners.length)]);
    const centred = periodsBetween(topology, probes[0], lerp(min, max, 1 / 2));
    const inside = shifts('u')
      .flatMap((du) => shifts('v').map((dv): Vec3 => add(centred, [du, dv, 0])))
      .find((shift) => probes.filter((probe) => encloses(polygon, add(probe, shift))).length >= 2);
    const moved = uvLoop.map((coedge) => shiftCoedge(coedge, inside ?? centred));
    return inside ? runningWith(moved, -1) : moved;
  });
  return [outer, ...nested];
}
