import { LoftsmanError } from '../../../src/error.js';

/** V8 holds no longer string. */
const MAX_LETTERS = 2 ** 29 - 24;

/** Refuses a text that is too long to be one string. */
export function checkTextLength(letters: number): void {
  if (letters <= MAX_LETTERS) return;
  throw new LoftsmanError('limit-exceeded', 'a text of more than 512 MB cannot be read', {
    remedy: 'Split the model, or use STEP or IGES in ASCII.',
  });
}

/** Text whose encoding may be unrecorded or misstated: UTF-8 if it is valid as that, else `legacy`. */
export function decodeText(bytes: Uint8Array, legacy = 'windows-1252'): string {
  checkTextLength(bytes.length);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(bytes, legacy);
  }
}

export function decodeLegacy(bytes: Uint8Array, codePage: string): string {
  checkTextLength(bytes.length);
  // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, which has no €.
  const decoder = new TextDecoder(codePage);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Small enough to be a string, and large enough that the calls cost nothing. */
const SLICE_BYTES = 1 << 20;

export function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      decoder.decode(bytes.subarray(at, at + SLICE_BYTES), { stream: true });
    }
    return true;
  } catch {
    return false;
  }
}
