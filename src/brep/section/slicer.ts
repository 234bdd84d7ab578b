import { startPoint } from '../../arcs/ends.js';
import type { Interval } from '../../math/interval.js';
import { best, sum } from '../../math/series.js';
import { translation } from '../../math/transform.js';
import { dot, scale, type Vec3 } from '../../math/vector.js';
import { roughLength } from '../../shapes/curve.js';
import { transformSegment } from '../../shapes/transform.js';
import type { Cutter } from './cutters.js';
import { areaLeftOf, joinOutlines, type Outlines } from './outlines.js';

export interface Slice extends Outlines {
  /** On the left of the outlines, if they close. */
  readonly area: number;
  /** How far the outlines are from the faces, at samples. */
  readonly error: number;
  /** How far beside the plane it was cut. */
  readonly shift: number;
}

export interface SliceSettings {
  readonly normal: Vec3;
  /** A length that is far below any tolerance and far above rounding. */
  readonly exact: number;
  readonly tolerance: number;
  /** The widest gap that may be joined. */
  readonly reach: number;
  readonly mustClose: boolean;
}

/** The pieces of a section that was cut beside its plane meet within this many times `exact`. */
const FIRST_REACH = 4;

/** A gap of more than this many tolerances is worth cutting again for. */
const WIDE_GAP = 10;
/** How far beside the plane to cut again, in tolerances. The last two exceed it, and the bound then says so. */
const MARGINS = [0.02, 0.4, 4, 30];
/** A cut further from the plane is taken only if its widest gap is this many times narrower. */
const GAIN = 8;

/**
 * Gives the joined section at any level. A plane that holds an edge would give it twice or not at all, as rounding has
 * it. Such a plane is moved just clear of the edge, to the side that has more material, and its section is moved back.
 * Where faces run into the plane at a tangent, their own gaps tear the outline open, so a solid is cut further off.
 */
export function slicer(cutters: readonly Cutter[], settings: SliceSettings): (level: number) => Slice {
  const { normal, exact, tolerance, reach } = settings;
  const avoided = clusters(
    cutters.flatMap(({ levelEdges }) => levelEdges),
    tolerance,
  );
  const sliceAt = (level: number, shifted: number): Slice => {
    const shift = Math.abs(shifted - level);
    const cuts = cutters.map((cutter) => cutter.cut(shifted, exact + 2 * shift));
    const pieces = cuts
      .flatMap(({ result }) => result)
      .map((piece) =>
        shift ? transformSegment(piece, translation(scale(normal, level - dot(startPoint(piece), normal)))) : piece,
      );
    const error = cuts.reduce((worst, { sampledError }) => Math.max(worst, sampledError), 0);
    return {
      ...joinOutlines(pieces, FIRST_REACH * exact, tolerance, reach),
      area: areaLeftOf(pieces, normal),
      error,
      shift,
    };
  };
  /** The better of the cuts at `margin` above and below a range of levels. */
  const beside = (level: number, [low, high]: Interval, margin: number): Slice => {
    const sides = [sliceAt(level, high + margin), sliceAt(level, low - margin)];
    const closed = sides.filter((side) => faultOf(side) < Infinity);
    if (closed.length === 0)
      return best(sides, ({ outlines }) => sum(outlines.flatMap(({ segments }) => segments.map(roughLength))));
    const tight = closed.filter(isTight);
    return tight.length > 0 ? best(tight, ({ area }) => Math.abs(area)) : best(closed, (side) => -side.gap);
  };
  const isTight = (slice: Slice): boolean => faultOf(slice) <= WIDE_GAP * tolerance;
  return (level) => {
    const edge = avoided.find(([low, high]) => low - exact < level && level < high + exact);
    let slice = edge ? beside(level, edge, exact) : sliceAt(level, level);
    if (!settings.mustClose || slice.outlines.length === 0) return slice;
    for (const margin of MARGINS) {
      if (isTight(slice)) break;
      const other = beside(level, edge ?? [level, level], margin * tolerance);
      if (GAIN * faultOf(other) < faultOf(slice)) slice = other;
    }
    return slice;
  };
}

/** The widest gap in the outlines, which is endless unless there are some and they close. */
const faultOf = ({ outlines, gap }: Slice): number =>
  outlines.length > 0 && outlines.every(({ closed }) => closed) ? gap : Infinity;

/** The ranges, with those united that overlap or start within `gap` of each other. */
function clusters(ranges: readonly Interval[], gap: number): Interval[] {
  const united: Interval[] = [];
  for (const [low, high] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = united.at(-1);
    if (last && (low <= last[1] || low - last[0] <= gap))
      united[united.length - 1] = [last[0], Math.max(last[1], high)];
    else united.push([low, high]);
  }
  return united;
}
