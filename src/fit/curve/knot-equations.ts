import { type BandMatrix, bandIndex, solveBanded } from '../../math/banded.js';
import { frame } from '../../math/frame.js';
import { cyclic } from '../../math/indices.js';
import { width } from '../../math/interval.js';
import { differences, largest } from '../../math/series.js';
import { ORIGIN } from '../../math/vector.js';
import { basisSize } from '../../nurbs/basis.js';
import { breaksOf, interiorKnots, matrixOver, type SplineSpace, slotOf, spaceOf, splineOver } from '../space.js';
import { type Candidate, candidateOf, probeOf } from './candidate.js';
import { type CurvatureSample, curvatureSlopes } from './curvature-samples.js';
import type { CurveProbe } from './probe.js';
import type { Targets } from './targets.js';

// The normal equations for one step of free-knots.ts. Each slot holds four unknowns, a control point and the knot under
// it, so the equations stay banded.

const BLOCK = 4;

/** A one-sided penalty on each sample of curvature, which starts `margins` inside what is allowed. */
export interface Barrier {
  readonly weights: Float64Array;
  readonly margins: Float64Array;
}

/**
 * A curvature counts by how high it would arch its span, in tolerances. The penalty starts at `margin` of that, and its
 * weight grows by `growth` in each round that leaves the sample unfair.
 */
export const BARRIER = { margin: 0.03, growth: 2 } as const;

export function barrierFor(samples: readonly CurvatureSample[], tolerance: number): Barrier {
  const arches = Float64Array.from(samples, ({ spanLength }) => spanLength ** 2 / 8 / tolerance);
  return {
    weights: arches.map((arch) => arch * arch),
    margins: arches.map((arch, s) => Math.min(BARRIER.margin / arch, width(samples[s].allowed) / 4)),
  };
}

const excessOf = ({ curvature, allowed }: CurvatureSample, margin: number): number =>
  curvature - Math.min(Math.max(curvature, allowed[0] + margin), allowed[1] - margin);

export function barrierCost({ weights, margins }: Barrier, samples: readonly CurvatureSample[]): number {
  let total = 0;
  for (let s = 0; s < samples.length; s++) total += weights[s] * excessOf(samples[s], margins[s]) ** 2;
  return total;
}

/** The logarithm of each span's width over the last one's. */
export const spanSteps = (space: SplineSpace): Float64Array => differences(differences(breaksOf(space)).map(Math.log));

/** The unknown of `knots[index]`, or -1 if that knot is fixed. */
function knotUnknown(space: SplineSpace, index: number): number {
  const { degree, closed, size } = space;
  const free = closed ? cyclic(index - degree, size) !== 0 : index > degree && index < basisSize(space);
  return free ? BLOCK * slotOf(space, index - 1 - (degree >> 1)) + 3 : -1;
}

/** The unknowns that a span depends on: a triple for each control point, and then the knots. */
function unknownsOf(space: SplineSpace, span: number): number[] {
  const { degree } = space;
  const unknowns: number[] = [];
  for (let k = 0; k <= degree; k++) {
    const first = BLOCK * slotOf(space, span - degree + k);
    unknowns.push(first, first + 1, first + 2);
  }
  for (let k = 0; k < 2 * degree; k++) unknowns.push(knotUnknown(space, span - degree + 1 + k));
  return unknowns;
}

export interface Equations {
  /** Only the diagonal and what lies above it are set. */
  readonly matrix: BandMatrix;
  readonly pulls: Float64Array;
  /** How far each unknown moves the curve, squared: what damping holds back. */
  readonly inertia: Float64Array;
}

interface Terms {
  readonly weights: Float64Array;
  readonly stiffness: number;
  readonly samples: readonly CurvatureSample[];
  readonly barrier: Barrier;
}

export function equationsAt(targets: Targets, candidate: Candidate, terms: Terms): Equations {
  const { space } = candidate;
  const matrix = matrixOver(space, 2 * space.degree, BLOCK);
  const equations = { matrix, pulls: new Float64Array(matrix.size), inertia: new Float64Array(matrix.size) };
  addTargets(equations, targets, candidate, terms.weights);
  addEvenness(equations, space, terms.stiffness);
  addBarrier(equations, candidate, terms);
  if (!space.closed) addEnds(equations, targets);
  return equations;
}

