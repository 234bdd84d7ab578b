import { groupBy } from '../math/partition.js';
import { IDENTITY, type Transform } from '../math/transform.js';
import { Log } from '../model/diagnostics.js';
import type { Body, Instance, Model, Part } from '../model/model.js';
import { mapParts, once } from '../model/rebuild.js';
import { edgesOf, facesOf, largestScales, partsOf } from '../model/walk.js';
import { counted, formatCount } from '../model/words.js';
import { type Congruence, findCongruence, type Outline, outlineOf } from './congruence.js';

export interface InstanceOptions {
  /** In millimetres: how far copies may differ. By default, and at most, 0.0001: the rounding of a file's numbers. */
  readonly tolerance?: number;
}

/** In millimetres. Single precision, and IGES's nine digits, round a part of a metre by less. */
const COPY_TOLERANCE = 1e-4;
/** In millimetres: what the rounding of doubles leaves between exact copies. */
const DOUBLE_ROUNDING = 1e-9;

interface Candidate {
  readonly outline: Outline;
  readonly holder: Part;
}

interface Original extends Candidate {
  /** Itself and each copy, with the motion to it. */
  readonly copies: Map<Body, Transform>;
}

/**
 * The model with each solid, shell or mesh that is repeated stored once, as a part, and placed where its copies were.
 * A mirror image is no copy, unless the body is symmetric. A body that has PMI attached stays in its part.
 */
export function instanceCopies(model: Model, options: InstanceOptions = {}, log: Log = new Log()): Model {
  const tolerance = Math.max(DOUBLE_ROUNDING, Math.min(options.tolerance ?? Infinity, COPY_TOLERANCE));
  const scales = largestScales(model);
  const originals: Original[] = [];
  let furthest = 0;
  for (const alike of groupBy(
    candidatesOf(model),
    ({ outline, holder }) => `${holder.material} ${holder.density} ${outline.key}`,
  ).values()) {
    const found: Original[] = [];
    for (const { outline, holder } of alike) {
      const { body } = outline;
      const scale = scales.get(body) as number;
      const match = firstMatch(found, outline, tolerance / scale);
      match?.original.copies.set(body, match.map);
      furthest = Math.max(furthest, (match?.error ?? 0) * scale);
      if (!match) found.push({ outline, holder, copies: new Map([[body, IDENTITY]]) });
    }
    for (const each of found) if (each.copies.size > 1) originals.push(each);
  }
  const instanceFor = new Map<Body, Instance>();
  for (const [i, { outline, holder, copies }] of originals.entries()) {
    const { body } = outline;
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

function candidatesOf(model: Model): Candidate[] {
  const holders = new Map(partsOf(model).flatMap((part) => part.bodies.map((body) => [body, part] as const)));
  const anchored = once((carried: Part['carried']) => new Set(carried?.anchors.map(({ entity }) => entity)));
  const isFree = (body: Body, { carried }: Part): boolean =>
    [...facesOf(body), ...edgesOf(body)].every(({ entity }) => entity === undefined || !anchored(carried).has(entity));
  // A loose face, a ball or a curve takes fewer records than an instance of it would.
  const isLarge = (body: Body): boolean =>
    body.kind === 'mesh' ? body.triangles.length > 0 : facesOf(body).length > 1;
  return [...holders]
    .filter(([body, holder]) => isLarge(body) && isFree(body, holder))
    .map(([body, holder]) => ({ outline: outlineOf(body), holder }))
    .filter(({ outline }) => outline.reach > 0);
}

function firstMatch(
  originals: readonly Original[],
  outline: Outline,
  tolerance: number,
): (Congruence & { original: Original }) | undefined {
  for (const original of originals) {
    const congruence = findCongruence(original.outline, outline, tolerance);
    if (congruence) return { ...congruence, original };
  }
  return undefined;
}
