import { malformed, quoted } from '../../shared/reading.js';
import { decodeText } from '../../shared/text/decode.js';
import { parseReal } from '../../shared/text/real.js';
import { DxfRecord, type Value } from './record.js';

type Group = readonly [code: number, value: Value, position: number];
type Storage = 'text' | 'chunk' | 'byte' | 'short' | 'int' | 'long' | 'double';

/** How each range of group codes is stored, by its last code. */
// biome-ignore format: a table
const STORAGE: readonly (readonly [last: number, Storage])[] = [
  [9, 'text'], [59, 'double'], [89, 'short'], [99, 'int'], [109, 'text'], [159, 'double'], [169, 'long'],
  [209, 'short'], [269, 'double'], [289, 'short'], [299, 'byte'], [309, 'text'], [319, 'chunk'], [369, 'text'],
  [389, 'short'], [399, 'text'], [409, 'short'], [419, 'text'], [429, 'int'], [439, 'text'], [459, 'int'],
  [469, 'double'], [1003, 'text'], [1004, 'chunk'], [1009, 'text'], [1059, 'double'], [1070, 'short'], [1071, 'int'],
];
const SIZES = { byte: 1, short: 2, int: 4, long: 8, double: 8 };
const storageOf = (code: number): Storage => STORAGE.find(([last]) => code <= last)?.[1] ?? 'text';

const SENTINEL = 'AutoCAD Binary DXF\r\n\x1a\0';
const [LINE_FEED, RETURN, COMMENT] = [10, 13, 999];

/** The file's records, up to EOF or to wherever its bytes end. */
export function* records(bytes: Uint8Array): Generator<DxfRecord> {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 1 << 16));
  const binary = head.startsWith(SENTINEL);
  let record: DxfRecord | undefined;
  for (const [code, value, position] of binary ? binaryGroups(bytes) : textGroups(bytes, head)) {
    if (code === 0) {
      if (record) yield record;
      record = new DxfRecord(
        decodeText(value as Uint8Array)
          .trim()
          .toUpperCase(),
        `${binary ? 'byte' : 'line'} ${position}`,
      );
      if (record.type === 'EOF') break;
    } else if (code !== COMMENT) {
      record?.codes.push(code);
      record?.values.push(value);
    }
  }
  // A record that the end of the file cut into may lack any of its groups.
  if (record?.type === 'EOF' || record?.type === 'ENDSEC') yield record;
}

function* textGroups(bytes: Uint8Array, head: string): Generator<Group> {
  let at = Math.max(0, head.search(/^[ \t]*0\s+SECTION\b/im));
  let line = head.slice(0, at).split(/\r\n?|\n/).length - 1;
  /** Passes a line, and gives its end. A transfer in text mode can double the carriage return. */
  const pass = (): number => {
    while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    const end = at++;
    if (bytes[end] === RETURN && bytes[at] === RETURN && bytes[at + 1] === LINE_FEED) at += 2;
    else if (bytes[end] === RETURN && bytes[at] === LINE_FEED) at++;
    line++;
    return end;
  };
  while (at < bytes.length) {
    const [codeStart, codeEnd] = [at, pass()];
    const code = parseReal(bytes, codeStart, codeEnd);
    if (!Number.isInteger(code)) {
      const found = decodeText(bytes.subarray(codeStart, Math.min(codeEnd, codeStart + 80))).trim();
      if (found === '') continue;
      throw malformed(`${quoted(found)} stands where a group code is needed`, { place: `line ${line}` });
    }
    const [start, end] = [at, pass()];
    yield [code, storageOf(code) in SIZES ? parseReal(bytes, start, end) : bytes.subarray(start, end), line];
  }
}

function* binaryGroups(bytes: Uint8Array): Generator<Group> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The first code is 0. Up to R12 it takes one byte, and 255 announces a code of two.
  const narrow = bytes[SENTINEL.length + 1] !== 0;
  for (let at = SENTINEL.length; at + 3 < bytes.length; ) {
    const position = at;
    const size = !narrow ? 2 : bytes[at] === 255 ? 3 : 1;
    at += size;
    const code = size === 1 ? bytes[position] : view.getUint16(at - 2, true);
    const storage = storageOf(code);
    const end =
      storage === 'text' ? bytes.indexOf(0, at) + 1 : at + (storage === 'chunk' ? 1 + bytes[at] : SIZES[storage]);
    if (!(end > at && end <= bytes.length)) return;
    yield [code, binaryValue(view, storage, at) ?? bytes.subarray(at, end - 1), position];
    at = end;
  }
}

function binaryValue(view: DataView, storage: Storage, at: number): number | undefined {
  if (storage === 'double') return view.getFloat64(at, true);
  if (storage === 'short') return view.getInt16(at, true);
  return storage === 'int' ? view.getInt32(at, true) : undefined;
}
