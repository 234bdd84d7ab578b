import { Words } from '../shared/text/words.js';

/** Room for a mail or a licence above the header. */
const PREAMBLE_BYTES = 1 << 16;

/** The file's words from the line at which `header` matches, or from its start if there is none. */
export function wordsFrom(bytes: Uint8Array, header: RegExp): Words {
  const words = new Words(bytes);
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, PREAMBLE_BYTES)).search(header);
  while (words.at < start) words.nextLine();
  return words;
}
