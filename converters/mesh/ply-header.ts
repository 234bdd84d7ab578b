import { LoftsmanError } from '../../src/error.js';
import { malformed, quoted, truncated } from '../shared/reading.js';
import type { Words } from '../shared/text/words.js';

/** A number's size in bytes, and how to read it. */
export type Scalar = readonly [
  size: number,
  read: 'getInt8' | 'getUint8' | `get${'Int' | 'Uint'}${16 | 32}` | `getFloat${32 | 64}`,
];

// biome-ignore format: a table
const SCALARS = new Map<string, Scalar>(Object.entries({
  char: [1, 'getInt8'], uchar: [1, 'getUint8'], short: [2, 'getInt16'], ushort: [2, 'getUint16'],
  int8: [1, 'getInt8'], uint8: [1, 'getUint8'], int16: [2, 'getInt16'], uint16: [2, 'getUint16'],
  int: [4, 'getInt32'], uint: [4, 'getUint32'], float: [4, 'getFloat32'], double: [8, 'getFloat64'],
  int32: [4, 'getInt32'], uint32: [4, 'getUint32'], float32: [4, 'getFloat32'], float64: [8, 'getFloat64'],
} as const));

export interface Property {
  readonly name: string;
  readonly type: Scalar;
  /** Set for a list: the type of its length. */
  readonly lengthType?: Scalar;
}

export interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

export interface PlyHeader {
  readonly encoding: string;
  readonly comments: string;
  readonly elements: readonly Element[];
}

/** Reads the header, and leaves `words` at the first byte of the data. */
export function readPlyHeader(words: Words): PlyHeader {
  try {
    return readStatements(words);
  } catch (error) {
    throw error instanceof LoftsmanError ? error.at({ ...words.where, remedy: 'Export it again.' }) : error;
  }
}

function readStatements(words: Words): PlyHeader {
  const elements: Element[] = [];
  let [encoding, comments] = ['', ''];
  for (; words.seek(); words.nextLine()) {
    const keyword = words.word();
    if (keyword === 'format') encoding = words.word();
    else if (keyword === 'comment') comments += `${words.rest()}\n`;
    else if (keyword === 'element') elements.push(readElement(words));
    else if (keyword === 'property') elements.at(-1)?.properties.push(readProperty(words));
    else if (keyword === 'end_header') {
      if (!/^(ascii|binary_(little|big)_endian)$/.test(encoding))
        throw malformed(`${quoted(encoding)} is no encoding of PLY`);
      words.nextLine();
      return { encoding, comments, elements };
    }
  }
  throw truncated('the file ends before "end_header"');
}

function readElement(words: Words): Element {
  const [name, count] = [words.word(), words.number()];
  if (!Number.isInteger(count) || count < 0) throw malformed(`${count} is no count of ${quoted(name)}`);
  return { name, count, properties: [] };
}

function readProperty(words: Words): Property {
  const first = words.word();
  const lengthType = first === 'list' ? scalarNamed(words.word()) : undefined;
  return { lengthType, type: scalarNamed(lengthType ? words.word() : first), name: words.word() };
}

function scalarNamed(name: string): Scalar {
  const scalar = SCALARS.get(name);
  if (scalar) return scalar;
  throw malformed(`${quoted(name)} is no type of PLY`);
}
