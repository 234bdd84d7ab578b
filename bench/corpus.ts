// The corpus with one process a file, beside native OpenCascade. Most of its files are small: this measures start-up.
import { basename, join } from 'node:path';
import { corpusFiles } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { loftsman, occt, timed } from './support/processes.js';

const totals = { ours: 0, theirs: 0, files: 0 };
for (const path of ['step', 'iges'].flatMap(corpusFiles)) {
  const output = join(scratch, path.endsWith('.step') ? 'out.igs' : 'out.step');
  const theirs = await timed(occt(), ['convert', path, output]);
  if (theirs.status !== 0) {
    console.log(`${basename(path)} is left out: OpenCascade cannot convert it`);
    continue;
  }
  totals.ours += (await loftsman('convert', path, '-o', output)).seconds;
  totals.theirs += theirs.seconds;
  totals.files++;
}
const { ours, theirs, files } = totals;
console.log(`${files} files: Loftsman ${ours.toFixed(1)} s; OpenCascade ${theirs.toFixed(1)} s`);
console.log(`  ${(theirs / ours).toFixed(1)} times as fast`);
