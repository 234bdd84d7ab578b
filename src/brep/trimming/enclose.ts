import { boxOf } from '../../math/box.js';
import { wrap } from '../../math/interval.js';
import { encloses, signedArea } from '../../math/polygon.js';
import { add, distance, lerp, packPoints, type Vec3 } from '../../math/vector.js';
import type { Vertex } from '../../model/model.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { AXIS, DIRECTIONS, place, pointOn, type SurfaceTopology } from '../pcurves/surface-topology.js';
import { type Band, type Cap, isoLeg, openBand } from './seam.js';
import { chooseSeamLine } from './seam-line.js';
import { type Charting, handedness } from './trace-loop.js';
import { outline, periodsBetween, reversePath, shiftLeg, type UvLoop, winding } from './uv-loop.js';

/**
 * A face's traced loops as loops that close in the plane: the outer one first and anticlockwise, then the holes inside
 * it. `points` are the vertices of loops that were only a point. Nothing is returned if the loops bound no face.
 */
export function enclose(paths: readonly UvLoop[], points: readonly Vertex[], charting: Charting): UvLoop[] | undefined {
  const { layout } = charting;
  if (paths.length === 1 && !layout.period.u && !layout.period.v) return [runningWith(paths[0], 1)];
  const rims = paths.filter((path) => winding(path, layout).some(Boolean));
  const flat = paths
    .filter((path) => !rims.includes(path))
    .map((path) => ({ path, area: signedArea(outline(path)) }))
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const holes = flat.map(({ path, area }) => (area > 0 ? reversePath(path) : path));
  const capAt = (direction: Direction, height: number): Cap => {
    const point = pointOn(layout, place(direction, layout.domain[direction][0], height));
    return { height, vertex: points.find((each) => distance(each.point, point) <= charting.tolerance) ?? { point } };
  };
  let band: Band | undefined;
  if (rims.length > 0) band = bandBetween(rims, holes, layout, capAt);
  else if (flat.every(({ area }) => area < 0)) band = wholeSurface(holes, charting, capAt);
  if (rims.length > 0 && !band) return undefined;
  if (band) {
    const opened = openBand(band, charting);
    return opened && nest(opened.outer, opened.holes, layout);
  }
  if (flat.length === 0) return undefined;
  const others = flat.slice(1).map(({ path }) => path);
  return nest(runningWith(flat[0].path, 1), others, layout);
}

/** The path, running anticlockwise for a positive `sign` and clockwise for a negative one. */
const runningWith = (path: UvLoop, sign: number): UvLoop =>
  sign * signedArea(outline(path)) < 0 ? reversePath(path) : path;

type CapMaker = (direction: Direction, height: number) => Cap;

function bandBetween(
  rims: readonly UvLoop[],
  holes: readonly UvLoop[],
  layout: SurfaceTopology,
  capAt: CapMaker,
): Band | undefined {
  const direction = winding(rims[0], layout)[0] ? 'u' : 'v';
  const turns = (rim: UvLoop): number => Math.round(winding(rim, layout)[AXIS[direction]] / layout.period[direction]);
  if (rims.length > 2 || rims.some((rim) => Math.abs(turns(rim)) !== 1)) return undefined;
  const described = rims.map((rim) => ({
    path: turns(rim) > 0 ? rim : reversePath(rim),
    faceAbove: turns(rim) * handedness(direction) > 0,
    height: meanHeight(rim, direction),
  }));
  const otherPeriod = layout.period[across(direction)];
  if (described.length === 2) {
    // Only where the surface closes the other way too does the loops' direction have to say which band is meant.
    const [a, b] = described;
    const aIsLow = otherPeriod && a.faceAbove !== b.faceAbove ? a.faceAbove : a.height < b.height;
    return { direction, low: (aIsLow ? a : b).path, high: (aIsLow ? b : a).path, holes };
  }
  const [{ path, faceAbove, height }] = described;
  const poles = layout.poles.filter(({ fixed }) => fixed !== direction).map(({ value }) => value);
  const ahead = otherPeriod ? poles.map((value) => wrap(value, height, otherPeriod)) : poles;
  const above = Math.min(...ahead.filter((value) => value > height));
  const below = Math.max(...ahead.map((value) => value - otherPeriod).filter((value) => value < height));
  if (Number.isFinite(above) && (faceAbove || !Number.isFinite(below))) {
    return { direction, low: path, high: capAt(direction, above), holes };
  }
  return Number.isFinite(below) ? { direction, low: capAt(direction, below), high: path, holes } : undefined;
}

/** The mean, over one turn, of the rim's parameter across `direction`. */
export function meanHeight(rim: UvLoop, direction: Direction): number {
  const [run, rise] = [AXIS[direction], AXIS[across(direction)]];
  const corners = outline(rim);
  const integral = corners
    .slice(1)
    .reduce((sum, to, i) => sum + ((to[run] - corners[i][run]) * (to[rise] + corners[i][rise])) / 2, 0);
  return integral / (corners[corners.length - 1][run] - corners[0][run]);
}

/** All of a surface that has no border, such as a sphere or a torus, less its holes. */
function wholeSurface(holes: readonly UvLoop[], charting: Charting, capAt: CapMaker): Band | undefined {
  const { layout } = charting;
  for (const direction of DIRECTIONS.filter((each) => layout.period[each])) {
    const other = across(direction);
    const poles = layout.poles.filter(({ fixed }) => fixed === other).map(({ value }) => capAt(direction, value));
    if (poles.length >= 2) return { direction, low: poles[0], high: poles[1], holes };
    if (!layout.period[other]) continue;
    const ring = chooseSeamLine(holes, other, charting);
    if (ring.crossings.length > 0) continue;
    const start = chooseSeamLine(holes, direction, charting).value;
    const vertex = { point: pointOn(layout, place(direction, start, ring.value)) };
    const rim = isoLeg(other, ring.value, [start, start + layout.period[direction]], vertex, vertex, charting);
    return { direction, low: [rim], high: [shiftLeg(rim, place(other, layout.period[other], 0))], holes };
  }
  return undefined;
}

/** Moves each other loop into the period in which the outer one encloses it, and has it run clockwise there. */
function nest(outer: UvLoop, others: readonly UvLoop[], layout: SurfaceTopology): UvLoop[] {
  if (others.length === 0) return [outer];
  const polygon = outline(outer);
  const { min, max } = boxOf(packPoints(polygon));
  const shifts = (direction: Direction): number[] => {
    const period = layout.period[direction];
    const reach = period && Math.ceil((max[AXIS[direction]] - min[AXIS[direction]]) / period / 2);
    return Array.from({ length: 2 * reach + 1 }, (_, i) => (i % 2 ? -(i + 1) / 2 : i / 2) * period);
  };
  const nested = others.map((path) => {
    const corners = outline(path);
    // A hole may touch the outer loop, so a majority of its corners decides.
    const probes = [0.1, 0.4, 0.7].map((share) => corners[Math.floor(share * corners.length)]);
    const centred = periodsBetween(layout, probes[0], lerp(min, max, 1 / 2));
    const inside = shifts('u')
      .flatMap((du) => shifts('v').map((dv): Vec3 => add(centred, [du, dv, 0])))
      .find((shift) => probes.filter((probe) => encloses(polygon, add(probe, shift))).length >= 2);
    const moved = path.map((leg) => shiftLeg(leg, inside ?? centred));
    return inside ? runningWith(moved, -1) : moved;
  });
  return [outer, ...nested];
}
