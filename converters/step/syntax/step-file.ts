import { LoftsmanError } from '../../../src/error.js';
import type { Decode } from '../../shared/text/code-page.js';
import { Entity } from './entity.js';
import { doubled, type Kind, Kinds } from './kinds.js';
import {
  EQUALS,
  HASH,
  idBefore,
  LINE_FEED,
  OPEN,
  parseId,
  RETURN,
  SEMICOLON,
  seek,
  skipBlanks,
  wordAt,
} from './scan.js';

/** Few files have records shorter than this on average. Room that is never written to takes no memory. */
const SHORT_RECORD = 40;

/** Lines are counted a block at a time, and only when a message needs one. */
const LINE_BLOCK: number = 1 << 12;

/** What became of a record: it was read into the model, or it is kept as text beside it. */
export const DECODED = 1;
export const CARRIED = 2;

/** May throw. If it returns, the damaged statement is left out. */
type OnDamage = (error: LoftsmanError) => void;

/**
 * An exchange structure (ISO 10303-21), indexed in one pass. Records are numbered from 0 in the file's order, cost
 * about 25 bytes each, and are decoded only when asked for.
 */
export class StepFile {
  readonly bytes: Uint8Array;
  readonly decode: Decode;
  count = 0;
  /** Each record's id, the places of its `#` and of its first bracket, and the number of its kind. */
  ids: Uint32Array | Float64Array;
  starts: Uint32Array;
  opens: Uint32Array;
  kindNumbers: Uint16Array;
  /** `DECODED` or `CARRIED` for each record that is accounted for, so that what is left can be reported. */
  readonly visited: Uint8Array;

  /** Whether more records follow the end of the exchange structure. They are not indexed. */
  hasSequel = false;

  readonly #kinds = new Kinds();
  readonly #header = new Map<string, number>();
  readonly #slots: Uint32Array;
  readonly #linesBefore = [1];
  #recordsOfKind: Uint32Array[] | undefined;

  constructor(bytes: Uint8Array, decode: Decode, onDamage: OnDamage) {
    this.decode = decode;
    // A subclass of Uint8Array, such as Node's, is slower to slice and would make the scanners polymorphic.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    const room = Math.ceil((bytes.length + 1) / SHORT_RECORD);
    this.ids = new Uint32Array(room);
    this.starts = new Uint32Array(room);
    this.opens = new Uint32Array(room);
    this.kindNumbers = new Uint16Array(room);
    this.#indexStatements(onDamage);
    this.visited = new Uint8Array(this.count);
    this.#slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * this.count + 2)));
    for (let record = 0; record < this.count; record++) {
      const slot = this.#slotOf(this.ids[record]);
      if (this.#slots[slot] === 0) this.#slots[slot] = record + 1;
      else this.#dropRepeat(record, this.#slots[slot] - 1, onDamage);
    }
  }

  get kinds(): readonly Kind[] {
    return this.#kinds.all;
  }

  kindOf(record: number): Kind {
    return this.#kinds.all[this.kindNumbers[record]];
  }

  /** The number of the record with this id, or -1. */
  find(id: number): number {
    return this.#slots[this.#slotOf(id)] - 1;
  }

  entity(record: number): Entity {
    this.visited[record] = DECODED;
    return Entity.ofRecord(this, record);
  }

  /** The record, without counting it as visited. */
  peek(record: number): Entity {
    return Entity.ofRecord(this, record);
  }

  /** False for -1, which is no record. */
  isA(record: number, type: RegExp): boolean {
    return record >= 0 && this.kindOf(record).names.some((name) => type.test(name));
  }

  /** The numbers of the records that have a type whose name matches, in the file's order. */
  recordsOf(type: RegExp): number[] {
    this.#recordsOfKind ??= this.#sortByKind();
    const lists = this.#recordsOfKind.filter((_, kind) => this.kinds[kind].names.some((name) => type.test(name)));
    return lists.flatMap((list) => Array.from(list)).sort((a, b) => a - b);
  }

  #sortByKind(): Uint32Array[] {
    const { count, kindNumbers } = this;
    const sizes = new Uint32Array(this.kinds.length);
    for (let record = 0; record < count; record++) sizes[kindNumbers[record]]++;
    const lists = Array.from(sizes, (size) => new Uint32Array(size));
    for (let record = count - 1; record >= 0; record--)
      lists[kindNumbers[record]][--sizes[kindNumbers[record]]] = record;
    return lists;
  }

  /** Whether the record only repeats the id of an earlier one. */
  isRepeat(record: number): boolean {
    return this.kindOf(record).names.length === 0;
  }

  /** A statement of the header, such as `FILE_NAME`. */
  header(name: string): Entity | undefined {
    const open = this.#header.get(name);
    return open === undefined ? undefined : Entity.ofHeader(this, name, open);
  }

  /** The place after a record's semicolon. */
  end(record: number): number {
    return seek(this.bytes, this.opens[record], SEMICOLON) + 1;
  }

