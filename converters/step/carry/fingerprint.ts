import { IDENTITY, isIdentity, type Transform, transformPoint, uniformScale } from '../../../src/math/transform.js';
import { distance, dot, scale, type Vec3 } from '../../../src/math/vector.js';
import type { Fingerprint } from '../../../src/model/carried.js';
import type { Part } from '../../../src/model/model.js';
import { edgesOf, edgesOfFaces, facesOf } from '../../../src/model/walk.js';

// Carried records are true only of the shape that they were read with. Any stage or program may change a model, and need
// not say so: the writer finds out by comparing each part with its fingerprint.

const LANDMARKS = 9;

/** A point on no axis and no diagonal, so that turning or mirroring an instance moves it. */
const PROBE: Vec3 = [2, 3, 7];

function figuresOf({ bodies, instances }: Part, millimetres: number): number[] {
  const probe = scale(PROBE, 1 / millimetres);
  const placed = instances.reduce((sum, { placement }) => sum + dot(PROBE, transformPoint(placement, probe)), 0);
  const faces = bodies.reduce((sum, body) => sum + facesOf(body).length, 0);
  return [bodies.length, faces, instances.length, placed * millimetres];
}

export function fingerprintOf(part: Part, entity: number, millimetres: number): Fingerprint {
  const faces = part.bodies.flatMap(facesOf);
  const landmarks = faces
    .filter((_, i) => i % Math.ceil(faces.length / LANDMARKS) === 0)
    .flatMap((face) => edgesOfFaces([face]).slice(0, 1))
    .flatMap(({ entity, start }) => (entity === undefined ? [] : { entity, point: scale(start.point, millimetres) }));
  return { entity, figures: figuresOf(part, millimetres), landmarks };
}

/** A change of unit rounds the figures by less than this fraction. */
const UNIT_ROUNDING = 1e-9;

/** Whether the part has gained or lost bodies, faces or instances, or an instance has moved. */
export const wasEdited = (part: Part, { figures }: Fingerprint, millimetres: number): boolean =>
  figuresOf(part, millimetres).some((now, i) => Math.abs(now - figures[i]) > UNIT_ROUNDING * (1 + Math.abs(now)));

/**
 * Whether the bodies lie more than `slack` millimetres from where the part's `moved` puts them. A third of the
 * landmarks must be off: a repair may move one vertex, and a mirror leaves those in its plane where they are.
 */
export function wasMoved(part: Part, { landmarks }: Fingerprint, millimetres: number, slack: number): boolean {
  const gaps = new Map<number, number>();
  const points = new Map(landmarks.map(({ entity, point }) => [entity, transformPoint(part.moved ?? IDENTITY, point)]));
  for (const { entity = -1, start, end } of landmarks.length > 0 ? part.bodies.flatMap(edgesOf) : []) {
    const was = points.get(entity);
    if (!was) continue;
    const ends = [start, end].map(({ point }) => distance(scale(point, millimetres), was));
    gaps.set(entity, Math.min(gaps.get(entity) ?? Infinity, ...ends));
  }
  const off = [...gaps.values()].filter((gap) => gap > slack).length;
  return off > 0 && 3 * off >= gaps.size;
}

/** What has become of a part since it was read: a move or a mirror in millimetres, if any, or a change of its size. */
export type Fate = Transform | 'unmoved' | 'distorted';

export function fateOf({ moved }: Part): Fate {
  if (!moved || isIdentity(moved)) return 'unmoved';
  return uniformScale(moved) === 1 ? moved : 'distorted';
}
