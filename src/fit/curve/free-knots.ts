import { type BandMatrix, bandIndex, solveBanded } from '../../math/banded.js';
import { frame } from '../../math/frame.js';
import { cyclic } from '../../math/indices.js';
import { clamp, width } from '../../math/interval.js';
import { differences, largest, sum } from '../../math/series.js';
import { ORIGIN, pointAt, type Vec3 } from '../../math/vector.js';
import { basisSize } from '../../nurbs/basis.js';
import { breaksOf, interiorKnots, matrixOver, type SplineSpace, slotOf, spaceOf, splineOver } from '../space.js';
import { type Candidate, candidateOf, probeOf } from './candidate.js';
import type { CurvatureSample } from './curvature-samples.js';
import { curvatureSlopes, isFairAt, sampleCurvature } from './curvature-samples.js';
import type { Targets } from './targets.js';

// Moves control points and knots together, by Levenberg and Marquardt's method. Only a target's distance across the
// curve counts, so its foot is free to slide: that is parameter correction, with the convergence of Newton's method.
// Each slot holds four unknowns, a control point and the knot under it, so the equations stay banded.

const BLOCK = 4;

/**
 * The work that a fit may still do, in evaluations of a target. Counting work, not time, keeps results the same
 * everywhere.
 */
export interface Budget {
  left: number;
}

/**
 * `squares` minimises the sum of squares. `allowances` minimises the largest miss, and stops once all are within their
 * allowances.
 */
export type Aim = 'squares' | 'allowances';

const MAX_ROUNDS = 40;
const DAMPING = { first: 1e-3, least: 1e-7, most: 1e2, eased: 1 / 3, stiffened: 6 };
/** No weight falls below this fraction of the mean, so that a target that was met is not forgotten. */
const LEAST_WEIGHT = 0.01;
/**
 * The penalty on neighbouring spans whose widths differ by a factor of e, as a fraction of one target's miss. Keeps
 * knots apart.
 */
const UNEVENNESS = 0.2;
/** A root mean square this far over the allowances, after this many rounds, will not come down to them. */
const HOPELESS = { miss: 1.3, rounds: 10 };

export function optimise(targets: Targets, start: Candidate, aim: Aim, budget: Budget): Candidate {
  let [candidate, weights, damping] = [start, averagingOne(targets.weights), DAMPING.first];
  let samples = sampleCurvature(targets, start);
  const barrier = barrierFor(samples, targets.allowances[0]);
  for (let round = 0; round < MAX_ROUNDS && budget.left > 0 && damping < DAMPING.most; round++) {
    const squares = (of: Candidate): number => sum(of.misses.map((miss, i) => weights[i] * miss * miss));
    const typical = Math.sqrt(squares(candidate) / weights.length);
    if (aim === 'allowances' && largest(candidate.misses) <= 1 && samples.every(isFairAt)) break;
    if (aim === 'allowances' && round >= HOPELESS.rounds && typical > HOPELESS.miss) break;
    const stiffness = (UNEVENNESS * typical) ** 2;
    const cost = (of: Candidate, its: readonly CurvatureSample[]): number =>
      squares(of) +
      stiffness * sum(spanSteps(of.space).map((step) => step * step)) +
      sum(its.map((sample, s) => barrier.weights[s] * excessOf(sample, barrier.margins[s]) ** 2));
    const next = stepFrom(targets, candidate, { weights, stiffness, damping, samples, barrier });
    const nextSamples = next ? sampleCurvature(targets, next) : [];
    budget.left -= weights.length + samples.length;
    if (!next || !(cost(next, nextSamples) < cost(candidate, samples))) {
      damping *= DAMPING.stiffened;
      continue;
    }
    [candidate, samples, damping] = [next, nextSamples, Math.max(DAMPING.least, damping * DAMPING.eased)];
    for (const [s, sample] of samples.entries()) if (!isFairAt(sample)) barrier.weights[s] *= BARRIER.growth;
    // Lawson's rule: weights that grow with the misses lead least squares to the least largest miss.
    if (aim === 'allowances')
      weights = averagingOne(weights.map((weight, i) => weight * (next.misses[i] + LEAST_WEIGHT)));
  }
  return candidate;
}

