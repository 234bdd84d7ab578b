import { basename } from 'node:path';
import { badArgument, LoftsmanError } from '../../src/error.js';
import { counted } from '../../src/model/words.js';
import { FURTHEST } from '../fit/range.js';
import { nameOf, type Source } from '../pipeline/job.js';
import type { InputGeometry } from './input-geometry.js';

/** The options of any construction that hold numbers, and their flags. */
const NUMERIC = {
  scale: '--scale',
  scaleX: '--scale-x',
  scaleY: '--scale-y',
  twist: '--twist',
  pivot: '--pivot',
  x: '--x',
  y: '--y',
  z: '--z',
  trailingEdge: '--trailing-edge',
  startTangent: '--start-tangent',
  endTangent: '--end-tangent',
  length: '--length',
  direction: '--direction',
  axis: '--axis',
  through: '--through',
  angle: '--angle',
};

/** Throws at a number that no construction could use. */
export function checkNumbers(options: object): void {
  for (const [key, flag] of Object.entries(NUMERIC)) {
    const values: number[] = [Reflect.get(options, key) ?? 0].flat();
    const least = key.startsWith('scale') || key === 'trailingEdge' ? 0 : -FURTHEST;
    if (values.length > 0 && values.every((value) => least <= value && value <= FURTHEST)) continue;
    throw badArgument(`${flag} cannot be "${values}"`, `Give numbers from ${least} to ${FURTHEST}.`);
  }
}

/** A construction's refusal, with the input that it is about unless it names one, and with the unit of its figure. */
export function explained(error: LoftsmanError, sources: readonly Source[], { unit }: InputGeometry): LoftsmanError {
  const names = sources.map(nameOf);
  const named = names.some((name) => error.message.includes(basename(name)));
  const where =
    names.length === 1 ? { file: names[0] } : { place: `${names[0]} and ${counted(names.length - 1, 'other input')}` };
  let { remedy } = error.details;
  if (remedy?.includes('tolerance above') && unit.millimetres !== 1) {
    remedy += ` The figure is in the input's unit (${unit.name}), and --tol is in mm unless it names a unit.`;
  }
  return new LoftsmanError(error.code, error.reason, { ...error.details, remedy }).at(named ? {} : where);
}
