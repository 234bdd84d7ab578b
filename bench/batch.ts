// The corpus on two cores, each file to the other format: our batches beside native OpenCascade under GNU parallel.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { corpusFiles } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { loftsman, occt, timed } from './support/processes.js';

const [ours, theirs] = [join(scratch, 'ours'), join(scratch, 'theirs')];
mkdirSync(theirs);
let [ourSeconds, theirSeconds] = [0, 0];

for (const [folder, extension] of [
  ['step', 'igs'],
  ['iges', 'step'],
]) {
  const files = corpusFiles(folder);
  const our = await loftsman('convert', ...files, '--out-dir', ours, '--to', extension, '--jobs', '2');
  const their = await timed('parallel', [
    '-j2',
    occt(),
    'convert',
    '{}',
    `${theirs}/{/.}.${extension}`,
    ':::',
    ...files,
  ]);
  const times = `Loftsman ${our.seconds.toFixed(2)} s, OpenCascade ${their.seconds.toFixed(2)} s`;
  console.log(`${files.length} ${folder.toUpperCase()} files: ${times}`);
  ourSeconds += our.seconds;
  theirSeconds += their.seconds;
}
console.log(`  ${(theirSeconds / ourSeconds).toFixed(1)} times as fast`);
