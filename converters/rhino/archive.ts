import CRC32 from 'crc-32';

// The binary form of an openNURBS object, which the package can decode. It offers no other way to make a trimmed face.

/** Bytes, or a chunk. */
export type Item = Uint8Array | { readonly code: number; readonly items: readonly Item[] };

const CODES = { object: 0x00027ffa, classId: 0x0002fffb, data: 0x0002fffc, end: 0x80027fff, anonymous: 0x40008000 };
/** A chunk whose code has this bit ends in the checksum of its own bytes, without those of the chunks inside it. */
const CHECKED = 0x8000;

/** The classes' UUIDs, as their bytes are stored. */
const CLASSES = {
  brep: 'c5dbb56060e6d311bfe40010830122f0',
  nurbsCurve: 'ddd4d74e47e9d311bfe50010830122f0',
  nurbsSurface: 'ded4d74e47e9d311bfe50010830122f0',
  arcCurve: '2abe33cfb409d411bffb0010830122f0',
};

function packed(values: ArrayLike<number>, size: number, setter: 'setInt32' | 'setFloat64'): Uint8Array {
  const view = new DataView(new ArrayBuffer(size * values.length));
  for (let i = 0; i < values.length; i++) view[setter](size * i, values[i], true);
  return new Uint8Array(view.buffer);
}

export const ints = (...values: number[]): Uint8Array => packed(values, 4, 'setInt32');
export const doubles = (values: ArrayLike<number>): Uint8Array => packed(values, 8, 'setFloat64');
export const intList = (values: readonly number[]): Uint8Array => packed([values.length, ...values], 4, 'setInt32');
export const version = (major: number, minor: number): Uint8Array => Uint8Array.of(16 * major + minor);

export const chunk = (items: readonly Item[]): Item => ({ code: CODES.anonymous, items });

/** A chunk that counts its records. */
export const table = (records: readonly (readonly Item[])[]): Item =>
  chunk([version(1, 0), ints(records.length), ...records.flat()]);

export function object(type: keyof typeof CLASSES, items: readonly Item[]): Item {
  const id = Uint8Array.from(CLASSES[type].match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  return {
    code: CODES.object,
    items: [{ code: CODES.classId, items: [id] }, { code: CODES.data, items }, ints(CODES.end, 0, 0)],
  };
}

/** Adds the item's bytes to `pieces`, and gives their number. */
function emit(item: Item, pieces: Uint8Array[]): number {
  if (item instanceof Uint8Array) {
    pieces.push(item);
    return item.length;
  }
  const head = pieces.push(new Uint8Array()) - 1;
  const own = item.items.filter((each) => each instanceof Uint8Array);
  const checksum = item.code & CHECKED ? [ints(own.reduce((crc, bytes) => CRC32.buf(bytes, crc), 0))] : [];
  const size = [...item.items, ...checksum].reduce((sum, each) => sum + emit(each, pieces), 0);
  pieces[head] = ints(item.code, size, 0);
  return pieces[head].length + size;
}

/** What the package's `CommonObject.decode` takes: the object in base 64, as Rhino 6 would have written it. */
export function encoded(item: Item): object {
  const pieces: Uint8Array[] = [];
  emit(item, pieces);
  const text = pieces.map((bytes) => bytes.reduce((letters, byte) => letters + String.fromCharCode(byte), '')).join('');
  return { version: 10000, archive3dm: 60, opennurbs: -1877964074, data: btoa(text) };
}
