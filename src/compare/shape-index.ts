import { bakeBody } from '../brep/bake.js';
import { trimAccuracy } from '../brep/trim-accuracy.js';
import { closeUvLoops, withClosedUvLoops } from '../brep/trimming/uv-face.js';
import { type Box, boxesMeet, boxOf, centreOf, diagonal, EMPTY_BOX, uniteBoxes } from '../math/box.js';
import { type BoxTree, boxTreeOf, searchNear } from '../math/box-tree.js';
import {
  compose,
  IDENTITY,
  invert,
  scaling,
  type Transform,
  transformPoint,
  transformVector,
  uniformScale,
} from '../math/transform.js';
import { distance, normalize, type Vec3 } from '../math/vector.js';
import { placedBodies } from '../model/flatten.js';
import type { Attributes, Body, Face, Model } from '../model/model.js';
import { once } from '../model/rebuild.js';
import type { Occurrence } from '../model/walk.js';
import { sameData } from './bounds/same-data.js';
import { curveElement } from './elements/curve.js';
import { type ElementPoint, type FaceElement, type Item, lazy, type ShapeElement } from './elements/element.js';
import { faceElement } from './elements/face.js';
import { meshElement } from './elements/mesh.js';
import { type ItemName, namePath } from './place.js';

/** A body's elements. They are made when first needed, and once however often the body is placed. */
export interface BodyIndex {
  readonly body: Body;
  /** In the body's own order. */
  readonly items: () => readonly Item[];
  /** One face by itself, without the cost of the others. It is not among `items`. */
  readonly itemOf: (face: Face) => FaceElement;
  /** The items, and the boundaries of the faces among them. */
  readonly elements: () => readonly ShapeElement[];
  /** Of the elements. */
  readonly tree: () => BoxTree;
  readonly box: () => Box;
}

/** A body where the assembly shows it. World coordinates are in millimetres. */
export interface BodyInstance {
  readonly index: BodyIndex;
  readonly occurrence: Occurrence;
  /** With what it inherits there. */
  readonly attributes: Attributes;
  readonly toWorld: Transform;
  readonly toBody: Transform;
  /** Millimetres in the body's unit of length. */
  readonly scale: number;
}

export interface PlacedElement<Kind extends ShapeElement = ShapeElement> {
  readonly instance: BodyInstance;
  readonly element: Kind;
}

/** A point of a model. */
export interface ShapePoint extends PlacedElement {
  readonly at: ElementPoint;
}

/** The projection of some point onto a model. */
export interface ShapeFoot extends ShapePoint {
  /** In millimetres. */
  readonly distance: number;
}

/** All of a model's geometry, ready to be asked for its nearest point. */
export interface ShapeIndex {
  readonly instances: readonly BodyInstance[];
  /** Of the instances. */
  readonly tree: () => BoxTree;
}

export function indexShape(model: Model): ShapeIndex {
  const indexOf = once((body: Body) => indexBody(body, trimAccuracy(model)));
  const instances: BodyInstance[] = [];
  for (const { body, placement, attributes, occurrence } of placedBodies(model)) {
    if (isEmpty(body)) continue;
    // A map that shears or stretches changes which point is nearest, so it is applied to the geometry.
    const similar = uniformScale(placement);
    const index = indexOf(similar ? body : bakeBody(body, placement, trimAccuracy(model)).result);
    const toWorld = compose(scaling(model.unit.millimetres), similar ? placement : IDENTITY);
    const scale = model.unit.millimetres * (similar || 1);
    instances.push({ index, occurrence, attributes, toWorld, toBody: invert(toWorld), scale });
  }
  return { instances, tree: lazy(() => boxTreeOf(instances.map((each) => worldBox(each, each.index.box())))) };
}

function isEmpty(body: Body): boolean {
  if ('shells' in body) return body.shells.every(({ faces }) => faces.length === 0);
  return (body.kind === 'wire' ? body.edges : body.kind === 'mesh' ? body.triangles : body.positions).length === 0;
}

function indexBody(body: Body, accuracy: number): BodyIndex {
  const items = lazy((): Item[] => {
    if (body.kind === 'wire') return body.edges.map(curveElement);
    return 'shells' in body ? withClosedUvLoops(body, accuracy).map(faceElement) : [meshElement(body)];
  });
  const elements = lazy(() => items().flatMap(elementsOf).filter(hasBox));
  const tree = lazy(() => boxTreeOf(elements().map(({ box }) => box)));
  const box = lazy(() => elements().reduce((all, each) => uniteBoxes(all, each.box), EMPTY_BOX));
  const itemOf = (face: Face): FaceElement => faceElement(closeUvLoops([face], accuracy)[0]);
  return { body, items, itemOf, elements, tree, box };
}

const hasBox = ({ box }: { readonly box: Box }): boolean => box.min[0] <= box.max[0];

export const elementsOf = (item: Item): ShapeElement[] => (item.kind === 'face' ? [item, ...item.boundary] : [item]);

export const cornersOf = ({ min, max }: Box): Vec3[] =>
  [min, max].flatMap(([x]) => [min, max].flatMap(([, y]) => [min, max].map(([, , z]): Vec3 => [x, y, z])));

