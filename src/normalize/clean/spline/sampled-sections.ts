import { DEGREE } from '../../../math/interval.js';
import { type Basis, basisSize, distinctKnots, domain, findSpan, grevilleAbscissae } from '../../../nurbs/basis.js';
import { basisTable, sampleSpline, tabulatedValues } from '../../../nurbs/basis-table.js';
import { roundingOf } from '../../../nurbs/bound.js';
import { splineValue } from '../../../nurbs/change-basis.js';
import { possibleKinks } from '../../../nurbs/exact-edits.js';
import { type Pins, pinEnds } from '../../../nurbs/least-squares.js';
import { across, type Direction, isSurface, type Nurbs, type NurbsCurve, sizeOf } from '../../../nurbs/nurbs.js';
import {
  basisAlong,
  curveSpline,
  pointSize,
  type Spline,
  splineCurve,
  surfaceSpline,
  transposeGrid,
} from '../../../nurbs/spline.js';
import type { SiteConstraint } from './constrain-sections.js';
import { type ErrorMetric, errorMetricOf, type Tolerances } from './error-metric.js';
import { cornersOf, isConicChain, seamOrder } from './features.js';

/**
 * What a fit in a smaller basis approximates along one direction: a curve, or the sections of a surface side by side, sampled
 * at `sites`.
 */
export interface SampledSections extends ErrorMetric {
  readonly sections: Spline;
  /** How far a point may typically move: the tolerance, or less where constraints are narrower. */
  readonly tolerance: number;
  /** The numbers in a homogeneous point. */
  readonly size: number;
  readonly sites: Float64Array;
  /** Of the sections, as `sampleSpline` lays them out. */
  readonly values: Float64Array;
  /** Knots that stay in full, with their points. */
  readonly corners: ReadonlySet<number>;
  /** Knots of full multiplicity where the spline is smooth all the same, each with the number of its site. */
  readonly smoothJoints: ReadonlyMap<number, number>;
  /** How many derivatives stay at each end. */
  readonly seam: number;
  readonly constraints: readonly SiteConstraint[];
}

/** Whether a clamped spline is made of exact conics along `direction`: most of its sections are, poles aside. */
export function isConicAlong(nurbs: Nurbs, direction: Direction): boolean {
  if (!nurbs.weights || basisAlong(nurbs, direction).degree === 1) return false;
  const curves = curvesOf(sectionsOf(nurbs, direction).sections, 4).filter(
    (curve) => sizeOf(curve) > roundingOf(nurbs),
  );
  return 2 * curves.filter(isConicChain).length >= curves.length;
}

/** A turn of more than a degree is a corner, however far normals may turn. */
const SHARP = DEGREE;

/** Clamped, continuous sections, sampled at their own sites and at `also`. */
export function sampleSections(
  { sections, sideways, size }: Sections,
  tolerances: Tolerances,
  also: readonly number[],
): SampledSections {
  const basis: Basis = sections;
  const curves = curvesOf(sections, size);
  const joints = possibleKinks(basis);
  const sharp = Math.min(tolerances.angle, SHARP);
  const corners = new Set(curves.flatMap((curve) => cornersOf(curve, joints, sharp)));
  const seam = curves.reduce((order, curve) => Math.max(order, seamOrder(curve, sharp)), 0);
  const sites = withSites(sitesOf(basis), also);
  const table = basisTable(basis, sites);
  const values = tabulatedValues(table, sections);
  const smoothJoints = new Map<number, number>();
  const smooth = new Set(basis.degree > 1 ? joints.filter((joint) => !corners.has(joint)) : []);
  for (let s = 0; s < sites.length; s++) if (smooth.has(sites[s])) smoothJoints.set(sites[s], s);
  const norms = errorMetricOf(sites, size, values, sideways && tabulatedValues(table, sideways), tolerances);
  return {
    sections,
    tolerance: tolerances.tolerance,
    size,
    sites,
    values,
    corners,
    smoothJoints,
    seam,
    constraints: [],
    ...norms,
  };
}

