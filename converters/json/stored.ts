import { LoftsmanError } from '../../src/error.js';
import type { Body, Model, Part } from '../../src/model/model.js';
import { bodiesOf } from '../../src/model/walk.js';
import { checkLimit } from '../shared/limits.js';
import { malformed, type Reading } from '../shared/reading.js';
import type { Tables } from './codec.js';
import { HEAD, TABLES, VERSION } from './version-1.js';

/** The model of a file of Loftsman's own. */
export function readStored(json: Record<string, unknown>, reading: Reading): Model {
  if (typeof json.version === 'number' && json.version > VERSION) {
    const reason = `the file is of version ${json.version}, and this Loftsman reads up to ${VERSION}`;
    throw new LoftsmanError('newer-version', reason, { remedy: 'Update Loftsman.' });
  }
  const { format, version, roots, ...head } = HEAD.read(json, readTables(json, reading));
  const exporter = head.provenance?.exporter;
  const provenance = { format: 'json', version: String(version), exporter, unitSource: 'the head' };
  const model = { ...head, roots: roots.filter(Boolean), unit: reading.unit(head.unit), provenance };
  // Only this format can hold a model that was empty to begin with.
  return bodiesOf(model).length === 0 && reading.log.ok ? model : reading.checked(model, head.unit);
}

interface Entry {
  /** Nothing if it is damaged, and was skipped. */
  readonly value: unknown;
  /** The length of the longest chain of references from it. */
  readonly depth: number;
}

/** With `skipBad`, a damaged entry of these tables is left out of whatever refers to it. */
const DISPENSABLE = ['faces', 'bodies', 'carried', 'parts'];

function readTables(json: Record<string, unknown>, reading: Reading): Tables {
  const read = new Map<string, Entry[]>();
  let [depth, incomplete] = [0, false];
  const tables: Tables = {
    entry(table: string, index: number): unknown {
      const found = read.get(table)?.[index];
      if (!found) throw malformed(`no entry ${index} of "${table}" comes before it`);
      if (found.value === undefined && !DISPENSABLE.includes(table))
        throw malformed(`it needs a damaged entry of "${table}"`);
      incomplete ||= found.value === undefined;
      depth = Math.max(depth, found.depth + 1);
      return found.value;
    },
  };
  for (const [name, codec] of Object.entries(TABLES)) {
    const [entries, listed] = [[] as Entry[], json[name] ?? []];
    if (!Array.isArray(listed)) throw malformed(`"${name}" is not a list`);
    read.set(name, entries);
    for (const [i, entry] of listed.entries()) {
      [depth, incomplete] = [0, false];
      const value = reading.attempt({ place: `${name}[${i}]` }, () => codec.read(entry, tables));
      checkLimit('nesting', depth, reading.options.limits);
      entries.push({ value: value && incomplete ? withoutSkipped(value as Body | Part) : value, depth });
    }
  }
  return tables;
}

/** What is left of a thing that holds skipped entries. A solid that loses a face becomes a sheet. */
function withoutSkipped(thing: Body | Part): Body | Part | undefined {
  if ('bodies' in thing)
    return { ...thing, bodies: thing.bodies.filter(Boolean), instances: thing.instances.filter(({ part }) => part) };
  if (!('shells' in thing)) return thing;
  const shells = thing.shells
    .map(({ faces }) => ({ faces: faces.filter(Boolean) }))
    .filter(({ faces }) => faces.length > 0);
  return shells.length > 0 ? { ...thing, kind: 'sheet', shells } : undefined;
}
