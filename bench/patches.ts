// `fit` on the Stanford bunny's 69,451 triangles, as a whole process that writes STEP. The aim is 30 s. Beside it stands
// `convert`, which writes the same mesh as one plane face a triangle.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman } from './support/processes.js';

const [bunny, output] = [`${CORPUS}/mesh/stanford-bunny.obj`, join(scratch, 'bunny.step')];
const runs: [label: string, command: string, ...flags: string[]][] = [
  ['facets', 'convert'],
  ['patches', 'fit'],
  ['patches within 0.1°', 'fit', '--angle', '0.1'],
];
let facets = 0;
for (const [label, command, ...flags] of runs) {
  const run = await loftsman(command, bunny, '-o', output, ...flags);
  facets ||= run.seconds;
  const megabytes = Math.round(statSync(output).size / 1e6);
  console.log(
    `${label}: ${describeRun(run)}; ${megabytes} MB written; ${(run.seconds / facets).toFixed(1)} times the facets' time`,
  );
}
