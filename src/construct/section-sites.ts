import { badArgument } from '../error.js';
import { collocate } from '../fit/collocate.js';
import { divide } from '../math/interval.js';
import { centroid } from '../math/principal-axes.js';
import { best, differences, runningFractions, smallest, sum } from '../math/series.js';
import {
  distance,
  dot,
  norm,
  normalize,
  packPoints,
  reject,
  subtract,
  unpackPoints,
  type Vec3,
} from '../math/vector.js';
import { splineValue } from '../nurbs/change-basis.js';
import { nurbsCurvePoint } from '../nurbs/evaluate.js';
import { type NurbsCurve, sizeOf } from '../nurbs/nurbs.js';
import { cannotBuild, SAME_POINT } from './built.js';
import type { LoftOptions } from './loft.js';
import { areaOf } from './sections/sample-section.js';

// Where across a loft each section lies. The choice is judged on tracks: the curves that join points of equal parameter.

/**
 * Intervals as the mean distances between the sections, as their roots, all equal, or as the distances along the
 * sections' normals.
 */
export const SECTION_SPACINGS = ['chord', 'centripetal', 'uniform', 'height'] as const;

export type SectionSpacing = (typeof SECTION_SPACINGS)[number];

/** The sections are compared at this many steps along them, and a track is followed in so many from one to the next. */
const STEPS = { along: 16, across: 16 };

export interface SectionSites {
  /** From 0 to 1. A closed loft has one more, for its first section come round again. */
  readonly sites: Float64Array;
  /** The mean length of a track's polygon. */
  readonly length: number;
  /** How far a track runs backwards through the sections, in the mean. */
  readonly overshoot: number;
}

/** The sites that the options ask for. By default, those of chord lengths unless others overshoot much less. */
export function sectionSites(sections: readonly NurbsCurve[], options: LoftOptions): SectionSites {
  const { parameters = 'auto', closed = false, degree = 3 } = options;
  const rows = sections.map((section) => divide([0, 1], STEPS.along).map((t) => nurbsCurvePoint(section, t)));
  const steps = distancesBetween(sections, rows, options);
  const length = sum(steps);
  const trialOf = (intervals: ArrayLike<number>): SectionSites & Course => {
    const sites = runningFractions(intervals);
    return { sites, length, ...courseOf(rows, sites, closed, degree) };
  };
  const rises = (intervals: ArrayLike<number>): boolean =>
    intervals.length === steps.length && smallest(intervals) > SAME_POINT * sum(intervals);
  const rules: Record<SectionSpacing, () => number[]> = {
    chord: () => steps,
    centripetal: () => steps.map(Math.sqrt),
    uniform: () => steps.map(() => 1),
    height: () => steps.map((_, i) => heightBetween(rows[i], rows[(i + 1) % rows.length])),
  };
  if (parameters !== 'auto') {
    const intervals = typeof parameters === 'object' ? differences(Float64Array.from(parameters)) : rules[parameters]();
    if (rises(intervals)) return trialOf(intervals);
    if (parameters === 'height') throw badArgument('two sections are at one height', 'Use chord parameters.');
    throw badArgument(`the parameters must be ${steps.length + 1} numbers that rise`);
  }
  const chord = trialOf(steps);
  if (chord.overshoot <= SAME_POINT * length) return chord;
  const others = SECTION_SPACINGS.slice(1)
    .map((spacing) => rules[spacing]())
    .filter(rises)
    .map(trialOf);
  const calmer = others.filter(
    ({ overshoot, travel }) => overshoot < CALMER * chord.overshoot && travel < LONGER * chord.travel,
  );
  return calmer.length > 0 ? best(calmer, ({ overshoot }) => -overshoot) : chord;
}

/** Chord lengths give the fairest shape, and are kept unless others cut the overshoot to this fraction. */
const CALMER = 0.5;
/** Tracks that grow this many times as long swing out sideways instead. */
const LONGER = 1.05;

function heightBetween(from: readonly Vec3[], to: readonly Vec3[]): number {
  const step = subtract(centroid(to), centroid(from));
  const areas = [from, to].map(areaOf);
  return sum(areas.map((area) => Math.abs(dot(area, step)))) / sum(areas.map(norm));
}

/** The mean distance from each section to the next. The NURBS Book, equation 10.8. */
function distancesBetween(
  sections: readonly NurbsCurve[],
  rows: readonly (readonly Vec3[])[],
  { closed, names }: LoftOptions,
): number[] {
  return sections.slice(0, closed ? undefined : -1).map((section, i) => {
    const next = (i + 1) % sections.length;
    const mean = sum(rows[i].map((point, k) => distance(point, rows[next][k]))) / rows[i].length;
    if (mean > Math.sqrt(SAME_POINT) * sizeOf(section)) return mean;
    const [first, second] = [i, next].map((k) => names?.[k] ?? `section ${k + 1}`);
    throw cannotBuild('same-section', `${first} and ${second} are in the same place`, 'Move one, or leave it out.');
  });
}

/** Means over the tracks. Forwards, for the overshoot, is the way of a track's chord from one section to the next. */
interface Course extends Pick<SectionSites, 'overshoot'> {
  readonly travel: number;
}

function courseOf(rows: readonly (readonly Vec3[])[], sites: Float64Array, closed: boolean, degree: number): Course {
  const collocation = { sites: sites.subarray(0, rows.length), degree, closed, knots: 'natural' } as const;
  const tracks = collocate(collocation, packPoints(rows.flat()));
  let [overshoot, travel] = [0, 0];
  for (let gap = 0; gap + 1 < sites.length; gap++) {
    const cuts = divide([sites[gap], sites[gap + 1]], STEPS.across).map((v) => unpackPoints(splineValue(tracks, v)));
    for (let step = 0; step < STEPS.across; step++) {
      for (const [k, facing] of facingsAlong(cuts[step]).entries()) {
        const [move, chord] = [subtract(cuts[step + 1][k], cuts[step][k]), subtract(cuts[STEPS.across][k], cuts[0][k])];
        overshoot += Math.max(0, -Math.sign(dot(chord, facing)) * dot(move, facing));
        travel += norm(move);
      }
    }
  }
  return { overshoot: overshoot / rows[0].length, travel: travel / rows[0].length };
}

/** At each point, the normal of the plane or gently curved surface that the section lies on. */
function facingsAlong(row: readonly Vec3[]): Vec3[] {
  const area = areaOf(row);
  return row.map((point, k) => normalize(reject(area, normalize(subtract(row[k + 1] ?? point, row[k - 1] ?? point)))));
}
