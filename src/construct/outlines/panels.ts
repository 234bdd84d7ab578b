import { divide, type Interval, subdivide } from '../../math/interval.js';
import { dot, norm, subtract, type Vec3 } from '../../math/vector.js';
import { breakpoints, domain } from '../../nurbs/basis.js';
import { nurbsIsocurve } from '../../nurbs/evaluate.js';
import { possibleKinks, swapDirections, trim } from '../../nurbs/exact-edits.js';
import { across, type Direction, type NurbsCurve, type NurbsSurface, sizeOf } from '../../nurbs/nurbs.js';
import { curvePoint, type Segment, wholeCurve } from '../../shapes/curve.js';
import { type Region, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { cannotBuild } from '../built.js';
import { jointAt } from '../sections/joints.js';
import { ruledSurface } from '../simple-surfaces.js';

/** Segments end to end. */
export type Outline = readonly Segment[];

/** The faces that a construction should become, before they have any topology. */
export interface Panels {
  readonly patches: readonly { readonly surface: Surface; readonly region: Region }[];
  /** Surfaces that are cut to an outline. */
  readonly trimmed?: readonly { readonly surface: Surface; readonly outline: Outline; readonly gap: number }[];
  /** Each holds the closed outlines of caps. Of plane ones, one that lies inside another is a hole in it. */
  readonly flats: readonly (readonly Outline[])[];
}

export const patch = (surface: Surface, u: Interval, v: Interval): Panels => ({
  patches: [{ surface, region: { u, v } }],
  flats: [],
});
export const flat = (...outlines: Outline[]): Panels => ({ patches: [], flats: [outlines] });
export const together = (all: readonly Panels[]): Panels => ({
  patches: all.flatMap(({ patches }) => patches),
  flats: all.flatMap(({ flats }) => flats),
});

/** How many isocurves across a knot are tested for a joint. */
const PROBES = 8;

/** The ranges between which the surface has a crease anywhere, or a jump in curvature all along. */
function smoothRanges(surface: NurbsSurface, direction: Direction, accuracy: number): Interval[] {
  const other = across(direction);
  const probes = divide(domain(surface[other]), PROBES)
    .map((at) => nurbsIsocurve(surface, other, at))
    .filter((curve) => sizeOf(curve) > accuracy);
  const joints = possibleKinks(surface[direction]).filter((t) => {
    const found = probes.map((curve) => jointAt(curve, t));
    return found.some((joint) => joint?.corner) || found.every(Boolean);
  });
  const [low, high] = domain(surface[direction]);
  return [...joints, high].map((end, i) => [joints[i - 1] ?? low, end]);
}

/** The surface as rows of smooth patches: CAD systems want an edge wherever there is a crease. */
function smoothPatches(surface: NurbsSurface, accuracy: number): NurbsSurface[][] {
  const columns = smoothRanges(surface, 'u', accuracy);
  return smoothRanges(surface, 'v', accuracy).map((v) => columns.map((u) => trim(trim(surface, v, 'v'), u, 'u')));
}

const sidesOf = (surface: NurbsSurface, fixed: Direction): NurbsCurve[] =>
  domain(surface[fixed]).map((end) => nurbsIsocurve(surface, fixed, end));

/** The vectors from one side to the other, at ascending places along them. */
function rungsBetween([first, last]: readonly NurbsCurve[]): Vec3[] {
  return subdivide(breakpoints(first), PROBES).map((t) => subtract(curvePoint(last, t), curvePoint(first, t)));
}

/**
 * The panels of surfaces whose sections run along u. With `solid`, open sections are closed by straight lines, which
 * make the face of a blunt trailing edge or a deck, and the ends of all the surfaces get common caps.
 */
export function panelsOf(surfaces: readonly NurbsSurface[], solid: boolean, accuracy: number): Panels {
  const ends: Outline[][] = [[], []];
  const patches = surfaces.flatMap((surface) => {
    const rows = smoothPatches(surface, accuracy);
    if (!solid) return rows.flat();
    const closed = rows.map((row) => [...row, ...closingStrip(row, accuracy)]);
    if (rungsBetween(sidesOf(surface, 'v')).every((gap) => norm(gap) <= accuracy)) return closed.flat();
    for (const [end, row] of [closed[0], closed[closed.length - 1]].entries()) {
      const rim = row.map((patch) => sidesOf(patch, 'v')[end]).filter((side) => sizeOf(side) > accuracy);
      if (rim.length > 0) ends[end].push(rim.map(wholeCurve));
    }
    return closed.flat();
  });
  return { patches: patches.map((surface) => ({ surface, region: surfaceDomain(surface) })), flats: ends };
}

/** The patch from the end of a row back to its start, if they are apart. */
function closingStrip(row: readonly NurbsSurface[], accuracy: number): NurbsSurface[] {
  const [first, last] = [sidesOf(row[0], 'u')[0], sidesOf(row[row.length - 1], 'u')[1]];
  const gaps = rungsBetween([first, last]);
  if (gaps.every((gap) => norm(gap) <= accuracy)) return [];
  const open = gaps.slice(1, -1);
  if (open.some((gap, i) => norm(gap) <= accuracy || (i > 0 && dot(gap, open[i - 1]) <= 0))) {
    const reason =
      'the gap between the two ends of the sections shuts part of the way along, so no one face can close it';
    throw cannotBuild('pinched-edge', reason, 'Give all sections one trailing edge, with --trailing-edge.');
  }
  return [swapDirections(ruledSurface(last, first))];
}
