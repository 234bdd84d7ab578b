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
}

/** The pieces of a section that was cut beside its plane meet within this many times `exact`. */
const FIRST_REACH = 4;

/**
 * Gives the joined section at any level. A plane that holds an edge would give it twice or not at all, as rounding has
 * it. Such a plane is moved just clear of the edge, to the side that has more material, and its section is moved back.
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
  return (level) => {
    const edge = avoided.find(([low, high]) => low - exact < level && level < high + exact);
    if (!edge) return sliceAt(level, level);
    const sides = [sliceAt(level, edge[1] + exact), sliceAt(level, edge[0] - exact)];
    const closes = ({ outlines }: Slice): boolean => outlines.length > 0 && outlines.every(({ closed }) => closed);
    if (sides.some(closes)) return best(sides.filter(closes), ({ area }) => Math.abs(area));
    return best(sides, ({ outlines }) => sum(outlines.flatMap(({ segments }) => segments.map(roughLength))));
  };
}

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
