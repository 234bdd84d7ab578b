// `compare` over the corpus with one process a pair, beside native OpenCascade's `deviation`. Each file is held against
// its conversion to the other format, as a user would. OpenCascade measures to untrimmed surfaces, and nothing else.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { corpusFiles } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import manifest from '../package.json' with { type: 'json' };
import { loftsman, occt, timed } from './support/processes.js';

const reference = occt();
const totals = { ours: 0, theirs: 0, pairs: 0, won: 0 };
for (const [folder, extension] of [
  ['step', 'igs'],
  ['iges', 'step'],
]) {
  for (const path of corpusFiles(folder).filter((each) => each.match(process.env.ONLY ?? ''))) {
    const converted = join(scratch, `${basename(path)}.${extension}`);
    await timed(process.execPath, [manifest.bin.loftsman, 'convert', path, '-o', converted]);
    const theirs = existsSync(converted) ? await timed(reference, ['deviation', path, converted, '0']) : undefined;
    if (theirs?.status !== 0) {
      console.log(`${basename(path)} is left out: it has no copy that OpenCascade can measure`);
      continue;
    }
    const ours = await loftsman('compare', path, converted);
    totals.ours += ours.seconds;
    totals.theirs += theirs.seconds;
    totals.pairs++;
    totals.won += Number(ours.seconds < theirs.seconds);
  }
}
const { ours, theirs, pairs, won } = totals;
console.log(`${pairs} pairs: Loftsman ${ours.toFixed(1)} s; OpenCascade ${theirs.toFixed(1)} s`);
console.log(`  ${(theirs / ours).toFixed(2)} times as fast in all, and faster on ${won} pairs`);
