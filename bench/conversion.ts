// One large file from STEP to IGES and back, beside native OpenCascade.
import { join } from 'node:path';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman, occt, peer } from './support/processes.js';
import { MEGABYTES, tiledStep } from './support/tiled.js';

const [step, iges] = [tiledStep(MEGABYTES), join(scratch, 'ours.igs')];

for (const [label, input, output, theirOutput] of [
  [`${MEGABYTES} MB STEP → IGES`, step, iges, 'theirs.igs'],
  ['that IGES → STEP', iges, join(scratch, 'ours.step'), 'theirs.step'],
]) {
  const ours = await loftsman('convert', input, '-o', output);
  const theirs = await peer(occt(), ['convert', input, join(scratch, theirOutput)]);
  const speed = (theirs.seconds / ours.seconds).toFixed(1);
  const memory = (ours.peakMegabytes / theirs.peakMegabytes).toFixed(2);
  console.log(`${label}: Loftsman ${describeRun(ours)}; OpenCascade ${describeRun(theirs)}`);
  console.log(`  ${speed} times as fast, in ${memory} times the memory`);
}