/** The candidate after a damped step, unless that puts its knots out of order. The equations stay as they are. */
export function stepBy(
  targets: Targets,
  candidate: Candidate,
  equations: Equations,
  damping: number,
): Candidate | undefined {
  const { space } = candidate;
  const [matrix, step] = [{ ...equations.matrix, entries: equations.matrix.entries.slice() }, equations.pulls.slice()];
  for (let i = 0; i < matrix.size; i++) matrix.entries[bandIndex(matrix, i, i)] += damping * equations.inertia[i] || 1;
  if (!solveBanded(matrix, step, 1, true)) return undefined;
  const knots = interiorKnots(space).map((knot, i) => knot + step[knotUnknown(space, space.degree + 1 + i)]);
  if (!knots.every((knot, i) => knot > (i > 0 ? knots[i - 1] : 0) && knot < 1)) return undefined;
  const controlPoints = candidate.controlPoints.map((value, at) => value + step[at + Math.floor(at / 3)]);
  return candidateOf(targets, spaceOf(space.degree, knots, space.closed), controlPoints, candidate.parameters);
}

/** A least-squares row, with its unknowns in ascending order and without those that are fixed or do not count. */
class Row {
  readonly #unknowns: Int32Array;
  readonly #slopes: Float64Array;
  #length = 0;

  constructor(most: number) {
    this.#unknowns = new Int32Array(most);
    this.#slopes = new Float64Array(most);
  }

  /** An unknown of -1 is fixed. It is quickest if they come in order. */
  put(unknown: number, slope: number): void {
    if (unknown < 0 || slope === 0) return;
    const unknowns = this.#unknowns;
    const slopes = this.#slopes;
    let at = this.#length;
    while (at > 0 && unknowns[at - 1] > unknown) at--;
    // Round a short closed curve, a span meets one unknown twice.
    if (at > 0 && unknowns[at - 1] === unknown) {
      slopes[at - 1] += slope;
      return;
    }
    for (let k = this.#length++; k > at; k--) {
      unknowns[k] = unknowns[k - 1];
      slopes[k] = slopes[k - 1];
    }
    unknowns[at] = unknown;
    slopes[at] = slope;
  }

  /** Adds `slopes · unknowns = gap` to the equations, and empties the row. */
  addTo({ matrix, pulls }: Equations, gap: number, weight: number): void {
    const { entries } = matrix;
    const unknowns = this.#unknowns;
    const slopes = this.#slopes;
    const length = this.#length;
    for (let a = 0; a < length; a++) {
      const row = bandIndex(matrix, unknowns[a], 0);
      const pull = weight * slopes[a];
      pulls[unknowns[a]] += pull * gap;
      for (let b = a; b < length; b++) entries[row + unknowns[b]] += pull * slopes[b];
    }
    this.#length = 0;
  }
}

function addRow(
  equations: Equations,
  unknowns: readonly number[],
  slopes: ArrayLike<number>,
  gap: number,
  weight: number,
): void {
  const row = new Row(unknowns.length);
  for (let a = 0; a < unknowns.length; a++) row.put(unknowns[a], slopes[a]);
  row.addTo(equations, gap, weight);
}

/** A step all but keeps to the pins, so that little is left for `candidateOf` to mend. */
const PIN_WEIGHT = 1e5;

function addTargets(equations: Equations, targets: Targets, candidate: Candidate, weights: Float64Array): void {
  const { space, parameters } = candidate;
  const { points, allowances } = targets;
  const [probe, pins] = [probeOf(candidate), new Set(targets.pins)];
  const { point, velocity } = probe;
  let unknowns = unknownsOf(space, space.degree);
  const [row, normals] = [new Row(unknowns.length), new Float64Array(6)];
  for (let i = 0, span = space.degree; i < weights.length; i++) {
    probe.moveTo(parameters[i]);
    probe.differentiate();
    if (span !== probe.span) {
      span = probe.span;
      unknowns = unknownsOf(space, span);
    }
    const weight = weights[i] / allowances[i] ** 2;
    setNormals(normals, velocity);
    for (let at = 0; at < 6; at += 3) {
      let gap = 0;
      for (let axis = 0; axis < 3; axis++) gap += normals[at + axis] * (points[3 * i + axis] - point[axis]);
      putSlopes(row, unknowns, probe, normals[at], normals[at + 1], normals[at + 2]);
      row.addTo(equations, gap, pins.size > 0 && pins.has(i) ? PIN_WEIGHT / allowances[i] ** 2 : weight);
    }
    addInertia(equations.inertia, unknowns, probe, weight);
  }
}

