import { badArgument } from '../../error.js';
import { intersectCurveSurface } from '../../intersect/curves.js';
import { type Box, boxOf, centreOf, diagonal, uniteBoxes } from '../../math/box.js';
import type { Frame } from '../../math/frame.js';
import { groupBy } from '../../math/partition.js';
import { determinant, largestStretch, type Transform } from '../../math/transform.js';
import { distance, dot, norm, normalize, packPoints, subtract, type Vec3 } from '../../math/vector.js';
import { Log } from '../../model/diagnostics.js';
import { type PlacedBody, placedBodies } from '../../model/flatten.js';
import type { Body, Model, Wire } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { isCollapsed, wireOf } from '../../model/topology.js';
import { edgesOfFaces } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { pointAlong, type Segment } from '../../shapes/curve.js';
import { reverseSegment, transformSegment } from '../../shapes/transform.js';
import { bakeBody } from '../bake.js';
import { type UvFace, withClosedUvLoops } from '../trimming/uv-face.js';
import { type Cutter, facesCutter, meshCutter } from './cutters.js';
import { type Slice, slicer } from './slicer.js';

// Sections. Each face is cut by itself: its surface meets the plane in exact or fitted curves (src/intersect), and those
// are trimmed where the face's boundary passes through the plane (cut-face.ts). The pieces are joined, nearest ends first
// (outlines.ts), and a plane that holds an edge is cut just beside it (slicer.ts). A part is cut in its own coordinates,
// so its instances share all the work that does not depend on where the plane is.

/** What one plane cuts from a model. Lengths are in the model's unit. */
export interface Section {
  /** Its z is the plane's normal. */
  readonly plane: Frame;
  /** Seen from the side that the normal points to, a solid's outlines run anticlockwise, and its holes clockwise. */
  readonly outlines: readonly Wire[];
  /** Where free curves pass through the plane. */
  readonly points: readonly Vec3[];
  /** Of the solids and the closed meshes. */
  readonly area: number;
}

export interface SectionOptions {
  /** How far an outline may be from the faces, in millimetres, and the widest gap that loose faces are joined across. */
  readonly tolerance?: number;
}

/** In millimetres: what CAD systems join curves at. */
export const DEFAULT_SECTION_TOLERANCE = 1e-3;
/** Fitted curves take this fraction of the tolerance, and leave the rest to cutting beside a plane and to the writer. */
const FITTING_FRACTION = 1 / 2;
/** Where a plane passes an edge at a slant, the errors of its two p-curves open a gap several times their size. */
const PCURVE_FRACTION = 1 / 20;
/** Lengths below this fraction of a part's coordinates are nothing, though far above their rounding. */
const EXACT_FRACTION = 1e-9;
/** A solid's outlines must close, and are joined across up to this fraction of its size. */
const WIDEST_GAP_FRACTION = 0.02;

/** Bodies whose sections are joined to each other: one solid, one mesh, or all the sheets of a part. */
type Group = readonly [PlacedBody, ...PlacedBody[]];

/** Cuts all that the model shows by each plane. Lines, circles and ellipses are exact, and other curves are cubics. */
export function sectionModel(
  model: Model,
  planes: readonly Frame[],
  { tolerance = DEFAULT_SECTION_TOLERANCE }: SectionOptions = {},
  log: Log = new Log(),
): Section[] {
  if (!(tolerance > 0 && tolerance < Infinity))
    throw badArgument(`the tolerance is ${tolerance}`, 'Give a length above zero: most sections are splines.');
  const { millimetres } = model.unit;
  const placed = [...placedBodies(model)];
  const shown = placed.filter(({ attributes }) => !attributes.hidden);
  const count = placed.length - shown.length;
  if (count > 0) log.note({ level: 'info', code: 'hidden-skipped', message: 'a hidden body was not cut', count });
  const sections = planes.map((plane) => ({ plane, outlines: [] as Wire[], points: [] as Vec3[], area: 0 }));
  const slicers = new Slicers(model, tolerance / millimetres);
  const worst = { moved: 0, bridged: 0 };
  for (const group of groupsOf(shown)) {
    const [{ body, placement, attributes }] = group;
    const stretch = largestStretch(placement);
    for (const section of sections) {
      const { slice, areaFactor } = slicers.cut(group, section.plane);
      const closes = slice.outlines.every(({ closed }) => closed);
      if (closes && body.kind !== 'sheet') section.area += areaFactor * Math.abs(slice.area);
      if (!closes && body.kind === 'solid') noteOpen(attributes.name, log);
      if (slice.outlines.length > 0) worst.moved = Math.max(worst.moved, stretch * (slice.error + slice.shift));
      if (stretch * slice.gap * millimetres > tolerance) worst.bridged = Math.max(worst.bridged, stretch * slice.gap);
      for (const { segments } of slice.outlines) {
        const { name, colour } = attributes;
        section.outlines.push({ ...wireOf(inPlace(segments, placement), tolerance / millimetres), name, colour });
      }
    }
  }
  for (const { body, placement } of shown.filter((each) => each.body.kind === 'wire')) {
    const { edges } = bakeBody(body, placement, model.accuracy).result as Wire;
    for (const { plane, points } of sections) points.push(...piercings(edges, plane, model.accuracy));
  }
  log.moved(worst.moved * millimetres, 'sampled');
  if (worst.bridged > 0) noteBridged(worst.bridged * millimetres, log);
  return sections;
}

