// `rebuild` on a turned part of 10,000 and of 100,000 triangles, and on the Stanford bunny. Beside each stands `convert`,
// which writes the same mesh as one plane face a triangle.
import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { writeModel } from '../converters/index.js';
import { modelOf } from '../src/model/topology.js';
import { arc, turnedMesh } from '../test/rebuild/meshes.js';
import { describeRun, loftsman } from './support/processes.js';

/** A shaft with a ball at one end and a fillet at the other. */
async function shaft(triangles: number): Promise<string> {
  const steps = Math.round(Math.sqrt(triangles / 16));
  const profile = [[0, 0], ...arc([7, 3], 3, [-Math.PI / 2, 0], steps), ...arc([0, 40], 10, [0, Math.PI / 2], steps)];
  const path = join(scratch, `shaft-${triangles}.stl`);
  await writeModel(modelOf([turnedMesh(profile, 4 * steps)]), 'stl', (chunk) => appendFileSync(path, chunk));
  return path;
}

const output = join(scratch, 'rebuilt.step');
const cases = [
  ['shaft, 10,000 triangles', await shaft(10_000), '0.01'],
  ['shaft, 100,000 triangles', await shaft(100_000), '0.01'],
  ['bunny, 69,451 triangles', `${CORPUS}/mesh/stanford-bunny.obj`, '0.0005'],
];
for (const [label, mesh, tolerance] of cases) {
  const facets = await loftsman('convert', mesh, '-o', output);
  const run = await loftsman('rebuild', mesh, '-o', output, '--tol', tolerance);
  const kilobytes = Math.round(statSync(output).size / 1e3);
  console.log(
    `${label}: ${describeRun(run)}; ${kilobytes} kB written; ${(run.seconds / facets.seconds).toFixed(1)} times the facets' time`,
  );
}
