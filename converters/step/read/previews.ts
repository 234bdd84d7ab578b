import { measureModel } from '../../../src/brep/measure/measure.js';
import { type Box, boxOf, diagonal } from '../../../src/math/box.js';
import { divide } from '../../../src/math/interval.js';
import { distance, packPoints, unpackPoints, type Vec3 } from '../../../src/math/vector.js';
import { joinMeshes, weld } from '../../../src/mesh/indexed.js';
import type { Body, Face, Mesh } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import { modelOf } from '../../../src/model/topology.js';
import type { Unit } from '../../../src/model/units.js';
import { edgesOf, edgesOfFaces, facesOf } from '../../../src/model/walk.js';
import { curvePoint } from '../../../src/shapes/curve.js';
import type { Entity } from '../syntax/entity.js';

// AP242 may give a shape twice: exactly, and as triangles to look at. The mesh should then name the exact shape as its
// `geometric_link`. CATIA leaves that out, and attaches PMI to the faces of the mesh alone.

/** Whether a tessellated solid, shell or face says that it only shows an exact one. */
export function saysItIsPreview(at: Entity): boolean {
  if (at.type.endsWith('_FACE')) return at.refersTo(4, /^(ADVANCED_FACE|FACE_SURFACE)$/);
  if (!at.type.startsWith('TESSELLATED_')) return false;
  return at.isReference(2) || at.entities(1).some((item) => item.type.endsWith('_FACE') && saysItIsPreview(item));
}

/** A coarse tessellation misses an area or a box by up to this fraction. */
const FACETING = 0.05;
/** Mesh coordinates are printed short, so one that is a B-rep's vertex may be this fraction of the size away from it. */
const PRINTED = 1e-4;
/** So many of a B-rep's vertices are looked for in a mesh. */
const VERTICES = 16;

/**
 * Whether the meshes together have the area and the box of one of the `exact` bodies, or of all of them, and pass
 * through most of its vertices. A vertex on a closed edge need not be the mesh's.
 */
export function matchesExactShape(meshes: readonly Mesh[], exact: readonly Body[], unit: Unit): boolean {
  const { positions } = joinMeshes(meshes);
  const [points, size] = [unpackPoints(positions), diagonal(boxOf(positions))];
  const isOnMesh = (vertex: Vec3): boolean => points.some((point) => distance(point, vertex) <= PRINTED * size);
  const matches = (bodies: readonly Body[]): boolean => {
    const edges = bodies.flatMap(edgesOf);
    const sample = edges.filter((_, i) => i % Math.ceil(edges.length / VERTICES) === 0);
    if (2 * sample.filter(({ start }) => isOnMesh(start.point)).length < sample.length) return false;
    const [mesh, shape] = [meshes, bodies].map((each) => measureModel(modelOf(each, unit)));
    return Math.abs(mesh.area / shape.area - 1) <= FACETING && boxDistance(mesh.box, shape.box) <= FACETING * size;
  };
  return exact.some((body) => matches([body])) || (exact.length > 1 && matches(exact));
}

const boxDistance = (a: Box, b: Box): number => Math.max(distance(a.min, b.min), distance(a.max, b.max));

const SAMPLES_AN_EDGE = 16;

/** Finds the exact face that the mesh of one face shows: the only one whose boundary fills the same box. */
export function faceFinder(exact: readonly Body[]): (mesh: Mesh) => Face | undefined {
  const faces = exact.flatMap(facesOf);
  const boundaryBox = once((face: Face): Box => {
    const samples = edgesOfFaces([face]).flatMap(({ curve, range }) =>
      divide(range, SAMPLES_AN_EDGE).map((t) => curvePoint(curve, t)),
    );
    return boxOf(packPoints(samples));
  });
  return (mesh) => {
    const box = boxOf(packPoints(boundaryPoints(mesh)));
    const near = faces
      .map((face) => ({ face, off: boxDistance(boundaryBox(face), box) }))
      .filter(({ off }) => off <= FACETING * diagonal(box))
      .sort((a, b) => a.off - b.off);
    const isClear = near.length === 1 || near[1]?.off > 2 * near[0]?.off + PRINTED * diagonal(box);
    return isClear ? near[0].face : undefined;
  };
}

/** The ends of the sides that only one triangle has. */
function boundaryPoints(mesh: Mesh): Vec3[] {
  const { positions, triangles } = weld(mesh.positions, mesh.triangles);
  const points = unpackPoints(positions);
  const sides = Array.from(triangles, (from, at) => [from, triangles[at % 3 === 2 ? at - 2 : at + 1]]);
  const keys = new Set(sides.map(([from, to]) => from * points.length + to));
  return sides.filter(([from, to]) => !keys.has(to * points.length + from)).map(([from]) => points[from]);
}