/** A box in world coordinates round one in the instance's. */
export const worldBox = ({ toWorld }: BodyInstance, box: Box): Box =>
  hasBox({ box }) ? boxOf(cornersOf(box).flatMap((corner) => transformPoint(toWorld, corner))) : box;

/** From the coordinates of one instance to those of another. */
export const mapBetween = (from: BodyInstance, to: BodyInstance): Transform =>
  sameData(from.toWorld, to.toWorld) ? IDENTITY : compose(to.toBody, from.toWorld);

export const worldPoint = ({ instance, at }: ShapePoint): Vec3 => transformPoint(instance.toWorld, at.point);

export function itemName({ instance, element: { kind, owner } }: PlacedElement): ItemName {
  const { name, entity } = owner;
  return {
    kind: kind === 'boundary' ? 'face' : kind,
    name: name || undefined,
    entity,
    path: namePath(instance.occurrence),
  };
}

/** A local projection of `point` onto the element of `from`. */
export function followFrom({ instance, element, at }: ShapePoint, point: Vec3): ShapeFoot | undefined {
  const foot = element.follow(transformPoint(instance.toBody, point), at);
  return foot && { instance, element, at: foot, distance: foot.distance * instance.scale };
}

/**
 * Offers `visit` each element whose box is within `reach` millimetres of `point`, nearer ones first, with the point in
 * the element's coordinates. `visit` returns the reach from then on, or a negative number to stop.
 */
export function visitNear(
  shape: ShapeIndex,
  point: Vec3,
  reach: number,
  visit: (instance: BodyInstance, element: ShapeElement, local: Vec3) => number,
): void {
  let limit = reach;
  searchNear(shape.tree(), point, limit, (number) => {
    const instance = shape.instances[number];
    const { index, toBody, scale } = instance;
    const [local, elements] = [transformPoint(toBody, point), index.elements()];
    searchNear(index.tree(), local, limit / scale, (item) => {
      limit = visit(instance, elements[item], local);
      return limit / scale;
    });
    return limit;
  });
}

/**
 * The point of the shape that is nearest to `point`, or the first one found within `enough` of it: a search for the
 * largest distance has no use for the exact value of a small one. `hint` is a point that is probably close. There is
 * no result only if the shape's faces are all without extent.
 */
export function findNearest(shape: ShapeIndex, point: Vec3, enough: number, hint?: ShapePoint): ShapeFoot | undefined {
  let best = hint && { ...hint, distance: distance(worldPoint(hint), point) };
  const followed = best && best.distance > enough ? followFrom(best, point) : undefined;
  if (followed && best && followed.distance < best.distance) best = followed;
  const reach = (): number => (!best ? Infinity : best.distance > enough ? best.distance : -1);
  if (reach() < 0) return best;
  visitNear(shape, point, reach(), (instance, element, local) => {
    const at = element.nearest(local, reach() / instance.scale);
    if (at && at.distance * instance.scale < reach())
      best = { instance, element, at, distance: at.distance * instance.scale };
    return reach();
  });
  return best;
}

/** The projection of `point` onto each element that comes within `reach` millimetres of it. */
export function feetNear(shape: ShapeIndex, point: Vec3, reach: number): ShapeFoot[] {
  const feet: ShapeFoot[] = [];
  visitNear(shape, point, reach, (instance, element, local) => {
    const at = element.nearest(local, reach / instance.scale);
    const apart = (at?.distance ?? Infinity) * instance.scale;
    if (at && apart <= reach) feet.push({ instance, element, at, distance: apart });
    return reach;
  });
  return feet;
}

/** Whether the shape comes within `reach` millimetres of `point`. */
export function isNear(shape: ShapeIndex, point: Vec3, reach: number): boolean {
  let found = false;
  visitNear(shape, point, reach, ({ scale }, element, local) => {
    found = (element.nearest(local, reach / scale)?.distance ?? Infinity) * scale <= reach;
    return found ? -1 : reach;
  });
  return found;
}

/** The items of one kind whose boxes come within `reach` millimetres of `box`. */
export function itemsMeeting<Kind extends Item['kind']>(
  shape: ShapeIndex,
  kind: Kind,
  box: Box,
  reach: number,
): PlacedElement<Item & { readonly kind: Kind }>[] {
  const found: PlacedElement<Item & { readonly kind: Kind }>[] = [];
  const radius = diagonal(box) / 2 + reach;
  visitNear(shape, centreOf(box), radius, (instance, element) => {
    if (element.kind === kind && boxesMeet(box, worldBox(instance, element.box), reach))
      found.push({ instance, element: element as Item & { readonly kind: Kind } });
    return radius;
  });
  return found;
}

/** A value for each element of each instance, made when it is first asked for. */
export function perElement<Value>(make: (placed: PlacedElement) => Value): (placed: PlacedElement) => Value {
  const values = once((instance: BodyInstance) => once((element: ShapeElement) => make({ instance, element })));
  return ({ instance, element }) => values(instance)(element);
}

/** The unit normal of a face or a triangle. */
export function worldNormal({ instance, element, at }: ShapePoint): Vec3 | undefined {
  return element.normal && normalize(transformVector(instance.toWorld, element.normal(at)));
}
