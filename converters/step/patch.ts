import { LoftsmanError } from '../../src/error.js';
import { groupBy } from '../../src/math/partition.js';
import { IDENTITY, scaling } from '../../src/math/transform.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';

import type { StoredSpline } from '../../src/model/stored-spline.js';
import { splinesOf } from '../../src/model/walk.js';
import type { Nurbs } from '../../src/nurbs/nurbs.js';
import type { PatchableFile, ReadOptions } from '../shared/format.js';
import { Reading } from '../shared/reading.js';
import { uvCurveIn } from './read/geometry/pcurves.js';
import { isUvSpline, SPLINE_CURVES, SPLINE_SURFACES, splineCurve, splineSurface } from './read/geometry/splines.js';
import { surfaceOf } from './read/geometry/surfaces.js';
import { type ReadFile, StepReader } from './read/read.js';
import { type Decoders, rows, Scope } from './read/scope.js';
import { rewrite } from './rewrite.js';

const SPLINE = new RegExp(`^(${[...SPLINE_CURVES, ...SPLINE_SURFACES].join('|')})$`);

const SPLINES: Decoders<Nurbs> = { ...rows(SPLINE_CURVES, splineCurve), ...rows(SPLINE_SURFACES, splineSurface) };

/** Opens a file for `clean`, which replaces its spline records and copies every other byte. */
export function patchStep(bytes: Uint8Array, options: ReadOptions, log: Log): PatchableFile {
  // What the model drops or repairs stays in the file as it is, so most of what reading reports does not apply.
  const ownLog = new Log();
  const reading = new Reading({ ...options, openSibling: undefined }, ownLog);
  const reader = new StepReader(reading);
  const read = reader.read(bytes);
  const model = reader.model(read);
  const records = storedSplines(read, model, reading);
  for (const note of ownLog.diagnostics) {
    if (note.code === 'external-file-missing') {
      const message = 'parts in other files were not cleaned';
      log.note({ level: 'warning', code: 'external-file-unchanged', message, remedy: 'Clean the whole folder.' });
    } else if (note.code === 'damaged-entity' || note.code === 'unit-assumed') log.note(note);
  }
  // Only the file is kept for writing, and not all that reading it needed.
  const { file } = read;
  return {
    model,
    splines: [...records.keys()],
    write: (replacements, accuracy, sink) => {
      const byRecord = new Map([...replacements].map(([stored, spline]) => [records.get(stored) as number, spline]));
      rewrite(file, byRecord, accuracy, options.unit, sink);
    },
  };
}

/** Each spline record's number. A 3D one that the model lacks is taken to be in the file's largest unit, to be safe. */
function storedSplines(read: ReadFile, model: Model, reading: Reading): Map<StoredSpline, number> {
  const { file, contexts } = read;
  const scopes = [...contexts.scopes.values()];
  const plain = scopes.find(({ length }) => length === 1) ?? new Scope(reading, 1, 1);
  const inModel = new Set<Nurbs | undefined>(splinesOf(model));
  const originals = new Map(scopes.flatMap((scope) => [...scope.originals]));
  const copies = groupBy(originals.keys(), (copy) => originals.get(copy));
  const trimmed = trimmedSurfaces(read, scopes.length === 1 ? scopes[0] : undefined);
  const usesIn = ({ splines, length }: Scope, record: number): StoredSpline['uses'] => {
    const own = splines.get(record) as Nurbs;
    const placement = length === 1 ? IDENTITY : scaling(length);
    return [own, ...(copies.get(own) ?? [])]
      .filter((each) => inModel.has(each))
      .map((spline) => ({ spline, placement }));
  };
  const describe = (record: number): StoredSpline => {
    const users = scopes.filter(({ splines }) => splines.has(record));
    const factor = Math.max(...(users.length > 0 ? users : [plain, ...scopes]).map(({ length }) => length));
    const millimetres = factor * model.unit.millimetres;
    // `slice` drops the array's spare capacity, which matters where there are a million splines.
    const uses = users.flatMap((scope) => usesIn(scope, record)).slice();
    const feeds = users.some(({ splines, consumed }) => consumed.has(splines.get(record) as Nurbs));
    const at = file.entity(record);
    const [entity, isUv] = [`#${at.id}`, isUvSpline(at)];
    const spline = plain.decode(SPLINES, at, 'a spline', isUv && users.length === 0 ? plain.uv : plain);
    if (!isUv) return { entity, spline, millimetres, uses, feeds };
    return { entity, spline, millimetres, uses, feeds, trims: { on: trimmed.get(record) } };
  };
  const entries = file
    .recordsOf(SPLINE)
    .map((record) => reading.attempt({}, () => [describe(record), record] as const));
  return new Map(entries.filter((entry) => entry !== undefined));
}

type Trimmed = NonNullable<StoredSpline['trims']>['on'];

/** The surface that each 2D curve lies on, where that is one surface and the file has one set of units. */
function trimmedSurfaces({ file }: ReadFile, scope: Scope | undefined): Map<number, Trimmed> {
  const trimmed = new Map<number, Trimmed>();
  for (const record of scope ? file.recordsOf(/^(BOUNDED_)?PCURVE$/) : []) {
    try {
      const pcurve = file.entity(record);
      const curve = uvCurveIn(pcurve).record;
      if (!file.isA(curve, SPLINE)) continue;
      const surface = surfaceOf(pcurve.entity(1), scope as Scope);
      trimmed.set(curve, trimmed.has(curve) ? undefined : surface);
    } catch (error) {
      // The curve of a damaged p-curve is on no known surface, and so is left alone.
      if (!(error instanceof LoftsmanError)) throw error;
    }
  }
  return trimmed;
}
