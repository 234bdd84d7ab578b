import type { Log } from '../../../src/model/diagnostics.js';

import { checkTextLength } from '../text/decode.js';

const END_OF_FILE = 0x1a;
/** Enough bytes to tell text from binary data, and more than the header of a binary STL. */
const SAMPLE_BYTES = 512;

/** Text holds no control character below the tab. */
const isText = (sample: Uint8Array): boolean => sample.every((byte) => byte >= 9);

/** Text as the readers want it: not in UTF-16, and without a byte-order mark or a closing Ctrl-Z. Binary data stays as it is. */
export function plainBytes(bytes: Uint8Array, log: Log): Uint8Array {
  const wide = wideEncoding(bytes.subarray(0, SAMPLE_BYTES));
  if (wide) {
    checkTextLength(bytes.length / 2);
    log.note({ level: 'info', code: 'utf-16', message: 'the file is in UTF-16, and was read as if in UTF-8' });
    return plainBytes(new TextEncoder().encode(new TextDecoder(wide).decode(bytes)), log);
  }
  if (!isText(bytes.subarray(0, SAMPLE_BYTES))) return bytes;
  let [start, end] = [0, bytes.length];
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  while (end > start && (bytes[end - 1] === END_OF_FILE || bytes[end - 1] === 0)) end--;
  // Binary PLY has a text header, and may well end in these bytes.
  const endsInText = isText(bytes.subarray(Math.max(start, end - SAMPLE_BYTES), end));
  const binaryPly = /^ply\s+format\s+binary/i.test(String.fromCharCode(...bytes.subarray(start, start + 32)));
  return bytes.subarray(start, endsInText && !binaryPly ? end : bytes.length);
}

/** In UTF-16, ASCII makes half of all bytes zero. Names in other scripts may lower that fraction to this. */
const LEAST_ZEROS = 0.4;

function wideEncoding(sample: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] === 0 && sample[at + 1] === 0) return undefined;
    for (const side of [0, 1]) if (sample[at + side] === 0) zeros[side]++;
  }
  if ((sample[0] === 0xff && sample[1] === 0xfe) || zeros[1] > LEAST_ZEROS * sample.length) return 'utf-16le';
  return (sample[0] === 0xfe && sample[1] === 0xff) || zeros[0] > LEAST_ZEROS * sample.length ? 'utf-16be' : undefined;
}