/** Curves side by side in one basis, with `size` numbers to a point. `sideways` is a surface's derivative across them. */
export interface Sections {
  readonly sections: Spline;
  readonly sideways?: Spline;
  readonly size: number;
}

/** A surface's sections are its isocurves at the Greville abscissae. A curve is its own only section. */
export function sectionsOf(nurbs: Nurbs, direction: Direction): Sections {
  const size = pointSize(nurbs);
  if (!isSurface(nurbs)) return { sections: curveSpline(nurbs), size };
  const { degree, knots } = nurbs[direction];
  const crosswise = surfaceSpline(nurbs, across(direction));
  const cuts = grevilleAbscissae(crosswise);
  const sampled = sampleSpline(crosswise, cuts);
  const [sections, sideways] = [0, 1].map((order) => {
    const rows = new Float64Array(sampled.length / 2);
    for (let cut = 0; cut < cuts.length; cut++) {
      const from = (2 * cut + order) * crosswise.stride;
      rows.set(sampled.subarray(from, from + crosswise.stride), cut * crosswise.stride);
    }
    return { degree, knots, stride: size * cuts.length, coefficients: transposeGrid(rows, cuts.length, size) };
  });
  return { sections, sideways, size };
}

function curvesOf(sections: Spline, size: number): NurbsCurve[] {
  const length = basisSize(sections) * size;
  const byCurve = transposeGrid(sections.coefficients, basisSize(sections), size);
  return Array.from({ length: sections.stride / size }, (_, i) =>
    splineCurve({ ...sections, stride: size, coefficients: byCurve.subarray(i * length, (i + 1) * length) }),
  );
}

/** The error of a fit has about half a wave for each control point, and this many sites see its peak. */
const SITES_PER_POINT = 3;
/** A site this fraction of a span before a knot sees the spline from the left. */
const JUST_BEFORE = 1e-6;

/** Ascending parameters: each knot, more between them, and one just before each knot that allows a corner. */
export function sitesOf(basis: Basis, perPoint: number = SITES_PER_POINT): Float64Array {
  const knots = distinctKnots(basis);
  const sites: number[] = [];
  for (let i = 1; i < knots.length; i++) {
    const [from, to] = [knots[i - 1], knots[i]];
    const steps = Math.ceil((perPoint * (from.multiplicity + to.multiplicity)) / 2);
    for (let step = 0; step < steps; step++) sites.push(from.value + (step / steps) * (to.value - from.value));
    if (i === knots.length - 1) sites.push(to.value);
    else if (to.multiplicity >= basis.degree) sites.push(to.value - JUST_BEFORE * (to.value - from.value));
  }
  return Float64Array.from(sites);
}

function withSites(own: Float64Array, others: readonly number[]): Float64Array {
  if (others.length === 0) return own;
  const inside = others.filter((t) => own[0] < t && t < own[own.length - 1]);
  return Float64Array.from([...own, ...inside])
    .sort()
    .filter((t, i, all) => t !== all[i - 1]);
}

/** The coefficients in `basis` that keep the ends, corners and seam of `spline`, or nothing if it has too few. */
export function pinsOf({ corners, seam }: SampledSections, spline: Spline, basis: Basis): Pins | undefined {
  const { degree } = basis;
  const { stride } = spline;
  if (basisSize(basis) < 2 * seam + 2 || (seam > 0 && degree <= seam)) return undefined;
  const pins = new Map<number, Float64Array>();
  const rowOf = (index: number): Float64Array => spline.coefficients.subarray(index * stride, (index + 1) * stride);
  for (const t of corners) pins.set(findSpan(basis, t) - degree, rowOf(findSpan(spline, t) - spline.degree));
  return pinEnds(pins, basis, seam, (end, order) =>
    order > 0 ? splineValue(spline, domain(basis)[end], order) : rowOf(end * (basisSize(spline) - 1)),
  );
}