/** Two unit vectors across `velocity` and each other. For a curve in the xy plane the second is z, which has few slopes. */
function setNormals(normals: Float64Array, velocity: Float64Array): void {
  const x = velocity[0];
  const y = velocity[1];
  const z = velocity[2];
  const level = Math.sqrt(x * x + y * y);
  const speed = Math.sqrt(x * x + y * y + z * z) || 1;
  normals[0] = level > 0 ? -y / level : 1;
  normals[1] = level > 0 ? x / level : 0;
  normals[3] = (-z * normals[1]) / speed;
  normals[4] = (z * normals[0]) / speed;
  normals[5] = level / speed;
}

/** How the probe's point moves along (x, y, z) with each unknown, slot by slot. */
function putSlopes(
  row: Row,
  unknowns: readonly number[],
  { byControlPoint, byKnot }: CurveProbe,
  x: number,
  y: number,
  z: number,
): void {
  const order = byControlPoint.length;
  const lead = (order - 1) >> 1;
  for (let knot = 0; knot < 2 * order - 2; knot++) {
    const k = knot - lead;
    if (k >= 0 && k < order) {
      row.put(unknowns[3 * k], x * byControlPoint[k]);
      row.put(unknowns[3 * k + 1], y * byControlPoint[k]);
      row.put(unknowns[3 * k + 2], z * byControlPoint[k]);
    }
    row.put(unknowns[3 * order + knot], x * byKnot[3 * knot] + y * byKnot[3 * knot + 1] + z * byKnot[3 * knot + 2]);
  }
}

function addInertia(
  inertia: Float64Array,
  unknowns: readonly number[],
  { byControlPoint, byKnot }: CurveProbe,
  weight: number,
): void {
  const firstKnot = 3 * byControlPoint.length;
  for (let k = 0; k < byControlPoint.length; k++) {
    for (let axis = 0; axis < 3; axis++)
      inertia[unknowns[3 * k + axis]] += weight * byControlPoint[k] * byControlPoint[k];
  }
  for (let a = firstKnot, at = 0; a < unknowns.length; a++, at += 3) {
    const moved = byKnot[at] * byKnot[at] + byKnot[at + 1] * byKnot[at + 1] + byKnot[at + 2] * byKnot[at + 2];
    if (unknowns[a] >= 0) inertia[unknowns[a]] += weight * moved;
  }
}

function addBarrier(equations: Equations, { space, controlPoints }: Candidate, { samples, barrier }: Terms): void {
  const spline = splineOver(space, controlPoints);
  for (let s = 0; s < samples.length; s++) {
    const excess = excessOf(samples[s], barrier.margins[s]);
    if (excess)
      addRow(
        equations,
        unknownsOf(space, samples[s].span),
        curvatureSlopes(spline, samples[s]),
        -excess,
        barrier.weights[s],
      );
  }
}

function addEvenness(equations: Equations, space: SplineSpace, stiffness: number): void {
  const [widths, steps, row] = [differences(breaksOf(space)), spanSteps(space), new Row(3)];
  for (let i = 0; i < steps.length; i++) {
    row.put(knotUnknown(space, space.degree + i), 1 / widths[i]);
    row.put(knotUnknown(space, space.degree + i + 1), -1 / widths[i] - 1 / widths[i + 1]);
    row.put(knotUnknown(space, space.degree + i + 2), 1 / widths[i + 1]);
    row.addTo(equations, -steps[i], stiffness);
  }
}

/** A weight this far above the largest holds an unknown still, and leaves digits enough for the rest. */
const RIGID = 1e8;

/** The end control points stay, and their neighbours stay on any given tangents. */
function addEnds(equations: Equations, { ends }: Targets): void {
  const { matrix, inertia } = equations;
  const last = matrix.size / BLOCK - 1;
  const rigid = RIGID * largest(inertia.map((value, i) => (i % BLOCK < 3 ? value : 0)));
  const axesOf = (slot: number): number[] => [0, 1, 2].map((axis) => BLOCK * slot + axis);
  for (const unknown of [...axesOf(0), ...axesOf(last)]) matrix.entries[bandIndex(matrix, unknown, unknown)] += rigid;
  for (const [side, tangent] of ends.entries()) {
    if (!tangent) continue;
    const { x, y } = frame(ORIGIN, tangent);
    for (const normal of [x, y]) addRow(equations, axesOf(side ? last - 1 : 1), normal, 0, rigid);
  }
}
