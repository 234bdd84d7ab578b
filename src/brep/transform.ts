import {
  determinant,
  IDENTITY,
  invert,
  scaling,
  type Transform,
  transformCoordinates,
  transformPoint,
  uniformScale,
} from '../math/transform.js';
import { dot, normalize, packPoints, scale, unpackPoints, type Vec3 } from '../math/vector.js';
import type { Body, Coedge, Edge, Face, Mesh, Model, Vertex } from '../model/model.js';
import { mapBodies, mapEdges, mapFaces, mapParts, once } from '../model/rebuild.js';
import { reverseLoop } from '../model/topology.js';
import type { Unit } from '../model/units.js';
import type { Curve } from '../shapes/curve.js';
import type { Surface } from '../shapes/surface.js';
import { transformCurve, transformPcurve, transformSegment, transformSurface } from '../shapes/transform.js';
import { bodyToNurbs } from './to-nurbs.js';

/**
 * The body's exact image under an affine map; a mirrored solid still faces outwards. Under a stretch or shear, curved
 * analytic geometry becomes NURBS first, with p-curves within `accuracy`. A stretched offset has no exact image and is
 * refused: `bakeBody` approximates it, and says by how much.
 */
export function transformBody(body: Body, map: Transform, accuracy: number): Body {
  if (map === IDENTITY) return body;
  if (body.kind === 'points') return { ...body, positions: transformCoordinates(map, body.positions) };
  if (body.kind === 'mesh') return transformMesh(body, map);
  const similar = uniformScale(map) !== undefined;
  const source = similar ? body : bodyToNurbs(body, accuracy, needsNoNurbs).result;
  const vertex = once(({ point }: Vertex): Vertex => ({ point: transformPoint(map, point) }));
  const curve = once((each: Curve) => transformCurve(each, map));
  const surface = once((each: Surface) => transformSurface(each, map));
  const moved = mapEdges(source, (edge): Edge => {
    const segment = similar || edge.curve.kind === 'nurbs' ? { curve: curve(edge.curve) } : transformSegment(edge, map);
    return { ...edge, ...segment, start: vertex(edge.start), end: vertex(edge.end) };
  });
  return mapFaces(moved, (face): Face => {
    const image = surface(face.surface);
    const redrawn = ({ pcurve, ...coedge }: Coedge): Coedge => ({
      ...coedge,
      pcurve: pcurve && transformPcurve(pcurve, image.parameters),
    });
    const loops = face.loops.map((loop) => ({ ...loop, coedges: loop.coedges.map(redrawn) }));
    return {
      ...face,
      surface: image.surface,
      sameSense: face.sameSense !== image.flipped,
      loops: determinant(map) < 0 ? loops.map(reverseLoop) : loops,
    };
  });
}

/** These keep their kind under a stretch, or are refused by it. */
const needsNoNurbs = (geometry: Curve | Surface): boolean =>
  'profile' in geometry
    ? geometry.profile.kind === 'offset'
    : !['cylinder', 'cone', 'sphere', 'torus'].includes(geometry.kind);

function transformMesh(mesh: Mesh, map: Transform): Mesh {
  const { x, y, z } = invert(map);
  const normal = (old: Vec3): Vec3 => normalize([dot(x, old), dot(y, old), dot(z, old)]);
  const { triangles } = mesh;
  return {
    ...mesh,
    positions: transformCoordinates(map, mesh.positions),
    normals: mesh.normals && packPoints(unpackPoints(mesh.normals).map(normal)),
    triangles: determinant(map) > 0 ? triangles : triangles.map((_, at) => triangles[at + [0, 1, -1][at % 3]]),
  };
}

/** The same shapes at the same size, with their numbers in another unit. */
export function convertUnit(model: Model, unit: Unit): Model {
  const factor = model.unit.millimetres / unit.millimetres;
  if (factor === 1) return { ...model, unit };
  const scaled = mapParts(
    mapBodies(model, (body) => transformBody(body, scaling(factor), model.accuracy)),
    (part) => ({
      ...part,
      instances: part.instances.map((instance) => ({
        ...instance,
        placement: { ...instance.placement, origin: scale(instance.placement.origin, factor) },
      })),
    }),
  );
  return { ...scaled, unit, accuracy: model.accuracy * factor };
}
