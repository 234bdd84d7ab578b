import type { Attributes, Part } from '../../../src/model/model.js';
import { facesOf } from '../../../src/model/walk.js';
import { quoted } from '../../shared/reading.js';
import { QUOTE, skipBlanks } from '../syntax/scan.js';
import { DECODED, type StepFile } from '../syntax/step-file.js';
import type { StepSource } from './source.js';
import { leniently, nameOf } from './styles.js';

/** Names, in one note, the small things that the model has no place for in records that it otherwise holds. */
export function reportDetails(source: StepSource, parts: readonly Part[]): void {
  const { file, styles, reading } = source;
  const lost = new Map(styles.losses());
  leniently(reading.log, () => {
    const named = lostName(file, parts);
    if (named)
      lost.set(`the names of curves, surfaces, vertices or groups, such as ${quoted(named.name)}`, named.record);
  });
  if (lost.size === 0) return;
  const [first] = lost.values();
  const message = `left out ${[...lost.keys()].join('; ')}`;
  reading.log.note({ level: 'info', code: 'details-dropped', message, entity: `#${file.ids[first]}` });
}

/** Geometry and its groups, whose first value is a name. Faces, edges and solids keep theirs. */
const NAMED =
  /^(LINE|POLYLINE|CIRCLE|ELLIPSE|PARABOLA|HYPERBOLA|PLANE|VERTEX_POINT|SURFACE_OF_\w+|\w+_(SHELL|SET))$|(?<!EDGE)_(CURVE|SURFACE)(_WITH_KNOTS|_3D)?$|TRIANGULATED_FACE$/;

/** The first name of such a record that nothing in the parts has. */
function lostName(file: StepFile, parts: readonly Part[]): { name: string; record: number } | undefined {
  const { bytes, opens, visited, kindNumbers, count } = file;
  const named = file.kinds.map(({ names }) => names.some((name) => NAMED.test(name)));
  let kept: Set<string | undefined> | undefined;
  for (let record = 0; record < count; record++) {
    if (visited[record] !== DECODED || !named[kindNumbers[record]] || isUnnamed(bytes, opens[record] + 1)) continue;
    const at = file.peek(record);
    const name = nameOf(at);
    if (name === undefined || isAutomatic(name, at.type)) continue;
    kept ??= new Set(parts.flatMap(thingsIn).map((thing) => thing.name));
    if (!kept.has(name)) return { name, record };
  }
  return undefined;
}

/** Whether a name is only a number, or the record's type again, as exporters give to everything. */
function isAutomatic(name: string, type: string): boolean {
  const letters = (text: string): string => text.toUpperCase().replace(/[\d\s#._-]/g, '');
  return letters(name) === 'NONE' || letters(type).includes(letters(name));
}

const thingsIn = (part: Part): Attributes[] => [part, ...part.bodies, ...part.bodies.flatMap(facesOf)];

const NONE: Uint8Array = Uint8Array.of(QUOTE, 78, 79, 78, 69, QUOTE);

/** Whether `''` or `'NONE'` stands at `start`, as in nearly every record: so much is told without decoding it. */
function isUnnamed(bytes: Uint8Array, start: number): boolean {
  const at = skipBlanks(bytes, start);
  if (bytes[at] === QUOTE && bytes[at + 1] === QUOTE) return bytes[at + 2] !== QUOTE;
  return NONE.every((byte, i) => bytes[at + i] === byte);
}
