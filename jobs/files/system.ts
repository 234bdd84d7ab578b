// Node's file functions, for names that need not be UTF-8. On Linux a name is any bytes, and archives from older systems
// bring such names. As in Python (PEP 383), each byte that is no part of a character becomes a lone surrogate from
// U+DC80 to U+DCFF, so that a path stays a string, and goes back to the system as the same bytes.
import { isUtf8 } from 'node:buffer';
import * as fs from 'node:fs';

const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const ESCAPE_BASE = 0xdc00;

/** Windows names are UTF-16, and go to the system as they are. */
const BYTES_ARE_NAMES = process.platform !== 'win32';

export function pathOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let path = '';
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((each) => isUtf8(bytes.subarray(at, at + each)));
    path += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(ESCAPE_BASE + bytes[at]);
    at += length ?? 1;
  }
  return path;
}

function native(path: string): string | Buffer {
  if (!BYTES_ARE_NAMES || !ESCAPED_BYTE.test(path)) return path;
  const pieces = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, i) => Buffer.from(i % 2 ? [piece.charCodeAt(0) - ESCAPE_BASE] : Buffer.from(piece))),
  );
}

/** The name as text that a file's header can hold. Stray bytes are read as Latin-1, their likeliest meaning. */
export const asText = (name: string): string =>
  name.replace(new RegExp(ESCAPED_BYTE, 'gu'), (byte) => String.fromCharCode(byte.charCodeAt(0) - ESCAPE_BASE));

export const exists = (path: string): boolean => fs.existsSync(native(path));
export const isLink = (path: string): boolean => fs.lstatSync(native(path)).isSymbolicLink();
export const stat = (path: string): fs.Stats | undefined => fs.statSync(native(path), { throwIfNoEntry: false });
export const exactStat = (path: string): fs.BigIntStats | undefined =>
  fs.statSync(native(path), { bigint: true, throwIfNoEntry: false });
export const realPath = (path: string): string => pathOfBytes(fs.realpathSync.native(native(path), 'buffer'));
export const namesIn = (folder: string): string[] => fs.readdirSync(native(folder), 'buffer').map(pathOfBytes);
export const checkAccess = (path: string): void => fs.accessSync(native(path), fs.constants.W_OK);
export const open = (path: string, flags: string, mode?: number): number => fs.openSync(native(path), flags, mode);
export const rename = (from: string, to: string): void => fs.renameSync(native(from), native(to));
export const unlink = (path: string): void => fs.unlinkSync(native(path));

export function makeFolder(path: string): void {
  fs.mkdirSync(native(path), { recursive: true });
}
