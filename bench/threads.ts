// What a second thread gains within one large file, for each kind of work that is shared out.
import { join } from 'node:path';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman, type Run } from './support/processes.js';
import { MEGABYTES, tiledStep } from './support/tiled.js';

const input = tiledStep(MEGABYTES);

for (const [work, command, output, ...flags] of [
  ['cleaning', 'clean', 'out.step', '--tol', '0.01'],
  ['p-curves', 'convert', 'out.igs', '--iges-mode', 'faces'],
  ['tessellation', 'convert', 'out.stl'],
]) {
  const run = (jobs: string): Promise<Run> =>
    loftsman(command, input, '-o', join(scratch, output), ...flags, '--jobs', jobs);
  const [one, two] = [await run('1'), await run('2')];
  const gain = (one.seconds / two.seconds).toFixed(2);
  console.log(
    `${work} of ${MEGABYTES} MB: one thread ${describeRun(one)}; two ${describeRun(two)}; ${gain} times as fast`,
  );
}
