import { convertUnit } from '../../../src/brep/transform.js';
import { LoftsmanError } from '../../../src/error.js';
import { IDENTITY } from '../../../src/math/transform.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Model, Part } from '../../../src/model/model.js';
import { bodiesOf } from '../../../src/model/walk.js';
import type { ReadOptions } from '../../shared/format.js';
import { nameDecoder } from '../../shared/text/code-page.js';
import { Deck } from '../syntax/deck.js';
import { type Entity, USE } from '../syntax/entity.js';
import { leftOut } from './left-out.js';
import { isEmpty, readPart, roleOf } from './parts.js';
import { DeckReading } from './reading.js';
import { findRoots } from './roots.js';

// Reading IGES. syntax/ indexes the file's lines, and decodes an entity's parameters when they are first asked for.
// `findRoots` follows the pointers to find the entities that are part of no other. Each root is then decoded from the
// top down, through tables from entity type to decoder, with the transformation matrices applied on the way.

export function readIges(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new DeckReading(new Deck(bytes, nameDecoder(options, log, bytes), options.limits), options, log);
  const model = readDeck(reading);
  log.moved(reading.moved * model.unit.millimetres, 'sampled');
  const { unit, namedUnit } = reading.header;
  if (unit === namedUnit) return model;
  log.note({ level: 'info', code: 'model-scale', message: 'lengths were divided by the model scale' });
  return convertUnit(model, namedUnit);
}

/** The model, with the file's own numbers. */
export function readDeck(reading: DeckReading): Model {
  const { unit, accuracy, provenance, makers } = reading.header;
  const model = { roots: readRoots(reading), unit, accuracy, provenance, ...makers };
  for (const number of reading.unreadProperties) reading.log.note(leftOut(reading.deck.entity(number)));
  if (bodiesOf(model).length === 0) throw nothingToConvert(reading.log);
  if (reading.deck.miscounted) {
    const message = 'a string has the wrong length stated, and was read up to its delimiter';
    reading.log.note({ level: 'info', code: 'string-miscounted', message });
  }
  if (reading.deck.overrun) {
    const message = 'lines of parameters run one column past the 64 that they may use, and were read whole';
    reading.log.note({ level: 'info', code: 'column-overrun', message });
  }
  return model;
}

function readRoots(reading: DeckReading): Part[] {
  const roots = findRoots(reading).filter((entity) => isShown(entity, reading));
  const seen = new Set<number>();
  const read = (entities: readonly Entity[]): Part => readPart(entities, reading, IDENTITY, seen);
  const isPart = (entity: Entity): boolean => reading.attempt(() => roleOf(entity)) === 'PART';
  const marked = read(roots.filter(isPart)).instances.map(({ part }) => part);
  const rest = read(roots.filter(({ type }) => type !== 308));
  // A subfigure that is never placed shows nothing, so it is kept out of sight unless it is all that there is.
  const unplaced = read(roots).instances.map(({ part }) => part);
  const hidden = marked.length > 0 || !isEmpty(rest);
  const spare = unplaced.filter((part) => !isEmpty(part)).map((part) => (hidden ? { ...part, hidden } : part));
  if (hidden && spare.length > 0) {
    const message = 'a subfigure that is never placed is kept as a hidden part';
    reading.log.note({ level: 'info', code: 'unplaced-subfigure', message, count: spare.length });
  }
  return [...marked, ...(isEmpty(rest) ? [] : [named(rest, reading)]), ...spare];
}

function isShown(entity: Entity, reading: DeckReading): boolean {
  if (entity.use !== USE.parametric) return true;
  reading.warn(entity, 'entity-dropped', 'a curve in parameter space that trims nothing is not converted');
  return false;
}

/** One group that holds everything is the part. Otherwise it takes the name of the product or of the file. */
function named(part: Part, { header, options }: DeckReading): Part {
  const [only] = part.instances;
  const isOneGroup = part.bodies.length === 0 && part.instances.length === 1 && only.entity === undefined;
  if (isOneGroup) return only.part;
  return { ...part, name: header.product ?? options.name?.replace(/^.*[/\\]|\.[^.]*$/g, '') };
}

function nothingToConvert(log: Log): LoftsmanError {
  const lost = log.diagnostics.filter(({ code }) => code.endsWith('-dropped') || code === 'damaged-entity');
  const listed = lost.map(({ count, message }) => `${count} × ${message.replace(' is not converted', '')}`);
  const reason = `the file holds no geometry that can be converted${listed.length > 0 ? `, only ${listed.join(', ')}` : ''}`;
  const remedy = lost.find((loss) => loss.remedy)?.remedy ?? 'Export the 3D model as solids, surfaces or curves.';
  return new LoftsmanError('no-geometry', reason, { remedy });
}