/** A one-sided penalty on each sample of curvature, which starts `margins` inside what is allowed. */
interface Barrier {
  readonly weights: Float64Array;
  readonly margins: Float64Array;
}

/**
 * A curvature counts by how high it would arch its span, in tolerances. The penalty starts at `margin` of that, and its
 * weight grows by `growth` in each round that leaves the sample unfair.
 */
const BARRIER = { margin: 0.03, growth: 2 };

function barrierFor(samples: readonly CurvatureSample[], tolerance: number): Barrier {
  const arches = Float64Array.from(samples, ({ spanLength }) => spanLength ** 2 / 8 / tolerance);
  return {
    weights: arches.map((arch) => arch * arch),
    margins: arches.map((arch, s) => Math.min(BARRIER.margin / arch, width(samples[s].allowed) / 4)),
  };
}

const excessOf = ({ curvature, allowed: [low, high] }: CurvatureSample, margin: number): number =>
  curvature - clamp(curvature, [low + margin, high - margin]);

function averagingOne(weights: Float64Array): Float64Array {
  const mean = sum(weights) / weights.length;
  return weights.map((weight) => Math.max(weight / mean, LEAST_WEIGHT));
}

/** The logarithm of each span's width over the last one's. */
const spanSteps = (space: SplineSpace): Float64Array => differences(differences(breaksOf(space)).map(Math.log));

/** The unknown of `knots[index]`, or -1 if that knot is fixed. */
function knotUnknown(space: SplineSpace, index: number): number {
  const { degree, closed, size } = space;
  const free = closed ? cyclic(index - degree, size) !== 0 : index > degree && index < basisSize(space);
  return free ? BLOCK * slotOf(space, index - 1 - (degree >> 1)) + 3 : -1;
}

interface Equations {
  readonly matrix: BandMatrix;
  readonly step: Float64Array;
  /** How far each unknown moves the curve, squared: what damping holds back. */
  readonly inertia: Float64Array;
}

interface Terms {
  readonly weights: Float64Array;
  readonly stiffness: number;
  readonly damping: number;
  readonly samples: readonly CurvatureSample[];
  readonly barrier: Barrier;
}

function stepFrom(targets: Targets, candidate: Candidate, terms: Terms): Candidate | undefined {
  const { weights, stiffness, damping } = terms;
  const { space } = candidate;
  const matrix = matrixOver(space, 2 * space.degree, BLOCK);
  const equations = { matrix, step: new Float64Array(matrix.size), inertia: new Float64Array(matrix.size) };
  addTargets(equations, targets, candidate, weights);
  addEvenness(equations, space, stiffness);
  addBarrier(equations, candidate, terms);
  if (!space.closed) addEnds(equations, targets);
  for (let i = 0; i < matrix.size; i++) matrix.entries[bandIndex(matrix, i, i)] += damping * equations.inertia[i] || 1;
  const { step } = equations;
  if (!solveBanded(matrix, step, 1)) return undefined;
  const knots = interiorKnots(space).map((knot, i) => knot + step[knotUnknown(space, space.degree + 1 + i)]);
  if (!knots.every((knot, i) => knot > (knots[i - 1] ?? 0) && knot < 1)) return undefined;
  const controlPoints = candidate.controlPoints.map((value, at) => value + step[at + Math.floor(at / 3)]);
  return candidateOf(targets, spaceOf(space.degree, knots, space.closed), controlPoints, candidate.parameters);
}

/** Adds the least-squares row `slopes · unknowns = gap`. An unknown of -1 is left out. */
function addRow(
  { matrix, step }: Equations,
  unknowns: ArrayLike<number>,
  slopes: ArrayLike<number>,
  gap: number,
  weight: number,
): void {
  const { entries } = matrix;
  for (let a = 0; a < unknowns.length; a++) {
    if (unknowns[a] < 0 || slopes[a] === 0) continue;
    const row = bandIndex(matrix, unknowns[a], 0);
    const pull = weight * slopes[a];
    step[unknowns[a]] += pull * gap;
    for (let b = 0; b < unknowns.length; b++) if (unknowns[b] >= 0) entries[row + unknowns[b]] += pull * slopes[b];
  }
}

/** Two directions at right angles to this one and to each other. */
function normalsTo(direction: Vec3): readonly Vec3[] {
  const { x, y } = frame(ORIGIN, direction);
  return [x, y];
}

