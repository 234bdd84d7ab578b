import { cannotBuild, roughly } from '../construct/built.js';
import type { Outline, Panels } from '../construct/outlines/panels.js';
import { areaOf, planeOf, pointsOn } from '../construct/sections/sample-section.js';
import { fitAnalytic } from '../fit/analytic/fit-analytic.js';
import { boxOf, diagonal } from '../math/box.js';
import { type Frame, frame as frameAt, pointIn, toLocal } from '../math/frame.js';
import { evenSelection } from '../math/indices.js';
import { encloses } from '../math/polygon.js';
import { distance, packPoints, type Vec3 } from '../math/vector.js';
import type { Face, Sheet, Solid } from '../model/model.js';
import { tangentFill } from '../patches/tangent-fill.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { projectToSurface } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';
import { sewFaces } from './sew/sew.js';
import { chain } from './trimming/chain.js';
import { rectangularFace } from './trimming/rectangular-face.js';
import { trimmedFace } from './trimming/trimmed-face.js';

export interface PanelOptions {
  /** Edges nearer than this are one. */
  readonly accuracy: number;
  /** How far the outline of a cap may stray from it. */
  readonly flatness: number;
}

export interface Panelled {
  /** Solids, facing outwards, where the panels close; sheets where they do not. */
  readonly bodies: (Solid | Sheet)[];
  /** The furthest that an edge lies from a face of its own, at samples. */
  readonly gap: number;
}

/** The panels as faces, sewn together. */
export function sewPanels({ patches, flats, trimmed = [] }: Panels, { accuracy, flatness }: PanelOptions): Panelled {
  const isBent = (outlines: readonly Outline[]): boolean =>
    outlines.length === 1 && (planeOf(pointsOn(outlines[0]))?.deviation ?? 0) > flatness;
  const cut = [...trimmed, ...flats.filter(isBent).map(([outline]) => curvedCap(outline, accuracy, flatness))];
  const curved = [
    ...patches.map(({ surface, region }) => rectangularFace(surface, region, accuracy).result),
    ...cut.map(
      ({ surface, outline, gap }) => trimmedFace(surface, { space: outline }, [], Math.max(accuracy, 2 * gap)).result,
    ),
  ];
  const rims = flats
    .filter((outlines) => !isBent(outlines))
    .map((outlines) => outlines.map((outline) => rimOf(outline, accuracy, flatness)));
  const deviation = rims.flat().reduce((worst, rim) => Math.max(worst, rim.deviation), 0);
  const slack = Math.max(accuracy, 2 * deviation);
  const plane = rims.flatMap((group) => byPlane(group, slack)).flatMap((set) => planeFaces(set, slack));
  const { bodies, widest } = sewFaces([...curved, ...plane], accuracy);
  return { bodies, gap: Math.max(widest, deviation, ...cut.map(({ gap }) => gap)) };
}

/** A curved cap aims for this fraction of the flatness, since its edges should lie on it and not just near. */
const CAP_FRACTION = 0.1;

/** For an end that is not flat, as a propeller's root is not. */
function curvedCap(outline: Outline, accuracy: number, flatness: number): NonNullable<Panels['trimmed']>[number] {
  const sides = chain(outline, accuracy);
  const [ring, tolerance] = [ringOf(outline, accuracy), Math.max(accuracy, CAP_FRACTION * flatness)];
  const free = tangentFill([sides], { tolerance });
  const guide = free && cylinderUnder(ring, free.surface, flatness);
  const cap = guide ? tangentFill([sides], { tolerance, guide }) : free;
  if (cap && cap.gap <= flatness) {
    const view = frameAt(ring[0], areaOf(ring));
    refuseCrossing([ring.map((point) => toLocal(view, point))], view, accuracy);
    return { ...cap, outline };
  }
  const reason = `an end is so warped that no cap comes ${cap ? `nearer than ${roughly(cap.gap)} to it` : 'near it'}`;
  throw cannotBuild('cannot-cap', reason, 'Make it flatter, give a tolerance above that, or leave out --solid.');
}

/** A section through points on a cylinder leaves it between them, by up to this fraction of its size. */
const OFF_CYLINDER = 1e-3;
/** So many points of a ring are enough to find its cylinder. */
const CYLINDER_SAMPLES = 60;