/** A mirror would leave the material on the right. */
function inPlace(segments: readonly Segment[], placement: Transform): Segment[] {
  const moved = segments.map((segment) => transformSegment(segment, placement));
  return determinant(placement) > 0 ? moved : moved.map(reverseSegment).reverse();
}

function groupsOf(bodies: readonly PlacedBody[]): Group[] {
  const sheets = groupBy(
    bodies.filter(({ body }) => body.kind === 'sheet'),
    ({ occurrence }) => occurrence,
  );
  const alone = bodies.filter(({ body }) => body.kind === 'solid' || body.kind === 'mesh');
  return [
    ...alone.map((body): Group => [body]),
    ...[...sheets.values()].map(([first, ...rest]): Group => [first, ...rest]),
  ];
}

/** A point at the joint of two edges counts once. */
function piercings(edges: Wire['edges'], plane: Frame, accuracy: number): Vec3[] {
  return edges
    .filter((edge) => !isCollapsed(edge))
    .flatMap((edge) => intersectCurveSurface(edge, { surface: { kind: 'plane', frame: plane } }, accuracy).points)
    .map(({ point }) => point)
    .filter((point, i, all) => i === 0 || [all[0], all[i - 1]].every((other) => distance(point, other) > 2 * accuracy));
}

/** Keeps a slicer for each group of bodies and each way that it is cut. */
class Slicers {
  readonly #model: Model;
  readonly #tolerance: number;
  readonly #known = once((_: Body) => new Map<string, (level: number) => Slice>());

  constructor(model: Model, tolerance: number) {
    [this.#model, this.#tolerance] = [model, tolerance];
  }

  /** In the group's own coordinates, with the factor from areas there to areas in the model. */
  cut(group: Group, plane: Frame): { slice: Slice; areaFactor: number } {
    const [{ body, placement }] = group;
    const gradient: Vec3 = [dot(placement.x, plane.z), dot(placement.y, plane.z), dot(placement.z, plane.z)];
    const normal = normalize(gradient);
    const tolerance = this.#tolerance / largestStretch(placement);
    const key = `${normal} ${tolerance} ${group.length}`;
    const sliceAt =
      this.#known(body).get(key) ??
      this.#slicer(
        group.map((each) => each.body),
        normal,
        tolerance,
      );
    this.#known(body).set(key, sliceAt);
    const slice = sliceAt(dot(subtract(plane.origin, placement.origin), plane.z) / norm(gradient));
    return { slice, areaFactor: Math.abs(determinant(placement)) / norm(gradient) };
  }

  #slicer(bodies: readonly Body[], normal: Vec3, tolerance: number): (level: number) => Slice {
    const fitting = FITTING_FRACTION * tolerance;
    const { accuracy } = this.#model;
    const facesOf = (body: Body): readonly UvFace[] => withClosedUvLoops(body, PCURVE_FRACTION * tolerance);
    const cutters = bodies.map(
      (body): Cutter => (body.kind === 'mesh' ? meshCutter(body, normal) : facesCutter(facesOf(body), normal, fitting)),
    );
    const box = bodies
      .map((body) => ('positions' in body ? boxOf(body.positions) : boxOfEdges(facesOf(body))))
      .reduce(uniteBoxes);
    const exact = Math.min(EXACT_FRACTION * (diagonal(box) + norm(centreOf(box))) || Infinity, fitting / 4);
    const reach = Math.max(tolerance, accuracy, bodies[0].kind === 'solid' ? WIDEST_GAP_FRACTION * diagonal(box) : 0);
    return slicer(cutters, { normal, exact, tolerance, reach, mustClose: bodies[0].kind === 'solid' });
  }
}

const boxOfEdges = (faces: readonly UvFace[]): Box =>
  boxOf(
    packPoints(edgesOfFaces(faces).flatMap((edge) => [0, 1 / 3, 2 / 3].map((fraction) => pointAlong(edge, fraction)))),
  );

function noteOpen(entity: string | undefined, log: Log): void {
  log.note({
    level: 'error',
    code: 'section-open',
    message: "a solid's section does not close",
    entity,
    remedy: 'Look for its defects with `loftsman inspect`, or move the plane a little.',
  });
}

function noteBridged(gap: number, log: Log): void {
  const message = `gaps between the sections of neighbouring faces, of up to ${formatBound(gap)}, were bridged by lines`;
  log.note({ level: 'warning', code: 'section-bridged', message });
}
