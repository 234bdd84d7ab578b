// Cleaning: how its time grows with the knots, and the whole corpus on one thread.
import { join } from 'node:path';
import { corpusFiles } from '../checks/support/corpus.js';
import { scratch } from '../checks/support/scratch.js';
import { divide } from '../src/math/interval.js';
import { packPoints } from '../src/math/vector.js';
import { cleanSpline } from '../src/normalize/clean/clean.js';
import { clampedBasis, grevilleAbscissae } from '../src/nurbs/basis.js';
import { interpolateIn } from '../src/nurbs/interpolate.js';
import { controlPointCount, type NurbsCurve } from '../src/nurbs/nurbs.js';
import { splineCurve } from '../src/nurbs/spline.js';
import { loftsman } from './support/processes.js';

/** An uneven wave, `length` long, through `spans` even spans. */
function wave(length: number, spans: number): NurbsCurve {
  const basis = clampedBasis(3, divide([0, length], spans));
  const sites = Array.from(grevilleAbscissae(basis));
  const points = sites.map((t) => [t, 5 * Math.sin(t / 7 + 2 * Math.sin(t / 31)), 3 * Math.cos(t / 13)] as const);
  return splineCurve(interpolateIn(basis, sites, packPoints(points)));
}

/** The least CPU time of three runs. */
function secondsFor(curve: NurbsCurve): number {
  let [least, left] = [Infinity, 0];
  for (let run = 0; run < 3; run++) {
    const start = process.cpuUsage();
    left = controlPointCount(cleanSpline(curve, 0.01).result);
    least = Math.min(least, process.cpuUsage(start).user / 1e6);
  }
  console.log(`${controlPointCount(curve)} → ${left} control points: ${least.toFixed(3)} s`);
  return least;
}

for (const [title, length] of [
  ['closer together', 1000],
  ['on a curve ten times as long', 10_000],
] as const) {
  const [few, many] = [wave(1000, 1000), wave(length, 10_000)].map(secondsFor);
  console.log(`  ten times the knots, ${title}: ${(many / few).toFixed(1)} times the time`);
}

let seconds = 0;
for (const folder of ['step', 'iges']) {
  const options = ['--out-dir', join(scratch, folder), '--tol', '0.01', '--jobs', '1'];
  seconds += (await loftsman('clean', ...corpusFiles(folder), ...options)).seconds;
}
console.log(`Every STEP and IGES file of the corpus at 0.01 mm, on one thread: ${seconds.toFixed(1)} s`);
