import type { Unit } from '../../src/model/units.js';
import { isSurface, type Nurbs } from '../../src/nurbs/nurbs.js';
import type { Sink } from '../shared/format.js';
import { formatReal } from '../shared/text/real.js';
import { isUvSpline } from './read/geometry/splines.js';
import { unitSize } from './read/units.js';
import type { Entity } from './syntax/entity.js';
import { forEachReference, LINE_FEED, RETURN, SPACE } from './syntax/scan.js';
import type { StepFile } from './syntax/step-file.js';

import { triple } from './write/records.js';
import { splineRecord } from './write/splines.js';

/** What becomes of a record. */
const [KEPT, DROPPED, REPLACED] = [0, 1, 2];

/**
 * Copies the file with these records' splines replaced, and its uncertainties raised to `accuracy` millimetres. New
 * points get new ids, so none that something else uses ever moves; old ones that nothing uses any more are dropped.
 */
export function rewrite(
  file: StepFile,
  splines: ReadonlyMap<number, Nurbs>,
  accuracy: number | undefined,
  forced: Unit | undefined,
  sink: Sink,
): void {
  const { bytes } = file;
  const uncertainties =
    accuracy === undefined ? new Map<number, number>() : raisedUncertainties(file, accuracy, forced);
  const fates = fatesOf(file, splines);
  const output = new Output(sink, bytes[bytes.indexOf(LINE_FEED) - 1] === RETURN);
  const ids = { last: 0 };
  for (let record = 0; record < file.count; record++) ids.last = Math.max(ids.last, file.ids[record]);
  let copied = 0;
  const replace = (start: number, end: number, text: string): void => {
    output.copy(bytes.subarray(copied, start));
    output.write(text);
    copied = end;
  };
  const changes = (record: number): boolean => fates[record] !== KEPT || uncertainties.has(record);
  for (let record = 0; record < file.count; record++) {
    const start = file.starts[record];
    if (fates[record] === DROPPED || (file.isRepeat(record) && changes(file.find(file.ids[record])))) {
      replace(start, afterLineEnd(bytes, file.end(record)), '');
    } else if (fates[record] === REPLACED) {
      const old = file.peek(record);
      const [before, after] = splineRecords(old, splines.get(record) as Nurbs, ids).split(NAME);
      replace(start, old.bounds[0], before);
      replace(old.bounds[1], file.end(record), after);
    } else if (uncertainties.has(record)) {
      const [from, to] = file.peek(record).bounds;
      replace(from, to, `LENGTH_MEASURE(${formatReal(uncertainties.get(record) as number)})`);
    }
  }
  replace(bytes.length, bytes.length, '');
  output.flush();
}

function fatesOf(file: StepFile, splines: ReadonlyMap<number, Nurbs>): Uint8Array {
  const fates = new Uint8Array(file.count);
  const mark = (record: number, from: number, to: number): void =>
    forEachReference(file.bytes, file.opens[record], (id) => {
      const target = file.find(id);
      if (fates[target] === from) fates[target] = to;
    });
  if (splines.size === 0) return fates;
  for (const record of splines.keys()) fates[record] = REPLACED;
  for (const record of splines.keys()) mark(record, KEPT, DROPPED);
  for (let record = 0; record < file.count; record++) if (fates[record] === KEPT) mark(record, DROPPED, KEPT);
  return fates;
}

/** The new value of each uncertainty of length that is finer than `accuracy`, in its own unit. */
function raisedUncertainties(file: StepFile, accuracy: number, forced: Unit | undefined): Map<number, number> {
  const lengths = file
    .recordsOf(/^UNCERTAINTY_MEASURE_WITH_UNIT$/)
    .map((record) => file.peek(record))
    .filter((at) => at.has(0) && at.refersTo(1, /^LENGTH_UNIT$/));
  const needed = (at: Entity): number => accuracy / (forced?.millimetres ?? unitSize(at.entity(1)));
  return new Map(lengths.filter((at) => at.real(0) < needed(at)).map((at) => [at.record, needed(at)]));
}

/** Stands for a spline's name, whose bytes are copied: they may be in any code page. */
const NAME = '\0';

/** The spline under the old record's id and flags, after its points. Its form, such as circular arc, may not hold now. */
function splineRecords(old: Entity, spline: Nurbs, ids: { last: number }): string {
  const { controlPoints } = spline;
  const isUv = isUvSpline(old);
  const points: string[] = [];
  let text = '';
  for (let at = 0; at < controlPoints.length; at += 3) {
    const coordinates = triple(controlPoints, at);
    points.push(`#${++ids.last}`);
    text += `#${ids.last}=CARTESIAN_POINT('',${isUv ? coordinates.replace(/,[^,]*$/, ')') : coordinates});\n`;
  }
  const flags = (isSurface(spline) ? [5, 6, 7] : [4, 5]).map((i) =>
    /^\.[TF]\.$/.test(old.word(i)) ? old.word(i) : '.U.',
  );
  return `${text}#${old.id}=${splineRecord(spline, points, { name: NAME, hints: `.UNSPECIFIED.,${flags}` })};`;
}

/** The start of the next line, if nothing else is on this one; or else `from`. */
function afterLineEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] === SPACE || bytes[at] === RETURN) at++;
  return bytes[at] === LINE_FEED ? at + 1 : from;
}

/** Large enough that a write to disk is cheap. */
const CHUNK_BYTES: number = 1 << 18;

/** Gathers stretches of the old file, and new text with its line ends, into chunks. */
class Output {
  readonly #sink: Sink;
  readonly #carriageReturns: boolean;
  readonly #encoder = new TextEncoder();
  readonly #chunk = new Uint8Array(CHUNK_BYTES);
  #size = 0;

  constructor(sink: Sink, carriageReturns: boolean) {
    this.#sink = sink;
    this.#carriageReturns = carriageReturns;
  }

  write(text: string): void {
    if (text) this.copy(this.#encoder.encode(this.#carriageReturns ? text.replaceAll('\n', '\r\n') : text));
  }

  copy(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const slice = bytes.subarray(at, at + CHUNK_BYTES - this.#size);
      this.#chunk.set(slice, this.#size);
      this.#size += slice.length;
      at += slice.length;
      if (this.#size === CHUNK_BYTES) this.flush();
    }
  }

  flush(): void {
    this.#sink(this.#chunk.subarray(0, this.#size));
    this.#size = 0;
  }
}
