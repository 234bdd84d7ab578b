import { clamp } from '../../../math/interval.js';
import { indexAt, sum, valueAt } from '../../../math/series.js';
import { type Basis, basisSize, breakpoints, grevilleAbscissae } from '../../../nurbs/basis.js';
import { commonBasis, inBasis } from '../../../nurbs/change-basis.js';
import { across, type Direction, isSurface, type Nurbs } from '../../../nurbs/nurbs.js';
import { basisAlong, type Spline } from '../../../nurbs/spline.js';
import { constrainSections } from './constrain-sections.js';
import type { Track } from './constraints.js';
import type { Tolerances } from './error-metric.js';
import { type SampledSections, sampleSections, sectionsOf } from './sampled-sections.js';

// A strip is a row of surfaces, each of which shares a border and its knots with the next, as the panels of a loft do.
// A fit is one linear map on all the rows of a net. If the whole strip is fitted by the same map, each shared border is
// cleaned once for both of its surfaces, and they stay together however far it moves.

/** One direction of one of the splines that are cleaned together. */
export interface Lane {
  readonly member: number;
  readonly direction: Direction;
  /** Whether it runs against the first lane of its strip. */
  readonly reversed: boolean;
}

/** A lane with the maps between its own parameter and its strip's. */
export interface AlignedLane extends Lane {
  readonly parameter: (t: number) => number;
  readonly toStrip: (spline: Spline) => Spline;
  readonly fromStrip: (spline: Spline) => Spline;
}

const same = <Value>(value: Value): Value => value;

/** The `originals` have the same knots along the strip, to scale. Their `sources` may have lost some redundant ones. */
export function alignLanes(
  strip: readonly Lane[],
  originals: readonly Nurbs[],
  sources: readonly Nurbs[],
): AlignedLane[] {
  if (strip.length === 1) return [{ ...strip[0], parameter: same, toStrip: same, fromStrip: same }];
  const breaks = strip.map(({ member, direction }) => breakpoints(basisAlong(originals[member], direction)));
  const there = strip.map(({ reversed }, i) => matching(breaks[i], breaks[0], reversed));
  const common = commonBasis(
    strip.map(({ member, direction, reversed }, i) =>
      mappedBasis(basisAlong(sources[member], direction), there[i], reversed),
    ),
  );
  return strip.map((lane, i) => ({
    ...lane,
    parameter: there[i],
    toStrip: (spline) => inBasis(mapped(spline, there[i], lane.reversed), common),
    fromStrip: (spline) => mapped(spline, matching(breaks[0], breaks[i], lane.reversed), lane.reversed),
  }));
}

/** The map that takes each of `from` to its fellow in `to`, to the bit, and is linear between them. */
function matching(from: readonly number[], to: readonly number[], reversed: boolean): (t: number) => number {
  const images = reversed ? [...to].reverse() : to;
  return (t) => (t === from[from.length - 1] ? images[from.length - 1] : valueAt(images, indexAt(from, t)));
}

function mappedBasis({ degree, knots }: Basis, map: (t: number) => number, reversed: boolean): Basis {
  return { degree, knots: reversed ? knots.map(map).reverse() : knots.map(map) };
}

function mapped(spline: Spline, map: (t: number) => number, reversed: boolean): Spline {
  const { stride, coefficients } = spline;
  const last = basisSize(spline) - 1;
  return {
    ...mappedBasis(spline, map, reversed),
    stride,
    coefficients: reversed
      ? coefficients.map((_, at) => coefficients[at + (last - 2 * Math.floor(at / stride)) * stride])
      : coefficients,
  };
}

/** The sections of all the lanes side by side, held to the tracks of their splines. */
export function sampleStrip(
  lanes: readonly AlignedLane[],
  sources: readonly Nurbs[],
  tolerances: Tolerances,
  tracksOf: (member: number) => readonly Track[],
): SampledSections {
  const parts = lanes.map(({ member, direction }) => sectionsOf(sources[member], direction));
  const [sections, sideways] = (['sections', 'sideways'] as const).map(
    (key) => parts[0][key] && sideBySide(parts.map((part, i) => lanes[i].toStrip(part[key] as Spline))),
  );
  let first = 0;
  const tracks = lanes.flatMap(({ member, direction, parameter }) => {
    const [source, offset] = [sources[member], first];
    const cuts = isSurface(source) ? grevilleAbscissae(source[across(direction)]) : undefined;
    const sectionAt = (t: number): number => (cuts ? offset + clamp(indexAt(cuts, t), [0, cuts.length - 1]) : 0);
    first += cuts?.length ?? 1;
    return tracksOf(member).map((track) =>
      track.map((each) => ({ ...each, u: parameter(each[direction]), v: sectionAt(each[across(direction)]) })),
    );
  });
  const vertices = tracks.flatMap((track) => (track.length === 1 ? [track[0].u] : []));
  const sampled = sampleSections({ sections: sections as Spline, sideways, size: parts[0].size }, tolerances, vertices);
  return tracks.length > 0 ? constrainSections(sampled, tracks) : sampled;
}

function sideBySide(splines: readonly Spline[]): Spline {
  if (splines.length === 1) return splines[0];
  const [rows, stride] = [basisSize(splines[0]), sum(splines.map((each) => each.stride))];
  const coefficients = new Float64Array(rows * stride);
  let at = 0;
  for (let row = 0; row < rows; row++) {
    for (const each of splines) {
      coefficients.set(each.coefficients.subarray(row * each.stride, (row + 1) * each.stride), at);
      at += each.stride;
    }
  }
  return { ...splines[0], stride, coefficients };
}
