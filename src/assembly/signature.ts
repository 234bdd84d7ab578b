import type { Frame } from '../math/frame.js';
import { divide, width } from '../math/interval.js';
import { addScaled, distance, dot, normalize, pointAt, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import { lookOf } from '../model/flatten.js';
import type { Attributes, Body, Face, Mesh } from '../model/model.js';
import { edgesOf, facesOf } from '../model/walk.js';
import { domain } from '../nurbs/basis.js';
import { basesOf, type Nurbs } from '../nurbs/nurbs.js';
import { type Curve, pointAlong, type Segment } from '../shapes/curve.js';
import type { Surface } from '../shapes/surface.js';

/** All that makes a body what it is, sorted by what a rigid motion does to it. */
export interface Signature {
  /** Its topology, looks and kinds of geometry. Equal keys mean equally many points and lengths. */
  readonly key: string;
  /** These move with the body, and fix where each curve and surface lies. */
  readonly points: readonly Vec3[];
  /** Radii and the like. An angle, a knot or a weight counts as the length that it makes over the body's size. */
  readonly lengths: readonly number[];
}

/** Five points fix a conic. */
const CONIC_SAMPLES = divide([0, 1], 5);

/** Unlike a box's diagonal, this is the same however the points are turned. */
const sizeOf = (points: readonly Vec3[]): number =>
  points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0);

export function signatureOf(body: Body): Signature {
  if (body.kind === 'mesh') return ofMesh(body);
  const edges = edgesOf(body);
  const samples = edges.flatMap((edge) => CONIC_SAMPLES.map((fraction) => pointAlong(edge, fraction)));
  // A whole sphere or torus has no edges to give it a size, and its radii outweigh any.
  const signer = new Signer(sizeOf(samples), samples);
  const numbers = new Map(edges.map((edge, i) => [edge, i]));
  const label = (thing: Attributes): string => `${thing.name ?? ''}${lookOf(thing)}`;
  signer.words.push(body.kind, lookOf(body), 'shells' in body ? body.shells.map(({ faces }) => faces.length) : []);
  for (const edge of edges) {
    signer.words.push(label(edge));
    signer.edge(edge);
  }
  for (const face of facesOf(body)) {
    const loops = face.loops.map(({ coedges }) => coedges.map(({ edge, forward }) => [numbers.get(edge), +forward]));
    signer.words.push(label(face), face.sameSense, loops);
    signer.face(face);
  }
  return { key: JSON.stringify(signer.words), points: signer.points, lengths: signer.lengths };
}

function ofMesh(mesh: Mesh): Signature {
  const { positions, normals, triangles } = mesh;
  const points = unpackPoints(positions);
  const tips = normals ? points.map((point, i) => addScaled(point, pointAt(normals, i), 1)) : [];
  return {
    key: `${lookOf(mesh)} ${points.length} ${tips.length} ${triangles}`,
    points: [...points, ...tips],
    lengths: [],
  };
}

class Signer {
  readonly words: unknown[] = [];
  readonly lengths: number[] = [];
  readonly points: Vec3[];
  readonly #edgeSize: number;
  #size: number;

  constructor(size: number, samples: Vec3[]) {
    this.#size = this.#edgeSize = size;
    this.points = samples;
  }

  /** The samples already fix a line or a conic, however it is parameterised. */
  edge({ curve, range }: Segment): void {
    if (curve.kind !== 'nurbs' && curve.kind !== 'offset') this.words.push(curve.kind);
    else this.#curve(curve);
    if (curve.kind === 'offset') this.lengths.push(...range.map((t) => t * this.#size));
  }

  face({ surface, loops }: Face): void {
    this.#size = this.#edgeSize;
    this.#surface(surface, loops[0]?.coedges[0]?.edge.start.point);
  }

  /** Exporters put the origin of a plane or a cylinder anywhere on it, so the foot of a vertex, `near`, stands for that. */
  #surface(surface: Surface, near: Vec3 | undefined): void {
    this.words.push(surface.kind);
    switch (surface.kind) {
      case 'nurbs':
        this.#spline(surface);
        break;
      case 'plane': {
        const { origin, z } = surface.frame;
        this.#ray(near ? addScaled(near, z, dot(subtract(origin, near), z)) : origin, z);
        break;
      }
      case 'cylinder':
      case 'cone': {
        const { origin, z } = surface.frame;
        const height = near ? dot(subtract(near, origin), z) : 0;
        const slope = surface.kind === 'cone' ? Math.tan(surface.halfAngle) : 0;
        this.#ray(addScaled(origin, z, height), z);
        this.lengths.push(surface.radius + height * slope, slope * this.#size);
        break;
      }
      case 'sphere':
        this.#round(surface.frame, [surface.radius]);
        break;
      case 'torus':
        this.#round(surface.frame, [surface.majorRadius, surface.minorRadius]);
        break;
      case 'revolution':
        this.#curve(surface.profile);
        this.#ray(surface.origin, surface.axis);
        break;
      case 'extrusion':
        this.#curve(surface.profile);
        this.#ray(this.points.at(-1) as Vec3, surface.direction);
        break;
      case 'offset':
        this.#surface(surface.base, near);
        this.lengths.push(surface.distance);
    }
  }

  #curve(curve: Curve): void {
    this.words.push(curve.kind);
    switch (curve.kind) {
      case 'nurbs':
        this.#spline(curve);
        break;
      case 'line':
        this.#ray(curve.origin, curve.direction);
        break;
      case 'offset':
        this.#curve(curve.base);
        this.#ray(this.points.at(-1) as Vec3, curve.direction);
        this.lengths.push(curve.distance);
        break;
      case 'circle':
        this.#round(curve.frame, [curve.radius]);
        break;
      case 'parabola':
        this.#round(curve.frame, [curve.focalLength]);
        break;
      default:
        this.#round(curve.frame, [curve.xRadius, curve.yRadius]);
    }
  }

  #round({ origin, x, z }: Frame, radii: readonly number[]): void {
    this.#size = Math.max(this.#size, ...radii.map(Math.abs));
    this.#ray(origin, z);
    this.#ray(origin, x);
    this.lengths.push(...radii);
  }

  #ray(origin: Vec3, direction: Vec3): void {
    this.points.push(origin, addScaled(origin, normalize(direction), this.#size));
  }

  #spline(spline: Nurbs): void {
    const { controlPoints, weights } = spline;
    const points = unpackPoints(controlPoints);
    this.#size = Math.max(this.#size, sizeOf(points));
    this.words.push(weights !== undefined);
    for (const point of points) this.points.push(point);
    for (const weight of weights ?? []) this.lengths.push(Math.log(weight) * this.#size);
    for (const basis of basesOf(spline)) {
      const range = domain(basis);
      this.words.push(basis.degree, basis.knots.length);
      for (const knot of basis.knots) this.lengths.push(((knot - range[0]) / width(range)) * this.#size);
    }
  }
}
