import type { Boundary } from '../../../src/brep/trimming/boundary.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { trimmedFace } from '../../../src/brep/trimming/trimmed-face.js';
import { boxOf, diagonal } from '../../../src/math/box.js';
import { determinant, type Transform } from '../../../src/math/transform.js';
import type { Face } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import { flipFace } from '../../../src/model/topology.js';
import type { Sampled } from '../../../src/nurbs/approximate-function.js';
import { curvePoint, lineSegment, sampleParameters } from '../../../src/shapes/curve.js';
import { isBounded, type Region } from '../../../src/shapes/surface.js';
import { turnsNormal } from '../conventions.js';
import type { Entity } from '../syntax/entity.js';
import { attributesOf, colourOf } from './attributes.js';
import { readBoundary } from './boundary.js';
import { readSurface } from './geometry/surfaces.js';
import { placementOf } from './placement.js';
import type { DeckReading } from './reading.js';

/** What a loose face is made of. With no outer boundary, it reaches to the edge of the support's region. */
interface Trimming {
  readonly base: Entity;
  readonly outer?: Entity;
  readonly holes: readonly Entity[];
}

const TRIMMINGS: Readonly<Record<number, (at: Entity) => Trimming>> = {
  143: (at) => {
    const [outer, ...holes] = at.children(3);
    return { base: at.child(2), outer, holes };
  },
  144: (at) => ({ base: at.child(1), outer: at.optionalChild(4), holes: at.children(3, 5) }),
  402: (at) => ({ base: at.child(3), holes: at.children(2, 4) }),
};

/** A trimmed or bounded surface, a plane with holes, or a surface as it stands. Nothing if it is endless. */
export function readLooseFace(entity: Entity, reading: DeckReading, parent: Transform): Face | undefined {
  const trimming = TRIMMINGS[entity.type]?.(entity);
  const placement = trimming ? placementOf(entity, reading, parent) : parent;
  const { base, outer, holes }: Trimming = trimming ?? { base: entity, holes: [] };
  const on = readSurface(base, reading, placement);
  const boundary = (curve: Entity): Boundary => {
    const read = (): Boundary => readBoundary(curve, reading, on, placement);
    return reading.watcher ? reading.watcher.lyingOn(on.surface, read) : read();
  };
  const rim = outer ?? (base.type === 108 && base.optionalChild(5) ? base : undefined);
  if (!rim && !isBounded(on.region)) return undefined;
  const boundaries = [rim ? boundary(rim) : rectangle(on.region), ...holes.map(boundary)];
  // A bounded surface lists its boundaries in any order.
  const [outside, ...insides] = entity.type === 143 ? widestFirst(boundaries) : boundaries;
  const made: Sampled<Face> & { bridged?: number } =
    rim || holes.length > 0
      ? trimmedFace(on.surface, outside, insides, reading.accuracy)
      : rectangularFace(on.surface, on.region, reading.accuracy);
  if (rim && made.result.loops.length === 0) {
    reading.warn(entity, 'empty-boundary', 'the boundary of a face has no length, so all of its surface is kept');
  }
  const face = reading.approximate(entity, 'the boundary of a face was completed from its other form', made);
  if (made.bridged) {
    const message = 'a gap in the boundary of a face was closed with a new edge';
    reading.warn(entity, 'gap-bridged', message, made.bridged);
  }
  const opposite = turnsNormal(on.parameters) !== determinant(placement) < 0;
  const colour = colourOf(base, reading);
  return { ...(opposite ? flipFace(face) : face), ...(colour && { colour }), ...attributesOf(entity, reading) };
}

function widestFirst(boundaries: readonly Boundary[]): Boundary[] {
  const form = boundaries.every(({ parameters }) => parameters?.length) ? 'parameters' : 'space';
  const widthOf = once((boundary: Boundary): number => {
    const points = boundary[form]?.flatMap((each) =>
      sampleParameters(each, 2).flatMap((t) => curvePoint(each.curve, t)),
    );
    return diagonal(boxOf(points ?? []));
  });
  return boundaries.toSorted((a, b) => widthOf(b) - widthOf(a));
}

function rectangle({ u, v }: Region): Boundary {
  const corner = (i: number): [number, number, number] => [u[((i + 1) >> 1) & 1], v[(i >> 1) & 1], 0];
  return { parameters: [0, 1, 2, 3].map((i) => lineSegment(corner(i), corner(i + 1))) };
}
