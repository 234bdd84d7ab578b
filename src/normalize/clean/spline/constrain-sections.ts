import { clamp } from '../../../math/interval.js';
import { groupBy } from '../../../math/partition.js';
import { indexAt, intervalOf } from '../../../math/series.js';
import { lerp, ORIGIN, type Vec3 } from '../../../math/vector.js';
import { domain } from '../../../nurbs/basis.js';
import { afterMove, between, type Constraint, moveInto, RoomMeasure, type Track } from './constraints.js';
import type { SampledSections } from './sampled-sections.js';

/** A constraint as the fit along one direction sees it: at a site, and between two neighbouring sections. */
export interface SiteConstraint {
  readonly site: number;
  readonly section: number;
  /** How far it lies towards the next section, from 0 to 1. */
  readonly fraction: number;
  /** From the sections' point to the one that the fit aims for. */
  readonly shift: Vec3;
  /** Of errors from that aim. */
  readonly measure: RoomMeasure;
}

/**
 * The sections with constraints added to their errors. In `tracks`, `u` is the sections' parameter and `v` a fractional
 * section number. A curve's samples are first moved towards the middle of their regions, so that the fit approximates
 * where the curve is best off, and not where it was.
 */
export function constrainSections(sampled: SampledSections, tracks: readonly Track[]): SampledSections {
  const { sites, corners, tolerance, sections, size } = sampled;
  const isCurve = sections.stride === size;
  const siteAt = (t: number): number => clamp(Math.round(indexAt(sites, t)), [0, sites.length - 1]);
  const shifts = new Map([...domain(sections), ...corners].map((t) => [siteAt(t), ORIGIN]));
  const weights = sampled.weights.slice();
  const constraints: SiteConstraint[] = [];
  let narrowness = 0;
  for (const [site, here] of groupBy(
    tracks.flatMap((track) => crossings(track, sites)),
    ({ u }) => siteAt(u),
  )) {
    // Ends and corners are pinned.
    if (shifts.has(site)) continue;
    const shift = isCurve ? moveInto(here, tolerance) : ORIGIN;
    shifts.set(site, shift);
    for (const constraint of here) {
      const measure = new RoomMeasure(shift === ORIGIN ? constraint : afterMove(constraint, shift));
      constraints.push({ site, section: Math.floor(constraint.v), fraction: constraint.v % 1, shift, measure });
      const radius = Math.min(constraint.radius, tolerance);
      weights[2 * site] = Math.max(weights[2 * site], 1 / (radius * (constraint.kind === 'ball' ? radius : tolerance)));
    }
    narrowness += Math.log(tolerance ** 2 * weights[2 * site]) / sites.length;
  }
  return {
    ...sampled,
    values: isCurve ? shifted(sampled, shifts) : sampled.values,
    weights,
    constraints,
    tolerance: tolerance * Math.exp(-narrowness / 2),
  };
}

/** The track where it passes a site, or else a section. */
function crossings(track: Track, sites: Float64Array): Constraint[] {
  if (track.length === 1) return [track[0]];
  const half = (sites[sites.length - 1] - sites[0]) / 2;
  const found: Constraint[] = [];
  for (let i = 1; i < track.length; i++) {
    const [a, b] = track[i - 1].u <= track[i].u ? [track[i - 1], track[i]] : [track[i], track[i - 1]];
    // Such a step is a jump over a seam.
    if (b.u - a.u > half) continue;
    const count = found.length;
    for (let site = intervalOf(sites, a.u) + 1; sites[site] <= b.u && a.u < b.u; site++) {
      found.push(between(a, b, clamp((sites[site] - a.u) / (b.u - a.u), [0, 1])));
    }
    if (found.length === count && Math.floor(a.v) !== Math.floor(b.v)) found.push(a);
  }
  return found;
}

/** A curve's samples, each moved by its site's shift, or by one interpolated from the nearest sites that have one. */
function shifted({ sites, size, values }: SampledSections, shifts: ReadonlyMap<number, Vec3>): Float64Array {
  const known = [...shifts].sort(([a], [b]) => a - b);
  const parameters = known.map(([site]) => sites[site]);
  const moved = values.slice();
  for (let site = 0; site < sites.length; site++) {
    let shift = shifts.get(site);
    if (!shift) {
      const below = intervalOf(parameters, sites[site]);
      shift = lerp(known[below][1], known[below + 1][1], indexAt(parameters, sites[site]) - below);
    }
    const at = 2 * site * size;
    for (let k = 0; k < 3; k++) moved[at + k] += size === 4 ? shift[k] * values[at + 3] : shift[k];
  }
  return moved;
}

/** Raises the error of each constrained row to the fraction of its room that the samples `found` use. */
export function addConstraintErrors(
  { constraints, points, sites }: SampledSections,
  found: Float64Array,
  errors: Float64Array,
): void {
  const count = points.length / (6 * sites.length);
  for (const { site, section, fraction, shift, measure } of constraints) {
    const at = 3 * (2 * site * count + section);
    let x = found[at] - points[at];
    let y = found[at + 1] - points[at + 1];
    let z = found[at + 2] - points[at + 2];
    if (fraction > 0) {
      x += fraction * (found[at + 3] - points[at + 3] - x);
      y += fraction * (found[at + 4] - points[at + 4] - y);
      z += fraction * (found[at + 5] - points[at + 5] - z);
    }
    errors[2 * site] = Math.max(errors[2 * site], measure.of(x - shift[0], y - shift[1], z - shift[2]));
  }
}
