import { LoftsmanError } from '../../../src/error.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Model, Provenance } from '../../../src/model/model.js';
import { DEFAULT_ACCURACY, findUnit, parseUnit, type Unit, unitOfLength } from '../../../src/model/units.js';
import type { ReadOptions } from '../../shared/format.js';
import { decodeName, UNIT_NAMES } from '../conventions.js';
import { GLOBAL, type GlobalSection } from '../syntax/global.js';

export interface Header {
  /** The real length of one unit of the file's numbers, with the model scale taken into account. */
  readonly unit: Unit;
  /** The unit that the file names. */
  readonly namedUnit: Unit;
  readonly accuracy: number;
  readonly product?: string;
  readonly makers: Pick<Model, 'author' | 'organisation'>;
  readonly provenance: Provenance;
}

/** By version flag, from 1. */
const VERSIONS = ['1.0', 'ANSI 1981', '2.0', '3.0', 'ANSI 1987', '4.0', 'ANSI 1989', '5.0', '5.1', '5.2', '5.3'];

/** A resolution above this many millimetres would join what is plainly apart. */
const COARSEST_ACCURACY = 0.1;

/** What exporters put in a field that the user left empty. */
const PLACEHOLDER = /^[<{(]?(unspecified|unknown|none|noname|null|any)[>})]?$/i;

const GIVE_UNIT = 'Give the unit with --in-unit.';

export function readHeader(global: GlobalSection, options: ReadOptions, log: Log): Header {
  const positive = (index: number): number | undefined => {
    const value = global.values[index];
    return value > 0 && Number.isFinite(value) ? value : undefined;
  };
  const text = (index: number): string | undefined => decodeName(global.texts?.get(index)?.trim());
  const filledIn = (index: number): string | undefined => text(index)?.replace(PLACEHOLDER, '') || undefined;
  const [author, organisation] = [filledIn(GLOBAL.author), filledIn(GLOBAL.organisation)];
  const stated = statedUnit(positive(GLOBAL.unitFlag), text(GLOBAL.unitName), options, log);
  const scale = options.unit ? 1 : (positive(GLOBAL.scale) ?? 1);
  const namedUnit = options.unit ?? stated.unit;
  const unit = scale === 1 ? namedUnit : unitOfLength(namedUnit.millimetres / scale);
  const resolution = Math.max(positive(GLOBAL.resolution) ?? 0, DEFAULT_ACCURACY / unit.millimetres);
  return {
    unit,
    namedUnit,
    accuracy: Math.min(resolution, COARSEST_ACCURACY / unit.millimetres),
    product: filledIn(GLOBAL.product),
    makers: { ...(author && { author }), ...(organisation && { organisation }) },
    provenance: {
      format: 'iges',
      version: VERSIONS[(positive(GLOBAL.version) ?? 0) - 1],
      exporter: text(GLOBAL.system) ?? text(GLOBAL.preprocessor),
      unitSource: stated.source && (scale === 1 ? stated.source : `${stated.source}, model scale ${scale}`),
    },
  };
}

function statedUnit(
  flag: number | undefined,
  name: string | undefined,
  options: ReadOptions,
  log: Log,
): { unit: Unit; source?: string } {
  const warn = (code: string, message: string): void => {
    if (!options.unit) log.note({ level: 'warning', code, message, remedy: GIVE_UNIT });
  };
  const named = findUnit(name ?? '');
  if (flag !== undefined && flag in UNIT_NAMES) {
    const unit = parseUnit(UNIT_NAMES[flag]);
    if (named && named.name !== unit.name) {
      warn('unit-conflict', `the unit flag says ${unit.name} and the unit name says ${named.name}; the flag counts`);
    }
    return { unit, source: `unit flag ${flag}` };
  }
  if (named) return { unit: named, source: `unit name ${name}` };
  if (!options.unit && (flag !== undefined || name !== undefined)) {
    const reason = `unit flag ${flag ?? 3} with the name "${name ?? ''}" is no known unit`;
    throw new LoftsmanError('unknown-unit', reason, { place: 'Global section', remedy: GIVE_UNIT });
  }
  warn('unit-assumed', 'the file states no unit, which in IGES means inches');
  return { unit: parseUnit('in') };
}
