// The core operations beside verb-nurbs, on the same data. Each pair of results is compared before it is timed.

import { createRequire } from 'node:module';
import { interpolateCurve } from '../src/fit/curve/interpolate-curve.js';
import { divide } from '../src/math/interval.js';
import { distance, pointAt, type Vec3 } from '../src/math/vector.js';
import { clampedBasis } from '../src/nurbs/basis.js';
import { nurbsCurvePoint, nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../src/nurbs/evaluate.js';
import { insertKnots } from '../src/nurbs/insert-knots.js';
import { controlPointCount, nurbsCurve, nurbsSurface } from '../src/nurbs/nurbs.js';
import { projectToCurve } from '../src/shapes/project-curve.js';
import { projectToSurface } from '../src/shapes/project-surface.js';

Object.assign(globalThis, { window: globalThis });
const verb = createRequire(import.meta.url)('verb-nurbs');
const { Eval, Analyze, Modify, Make } = verb.eval;

const SIDE = 24;
const basis = clampedBasis(3, divide([0, 1], SIDE - 3));
const net = Array.from({ length: SIDE }, (_, i) =>
  Array.from({ length: SIDE }, (_, j): Vec3 => [i, j, 2 * Math.sin(i / 3) * Math.cos(j / 4)]),
);
const weights = net.map((row, i) => row.map((_, j) => 1 + ((i + 2 * j) % 5) / 10));
const knots = [...basis.knots];

const curve = nurbsCurve({ ...basis, controlPoints: net[5], weights: weights[5] });
const surface = nurbsSurface({ u: basis, v: basis, controlPoints: net.flat(), weights: weights.flat() });
const verbCurve = verb.geom.NurbsCurve.byKnotsControlPointsWeights(3, knots, net[5], weights[5]).asNurbs();
const verbSurface = verb.geom.NurbsSurface.byKnotsControlPointsWeights(3, 3, knots, knots, net, weights).asNurbs();

/** Evenly scattered over 0 to 1, and worked out beforehand: that takes as long as a point does. */
const [S, T] = [0.7548776662, 0.569840291].map((step) => new Float64Array(4096).map((_, i) => ((i + 1) * step) % 1));
const s = (i: number): number => S[i % 4096];
const t = (i: number): number => T[i % 4096];
const near = ([x, y, z]: Vec3): Vec3 => [x, y, z + 0.05];
const newKnots = divide([0.003, 0.997], 99);
const LONG = 1000;
const longBasis = clampedBasis(3, divide([0, 1], LONG - 3));
const longPoints = Array.from({ length: LONG }, (_, i): Vec3 => [i, Math.sin(i / 3), Math.cos(i / 4)]);
const longWeights = longPoints.map((_, i) => 1 + (i % 5) / 10);
const longCurve = nurbsCurve({ ...longBasis, controlPoints: longPoints, weights: longWeights });
const verbLongCurve = verb.geom.NurbsCurve.byKnotsControlPointsWeights(
  3,
  [...longBasis.knots],
  longPoints,
  longWeights,
).asNurbs();
const manyKnots = divide([0.0003, 0.9997], LONG - 1);
const helix = divide([0, 20], 199).map((a): Vec3 => [Math.cos(a), Math.sin(a), a / 5]);

/** Ours, then verb's. Each gives one point of its result. */
type Pair = readonly [(i: number) => Vec3, (i: number) => Vec3];

const PAIRS: Record<string, Pair> = {
  'curve point': [(i) => nurbsCurvePoint(curve, s(i)), (i) => Eval.rationalCurvePoint(verbCurve, s(i))],
  'surface point': [
    (i) => nurbsSurfacePoint(surface, s(i), t(i)),
    (i) => Eval.rationalSurfacePoint(verbSurface, s(i), t(i)),
  ],
  'surface derivatives': [
    (i) => nurbsSurfaceDerivatives(surface, s(i), t(i), 2)[1][1],
    (i) => Eval.rationalSurfaceDerivatives(verbSurface, s(i), t(i), 2)[1][1],
  ],
  'projection to a curve': [
    (i) => projectToCurve(curve, near(nurbsCurvePoint(curve, s(i)))).point,
    (i) => Analyze.rationalCurveClosestPoint(verbCurve, near(nurbsCurvePoint(curve, s(i)))),
  ],
  'projection to a surface': [
    (i) => projectToSurface(surface, near(nurbsSurfacePoint(surface, s(i), t(i)))).point,
    (i) => Analyze.rationalSurfaceClosestPoint(verbSurface, near(nurbsSurfacePoint(surface, s(i), t(i)))),
  ],
  'curve refinement by 100 knots': [
    () => pointAt(insertKnots(curve, newKnots).controlPoints, 9),
    () => Eval.dehomogenize(Modify.curveKnotRefine(verbCurve, newKnots).controlPoints[9]),
  ],
  'refinement of a curve of 1,000 points by 1,000 knots': [
    () => pointAt(insertKnots(longCurve, manyKnots).controlPoints, 9),
    () => Eval.dehomogenize(Modify.curveKnotRefine(verbLongCurve, manyKnots).controlPoints[9]),
  ],
  'surface refinement by 100 knots': [
    () => pointAt(insertKnots(surface, newKnots, 'u').controlPoints, 9),
    () => Eval.dehomogenize(Modify.surfaceKnotRefine(verbSurface, newKnots, false).controlPoints[0][9]),
  ],
  'interpolation of 200 points': [
    () => nurbsCurvePoint(interpolateCurve(helix, { degree: 3, parameters: 'chord' }), 0.37),
    () => Eval.rationalCurvePoint(Make.rationalInterpCurve(helix, 3), 0.37),
  ],
};

/** verb's projections stop at about this distance. */
const AGREEMENT = 1e-2;
const MICROSECONDS_A_TRIAL = 50_000;
const TRIALS = 15;

type Work = (i: number) => unknown;

/** Processor time, in microseconds. */
function spent(work: Work, calls: number): number {
  const start = process.cpuUsage();
  for (let i = 0; i < calls; i++) work(i);
  const { user, system } = process.cpuUsage(start);
  return user + system;
}

function callsForATrial(work: Work): number {
  let calls = 1;
  while (spent(work, calls) < MICROSECONDS_A_TRIAL || spent(work, calls) < MICROSECONDS_A_TRIAL) calls *= 2;
  return calls;
}

/** The least time that a call of each takes. They take turns, since a shared machine's speed changes by the second. */
function costs(...works: Work[]): number[] {
  const calls = works.map(callsForATrial);
  const trials = Array.from({ length: TRIALS }, () => works.map((work, k) => spent(work, calls[k]) / calls[k]));
  return works.map((_, k) => Math.min(...trials.map((trial) => trial[k])));
}

for (const [name, [ours, theirs]] of Object.entries(PAIRS)) {
  if (!name.match(process.env.ONLY ?? '')) continue;
  if (!(distance(ours(0), theirs(0)) < AGREEMENT)) throw new Error(`${name}: ${ours(0)}, but verb gives ${theirs(0)}`);
  const [our, their] = costs(ours, theirs);
  console.log(
    `${name}: Loftsman ${our.toPrecision(3)} µs, verb ${their.toPrecision(3)} µs: ${(their / our).toFixed(1)} times as fast`,
  );
}

const refined = insertKnots(curve, newKnots);
const [storage] = costs(() => new Float64Array(refined.knots.length + 4 * controlPointCount(refined)));
console.log(`allocating the short refined curve's empty buffer: ${storage.toPrecision(3)} µs`);
