import { badArgument } from '../../../src/error.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { ReadOptions } from '../format.js';
import { decodeLegacy, decodeText, isUtf8 } from './decode.js';

export type Decode = (bytes: Uint8Array) => string;

/**
 * Decodes names, which exporters write in their machine's code page whatever the format allows. Nothing in the file says
 * which, so a guess is reported. A short name in GBK can be valid UTF-8 by chance: given the whole `file`, a stated code
 * page holds for all of its names if any is not UTF-8.
 */
export function nameDecoder({ codePage }: ReadOptions, log: Log, file?: Uint8Array): Decode {
  if (codePage !== undefined) checkCodePage(codePage);
  if (codePage !== undefined && file && !isUtf8(file)) return (bytes) => decodeLegacy(bytes, codePage);
  let noted = codePage !== undefined;
  return (bytes) => {
    const text = decodeText(bytes, codePage);
    // In UTF-8 a letter beyond ASCII takes several bytes.
    if (!noted && text.length === bytes.length && bytes.some((byte) => byte >= 0x80)) {
      noted = true;
      log.note({
        level: 'warning',
        code: 'code-page-assumed',
        message: `text in an unstated code page was read as Western European, as in ${JSON.stringify(excerptOf(text))}`,
        remedy: 'If that is garbled, pass --code-page, such as windows-1251, gbk, shift_jis or euc-kr.',
      });
    }
    return text;
  };
}

/** How many letters a message shows on each side of the first that is not ASCII. */
const CONTEXT_LETTERS = 20;

function excerptOf(text: string): string {
  const at = text.search(/\P{ASCII}/u);
  const [before, after] = [text.slice(Math.max(0, at - CONTEXT_LETTERS), at), text.slice(at, at + CONTEXT_LETTERS)];
  return before.replace(/^.*["<>\n]/s, '') + after.replace(/["<>\r\n].*/s, '');
}

function checkCodePage(name: string): void {
  try {
    new TextDecoder(name);
  } catch {
    throw badArgument(
      `"${name}" is no known code page`,
      'Use a name such as windows-1251, gbk, big5, shift_jis or euc-kr.',
    );
  }
}
