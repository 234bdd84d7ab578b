// Fitting beside SciPy and verb-nurbs. Needs Debian's python3-scipy. Every run is a whole process, from a text file.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { corpusFiles } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { fit } from '../jobs/fit.js';
import { interpolateCurve } from '../src/fit/curve/interpolate-curve.js';
import { sum } from '../src/math/series.js';
import type { Vec3 } from '../src/math/vector.js';
import { describeRun, loftsman, timed } from './support/processes.js';

const airfoils = corpusFiles('points').filter((path) => path.endsWith('.dat'));
const printed = execFileSync('/usr/bin/python3', ['bench/support/fitpack.py', '0.0001', ...airfoils], {
  encoding: 'utf8',
});
const fitpack = printed.trim().split('\n').map(Number);
let total = 0;
for (const [i, path] of airfoils.entries()) {
  const { after } = (await fit(path, { tolerance: 1e-4, to: 'step', dryRun: true })).controlPoints;
  console.log(`${path.split('/').at(-1)} at 0.0001: ${after} control points, FITPACK ${fitpack[i]}`);
  total += after;
}
console.log(`All eight: ${total}, FITPACK ${sum(fitpack)}`);

const { cos, exp, sin } = Math;
const wave = (t: number): Vec3 => [100 * t + 3 * cos(200 * t), 10 * sin(60 * t), 5 * cos(90 * t)];
const hills = (u: number, v: number, noise = 0): Vec3 => [
  100 * u,
  100 * v,
  10 * sin(9 * u) * cos(7 * v) + 8 * exp(-200 * ((u - 0.3) ** 2 + (v - 0.6) ** 2)) + noise,
];
const scattered = (i: number, step: number): number => ((i + 1) * step) % 1;

const INPUTS = {
  curve: (i: number, count: number): Vec3 => wave(i / count),
  grid: (i: number): Vec3 => hills(Math.floor(i / 1000) / 999, (i % 1000) / 999),
  scatter: (i: number): Vec3 =>
    hills(scattered(i, 0.7548776662), scattered(i, 0.569840291), 0.01 * (scattered(i * i, Math.SQRT2) - 0.5)),
};

const CASES: readonly (readonly [input: keyof typeof INPUTS, count: number, flags: string, scipy?: string])[] = [
  ['curve', 250_000, '', 'curve'],
  ['curve', 500_000, '', 'curve'],
  ['curve', 1_000_000, '', 'curve'],
  ['curve', 1_000_000, '--tol 0.001'],
  ['grid', 1_000_000, '--grid 1000x1000', 'grid'],
  ['grid', 1_000_000, '--grid 1000x1000 --tol 0.01'],
  ['scatter', 200_000, '--surface --tol 0.01', 'scatter'],
  ['scatter', 200_000, '--surface'],
];

for (const [input, count, flags, scipy] of CASES) {
  const [path, output] = [join(scratch, 'points.xyz'), join(scratch, 'fit.step')];
  const row = (_: unknown, i: number): string =>
    INPUTS[input](i, count)
      .map((value) => value.toFixed(9))
      .join(' ');
  writeFileSync(path, Array.from({ length: count }, row).join('\n'));
  const ours = await loftsman('fit', path, '-o', output, ...flags.split(' ').filter(Boolean));
  if (ours.status !== 0) throw new Error(`the ${input} missed its tolerance`);
  const peer = scipy && (await timed('/usr/bin/python3', ['bench/support/scipy-fit.py', scipy, path, output]));
  if (peer && peer.status !== 0) throw new Error('SciPy failed');
  const beside = peer ? `; SciPy ${describeRun(peer)}: ${(peer.seconds / ours.seconds).toFixed(2)} times as fast` : '';
  console.log(`${input} of ${count} points ${flags}: ${describeRun(ours)}${beside}`);
}

// verb solves a dense system, so it is timed in this process, on what it can finish.
Object.assign(globalThis, { window: globalThis });
const { Make } = createRequire(import.meta.url)('verb-nurbs').eval;
function milliseconds(work: () => unknown): number {
  work();
  const start = performance.now();
  work();
  return performance.now() - start;
}
for (const count of [500, 1000, 2000]) {
  const points = Array.from({ length: count }, (_, i) => wave(i / count));
  const ours = milliseconds(() => interpolateCurve(points, { parameters: 'chord' }));
  const theirs = milliseconds(() => Make.rationalInterpCurve(points, 3));
  console.log(
    `${count} points in memory: ${ours.toFixed(1)} ms, verb ${theirs.toFixed(0)} ms: ${Math.round(theirs / ours)} times as fast`,
  );
}
