import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from '../../checks/support/corpus.js';
import { scratch } from '../../checks/support/scratch.js';

/** The size of the large file. A smaller one makes for a quick trial. */
export const MEGABYTES: number = Number(process.env.BENCH_MEGABYTES ?? 100);

const PARTS = ['fusion-wrist', 'catia-cylinder-head', 'rhino-nist-5', 'occt-as1-assembly'];
const HEADER = /^.*?ENDSEC;.*?DATA;/s;
/** Strings and comments are matched too, so that a # within one is passed over. */
const RECORD_NUMBER = /'[^']*'|\/\*.*?\*\/|#(\d+)/gs;

/** A STEP file of about this size: parts from four CAD systems, renumbered and repeated. */
export function tiledStep(megabytes: number): string {
  const texts = PARTS.map((part) => readFileSync(join(CORPUS, `step/${part}.step`), 'latin1'));
  const sections = texts.map((text) => text.slice(0, text.lastIndexOf('ENDSEC;')).replace(HEADER, ''));
  const path = join(scratch, `tiled-${megabytes}.step`);
  const file = openSync(path, 'w');
  const write = (text: string): number => writeSync(file, text, null, 'latin1');
  let highest = 0;
  for (let tile = 0, bytes = write(texts[0].match(HEADER)?.[0] ?? ''); bytes < megabytes * 1e6; tile++) {
    const offset = highest;
    const renumber = (match: string, number?: string): string => {
      if (!number) return match;
      highest = Math.max(highest, offset + Number(number));
      return `#${offset + Number(number)}`;
    };
    bytes += write(sections[tile % sections.length].replace(RECORD_NUMBER, renumber));
  }
  write('ENDSEC;\nEND-ISO-10303-21;\n');
  closeSync(file);
  return path;
}
