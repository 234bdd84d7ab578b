// Fifty real airfoils as one batch on one thread, beside SciPy's FITPACK. Needs Debian's python3-scipy.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman, peer } from './support/processes.js';

const [COUNT, TOLERANCE] = [50, '0.0001'];

const folder = join(CORPUS, 'airfoils');
const all = readdirSync(folder).sort();
const files = Array.from({ length: COUNT }, (_, i) => join(folder, all[Math.floor((i * all.length) / COUNT)]));

const ours = await loftsman('fit', ...files, '--out-dir', scratch, '--to', 'step', '--tol', TOLERANCE, '--jobs', '1');
const theirs = await peer('/usr/bin/python3', ['bench/support/fitpack.py', TOLERANCE, ...files]);
console.log(`${COUNT} airfoils at ${TOLERANCE}: Loftsman ${describeRun(ours)}; FITPACK ${describeRun(theirs)}`);
console.log(`  ${(theirs.seconds / ours.seconds).toFixed(1)} times as fast`);
