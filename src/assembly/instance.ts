// Finding the bodies that are moved copies of each other. An exporter writes each copy in the same order, so two bodies
// are compared item by item: their topology and looks must be equal, and one rigid motion must take the points that fix
// the first one's geometry to the second one's. A copy that was built in another order is not found.
import { type Frame, frame } from '../math/frame.js';
import { groupBy } from '../math/partition.js';
import { best } from '../math/series.js';
import { compose, IDENTITY, invert, type Transform, transformPoint } from '../math/transform.js';
import { cross, distance, norm, subtract } from '../math/vector.js';
import { Log } from '../model/diagnostics.js';
import type { Body, Instance, Model, Part } from '../model/model.js';
import { mapParts, once } from '../model/rebuild.js';
import { edgesOf, facesOf, largestScales, partsOf } from '../model/walk.js';
import { counted, formatCount } from '../model/words.js';
import { type Signature, signatureOf } from './signature.js';

export interface InstanceOptions {
  /** In millimetres: how far copies may differ. By default, and at most, 0.0001: the rounding of a file's numbers. */
  readonly tolerance?: number;
}

/** In millimetres. Single precision, and IGES's nine digits, round a part of a metre by less. */
const COPY_TOLERANCE = 1e-4;
/** In millimetres: what the rounding of doubles leaves between exact copies. */
const DOUBLE_ROUNDING = 1e-9;

interface Original {
  readonly body: Body;
  readonly holder: Part;
  readonly signature: Signature;
  /** Three of its points that span it well, by number. */
  readonly corners: readonly number[];
  readonly copies: Map<Body, Transform>;
}

/**
 * The model with each solid, shell or mesh that is repeated stored once, as a part, and placed where its copies were.
 * Mirror images are no copies. A body that has PMI attached stays in its part.
 */
export function instanceCopies(model: Model, options: InstanceOptions = {}, log: Log = new Log()): Model {
  const tolerance = Math.max(DOUBLE_ROUNDING, Math.min(options.tolerance ?? Infinity, COPY_TOLERANCE));
  const scales = largestScales(model);
  const originals: Original[] = [];
  let furthest = 0;
  for (const alike of groupBy(candidatesOf(model), ({ key }) => key).values()) {
    const found: Original[] = [];
    for (const { body, holder, signature } of alike) {
      const scale = scales.get(body) as number;
      const match = firstMatch(found, signature, tolerance / scale);
      match?.original.copies.set(body, match.map);
      furthest = Math.max(furthest, (match?.error ?? 0) * scale);
      if (!match)
        found.push({ body, holder, signature, corners: cornersOf(signature), copies: new Map([[body, IDENTITY]]) });
    }
    for (const each of found) if (each.copies.size > 1) originals.push(each);
  }
  const instanceFor = new Map<Body, Instance>();
  for (const [i, { body, holder, copies }] of originals.entries()) {
    const { material, density } = holder;
    const name = body.name || `${holder.name || 'Body'} ${i + 1}`;
    const part = { name, material, density, bodies: [body], instances: [] };
    for (const [copy, placement] of copies) instanceFor.set(copy, { name: copy.name, part, placement });
  }
  const message = `${formatCount(instanceFor.size)} bodies became instances of ${counted(originals.length, 'part')}`;
  log.note({ level: 'info', code: 'instances-found', message: originals.length > 0 ? message : 'no body is repeated' });
  log.moved(furthest, 'sampled');
  if (originals.length === 0) return model;
  return mapParts(model, (part) => ({
    ...part,
    bodies: part.bodies.filter((body) => !instanceFor.has(body)),
    instances: [...part.instances, ...part.bodies.flatMap((body) => instanceFor.get(body) ?? [])],
  }));
}

function candidatesOf(model: Model): { body: Body; holder: Part; signature: Signature; key: string }[] {
  const holders = new Map(partsOf(model).flatMap((part) => part.bodies.map((body) => [body, part] as const)));
  const anchored = once((carried: Part['carried']) => new Set(carried?.anchors.map(({ entity }) => entity)));
  const isFree = (body: Body, { carried }: Part): boolean =>
    [...facesOf(body), ...edgesOf(body)].every(({ entity }) => entity === undefined || !anchored(carried).has(entity));
  // A loose face or a curve costs less than the records of an instance.
  return [...holders]
    .filter(
      ([body, holder]) =>
        (body.kind === 'mesh' || body.kind === 'solid' || facesOf(body).length > 1) && isFree(body, holder),
    )
    .map(([body, holder]) => {
      const signature = signatureOf(body);
      return { body, holder, signature, key: JSON.stringify([holder.material, holder.density]) + signature.key };
    })
    .filter(({ signature }) => signature.points.length > 0);
}

function cornersOf({ points }: Signature): number[] {
  const numbers = [...points.keys()];
  const far = best(numbers, (i) => distance(points[i], points[0]));
  const along = subtract(points[far], points[0]);
  return [0, far, best(numbers, (i) => norm(cross(along, subtract(points[i], points[0]))))];
}

function frameOf({ points }: Signature, corners: readonly number[]): Frame {
  const [a, b, c] = corners.map((i) => points[i]);
  return frame(a, subtract(b, a), subtract(c, a));
}

function firstMatch(
  originals: readonly Original[],
  signature: Signature,
  tolerance: number,
): { original: Original; map: Transform; error: number } | undefined {
  for (const original of originals) {
    const { points, lengths } = original.signature;
    const map = compose(frameOf(signature, original.corners), invert(frameOf(original.signature, original.corners)));
    let error = 0;
    const within = (miss: number): boolean => {
      error = Math.max(error, miss);
      return miss <= tolerance;
    };
    const matches =
      lengths.every((length, i) => within(Math.abs(length - signature.lengths[i]))) &&
      points.every((point, i) => within(distance(transformPoint(map, point), signature.points[i])));
    if (matches) return { original, map, error };
  }
  return undefined;
}
