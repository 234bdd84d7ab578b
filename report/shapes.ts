import type { Fineness } from '../src/brep/tessellate/curve.js';
import type { Join } from '../src/compare/continuity.js';
import { stepsPerSpan } from '../src/compare/elements/element.js';
import { boxOf } from '../src/math/box.js';
import { along, type Interval, subdivide } from '../src/math/interval.js';
import { lerp, ORIGIN, packPoints, pointAt, scale, subtract, unpackPoints, type Vec3 } from '../src/math/vector.js';
import { joinMeshes } from '../src/mesh/indexed.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Body, Edge, Model } from '../src/model/model.js';
import { once } from '../src/model/rebuild.js';
import { splineIn } from '../src/model/walk.js';
import { basisSize } from '../src/nurbs/basis.js';
import { controlPointCount, isSurface } from '../src/nurbs/nurbs.js';
import { bendingAt, curvatureVector } from '../src/shapes/curvature.js';
import { curveBreaks, curvePoint } from '../src/shapes/curve.js';
import { descendSurface } from '../src/shapes/descend-surface.js';
import { GRADES, type Shape } from './page-data.js';
import { type Sketch, sketchBody } from './sketch.js';

/** A shape for the page, and what the converter keeps of it, in the model's unit. */
export interface Drawing {
  readonly shape: Shape;
  /** The point that the shape's coordinates are taken from. */
  readonly origin: Vec3;
  /** For each of the shape's positions, the point of the exact geometry that it stands for. */
  readonly exact: () => Vec3[];
  /** The joins that are open, each with the number of its edge in the shape. */
  readonly gaps: readonly { readonly edge: number; readonly join: Join }[];
}

const kindOf = ({ kind }: Body): Shape['kind'] => (kind === 'wire' ? 'curves' : kind === 'points' ? kind : 'faces');

/** Draws bodies of one kind as one shape. */
export function drawBodies(bodies: readonly Body[], model: Model, fineness: Fineness, log: Log): Drawing {
  const unit = model.unit.millimetres;
  const drawn = bodies.map((body) => sketchBody(body, model, fineness, log));
  const sketches = drawn.flatMap(({ items }) => items);
  const {
    positions,
    normals = new Float64Array(),
    triangles,
  } = joinMeshes(
    sketches.map(({ positions, normals = new Float64Array(), triangles = new Uint32Array() }) => ({
      positions,
      normals,
      triangles,
    })),
  );
  const { min, max } = boxOf(positions);
  const origin = positions.length > 0 ? lerp(min, max, 1 / 2) : ORIGIN;
  const local = (coordinates: Float64Array): Float32Array =>
    new Float32Array(coordinates.length).map((_, i) => (coordinates[i] - origin[i % 3]) * unit);
  const kind = kindOf(bodies[0]);
  const comb = once((edge: Edge) => combOf(edge, origin, unit, kind === 'curves' ? TEETH.curve : TEETH.edge));
  const items = sketches.map(({ title, rows, entities, colour, transparency, positions, geometry, combed }) => {
    const spline = geometry && splineIn(geometry);
    const columns = spline && (isSurface(spline) ? basisSize(spline.v) : controlPointCount(spline));
    const net = spline && columns ? { points: local(spline.controlPoints), columns } : undefined;
    return { title, rows, entities, colour, transparency, count: positions.length / 3, net, combs: combed?.map(comb) };
  });
  const edges = drawn.flatMap((body) => body.edges);
  const faceData: Partial<Shape> = {
    surface: {
      triangles,
      normals: new Int16Array(normals.length).map((_, i) => normals[i] * INT16_ONE),
      ...curvaturesOf(sketches, positions.length / 3, unit),
    },
    edges: {
      chords: local(packPoints(edges.flatMap(({ chords }) => chords))),
      numbers: Uint32Array.from(edges.flatMap(({ chords }, number) => new Array(chords.length / 2).fill(number))),
      figures: Float32Array.from(edges.flatMap(({ join }) => figuresOf(join))),
    },
  };
  const shape = { kind, positions: local(positions), items, ...(kind === 'faces' ? faceData : {}) };
  const gaps = edges.flatMap(({ join }, edge) => (join?.grade === 'gap' ? [{ edge, join }] : []));
  return { shape, origin, exact: () => sketches.flatMap(exactPoints), gaps };
}

function figuresOf(join: Join | undefined): number[] {
  const { grade = 'free', gap = 0, angle = 0, curvatureJump = 0 } = join ?? {};
  return [GRADES.indexOf(grade), gap, angle, curvatureJump];
}

const INT16_ONE = 2 ** 15 - 1;

/** A mesh's boundary lies on the edges, which may miss the surface by more than is to be measured. */
function exactPoints({ positions, mesh }: Sketch): Vec3[] {
  return unpackPoints(positions).map((point, i) =>
    mesh && mesh.face.gap > 0
      ? descendSurface(mesh.face.surface, point, mesh.parameters[2 * i], mesh.parameters[2 * i + 1]).point
      : point,
  );
}

/** At a pole, curvature is taken this share of the way to the middle of the face's parameters. */
const OFF_POLE = 0.01;

function curvaturesOf(
  sketches: readonly Sketch[],
  count: number,
  unit: number,
): { gaussian: Float32Array; mean: Float32Array } {
  const [gaussian, mean] = [new Float32Array(count), new Float32Array(count)];
  let first = 0;
  for (const { mesh, positions } of sketches) {
    for (let i = 0; mesh && mesh.face.surface.kind !== 'plane' && i < positions.length / 3; i++) {
      const { surface, region } = mesh.face;
      const [u, v, normal] = [mesh.parameters[2 * i], mesh.parameters[2 * i + 1], pointAt(mesh.normals, i)];
      const inward = (t: number, range: Interval): number => along([t, along(range, 1 / 2)], OFF_POLE);
      const bending =
        bendingAt(surface, u, v, normal) ?? bendingAt(surface, inward(u, region.u), inward(v, region.v), normal);
      gaussian[first + i] = (bending?.gaussian ?? 0) / unit ** 2;
      mean[first + i] = (bending?.mean ?? 0) / unit;
    }
    first += positions.length / 3;
  }
  return { gaussian, mean };
}

/** Teeth on a comb, unless its curve has so many spans that two to each make more. */
const TEETH = { edge: 24, curve: 160 };

function combOf(edge: Edge, origin: Vec3, unit: number, teeth: number): Float32Array {
  const breaks = curveBreaks(edge);
  const sites = subdivide(breaks, stepsPerSpan(breaks.length - 1, teeth));
  return Float32Array.from(
    sites.flatMap((t) => [
      ...scale(subtract(curvePoint(edge.curve, t), origin), unit),
      ...scale(curvatureVector(edge.curve, t), 1 / unit),
    ]),
  );
}
