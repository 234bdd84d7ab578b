import { basename, parse } from 'node:path';
import { packingOf } from '../../converters/shared/file/names.js';
import { asText } from './system.js';

/** `wing` for `in/wing.step.gz`. */
export const stemOf = (path: string): string => parse(packingOf(asText(basename(path))).inside).name;

/** Leaves room, within the 255 bytes that a name may have, for a number, an extension and four bytes a letter. */
const LONGEST_STEM = 56;
/** What Windows, macOS or Linux forbids in a name, and what would hide or reorder text in a listing. */
const FORBIDDEN = /[<>:"/\\|?*\p{C}\p{Zl}\p{Zp}]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)/i;

/** The text as a name that any system takes for a plain file in the folder: not a path, hidden, a device or a flag. */
function safeStem(text: string): string {
  const letters = [...text.normalize().replace(FORBIDDEN, '_')].slice(0, LONGEST_STEM);
  const stem = letters.join('').replace(/^[\s.~-]+|[\s.]+$/g, '') || 'part';
  return WINDOWS_DEVICE.test(stem) ? `_${stem}` : stem;
}

/** A safe name for each text, with `-2`, `-3` and so on where a disk that ignores capitals would find two the same. */
export function distinctStems(texts: readonly string[]): string[] {
  const keyOf = (stem: string): string => stem.toUpperCase().toLowerCase();
  const stems = texts.map(safeStem);
  const taken = new Set(stems.map(keyOf));
  const counts = new Map<string, number>();
  return stems.map((stem) => {
    let count = (counts.get(keyOf(stem)) ?? 0) + 1;
    while (count > 1 && taken.has(keyOf(`${stem}-${count}`))) count++;
    counts.set(keyOf(stem), count);
    const distinct = count > 1 ? `${stem}-${count}` : stem;
    taken.add(keyOf(distinct));
    return distinct;
  });
}
