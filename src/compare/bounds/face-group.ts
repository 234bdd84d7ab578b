import { best, largest } from '../../math/series.js';
import { determinant, transformPoint, transformVector } from '../../math/transform.js';
import { dot, type Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { reverse } from '../../nurbs/exact-edits.js';
import { surfaceNormal } from '../../shapes/evaluate-surface.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import type { FaceElement } from '../elements/element.js';
import {
  type BodyInstance,
  feetNear,
  itemsMeeting,
  mapBetween,
  type PlacedElement,
  type ShapeIndex,
  type ShapePoint,
  worldBox,
  worldNormal,
  worldPoint,
} from '../shape-index.js';
import { boundAmong, type Track, trackOf } from './curve-bound.js';
import type { ItemBound } from './item-bound.js';
import { boundToSurface } from './surface-bound.js';

// Faces that were split or merged have no single counterpart. But all of them lie on one surface, and once the edges
// between them are struck out, both models have the same outline there.

type PlacedFace = PlacedElement<FaceElement>;

/** Neighbouring faces on one surface: those of the first model, and those of the second. */
export interface FaceGroup {
  readonly members: readonly (readonly PlacedFace[])[];
  /** Absent unless the two models' faces cover the same ground. */
  readonly proof?: ItemBound & {
    /** For each member, the face of the other model on which its middle lies. */
    readonly overlaps: readonly (readonly PlacedFace[])[];
  };
}

/** In millimetres. Loose faces whose edges are this close have nothing between them. */
const CLOSED_JOINT = 1e-4;

/** Finding an outline takes the square of its faces' number, so a larger group is left to the samples. */
const MOST_MEMBERS = 2000;

/** The group round `seed`, a face of the first of `shapes`, among the faces that are still free. */
export function groupAround(
  seed: PlacedFace,
  shapes: readonly ShapeIndex[],
  isFree: (face: PlacedFace) => boolean,
  limit: number,
): FaceGroup {
  const other = faceUnder(seed, shapes[1], isFree, limit);
  if (!other) return { members: [] };
  const offCarrier = (face: PlacedFace, { instance, element }: PlacedFace): number => {
    const { scale } = face.instance;
    return (
      scale * boundToSurface(face.element.owner, element.owner, mapBetween(instance, face.instance), limit / scale)
    );
  };
  const carrier = offCarrier(other, seed) <= limit ? seed : other;
  const senses = [seed, other].map((face) => senseOn(carrier, face, limit));
  if (senses.includes(0) || !(offCarrier(seed, carrier) <= limit)) return { members: [] };

  const members: PlacedFace[][] = [[], []];
  const offsets = [0, 0];
  const seen = once((_: BodyInstance) => new Set<FaceElement>());
  const queue = [seed];
  for (const { instance, element } of queue) {
    if (queue.length > MOST_MEMBERS) return { members };
    for (const [side, shape] of shapes.entries()) {
      for (const face of itemsMeeting(shape, 'face', worldBox(instance, element.box), limit)) {
        if (seen(face.instance).has(face.element) || !isFree(face)) continue;
        seen(face.instance).add(face.element);
        const offset = senseOn(carrier, face, limit) === senses[side] ? offCarrier(face, carrier) : Infinity;
        if (!(offset <= limit)) continue;
        offsets[side] = Math.max(offsets[side], offset);
        members[side].push(face);
        queue.push(face);
      }
    }
  }

  const overlaps = members.map((faces, side) => {
    const isMember = (face: PlacedFace): boolean =>
      members[1 - side].some(({ instance, element }) => instance === face.instance && element === face.element);
    return faces.flatMap((face) => faceUnder(face, shapes[1 - side], isMember, limit) ?? []);
  });
  if (overlaps.some((found, side) => found.length === 0 || found.length < members[side].length)) return { members };
  const flipped = senses[0] !== senses[1];
  const outlines = members.map((faces, side) => outlineOf(faces, senses[side] < 0, limit));
  let edges = Math.max(outlines[0].joints, outlines[1].joints);
  for (const [side, { tracks }] of outlines.entries()) {
    for (const track of tracks)
      if (edges <= limit) edges = Math.max(edges, boundAmong(track, outlines[1 - side].tracks, limit));
  }
  const bound = Math.hypot(offsets[0] + offsets[1], edges);
  return { members, proof: bound <= limit ? { bound, flipped, overlaps } : undefined };
}

function middleOf({ instance, element }: PlacedFace): ShapePoint | undefined {
  const at = element.middle();
  return at && { instance, element, at };
}

/** The face of `shape` on which the middle of `face` lies. One that points the same way is preferred. */
function faceUnder(
  face: PlacedFace,
  shape: ShapeIndex,
  isEligible: (face: PlacedFace) => boolean,
  limit: number,
): PlacedFace | undefined {
  const middle = middleOf(face);
  if (!middle) return undefined;
  const feet = feetNear(shape, worldPoint(middle), limit).flatMap((foot) => {
    const { instance, element } = foot;
    if (element.kind !== 'face' || !isEligible({ instance, element })) return [];
    const agrees = dot(worldNormal(middle) as Vec3, worldNormal(foot) as Vec3) > 0;
    return [{ face: { instance, element }, score: (agrees ? 2 * limit : 0) - foot.distance }];
  });
  return best(feet, ({ score }) => score)?.face;
}

/** 1 or −1 as the face points with or against the carrier's surface, or 0 if its middle is not on that. */
function senseOn({ instance, element }: PlacedFace, face: PlacedFace, limit: number): number {
  const middle = middleOf(face);
  if (!middle) return 0;
  const { surface } = element.owner;
  const { u, v, distance } = projectToSurface(surface, transformPoint(instance.toBody, worldPoint(middle)));
  if (distance * instance.scale > limit) return 0;
  return Math.sign(dot(worldNormal(middle) as Vec3, transformVector(instance.toWorld, surfaceNormal(surface, u, v))));
}

/** The edges that do not run between two of the faces, and the widest gap along those that do. */
function outlineOf(
  faces: readonly PlacedFace[],
  reversed: boolean,
  limit: number,
): { tracks: Track[]; joints: number } {
  const uses = once((_: BodyInstance) => new Map<Edge, number>());
  for (const { instance, element } of faces) {
    for (const { edge, forward } of element.boundary)
      uses(instance).set(edge, (uses(instance).get(edge) ?? 0) + (forward ? 1 : -1));
  }
  const sides = faces.flatMap((face) => {
    const { toWorld } = face.instance;
    const turned = reversed !== determinant(toWorld) < 0;
    return face.element.boundary
      .filter(({ edge }) => uses(face.instance).get(edge) !== 0 && edge.range[0] < edge.range[1])
      .map(({ edge, forward }) => ({ face, ...trackOf(edge, toWorld, forward === turned, limit) }));
  });
  const reach = Math.min(limit, CLOSED_JOINT);
  const gapTo = (side: (typeof sides)[number], among: typeof sides): number =>
    boundAmong(
      { ...side, result: reverse(side.result) },
      among.filter(({ face }) => face !== side.face),
      reach,
    );
  // An edge is struck out only together with those that run back along it.
  const joined = sides.filter((side) => gapTo(side, sides) <= reach);
  const joints = largest([0, ...joined.map((side) => gapTo(side, joined))]);
  return { tracks: sides.filter((side) => !joined.includes(side)), joints };
}
