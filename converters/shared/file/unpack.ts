import CRC32 from 'crc-32';
import { Gunzip, type UnzipFileInfo, unzipSync } from 'fflate';
import { LoftsmanError } from '../../../src/error.js';
import { checkLimit, type Limits } from '../limits.js';

/** Up to this size any ratio is harmless. */
const SMALL_BYTES = 1 << 25;
/** Deflate grows at most a thousandfold, so a slice of this size cannot go far past the limit before it is checked. */
const SLICE_BYTES = 1 << 14;

const damaged = (cause: string): LoftsmanError =>
  new LoftsmanError('damaged-archive', `the compressed data is damaged or cut short (${cause})`, {
    remedy: 'Copy or download it again.',
  });

function guarded<Result>(unpack: () => Result): Result {
  try {
    return unpack();
  } catch (error) {
    throw error instanceof LoftsmanError ? error : damaged((error as Error).message);
  }
}

function checkGrowth(packed: number, unpacked: number, limits?: Partial<Limits>): void {
  checkLimit('size', unpacked, limits);
  if (unpacked > SMALL_BYTES) checkLimit('decompression', unpacked / packed, limits);
}

export function gunzip(packed: Uint8Array, limits?: Partial<Limits>): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  // A file may be several members end to end. Each closes with its checksum and its size (RFC 1952, §2.3).
  let member = { crc: 0, start: 0 };
  const closeMember = (end: number): void => {
    checkSum(packed, end, member.crc, 4, size - member.start);
    member = { crc: 0, start: size };
  };
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    member.crc = CRC32.buf(chunk, member.crc);
  });
  stream.onmember = closeMember;
  // Transfers in blocks pad with zeros. Four would be taken for another member, and three may be part of the size.
  const unpadded = packed.subarray(0, packed.findLastIndex((byte) => byte !== 0) + 4);
  for (let end = SLICE_BYTES; end - SLICE_BYTES < unpadded.length; end += SLICE_BYTES) {
    guarded(() => stream.push(unpadded.subarray(end - SLICE_BYTES, end), end >= unpadded.length));
    checkGrowth(end, size, limits);
  }
  closeMember(packed.length);
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export interface Archive {
  /** Its files, less the folders and what a file manager hid among them. */
  readonly paths: readonly string[];
  readonly open: (path: string) => Uint8Array;
}

/** How an entry of a zip's directory starts, and how far into it the checksum is. */
const [ENTRY_SIGNATURE, CRC_IN_ENTRY] = [0x02014b50, 16];

export function openZip(packed: Uint8Array, limits?: Partial<Limits>): Archive {
  const paths: string[] = [];
  const list = ({ name }: UnzipFileInfo): boolean => {
    if (!/\/$|(^|\/)(\.|__MACOSX\/)/.test(name)) paths.push(name);
    return false;
  };
  guarded(() => unzipSync(packed, { filter: list }));
  const open = (path: string): Uint8Array => {
    const filter = ({ name, size, originalSize }: UnzipFileInfo): boolean => {
      if (name === path) checkGrowth(Math.min(size, packed.length), originalSize, limits);
      return name === path;
    };
    const bytes = guarded(() => unzipSync(packed, { filter }))[path];
    checkSum(packed, packed.length, CRC32.buf(bytes), -CRC_IN_ENTRY, ENTRY_SIGNATURE);
    return bytes;
  };
  return { paths, open };
}

/**
 * fflate checks no checksum, and one wrong bit would move a point unnoticed. Nor does it say where that is, so `crc` is
 * looked for backwards from `end`, and known by the word `beside` it, `offset` bytes on.
 */
function checkSum(packed: Uint8Array, end: number, crc: number, offset: number, beside: number): void {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  for (let at = Math.min(end, packed.length) - 4 - Math.max(offset, 0); at >= Math.max(-offset, 0); at--) {
    if (view.getInt32(at, true) === crc && view.getUint32(at + offset, true) === beside % 2 ** 32) return;
  }
  throw damaged('wrong checksum');
}
