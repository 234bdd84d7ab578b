// Each command on a large STEP file and on one ten times its size, with Node's default settings.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman } from './support/processes.js';
import { MEGABYTES, tiledStep } from './support/tiled.js';

const [small, large] = [tiledStep(MEGABYTES), tiledStep(10 * MEGABYTES)];
const [step, iges] = [join(scratch, 'out.step'), join(scratch, 'out.igs')];

for (const [command, ...flags] of [['inspect'], ['convert', '-o', iges], ['clean', '-o', step, '--tol', '0.01']]) {
  const [one, ten] = [await loftsman(command, small, ...flags), await loftsman(command, large, ...flags)];
  for (const output of [step, iges]) rmSync(output, { force: true });
  const [time, memory] = [ten.seconds / one.seconds, ten.peakMegabytes / (10 * MEGABYTES)];
  console.log(`${command}: ${MEGABYTES} MB in ${describeRun(one)}; ${10 * MEGABYTES} MB in ${describeRun(ten)}`);
  console.log(`  ${time.toFixed(1)} times the time, and ${memory.toFixed(1)} times the file's size in memory`);
}
