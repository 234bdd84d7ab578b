import { bakeBody } from '../brep/bake.js';
import { trimAccuracy } from '../brep/trim-accuracy.js';
import { withClosedUvLoops } from '../brep/trimming/uv-face.js';
import { type Box, boxOf, EMPTY_BOX, uniteBoxes } from '../math/box.js';
import { type BoxTree, boxTreeOf, searchNear } from '../math/box-tree.js';
import { compose, IDENTITY, invert, scaling, type Transform, transformPoint, uniformScale } from '../math/transform.js';
import { distance, type Vec3 } from '../math/vector.js';
import { placedBodies } from '../model/flatten.js';
import type { Attributes, Body, Model } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { isCollapsed } from '../model/topology.js';
import type { Occurrence } from '../model/walk.js';
import { boundaryPiece, curvePiece } from './elements/curve.js';
import type { Piece, Spot } from './elements/element.js';
import { facePiece } from './elements/face.js';
import { meshPiece } from './elements/mesh.js';

/** A body's pieces. However often the body is placed, they are made and indexed once. */
interface BodyIndex {
  readonly kind: Body['kind'];
  readonly pieces: readonly Piece[];
  readonly box: Box;
  readonly tree: () => BoxTree;
}

/** A body where the assembly shows it. The world is measured in millimetres. */
export interface Placed extends BodyIndex {
  readonly occurrence: Occurrence;
  /** As it looks there. */
  readonly attributes: Attributes;
  readonly toWorld: Transform;
  readonly toBody: Transform;
  /** Millimetres in the body's unit of length. */
  readonly scale: number;
}

export interface PlacedPiece {
  readonly placed: Placed;
  readonly piece: Piece;
}

export interface Place extends PlacedPiece {
  readonly spot: Spot;
}

export interface Hit extends Place {
  /** In millimetres. */
  readonly distance: number;
}

/** All of a model's geometry, ready to be asked for its nearest point. */
export interface ShapeIndex {
  readonly bodies: readonly Placed[];
  readonly tree: BoxTree;
}

export function indexShape(model: Model): ShapeIndex {
  const indexed = once((body: Body) => indexBody(body, trimAccuracy(model)));
  const bodies: Placed[] = [];
  for (const { body, placement, attributes, occurrence } of placedBodies(model)) {
    // A map that shears or stretches changes which point is nearest, so it is applied to the geometry.
    const similar = uniformScale(placement);
    const index = indexed(similar ? body : bakeBody(body, placement, trimAccuracy(model)).result);
    if (index.pieces.length === 0) continue;
    const toWorld = compose(scaling(model.unit.millimetres), similar ? placement : IDENTITY);
    const scale = model.unit.millimetres * (similar || 1);
    bodies.push({ ...index, occurrence, attributes, toWorld, toBody: invert(toWorld), scale });
  }
  return { bodies, tree: boxTreeOf(bodies.map(worldBox)) };
}

function indexBody(body: Body, accuracy: number): BodyIndex {
  const pieces = piecesOf(body, accuracy).filter(({ samples }) => samples.length > 0);
  const boxes = pieces.map(({ box }) => box);
  let tree: BoxTree | undefined;
  return { kind: body.kind, pieces, box: boxes.reduce(uniteBoxes, EMPTY_BOX), tree: () => (tree ??= boxTreeOf(boxes)) };
}

function piecesOf(body: Body, accuracy: number): Piece[] {
  if (body.kind === 'wire') return body.edges.map(curvePiece);
  if (body.kind === 'mesh' || body.kind === 'points') return [meshPiece(body)];
  return withClosedUvLoops(body, accuracy).flatMap((face) => {
    const coedges = face.loops.flatMap((loop) => loop.coedges).filter(({ edge }) => !isCollapsed(edge));
    const rim = coedges.map(({ edge, pcurve }) => boundaryPiece(face, edge, pcurve));
    return [facePiece(face, rim.map(({ box }) => box).reduce(uniteBoxes, EMPTY_BOX)), ...rim];
  });
}

function worldBox({ box: { min, max }, toWorld }: Placed): Box {
  const corners = [min, max].flatMap(([x]) =>
    [min, max].flatMap(([, y]) => [min, max].map(([, , z]): Vec3 => [x, y, z])),
  );
  return boxOf(corners.flatMap((corner) => transformPoint(toWorld, corner)));
}

export const worldPoint = ({ placed, spot }: Place): Vec3 => transformPoint(placed.toWorld, spot.point);

/** The place downhill from `from` on the same piece: no nearer to `point` than the nearest one is. */
export function followFrom({ placed, piece, spot }: Place, point: Vec3): Hit | undefined {
  const foot = piece.follow(transformPoint(placed.toBody, point), spot);
  return foot && { placed, piece, spot: foot, distance: foot.distance * placed.scale };
}

/**
 * The place of the shape that is nearest to `point`, or the first one found within `enough` of it: a search for the
 * largest distance has no use for the exact value of a small one. `hint` is a place that is probably close.
 */
export function findNearest(shape: ShapeIndex, point: Vec3, enough: number, hint?: Place): Hit {
  const [placed] = shape.bodies;
  const start = hint ?? { placed, piece: placed.pieces[0], spot: placed.pieces[0].samples[0] };
  let best: Hit = { ...start, distance: distance(worldPoint(start), point) };
  const followed = hint && best.distance > enough ? followFrom(hint, point) : undefined;
  if (followed && followed.distance < best.distance) best = followed;
  const reach = (): number => (best.distance > enough ? best.distance : -1);
  searchNear(shape.tree, point, reach(), (body) => {
    const placed = shape.bodies[body];
    const local = transformPoint(placed.toBody, point);
    searchNear(placed.tree(), local, reach() / placed.scale, (number) => {
      const piece = placed.pieces[number];
      const spot = piece.nearest(local, best.distance / placed.scale);
      if (spot && spot.distance * placed.scale < best.distance)
        best = { placed, piece, spot, distance: spot.distance * placed.scale };
      return reach() / placed.scale;
    });
    return reach();
  });
  return best;
}

/** Every piece that comes within `reach` millimetres of `point`. */
export function piecesNear(shape: ShapeIndex, point: Vec3, reach: number): PlacedPiece[] {
  const found: PlacedPiece[] = [];
  searchNear(shape.tree, point, reach, (body) => {
    const placed = shape.bodies[body];
    const [local, within] = [transformPoint(placed.toBody, point), reach / placed.scale];
    searchNear(placed.tree(), local, within, (number) => {
      const piece = placed.pieces[number];
      if ((piece.nearest(local, within)?.distance ?? Infinity) <= within) found.push({ placed, piece });
      return within;
    });
    return reach;
  });
  return found;
}
