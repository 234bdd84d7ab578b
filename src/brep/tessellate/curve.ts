import { LoftsmanError } from '../../error.js';
import { along, subdivide } from '../../math/interval.js';
import { distanceToChord } from '../../math/triangle.js';
import { angleBetween, distance, subtract, type Vec3 } from '../../math/vector.js';
import { curveBreaks, curvePoint, type Segment, sampleParameters, samplesPerPiece } from '../../shapes/curve.js';

/** How closely chords and triangles follow a shape. Lengths are in the shape's own unit. */
export interface Fineness {
  /** The furthest that a chord or triangle may be from the shape. */
  readonly chord: number;
  /** The most that a curve, or a surface along either parameter, may turn from one point to the next, in radians. */
  readonly angle: number;
  /** The longest step, for meshes that carry a value at each point. */
  readonly step?: number;
}

/** A point for each value of a parameter. */
export type Track = (t: number) => Vec3;

/** Edges are held to this fraction of `chord`, so that the triangles beside them can settle within all of it. */
export const SIDE_SHARE = 0.85;
/** Steps shorter than this share of `chord` turn by noise, as at a pole, and too little to see. */
export const SPECK = 0.02;
/** A turn of this many radians at a break, beyond what the bends beside it explain, is a corner. */
const CORNER = 0.02;
/** Keeps a rounded whole number of steps from becoming one more. */
const ROUNDING = 1e-6;
/** A jump in a curve would be halved for ever. */
const MAX_HALVINGS = 8;
/** Along one smooth stretch of one curve. */
const MAX_STEPS = 1e6;

export const tooFine = (): LoftsmanError =>
  new LoftsmanError('mesh-too-fine', 'a mesh this fine would need millions of triangles', {
    remedy: 'Give a larger tolerance.',
  });

/** The parameters of a polyline that follows the segment, ends included. */
export function divideSegment(segment: Segment, fineness: Fineness): number[] {
  const { curve } = segment;
  const sites = subdivide(curveBreaks(segment), samplesPerPiece(curve));
  return divideTracks([(t) => curvePoint(curve, t)], sites, { ...fineness, chord: SIDE_SHARE * fineness.chord });
}

/** The furthest that the segment is from the chords between these of its parameters, at samples that see every bend. */
export function chordDeviation(segment: Segment, parameters: readonly number[]): number {
  const { curve } = segment;
  if (curve.kind === 'line') return 0;
  const probes = curve.kind === 'circle' ? [] : sampleParameters(segment, 2);
  let [furthest, probe] = [0, 0];
  for (let i = 1, from = curvePoint(curve, parameters[0]); i < parameters.length; i++) {
    const to = curvePoint(curve, parameters[i]);
    const at = (t: number): number => distanceToChord(curvePoint(curve, t), from, to);
    furthest = Math.max(furthest, at((parameters[i - 1] + parameters[i]) / 2));
    while (probes[probe] < parameters[i]) furthest = Math.max(furthest, at(probes[probe++]));
    from = to;
  }
  return furthest;
}

/**
 * Parameters at which chords follow all the tracks. `sites` are close enough to see every bend, and include every
 * corner. Corners are kept; between them each step takes an equal share of the bending, which needs far fewer points
 * than halving does.
 */
export function divideTracks(tracks: readonly Track[], sites: readonly number[], fineness: Fineness): number[] {
  const probes = subdivide(sites, 2);
  const traces = tracks.map((track) => probes.map(track));
  const { needs, corners } = surveyBends(traces, fineness);
  const parameters = [sites[0]];
  let probe = 0;
  const reach = (end: number, halvings: number): void => {
    const start = parameters[parameters.length - 1];
    while (probes[probe] <= start) probe++;
    let [worst, split] = [fineness.chord * (1 + ROUNDING), Number.NaN];
    for (const [k, track] of tracks.entries()) {
      const [from, to] = [track(start), track(end)];
      const test = (t: number, point: Vec3): void => {
        const gap = distanceToChord(point, from, to);
        if (gap > worst) [worst, split] = [gap, t];
      };
      test((start + end) / 2, track((start + end) / 2));
      for (let i = probe; probes[i] < end; i++) test(probes[i], traces[k][i]);
    }
    if (Number.isNaN(split) || halvings === MAX_HALVINGS) parameters.push(end);
    else for (const t of [split, end]) reach(t, halvings + 1);
  };
  for (let i = 1; i < corners.length; i++) {
    for (const t of shareOut(sites, needs, corners[i - 1], corners[i])) reach(t, 0);
  }
  return parameters;
}

/** How many steps each gap between two sites needs, and which sites are ends or corners. */
function surveyBends(
  traces: readonly Vec3[][],
  { chord, angle, step = Infinity }: Fineness,
): { needs: Float64Array; corners: number[] } {
  const gaps = (traces[0].length - 1) / 2;
  const needs = new Float64Array(gaps);
  const corners = new Set([0, gaps]);
  for (const trace of traces) {
    const turnAt = (i: number): number => {
      const seen = Math.min(distance(trace[i - 1], trace[i]), distance(trace[i], trace[i + 1])) > ROUNDING * chord;
      return seen ? angleBetween(subtract(trace[i], trace[i - 1]), subtract(trace[i + 1], trace[i])) : 0;
    };
    for (let gap = 0, before = 0; gap < gaps; gap++) {
      const [from, middle, to] = trace.slice(2 * gap, 2 * gap + 3);
      const length = distance(from, middle) + distance(middle, to);
      const turn = turnAt(2 * gap + 1);
      const forAngle = Math.min((2 * turn) / angle, length / (SPECK * chord));
      needs[gap] = Math.max(needs[gap], Math.sqrt(distanceToChord(middle, from, to) / chord), forAngle, length / step);
      if (gap > 0 && length > SPECK * chord && turnAt(2 * gap) > 2 * (before + turn) + CORNER) corners.add(gap);
      before = turn;
    }
  }
  return { needs, corners: [...corners].sort((a, b) => a - b) };
}

/** The ends of the fewest steps from site `first` to site `last` that each meet an equal need of at most one. */
function shareOut(sites: readonly number[], needs: Float64Array, first: number, last: number): number[] {
  const total = needs.subarray(first, last).reduce((sum, need) => sum + need, 0);
  const steps = Math.ceil(total - ROUNDING);
  if (steps > MAX_STEPS) throw tooFine();
  const ends: number[] = [];
  for (let k = 1, gap = first, passed = 0; k < steps; k++) {
    const due = (k * total) / steps;
    while (passed + needs[gap] < due) passed += needs[gap++];
    ends.push(along([sites[gap], sites[gap + 1]], (due - passed) / needs[gap]));
  }
  return [...ends, sites[last]];
}
