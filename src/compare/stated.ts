import { diagonal } from '../math/box.js';
import { determinant, transformPoint } from '../math/transform.js';
import { addScaled, distance, ORIGIN, scale, type Vec3 } from '../math/vector.js';
import type { Level, Log } from '../model/diagnostics.js';
import type { Model, Part } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { occurrences, partsOf } from '../model/walk.js';
import { formatNumber, formatPoint } from '../model/words.js';
import { measureInMillimetres } from './measures.js';

/**
 * Exporters often measure their own coarse mesh, so a figure may be this fraction off, and a centroid this fraction of the
 * part's size. A missing face or a wrong unit is far more.
 */
const ALLOWED = { amount: 0.01, centroid: 0.001 } as const;

/** Measures each part that states its volume, area or centroid. A figure that is not met is noted at `level`. */
export function checkStatedProperties(model: Model, log: Log, level: Level = 'error'): void {
  for (const part of partsOf(model)) {
    if (!part.stated) continue;
    const { volume, area, centroid } = part.stated;
    const found = measureInMillimetres({ ...model, roots: [part] });
    const amount = (what: string, stated: number | undefined, measured: number, unit: string): string | false =>
      stated !== undefined &&
      Math.abs(stated - measured) > ALLOWED.amount * Math.abs(stated) &&
      `${what} of ${formatNumber(stated, 6)} ${unit}, but has ${formatNumber(measured, 6)} ${unit}`;
    const isAt = (point: Vec3 | undefined): boolean =>
      centroid !== undefined &&
      point !== undefined &&
      distance(centroid, point) <= ALLOWED.centroid * diagonal(found.box);
    const faults = [
      amount('a volume', volume, found.volume, 'mm³'),
      amount('an area', area, found.area, 'mm²'),
      centroid !== undefined &&
        !isAt(found.centroid) &&
        !isAt(centreOfMass({ ...model, roots: [part] })) &&
        `a centroid at ${formatPoint(centroid)}, but has it at ${formatPoint(found.centroid)}`,
    ].filter(Boolean);
    for (const fault of faults) {
      const message = `${part.name ? `"${part.name}"` : 'a part'} states ${fault}`;
      const remedy = 'Compare the part with its original: it changed on export, or since.';
      log.note({ level, code: 'validation-property-differs', message, remedy });
    }
    if (faults.length === 0) {
      log.note({
        level: 'info',
        code: 'validation-properties-met',
        message: 'a part measures what the file states of it',
      });
    }
  }
}

/** Some systems weight an assembly's centroid by the densities of its parts. Nothing unless each has one. */
function centreOfMass(model: Model): Vec3 | undefined {
  const measured = once((part: Part) => measureInMillimetres({ ...model, roots: [{ ...part, instances: [] }] }));
  let [mass, moment] = [0, ORIGIN];
  for (const { part, placement } of occurrences(model)) {
    if (part.bodies.length === 0) continue;
    if (part.density === undefined) return undefined;
    const { volume, centroid } = measured(part);
    const own = part.density * volume * Math.abs(determinant(placement));
    const toWorld = { ...placement, origin: scale(placement.origin, model.unit.millimetres) };
    [mass, moment] = [mass + own, addScaled(moment, transformPoint(toWorld, centroid), own)];
  }
  return mass > 0 ? scale(moment, 1 / mass) : undefined;
}
