// The core operations beside verb-nurbs, on the same data. Each pair of results is compared before it is timed.
import { createRequire } from 'node:module';
import { interpolateCurve } from '../src/fit/interpolate-curve.js';
import { divide } from '../src/math/interval.js';
import { distance, pointAt, type Vec3 } from '../src/math/vector.js';
import { clampedBasis } from '../src/nurbs/basis.js';
import { nurbsCurvePoint, nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../src/nurbs/evaluate.js';
import { insertKnots } from '../src/nurbs/exact-edits.js';
import { nurbsCurve, nurbsSurface } from '../src/nurbs/nurbs.js';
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
const MICROSECONDS_A_TRIAL = 200_000;

/** The least processor time a call, in microseconds, over rounds that grow until one is long enough to trust. */
function cost(work: (i: number) => Vec3): number {
  let best = Infinity;
  for (let calls = 1, trials = 0; trials < 3; ) {
    const start = process.cpuUsage();
    for (let i = 0; i < calls; i++) work(i);
    const { user, system } = process.cpuUsage(start);
    if (user + system < MICROSECONDS_A_TRIAL) calls *= 2;
    else [best, trials] = [Math.min(best, (user + system) / calls), trials + 1];
  }
  return best;
}

for (const [name, [ours, theirs]] of Object.entries(PAIRS)) {
  if (!name.match(process.env.ONLY ?? '')) continue;
  if (!(distance(ours(0), theirs(0)) < AGREEMENT)) throw new Error(`${name}: ${ours(0)}, but verb gives ${theirs(0)}`);
  const [our, their] = [cost(ours), cost(theirs)];
  console.log(
    `${name}: Loftsman ${our.toPrecision(3)} µs, verb ${their.toPrecision(3)} µs: ${(their / our).toFixed(1)} times as fast`,
  );
}
