import type { Decode } from '../../shared/text/code-page.js';
import { decodeText } from '../../shared/text/decode.js';
import { decodeUnicodeRun, escapeToAscii, UNICODE_RUN } from '../../shared/text/escapes.js';

import { LINE_FEED, RETURN } from './scan.js';

const ESCAPE = new RegExp(
  String.raw`''|\\\\|\\X\\[\dA-F]{2}|\\S\\(?:''|.)|\\P[A-I]\\|\\[NF]\\|${UNICODE_RUN.source}`,
  'gi',
);

/** The text of the bytes between a string's quotes. A backslash that starts no escape stands for itself. */
export function decodeString(bytes: Uint8Array, decode: Decode = decodeText): string {
  let page = 1;
  // A line may break even between the bytes of one letter.
  return decode(bytes.filter((byte) => byte !== LINE_FEED && byte !== RETURN)).replace(ESCAPE, (match) => {
    if (match.length === 2) return match[0];
    if (match[1] === 'X') {
      return match[2] === '\\' ? String.fromCharCode(Number.parseInt(match.slice(3), 16)) : decodeUnicodeRun(match);
    }
    if (match[1] === 'S') return upperHalf(match.charCodeAt(3), page);
    if (match[1] === 'P') page = match.toUpperCase().charCodeAt(2) - 64;
    // In lower case it is more likely a folder in a Windows path.
    return match[1] === match[1].toUpperCase() ? '' : match;
  });
}

/** The letter 128 places after `code` in that part of ISO 8859. */
const upperHalf = (code: number, part: number): string =>
  part === 1 ? String.fromCharCode(code + 128) : new TextDecoder(`iso-8859-${part}`).decode(Uint8Array.of(code + 128));

/** Any text as a string of printable ASCII, with its quotes. */
export const quote = (text = ''): string => (text ? `'${escapeToAscii(text.replace(/['\\]/g, '$&$&'))}'` : "''");