  /** An error at a place in the bytes. */
  damage(code: string, reason: string, at: number, entity?: string): LoftsmanError {
    const block = Math.floor(Math.min(at, this.bytes.length) / LINE_BLOCK);
    const before = this.#linesBefore;
    for (let i = before.length; i <= block; i++) {
      before.push(before[i - 1] + countLines(this.bytes, (i - 1) * LINE_BLOCK, i * LINE_BLOCK));
    }
    const line = before[block] + countLines(this.bytes, block * LINE_BLOCK, at);
    return new LoftsmanError(code, reason, { place: `line ${line}`, entity });
  }

  #indexStatements(onDamage: OnDamage): void {
    const { bytes } = this;
    let section: 'header' | 'data' | 'between' = 'header';
    let at = skipBlanks(bytes, afterMagic(bytes));
    for (let end = at; at < bytes.length; at = skipBlanks(bytes, end + 1)) {
      end = bytes[at] === HASH ? this.#addRecord(at, onDamage) : -1;
      if (end >= 0) {
        section = 'data';
        continue;
      }
      end = seek(bytes, at, SEMICOLON);
      if (end >= bytes.length) break;
      const open = seek(bytes, at, OPEN);
      const keyword = wordAt(bytes, at, open);
      if (keyword === 'END-ISO-10303-21') {
        this.hasSequel = /#\d+\s*=\s*[(A-Z]/i.test(textFrom(bytes, end));
        return;
      }
      if (keyword === 'DATA') section = 'data';
      else if (section !== 'data') this.#header.set(keyword, open);
      else if (keyword === 'ENDSEC') section = 'between';
      else if (end > at) onDamage(this.damage('bad-syntax', 'this is no record of the form #1=TYPE(…)', at));
    }
    if (section === 'between') return;
    const remedy = 'Copy or export it again, or pass --skip-bad to convert what is there.';
    onDamage(this.damage('truncated-file', 'the file ends in the middle of its data', at).at({ remedy }));
  }

  /** Returns its last place, or -1 if there is no whole record at `start`. */
  #addRecord(start: number, onDamage: OnDamage): number {
    const { bytes, count } = this;
    const id = parseId(bytes, start);
    const equals = seek(bytes, start, EQUALS);
    if (!Number.isSafeInteger(id) || bytes[equals] !== EQUALS) return -1;
    const kind = this.#kinds.numberAt(bytes, skipBlanks(bytes, equals + 1));
    const { open } = this.#kinds;
    let end = kind < 0 ? bytes.length : seek(bytes, open, EQUALS);
    for (; bytes[end] === EQUALS; end = seek(bytes, end + 1, EQUALS)) {
      const next = idBefore(bytes, end);
      if (next < 0) continue;
      onDamage(this.damage('bad-syntax', 'its semicolon is missing', start, `#${id}`));
      return next - 1;
    }
    if (end >= bytes.length) return -1;
    if (count === this.ids.length) {
      this.ids = doubled(this.ids);
      this.starts = doubled(this.starts);
      this.opens = doubled(this.opens);
      this.kindNumbers = doubled(this.kindNumbers);
    }
    if (id !== id >>> 0 && this.ids instanceof Uint32Array) this.ids = Float64Array.from(this.ids);
    this.ids[count] = id;
    this.starts[count] = start;
    this.opens[count] = open;
    this.kindNumbers[this.count++] = kind;
    return end;
  }

  /** Ids that run on from 1 fill the table in order, which suits the CPU's cache. Others are spread by double hashing. */
  #slotOf(id: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = id & mask;
    while (slots[slot] !== 0 && this.ids[slots[slot] - 1] !== id) {
      slot = (slot + ((Math.imul(id ^ (id / slots.length), 0x9e3779b1) >>> 7) | 1)) & mask;
    }
    return slot;
  }

  /** A record with an id that is taken is given no type, so that nothing finds it. */
  #dropRepeat(record: number, first: number, onDamage: OnDamage): void {
    const [a, b] = [record, first].map((each) => this.bytes.subarray(this.starts[each], this.end(each)));
    if (a.length !== b.length || a.some((byte, i) => byte !== b[i])) {
      onDamage(this.damage('duplicate-id', 'two records have this id', this.starts[record], `#${this.ids[record]}`));
    }
    if (this.kinds.at(-1)?.names.length !== 0) this.#kinds.all.push({ names: [], complex: false });
    this.kindNumbers[record] = this.kinds.length - 1;
  }
}

/** Room for a mail or a licence above the header. */
const HEAD_BYTES: number = 1 << 16;

const textFrom = (bytes: Uint8Array, start: number): string =>
  new TextDecoder('latin1').decode(bytes.subarray(start, start + HEAD_BYTES));

/** The place after `ISO-10303-21;`. Text above it may quote those words, so one that a header follows is preferred. */
function afterMagic(bytes: Uint8Array): number {
  const head = textFrom(bytes, 0);
  const magic = /ISO-10303-21\s*;(?=\s*(?:HEADER|\/\*))/i.exec(head) ?? /ISO-10303-21\s*;/i.exec(head);
  if (magic) return magic.index + magic[0].length;
  throw new LoftsmanError('not-step', 'it does not start with ISO-10303-21;', { remedy: 'Export it as STEP again.' });
}

function countLines(bytes: Uint8Array, start: number, end: number): number {
  let lines = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) lines++;
  }
  return lines;
}
