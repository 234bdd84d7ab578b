import { badArgument } from '../error.js';
import { type Box, centreOf, diagonal, distanceToBox, growBox } from '../math/box.js';
import type { Interval } from '../math/interval.js';
import { distance, norm, type Vec3 } from '../math/vector.js';
import { curvePoint, isAngular, pointAlong, roughLength, type Segment } from '../shapes/curve.js';
import { isBounded } from '../shapes/surface.js';
import { ContourMap } from './contour.js';
import { checkTolerance, intersectCurves, TANGENT_SINE } from './curves.js';
import { exactIntersection } from './exact.js';
import { heightField, type Sample } from './field.js';
import { fitBranch } from './fit-branch.js';
import { probeOf } from './meeting-point.js';
import {
  bordersOf,
  boundedNear,
  footOnPatch,
  gridLines,
  type Patch,
  patchOf,
  roughBox,
  type SurfacePatch,
  smoothPatches,
} from './patch.js';

// Intersections. A curve meets a curve or a surface where its offset from that vanishes (contacts.ts). Two surfaces meet
// in a closed form if they have one (exact.ts). If not, the height of one over the other is contoured at zero
// (contour.ts), and each contour is fitted with a cubic whose points are settled onto both (fit-branch.ts). The curves are
// then cut at the borders of the two patches. along.ts finds the one branch that runs beside a given curve.

export interface SurfaceIntersection {
  /** Where the surfaces cross. A branch may come in several pieces, which end at seams, kinks and other branches. */
  readonly curves: Segment[];
  /** The lines and circles along which they touch without crossing. */
  readonly tangentCurves: Segment[];
  /** The points at which they touch. A contact along any other kind of curve is given by points of it. */
  readonly touches: Vec3[];
  /** Whether they share an area. Its border is not among the curves. */
  readonly coincident: boolean;
  /** How far the curves are from the true intersection, at samples. Zero for lines, circles and ellipses. */
  readonly sampledError: number;
}

/** A pair is in a special position, such as coaxial or tangent, within this fraction of the tolerance. */
const SPECIAL_FRACTION = 0.1;
/** A patch bulges beyond the box of its grid by less than this fraction of that box's size. */
const BULGE_FRACTION = 0.05;

/**
 * Where two surfaces meet. One of them may be endless. Planes, cylinders, cones, spheres and tori give exact lines,
 * circles and ellipses where their intersection is one. Any other branch is a cubic within `tolerance`.
 */
export function intersectSurfaces(first: SurfacePatch, second: SurfacePatch, tolerance: number): SurfaceIntersection {
  checkTolerance(tolerance);
  const given = [patchOf(first), patchOf(second)];
  const [tight] = given
    .filter(({ region }) => isBounded(region))
    .map(roughBox)
    .sort((a, b) => diagonal(a) - diagonal(b));
  if (!tight) throw badArgument('both surfaces are endless', 'Give one of them a region.');
  const box = growBox(tight, BULGE_FRACTION * diagonal(tight) + tolerance);
  const [a, b] = given.map((patch) => boundedNear(patch, box));
  const exact = exactIntersection(a, b, { box, tolerance: SPECIAL_FRACTION * tolerance });
  const clipped = (curves: readonly Segment[] = []): Segment[] =>
    curves.flatMap((curve) => clip(curve, a, tolerance)).flatMap((curve) => clip(curve, b, tolerance));
  const found = exact
    ? {
        curves: clipped(exact.curves),
        tangentCurves: clipped(exact.tangentCurves),
        touches: exact.touches ?? [],
        coincident: Boolean(exact.coincident) && (reaches(a, b, tolerance) || reaches(b, a, tolerance)),
        sampledError: 0,
      }
    : traced(a, b, box, tolerance);
  const touches = found.touches.filter((point) => [a, b].every((patch) => isOn(patch, point, tolerance)));
  // Surfaces that touch are within the tolerance of each other over about this distance.
  return { ...found, touches: apart(touches, Math.sqrt(tolerance * diagonal(box))) };
}

/** A point of a fitted curve is within the tolerance of the intersection, and rounding may add a little. */
const isOn = (patch: Patch, point: Vec3, tolerance: number): boolean =>
  footOnPatch(patch, point).distance <= 2 * tolerance;

/** Whether the middle or a border of one patch comes onto the other. */
function reaches(patch: Patch, other: Patch, tolerance: number): boolean {
  const middle = footOnPatch(patch, centreOf(roughBox(patch))).point;
  return isOn(other, middle, tolerance) || bordersOf(patch, tolerance).some((side) => clip(side, other, tolerance)[0]);
}

function apart(points: readonly Vec3[], spacing: number): Vec3[] {
  const kept: Vec3[] = [];
  for (const point of points) if (kept.every((other) => distance(point, other) > spacing)) kept.push(point);
  return kept;
}

/** The pieces of a curve on the patch's surface that are within its borders. */
function clip(segment: Segment, patch: Patch, tolerance: number): Segment[] {
  const cuts = bordersOf(patch, tolerance)
    .filter((border) => roughLength(border) > tolerance)
    .map((border) => intersectCurves(segment, border, 2 * tolerance))
    .flatMap(({ points, overlaps }) => [...points.map(({ t }) => t), ...overlaps.flat()]);
  return piecesWhere(
    segment,
    cuts,
    ([from, to]) => isOn(patch, curvePoint(segment.curve, (from + to) / 2), tolerance),
    tolerance,
  );
}