/** The cylinder that a blade's section was laid out on, if there is one. Any surface that spans it gives a first guess. */
function cylinderUnder(ring: readonly Vec3[], span: Surface, flatness: number): Surface | undefined {
  const points = Array.from(evenSelection(ring.length, CYLINDER_SAMPLES), (i) => ring[i]);
  const normals = points.map((point) => projectToSurface(span, point)).map(({ u, v }) => surfaceNormal(span, u, v));
  const tolerance = flatness + OFF_CYLINDER * diagonal(boxOf(packPoints(points)));
  return fitAnalytic(points, { kinds: ['cylinder'], normals, tolerance })?.surface;
}

/** A closed outline, and the plane that it lies in. */
interface Rim {
  readonly outline: Outline;
  readonly frame: Frame;
  readonly deviation: number;
  /** In order round it. */
  readonly points: readonly Vec3[];
}

/** Points in order round the outline. */
const ringOf = (outline: Outline, accuracy: number): Vec3[] =>
  chain(outline, accuracy)
    .flatMap(({ segment, forward }) => (forward ? pointsOn([segment]) : pointsOn([segment]).reverse()).slice(1))
    .filter((point, i, all) => distance(point, all.at(i - 1) as Vec3) > accuracy);

function rimOf(outline: Outline, accuracy: number, flatness: number): Rim {
  const points = ringOf(outline, accuracy);
  const plane = points.length > 2 ? planeOf(points) : undefined;
  if (!plane) throw cannotBuild('cannot-cap', 'an end encloses no area, so it cannot be capped', 'Leave out --solid.');
  if (plane.deviation > flatness) {
    const reason = `an end strays ${roughly(plane.deviation)} from a plane, so it cannot be capped`;
    throw cannotBuild('cannot-cap', reason, 'Make it flat, give a tolerance above that, or leave out --solid.');
  }
  return { outline, ...plane, points };
}

/** The rims in sets that share a plane. */
function byPlane(rims: readonly Rim[], accuracy: number): Rim[][] {
  const sets: Rim[][] = [];
  for (const rim of rims) {
    const set = sets.find(([{ frame }]) => rim.points.every((point) => Math.abs(toLocal(frame, point)[2]) <= accuracy));
    if (set) set.push(rim);
    else sets.push([rim]);
  }
  return sets;
}

/** A corner of a side that crosses another by more than `accuracy`, if any does. Sides are swept along x. */
function findCrossing(polygons: readonly (readonly Vec3[])[], accuracy: number): Vec3 | undefined {
  const sides = polygons
    .flatMap((polygon) => polygon.map((from, i) => [from, polygon.at(i - 1) as Vec3].sort((a, b) => a[0] - b[0])))
    .sort(([a], [b]) => a[0] - b[0]);
  const straddles = ([a, b]: readonly Vec3[], ends: readonly Vec3[]): boolean => {
    const heights = ends.map(([x, y]) => ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / distance(a, b));
    return heights[0] > 0 !== heights[1] > 0 && Math.abs(heights[0] - heights[1]) > accuracy;
  };
  for (const [i, side] of sides.entries()) {
    for (let k = i + 1; k < sides.length && sides[k][0][0] <= side[1][0]; k++) {
      const neighbours = side.some((end) => sides[k].includes(end));
      if (!neighbours && straddles(side, sides[k]) && straddles(sides[k], side)) return side[0];
    }
  }
  return undefined;
}

function refuseCrossing(polygons: readonly (readonly Vec3[])[], view: Frame, accuracy: number): void {
  const crossing = findCrossing(polygons, accuracy);
  if (crossing) {
    const reason = `the outline of an end crosses itself or another near (${pointIn(view, ...crossing)
      .map(roughly)
      .join(', ')})`;
    throw cannotBuild('cannot-cap', reason, 'Mend the section; for an airfoil, try --trailing-edge.');
  }
}

/** Of rims in one plane, each that is inside an even number of others is a face, with those directly inside it as holes. */
function planeFaces(rims: readonly Rim[], accuracy: number): Face[] {
  const [{ frame }] = rims;
  const polygons = rims.map(({ points }) => points.map((point) => toLocal(frame, point)));
  refuseCrossing(polygons, frame, accuracy);
  const holders = polygons.map((inner) =>
    [...polygons.keys()].filter((i) => polygons[i] !== inner && encloses(polygons[i], inner[0])),
  );
  return rims.flatMap(({ outline }, outer) => {
    const depth = holders[outer].length;
    if (depth % 2) return [];
    const holes = rims.filter((_, inner) => holders[inner].length === depth + 1 && holders[inner].includes(outer));
    const boundaries = holes.map((hole) => ({ space: hole.outline }));
    return [trimmedFace({ kind: 'plane', frame }, { space: outline }, boundaries, accuracy).result];
  });
}
