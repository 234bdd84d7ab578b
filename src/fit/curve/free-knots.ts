import { type BandMatrix, bandIndex, solveBanded } from '../../math/banded.js';
import { frame } from '../../math/frame.js';
import { cyclic } from '../../math/indices.js';
import { differences, largest, sum } from '../../math/series.js';
import { ORIGIN, pointAt, type Vec3 } from '../../math/vector.js';
import { basisSize } from '../../nurbs/basis.js';
import { breaksOf, interiorKnots, matrixOver, type SplineSpace, slotOf, spaceOf } from '../space.js';
import { type Candidate, candidateOf, probeOf } from './candidate.js';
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
  for (let round = 0; round < MAX_ROUNDS && budget.left > 0 && damping < DAMPING.most; round++) {
    const squares = (of: Candidate): number => sum(of.misses.map((miss, i) => weights[i] * miss * miss));
    const typical = Math.sqrt(squares(candidate) / weights.length);
    if (aim === 'allowances' && largest(candidate.misses) <= 1) break;
    if (aim === 'allowances' && round >= HOPELESS.rounds && typical > HOPELESS.miss) break;
    const stiffness = (UNEVENNESS * typical) ** 2;
    const cost = (of: Candidate): number =>
      squares(of) + stiffness * sum(spanSteps(of.space).map((step) => step * step));
    const next = stepFrom(targets, candidate, { weights, stiffness, damping });
    budget.left -= weights.length;
    if (!next || !(cost(next) < cost(candidate))) {
      damping *= DAMPING.stiffened;
      continue;
    }
    [candidate, damping] = [next, Math.max(DAMPING.least, damping * DAMPING.eased)];
    // Lawson's rule: weights that grow with the misses lead least squares to the least largest miss.
    if (aim === 'allowances')
      weights = averagingOne(weights.map((weight, i) => weight * (next.misses[i] + LEAST_WEIGHT)));
  }
  return candidate;
}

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
}

function stepFrom(
  targets: Targets,
  candidate: Candidate,
  { weights, stiffness, damping }: Terms,
): Candidate | undefined {
  const { space } = candidate;
  const matrix = matrixOver(space, 2 * space.degree, BLOCK);
  const equations = { matrix, step: new Float64Array(matrix.size), inertia: new Float64Array(matrix.size) };
  addTargets(equations, targets, candidate, weights);
  addEvenness(equations, space, stiffness);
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

function addTargets(equations: Equations, targets: Targets, candidate: Candidate, weights: Float64Array): void {
  const { space } = candidate;
  const { degree } = space;
  const probe = probeOf(candidate);
  const { point, byControlPoint, byKnot } = probe;
  const firstKnot = 3 * (degree + 1);
  const unknowns = new Int32Array(firstKnot + 2 * degree);
  const slopes = new Float64Array(unknowns.length);
  for (let i = 0, span = -1; i < weights.length; i++) {
    probe.moveTo(candidate.parameters[i]);
    probe.differentiate();
    if (span !== probe.span) {
      span = probe.span;
      for (let a = 0; a < firstKnot; a++)
        unknowns[a] = BLOCK * slotOf(space, span - degree + Math.floor(a / 3)) + (a % 3);
      for (let k = 0; k < 2 * degree; k++) unknowns[firstKnot + k] = knotUnknown(space, span - degree + 1 + k);
    }
    const weight = weights[i] / targets.allowances[i] ** 2;
    for (const normal of normalsTo(pointAt(probe.velocity, 0))) {
      let gap = 0;
      slopes.fill(0);
      for (let axis = 0; axis < 3; axis++) {
        gap += normal[axis] * (targets.points[3 * i + axis] - point[axis]);
        for (let k = 0; k <= degree; k++) slopes[3 * k + axis] = normal[axis] * byControlPoint[k];
        for (let k = 0; k < 2 * degree; k++) slopes[firstKnot + k] += normal[axis] * byKnot[3 * k + axis];
      }
      addRow(equations, unknowns, slopes, gap, weight);
    }
    for (let a = 0; a < unknowns.length; a++) {
      const at = 3 * (a - firstKnot);
      const moved =
        at < 0 ? byControlPoint[Math.floor(a / 3)] ** 2 : byKnot[at] ** 2 + byKnot[at + 1] ** 2 + byKnot[at + 2] ** 2;
      if (unknowns[a] >= 0) equations.inertia[unknowns[a]] += weight * moved;
    }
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