/** The segment's pieces between `cuts` that are `wanted`, with neighbours joined, also round the seam of a circle. */
export function piecesWhere(
  { curve, range }: Segment,
  cuts: readonly number[],
  wanted: (range: Interval) => boolean,
  tolerance: number,
): Segment[] {
  const ends = [range[0], ...cuts.toSorted((a, b) => a - b), range[1]];
  const kept: Interval[] = [];
  for (let i = 1, from = ends[0]; i < ends.length; i++) {
    const piece: Interval = [ends[i - 1], ends[i]];
    // A cut that is found twice leaves a sliver, which goes with the piece before it.
    const isSliver = roughLength({ curve, range: piece }) <= tolerance;
    const last = kept.at(-1);
    if (last?.[1] === piece[0] && (isSliver || wanted(piece))) kept[kept.length - 1] = [last[0], piece[1]];
    else if (!isSliver && wanted(piece)) kept.push([from, piece[1]]);
    if (!isSliver) from = piece[1];
  }
  const [first, last] = [kept[0], kept[kept.length - 1]];
  const goesRound = kept.length > 1 && isAngular(curve) && first[0] === range[0] && last[1] === range[1];
  const isClosed = goesRound && distance(pointAlong({ curve, range }, 0), pointAlong({ curve, range }, 1)) <= tolerance;
  const ranges: Interval[] = isClosed ? [...kept.slice(1, -1), [last[0], last[1] + first[1] - first[0]]] : kept;
  return ranges.map((piece) => ({ curve, range: piece }));
}

/** Contours are drawn this fraction of the coordinates above zero, so that rounding never decides a sign. */
const ABOVE_ROUNDING = 1e-11;

export const tieBreakIn = (box: Box): number => ABOVE_ROUNDING * (diagonal(box) + norm(centreOf(box)));

/** The grid over one patch has at most so many cells each way for the sake of the other's bends. */
const MOST_BORROWED_CELLS = 64;

function traced(a: Patch, b: Patch, box: Box, tolerance: number): SurfaceIntersection {
  // Heights are taken over the surface that has its feet in closed form, or else over the larger one.
  const [costA, costB] = [a, b].map(({ surface }) => (surface.kind === 'plane' ? 0 : 'frame' in surface ? 1 : 2));
  const overB = costA === costB ? diagonal(roughBox(a)) <= diagonal(roughBox(b)) : costA > costB;
  const [own, other] = overB ? [a, b] : [b, a];
  const bases = smoothPatches(other).map((piece) => ({ base: patchOf(piece), reach: roughBox(piece) }));
  const parts = smoothPatches(own).flatMap((patch) => {
    const extent = roughBox(patch);
    return bases
      .filter(
        ({ reach }) => distanceToBox(reach, centreOf(extent)) <= diagonal(extent) + BULGE_FRACTION * diagonal(reach),
      )
      .map(({ base, reach }) => {
        const lines = Math.max(gridLines(base, 'u').length, gridLines(base, 'v').length);
        const cells = Math.min(MOST_BORROWED_CELLS, Math.ceil((lines * diagonal(extent)) / diagonal(reach)));
        return contoured(patch, base, cells, tieBreakIn(box), tolerance);
      });
  });
  return {
    curves: parts.flatMap(({ curves }) => curves),
    tangentCurves: [],
    touches: parts.flatMap(({ touches }) => touches),
    coincident: parts.some(({ coincident }) => coincident),
    sampledError: Math.max(0, ...parts.map(({ sampledError }) => sampledError)),
  };
}

function contoured(patch: Patch, base: Patch, cells: number, level: number, tolerance: number): SurfaceIntersection {
  const probe = probeOf(base.surface);
  const map = new ContourMap(patch, heightField(patch, probe), tolerance, cells);
  const { chains, touches, flat } = map.at(level, tolerance);
  const grazes = (chain: readonly Sample[]): boolean => chain.every(({ heading }) => norm(heading) < TANGENT_SINE);
  const branches = chains
    .filter((chain) => !grazes(chain))
    .flatMap(overTheSurface)
    .flatMap((chain) => fitBranch(chain, patch, probe, tolerance))
    .map(({ result, sampledError }) => ({ curves: clip(result, base, tolerance), sampledError }))
    .filter(({ curves }) => curves.length > 0);
  return {
    curves: branches.flatMap(({ curves }) => curves),
    tangentCurves: [],
    touches: [...touches, ...chains.filter(grazes).flatMap((chain) => chain.map(({ point }) => point))],
    coincident: flat,
    sampledError: Math.max(0, ...branches.map(({ sampledError }) => sampledError)),
  };
}

/** Past a spline's border, a contour follows its tangent planes. The chain without the links that are all out there. */
function overTheSurface(chain: readonly Sample[]): Sample[][] {
  const runs: Sample[][] = [];
  for (let i = 1; i < chain.length; i++) {
    const [from, to] = [chain[i - 1], chain[i]];
    if (from.clearance + to.clearance - Math.abs(from.height + to.height) > 2 * distance(from.point, to.point))
      continue;
    if (runs.at(-1)?.at(-1) === from) runs[runs.length - 1].push(to);
    else runs.push([from, to]);
  }
  return runs;
}
