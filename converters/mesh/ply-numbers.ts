import { type ErrorDetails, LoftsmanError } from '../../src/error.js';
import { truncated } from '../shared/reading.js';
import type { Words } from '../shared/text/words.js';
import type { Scalar } from './ply-header.js';

/** The data of a PLY file, which is a run of numbers whether it is text or binary. */
export interface Numbers {
  /** NaN for what is no number. One that is not `needed` is read less strictly. */
  readonly next: (type: Scalar, needed: boolean) => number;
  readonly atEnd: () => boolean;
  readonly where: () => ErrorDetails;
}

const endOfData = (): LoftsmanError => truncated('the file ends before all that its header counts');

export function textNumbers(words: Words): Numbers {
  const next = (_: Scalar, needed: boolean): number => {
    if (!words.seek()) throw endOfData();
    if (!needed) return Number(words.word());
    try {
      return words.number();
    } catch (error) {
      if (error instanceof LoftsmanError) return Number.NaN;
      throw error;
    }
  };
  return { next, atEnd: () => !words.seek(), where: () => words.where };
}

/** What some exporters put after binary data: zeros, line ends, Ctrl-Z and blanks. */
const PADDING = [0, 10, 13, 26, 32];

export function binaryNumbers(bytes: Uint8Array, start: number, littleEndian: boolean): Numbers {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = start;
  const next = ([size, read]: Scalar): number => {
    if (at + size > bytes.length) throw endOfData();
    at += size;
    return view[read](at - size, littleEndian);
  };
  const atEnd = (): boolean => bytes.subarray(at).every((byte) => PADDING.includes(byte));
  return { next, atEnd, where: () => ({ place: `byte ${at}` }) };
}
