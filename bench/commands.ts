// What users wait for beside converting. Each command gets a tenth of the large file, and is set beside its conversion.
import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman, occt, peer } from './support/processes.js';
import { MEGABYTES, tiledStep } from './support/tiled.js';

const input = tiledStep(MEGABYTES / 10);
const [iges, twin, ours, theirs] = ['copy.igs', 'twin.step', 'ours.stl', 'theirs.stl'].map((name) =>
  join(scratch, name),
);
copyFileSync(input, twin);

const conversion = await loftsman('convert', input, '-o', iges);
console.log(`${MEGABYTES / 10} MB STEP → IGES: ${describeRun(conversion)}`);
for (const [label, ...words] of [
  ['clean --tol 0.01', 'clean', input, '-o', join(scratch, 'clean.step'), '--tol', '0.01'],
  ['view', 'view', input, '-o', join(scratch, 'page.html')],
  ['compare with itself', 'compare', input, twin],
  ['compare with its IGES copy', 'compare', input, iges],
]) {
  const run = await loftsman(...words);
  console.log(`${label}: ${describeRun(run)}; ${(run.seconds / conversion.seconds).toFixed(1)} times the conversion`);
}

/** In millimetres. */
const CHORD = '0.05';
/** Binary STL has a header of 84 bytes, and 50 for each triangle. */
const trianglesIn = (path: string): number => (statSync(path).size - 84) / 50;

const meshed = await loftsman('convert', input, '-o', ours, '--tol', CHORD);
const reference = await peer(occt(), ['mesh', input, theirs, CHORD]);
console.log(`STL at ${CHORD} mm: Loftsman ${describeRun(meshed)}, ${trianglesIn(ours)} triangles`);
console.log(`  OpenCascade ${describeRun(reference)}, ${trianglesIn(theirs)} triangles`);
console.log(`  ${(reference.seconds / meshed.seconds).toFixed(1)} times as fast`);

const jaw = join(CORPUS, 'step/fusion-jaw.step');
const verified = await loftsman('clean', jaw, '-o', join(scratch, 'jaw.step'), '--tol', '0.01', '--verify');
console.log(`clean --verify of fusion-jaw.step: ${describeRun(verified)}`);