/** A step all but keeps to the pins, so that little is left for `candidateOf` to mend. */
const PIN_WEIGHT = 1e5;

function addTargets(equations: Equations, targets: Targets, candidate: Candidate, weights: Float64Array): void {
  const { space } = candidate;
  const { degree } = space;
  const [probe, pins] = [probeOf(candidate), new Set(targets.pins)];
  const { point, byControlPoint, byKnot } = probe;
  const firstKnot = 3 * (degree + 1);
  let unknowns = unknownsOf(space, degree);
  const slopes = new Float64Array(unknowns.length);
  for (let i = 0, span = -1; i < weights.length; i++) {
    probe.moveTo(candidate.parameters[i]);
    probe.differentiate();
    if (span !== probe.span) [span, unknowns] = [probe.span, unknownsOf(space, probe.span)];
    const weight = weights[i] / targets.allowances[i] ** 2;
    for (const normal of normalsTo(pointAt(probe.velocity, 0))) {
      let gap = 0;
      slopes.fill(0);
      for (let axis = 0; axis < 3; axis++) {
        gap += normal[axis] * (targets.points[3 * i + axis] - point[axis]);
        for (let k = 0; k <= degree; k++) slopes[3 * k + axis] = normal[axis] * byControlPoint[k];
        for (let k = 0; k < 2 * degree; k++) slopes[firstKnot + k] += normal[axis] * byKnot[3 * k + axis];
      }
      addRow(equations, unknowns, slopes, gap, pins.has(i) ? PIN_WEIGHT / targets.allowances[i] ** 2 : weight);
    }
    for (let a = 0; a < unknowns.length; a++) {
      const at = 3 * (a - firstKnot);
      const moved =
        at < 0 ? byControlPoint[Math.floor(a / 3)] ** 2 : byKnot[at] ** 2 + byKnot[at + 1] ** 2 + byKnot[at + 2] ** 2;
      if (unknowns[a] >= 0) equations.inertia[unknowns[a]] += weight * moved;
    }
  }
}

/** The unknowns that a span depends on: a triple for each control point, and then the knots. */
function unknownsOf(space: SplineSpace, span: number): Int32Array {
  const { degree } = space;
  const firstKnot = 3 * (degree + 1);
  return new Int32Array(firstKnot + 2 * degree).map((_, a) =>
    a < firstKnot
      ? BLOCK * slotOf(space, span - degree + Math.floor(a / 3)) + (a % 3)
      : knotUnknown(space, span - degree + 1 + a - firstKnot),
  );
}

function addBarrier(equations: Equations, { space, controlPoints }: Candidate, { samples, barrier }: Terms): void {
  const spline = splineOver(space, controlPoints);
  for (const [s, sample] of samples.entries()) {
    const excess = excessOf(sample, barrier.margins[s]);
    if (excess)
      addRow(equations, unknownsOf(space, sample.span), curvatureSlopes(spline, sample), -excess, barrier.weights[s]);
  }
}

function addEvenness(equations: Equations, space: SplineSpace, stiffness: number): void {
  const widths = differences(breaksOf(space));
  for (const [i, step] of spanSteps(space).entries()) {
    const unknowns = [0, 1, 2].map((k) => knotUnknown(space, space.degree + i + k));
    const [before, after] = [1 / widths[i], 1 / widths[i + 1]];
    addRow(equations, unknowns, [before, -before - after, after], -step, stiffness);
  }
}

/** A weight this far above the largest holds an unknown still, and leaves digits enough for the rest. */
const RIGID = 1e8;

/** The end control points stay, and their neighbours stay on any given tangents. */
function addEnds(equations: Equations, { ends }: Targets): void {
  const last = equations.matrix.size / BLOCK - 1;
  const rigid = RIGID * largest(equations.inertia.filter((_, i) => i % BLOCK < 3));
  const axesOf = (slot: number): number[] => [0, 1, 2].map((axis) => BLOCK * slot + axis);
  for (const unknown of [0, last].flatMap(axesOf)) addRow(equations, [unknown], [1], 0, rigid);
  for (const [side, tangent] of ends.entries()) {
    for (const normal of tangent ? normalsTo(tangent) : [])
      addRow(equations, axesOf(side ? last - 1 : 1), normal, 0, rigid);
  }
}
