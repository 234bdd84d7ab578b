// The corpus airfoils fit lightly, near their points by OpenCascade's measure, and without wiggles. The examples are valid.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readModel } from '../converters/index.js';
import manifest from '../package.json' with { type: 'json' };
import { divide } from '../src/math/interval.js';
import { distanceToChord } from '../src/math/triangle.js';
import { angleBetween, cross, distance, subtract, type Vec3 } from '../src/math/vector.js';
import { bodiesOf, edgesOf } from '../src/model/walk.js';
import { curvePoint } from '../src/shapes/curve.js';
import { CORPUS, corpusFiles, hasCorpus } from './support/corpus.js';
import { factsOf, occt, occtProgram } from './support/occt.js';
import { scratch } from './support/scratch.js';
import { available } from './support/verdicts.js';

const TOLERANCE = 1e-4;
/** SciPy's FITPACK needs 248. */
const MOST_CONTROL_POINTS = 185;

/** Not by our reader, which is under test too. */
function pointsIn(path: string): Vec3[] {
  const rows = readFileSync(path, 'latin1')
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  return rows.filter((row) => row.length >= 2 && row.every(Number.isFinite)).map(([x, y, z = 0]) => [x, y, z]);
}

async function furthestByOpenCascade(model: string, points: readonly Vec3[]): Promise<number> {
  const list = join(scratch, 'points.xyz');
  writeFileSync(list, points.map((point) => `${point.join(' ')}\n`).join(''));
  return (await occt('points', [model, list])).deviation;
}

/**
 * How far the samples are from the polygon, as a fraction of what a smooth curve may be: an arc that turns as the polygon
 * does stands off a side by an eighth of its length times the turn. Twice that is allowed, and two tolerances.
 */
function straying(samples: readonly Vec3[], points: readonly Vec3[]): number {
  const turn = (i: number): number =>
    points[i - 1] && points[i + 1]
      ? angleBetween(subtract(points[i], points[i - 1]), subtract(points[i + 1], points[i]))
      : 0;
  const room = points
    .slice(1)
    .map((end, i) => 2 * TOLERANCE + (distance(points[i], end) * Math.max(turn(i), turn(i + 1))) / 4);
  return Math.max(
    ...samples.map((at) => Math.min(...room.map((each, i) => distanceToChord(at, points[i], points[i + 1]) / each))),
  );
}

function crossesItself(samples: readonly Vec3[]): boolean {
  const straddles = (a: number, b: number): boolean => {
    const side = (point: Vec3): number => cross(subtract(samples[a + 1], samples[a]), subtract(point, samples[a]))[2];
    return side(samples[b]) * side(samples[b + 1]) < 0;
  };
  const last = samples.length - 2;
  for (let a = 0; a <= last; a++) {
    for (let b = a + 2; b <= (a === 0 ? last - 1 : last); b++) if (straddles(a, b) && straddles(b, a)) return true;
  }
  return false;
}

async function checkAirfoils(): Promise<void> {
  const airfoils = corpusFiles('points').filter((path) => path.endsWith('.dat'));
  assert.equal(airfoils.length, 8);
  let total = 0;
  for (const input of airfoils) {
    const name = basename(input);
    const output = join(scratch, `${name}.step`);
    const args = [manifest.bin.loftsman, 'fit', input, '-o', output, '--tol', String(TOLERANCE), '--json'];
    const { maxError } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
    const [points, facts] = [pointsIn(input), await factsOf(output)];
    const furthest = await furthestByOpenCascade(output, points);
    const [{ curve, range }] = bodiesOf(await readModel(readFileSync(output))).flatMap(edgesOf);
    const samples = divide(range, 2000).map((t) => curvePoint(curve, t));
    const strays = straying(samples, points);
    console.log(
      `${name}: ${facts.controlPoints} control points, ${furthest.toExponential(3)} off, straying ${strays.toFixed(2)}`,
    );
    assert.ok(facts.valid && facts.maxDegree === 3 && facts.rational === 0, 'it is not a valid cubic');
    assert.ok(maxError <= TOLERANCE && Math.abs(furthest - maxError) < TOLERANCE / 1000, `${maxError} was reported`);
    assert.ok(strays <= 1, 'it strays between its points');
    assert.ok(!crossesItself(samples), 'it crosses itself');
    total += facts.controlPoints;
  }
  console.log(`${total} control points in all`);
  assert.ok(total <= MOST_CONTROL_POINTS);
}

if (!available(occtProgram(), 'OpenCascade', 'the check of fitting')) process.exit();
if (available(hasCorpus, CORPUS, 'fitting real airfoils')) await checkAirfoils();

for (const type of ['step', 'igs']) {
  execFileSync('examples/fit.sh', [scratch, type], { stdio: 'pipe' });
  for (const name of ['airfoil', 'cam', 'panel']) {
    assert.ok((await factsOf(join(scratch, `${name}.${type}`))).valid, `${name}.${type} is not valid`);
  }
}
const scanned = pointsIn('examples/fitting/panel.xyz').filter((_, i) => i % 10 === 0);
assert.ok((await furthestByOpenCascade(join(scratch, 'panel.step'), scanned)) <= 0.03);
console.log('The examples are valid as STEP and as IGES.');
