import { partsAt } from './kinds.js';
import { HASH, OPEN, parseId, QUOTE, SEMICOLON, seek, skipBlanks, skipString, splitList, wordAt } from './scan.js';
import type { StepFile } from './step-file.js';
import { decodeString, quote } from './strings.js';

/** A record parsed whole, to be changed and written again: one part, or several for a complex instance. */
export type Tree = readonly Typed[];

/** A string is a number, a text, an enumeration, `$` or `*`, as it is to be written. */
export type Value = string | Link | Inline | Group;

/** A reference, by record number. It is -1 if the file has no such record. */
export interface Link {
  readonly record: number;
}

/** A reference to a record that has yet to be written, with this text. */
export interface Inline {
  readonly inline: string;
}

/** Values in brackets. */
export interface Group {
  readonly type?: string;
  readonly members: readonly Value[];
  /** Whether the schema is known to make it a set, which still means something with fewer members. */
  readonly isSet?: boolean;
}

/** A part of a record, or a typed value such as `LENGTH_MEASURE(1.)`. */
export interface Typed extends Group {
  readonly type: string;
}

export const isLink = (value: Value | undefined): value is Link => typeof value === 'object' && 'record' in value;
export const isGroup = (value: Value | undefined): value is Group => typeof value === 'object' && 'members' in value;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(E[-+]?\d+)?$/;
const OTHER_TOKEN = /^([$*]|\.\w+\.|"[\dA-F]*")$/;

export const isNumber = (value: Value): value is `${number}` => typeof value === 'string' && NUMBER.test(value);

/** No schema nests lists and typed values half as deep. */
const DEEPEST_LIST = 16;

/** The record's tree, with its text in printable ASCII; or nothing, if its syntax is damaged. */
export function parseTree(file: StepFile, record: number): Tree | undefined {
  const { bytes } = file;
  let isSound = true;
  const membersAt = (open: number, depth: number): Value[] => {
    const bounds: number[] = [];
    isSound &&= depth < DEEPEST_LIST && splitList(bytes, open, bounds) >= 0;
    const members: Value[] = [];
    for (let i = 0; isSound && i < bounds.length; i += 2) members.push(valueAt(bounds[i], bounds[i + 1], depth + 1));
    return members;
  };
  const valueAt = (start: number, end: number, depth: number): Value => {
    if (bytes[start] === HASH) return { record: file.find(parseId(bytes, start)) };
    if (bytes[start] === QUOTE) {
      return quote(decodeString(bytes.subarray(start + 1, skipString(bytes, start) - 1), file.decode));
    }
    const open = seek(bytes.subarray(0, end), start, OPEN);
    const word = wordAt(bytes, start, open);
    if (open < end) {
      isSound &&= /^!?\w*$/.test(word);
      return { ...(word && { type: word }), members: membersAt(open, depth) };
    }
    isSound &&= NUMBER.test(word) || OTHER_TOKEN.test(word);
    return word;
  };
  const { names, complex } = file.kindOf(record);
  const open = file.opens[record];
  const opens = complex ? partsAt(bytes, open).map((start) => seek(bytes, start, OPEN)) : [open];
  const tree = opens.map((at, i) => ({ type: names[i], members: membersAt(at, 0) }));
  const endsThere = bytes[skipBlanks(bytes, splitList(bytes, open))] === SEMICOLON;
  return isSound && endsThere && tree.length > 0 ? tree : undefined;
}
