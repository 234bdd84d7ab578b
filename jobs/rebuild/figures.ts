// What a rebuild is judged by, measured on the finished model and apart from how it was made.
import { TINY } from '../../src/audit/audit.js';
import { conditionOf } from '../../src/audit/condition.js';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { findNearest, indexShape, type ShapeFoot } from '../../src/compare/shape-index.js';
import { DEGREE } from '../../src/math/interval.js';
import { centroid } from '../../src/math/principal-axes.js';
import { best, largest } from '../../src/math/series.js';
import { compose, scaling, transformCoordinates } from '../../src/math/transform.js';
import { distance, lerp, pointAt, unpackPoints, type Vec3 } from '../../src/math/vector.js';
import { weld } from '../../src/mesh/indexed.js';
import { placedBodies } from '../../src/model/flatten.js';
import type { Model } from '../../src/model/model.js';
import { mapParts } from '../../src/model/rebuild.js';
import { bodiesOf, facesOf, largestScales } from '../../src/model/walk.js';
import type { Surface } from '../../src/shapes/surface.js';

/** Lengths are in millimetres. */
export interface RebuildFigures {
  /** How many faces there are of each kind of surface. */
  readonly faces: Partial<Record<Surface['kind'], number>>;
  /** No vertex of the mesh is further from the output. It includes `bound`, by which writing may have moved the faces. */
  readonly maxError: number;
  /** The vertex that is furthest. */
  readonly worst: Vec3;
  /** The largest distances between the triangles and the faces, at samples. They include the triangles' own sag. */
  readonly distance: { readonly fromMesh: number; readonly toMesh: number };
  /** The furthest that an edge lies from one of its faces, at samples. */
  readonly widestGap: number;
  /** The largest angle at a join with a spline that is no crease, in degrees, at samples. Absent if there is none. */
  readonly largestAngle?: number;
}

/** A join that turns by less than this at its worst is meant to be smooth. */
const SMOOTH = 15 * DEGREE;

export function figuresOf(meshes: Model, result: Model, tolerance: number): RebuildFigures {
  const faces: Partial<Record<Surface['kind'], number>> = {};
  for (const { surface } of bodiesOf(result).flatMap(facesOf)) faces[surface.kind] = (faces[surface.kind] ?? 0) + 1;
  const fits = [...largestScales(result)].flatMap(([body, scale]) =>
    'shells' in body ? conditionOf(body, TINY / scale).edges.map((fit) => ({ ...fit, scale })) : [],
  );
  const joins = fits.flatMap(({ angle, uses }) =>
    angle && angle.size < SMOOTH && uses.some(({ face }) => face.surface.kind === 'nurbs') ? angle.size / DEGREE : [],
  );
  const given = samplesOf(meshes);
  const furthestFromResult = furthestFrom(result);
  const vertices = furthestFromResult(given.vertices, 0);
  const made = samplesOf(tessellateModel(onlyFaces(result), { chord: tolerance, byColour: false }));
  return {
    faces,
    maxError: vertices.distance,
    worst: vertices.point,
    distance: {
      fromMesh: furthestFromResult(given.between, vertices.distance).distance,
      toMesh: furthestFrom(meshes)(made.vertices, 0).distance,
    },
    widestGap: largest([0, ...fits.map(({ gap, scale }) => gap.size * scale)]),
    largestAngle: joins.length > 0 ? largest(joins) : undefined,
  };
}

const onlyFaces = (model: Model): Model =>
  mapParts(model, (part) => ({ ...part, bodies: part.bodies.filter((body) => 'shells' in body) }));

/** A triangle is furthest from its surface near its centre or, if it is obtuse, near the middle of its longest side. */
function sagPoints(corners: readonly Vec3[]): Vec3[] {
  const longest = best([0, 1, 2], (k) => distance(corners[k], corners[(k + 1) % 3]));
  return [centroid(corners), lerp(corners[longest], corners[(longest + 1) % 3], 1 / 2)];
}

/** Of the model's meshes, in millimetres as placed. */
function samplesOf(model: Model): { vertices: Vec3[]; between: Vec3[] } {
  const meshes = [...placedBodies(model)].flatMap(({ body, placement }) => {
    const toWorld = compose(scaling(model.unit.millimetres), placement);
    return body.kind === 'mesh' ? weld(transformCoordinates(toWorld, body.positions), body.triangles) : [];
  });
  return {
    vertices: meshes.flatMap(({ positions, triangles }) =>
      Array.from(new Set(triangles), (i) => pointAt(positions, i)),
    ),
    between: meshes.flatMap(({ positions, triangles }) =>
      unpackPoints(triangles).flatMap((corners) => sagPoints(corners.map((i) => pointAt(positions, i)))),
    ),
  };
}

/** Finds the one of some points that is furthest from a model, if it is further than `least`. */
function furthestFrom(model: Model): (points: readonly Vec3[], least: number) => { distance: number; point: Vec3 } {
  const index = indexShape(model);
  return (points, least) => {
    let furthest = { distance: least, point: points[0] };
    let foot: ShapeFoot | undefined;
    for (const point of points) {
      foot = findNearest(index, point, furthest.distance, foot);
      if (foot && foot.distance > furthest.distance) furthest = { distance: foot.distance, point };
    }
    return furthest;
  };
}
