import { compose, IDENTITY, largestStretch, type Transform } from '../math/transform.js';
import { controlPointCount, type Nurbs } from '../nurbs/nurbs.js';
import type { Curve } from '../shapes/curve.js';
import type { Surface } from '../shapes/surface.js';
import type { Body, Edge, Face, Instance, Model, Part } from './model.js';

/** Each part once, however often it is placed, and after all the parts that it holds. */
export function partsOf(model: Model): Part[] {
  const parts = new Set<Part>();
  const visit = (part: Part): void => {
    if (parts.has(part)) return;
    for (const instance of part.instances) visit(instance.part);
    parts.add(part);
  };
  model.roots.forEach(visit);
  return [...parts];
}

/** Each body once, however often it is placed. */
export const bodiesOf = (model: Model): Body[] => [...new Set(partsOf(model).flatMap((part) => part.bodies))];

/** The faces of a solid or a sheet. Other bodies have none. */
export function facesOf(body: Body): Face[] {
  if (!('shells' in body)) return [];
  // Nearly every body has one shell, and flatMap is many times slower than a copy.
  return body.shells.length === 1 ? [...body.shells[0].faces] : body.shells.flatMap((shell) => shell.faces);
}

/** Each edge of the faces once. */
export function edgesOfFaces(faces: readonly Face[]): Edge[] {
  const edges = new Set<Edge>();
  for (const face of faces) for (const loop of face.loops) for (const { edge } of loop.coedges) edges.add(edge);
  return [...edges];
}

/** Each edge of a wire, or of the body's faces, once. */
export const edgesOf = (body: Body): readonly Edge[] =>
  body.kind === 'wire' ? body.edges : edgesOfFaces(facesOf(body));

/** A part where the assembly shows it. */
export interface Occurrence {
  readonly part: Part;
  /** From the part's coordinates to the model's. */
  readonly placement: Transform;
  /** The instances that lead to it from `root`. */
  readonly path: readonly Instance[];
  readonly root: Part;
}

/** Each part as often as it is placed, parents first. */
export function* occurrences(model: Model): Generator<Occurrence> {
  function* below(occurrence: Occurrence): Generator<Occurrence> {
    yield occurrence;
    for (const instance of occurrence.part.instances) {
      const placement = compose(occurrence.placement, instance.placement);
      yield* below({ part: instance.part, placement, path: [...occurrence.path, instance], root: occurrence.root });
    }
  }
  for (const root of model.roots) yield* below({ part: root, placement: IDENTITY, path: [], root });
}

/** For each body, the length in millimetres of one of its units, in the instance that enlarges it most. */
export function largestScales(model: Model): Map<Body, number> {
  const ofParts = new Map(model.roots.map((root) => [root, model.unit.millimetres]));
  const scales = new Map<Body, number>();
  for (const part of partsOf(model).reverse()) {
    const scale = ofParts.get(part) as number;
    for (const body of part.bodies) scales.set(body, Math.max(scales.get(body) ?? 0, scale));
    for (const { part: child, placement } of part.instances) {
      ofParts.set(child, Math.max(ofParts.get(child) ?? 0, scale * largestStretch(placement)));
    }
  }
  return scales;
}

/** The spline that the curve or surface is, or is swept or offset from. */
export function splineIn(geometry: Curve | Surface): Nurbs | undefined {
  if (geometry.kind === 'nurbs') return geometry;
  if (geometry.kind === 'offset') return splineIn(geometry.base);
  return 'profile' in geometry ? splineIn(geometry.profile) : undefined;
}

/** Whether the curve or surface is an offset, or is swept from one. */
export const isOffset = (geometry: Curve | Surface): boolean =>
  ('profile' in geometry ? geometry.profile : geometry).kind === 'offset';

/** Each 3D spline once. P-curves are not among them. */
export function splinesOf(model: Model): Nurbs[] {
  const splines = new Set<Nurbs>();
  const add = (spline: Nurbs | undefined): unknown => spline && splines.add(spline);
  for (const body of bodiesOf(model)) {
    const faces = facesOf(body);
    for (const { surface } of faces) add(splineIn(surface));
    for (const { loops } of faces)
      for (const { coedges } of loops) for (const { edge } of coedges) add(splineIn(edge.curve));
    if (body.kind === 'wire') for (const { curve } of body.edges) add(splineIn(curve));
  }
  return [...splines];
}

export function countControlPoints(model: Model): number {
  return splinesOf(model).reduce((sum, spline) => sum + controlPointCount(spline), 0);
}
