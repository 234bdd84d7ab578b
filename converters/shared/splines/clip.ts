import { subdivide, width, wrap } from '../../../src/math/interval.js';
import { findRoot } from '../../../src/math/roots.js';
import { best } from '../../../src/math/series.js';
import type { Vec3 } from '../../../src/math/vector.js';
import { curveBreaks, curvePoint, pointAlong, type Segment, samplesPerPiece } from '../../../src/shapes/curve.js';
import type { Region } from '../../../src/shapes/surface.js';
import { linesThrough } from '../polyline.js';

// X3D lets a trim run outside its surface's parameters. The model's edges cannot.

/** How far the point is outside the region, as a fraction of its width; negative inside. */
export function outside({ u, v }: Region, [x, y]: Vec3): number {
  return Math.max((u[0] - x) / width(u), (x - u[1]) / width(u), (v[0] - y) / width(v), (y - v[1]) / width(v));
}

/** Samples a span. Lines need them too: one can enter the region and leave it again. */
const SAMPLES = 64;
/** What runs along the border to within this fraction counts as outside, since the border itself takes its place. */
const ON_BORDER = 1e-12;

/** The stretches of a closed contour that lie in the region, each from where it enters to where it leaves. */
export function stretchesInside(contour: readonly Segment[], region: Region): Segment[][] {
  const pieces = contour.flatMap((segment) => {
    const depth = (t: number): number => outside(region, curvePoint(segment.curve, t)) + ON_BORDER;
    const samples = subdivide(curveBreaks(segment), SAMPLES * samplesPerPiece(segment.curve));
    const crossings = samples
      .slice(1)
      .flatMap((t, i) => (depth(t) < 0 === depth(samples[i]) < 0 ? [] : findRoot(depth, [samples[i], t])));
    const cuts = [segment.range[0], ...crossings, segment.range[1]];
    return cuts
      .slice(1)
      .map((t, i) => ({ curve: segment.curve, range: [cuts[i], t] as const, inside: depth((cuts[i] + t) / 2) < 0 }));
  });
  const start = Math.max(
    0,
    pieces.findIndex(({ inside }) => !inside),
  );
  const stretches: Segment[][] = [[]];
  for (const { inside, ...piece } of [...pieces.slice(start), ...pieces.slice(0, start)]) {
    if (inside) stretches[stretches.length - 1].push(piece);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

/** Closes stretches that have the face on their left into loops, by going anticlockwise along the region's border. */
export function closeAlongBorder(stretches: readonly Segment[][], region: Region): Segment[][] {
  const { u, v } = region;
  const corners: Vec3[] = [
    [u[0], v[0], 0],
    [u[1], v[0], 0],
    [u[1], v[1], 0],
    [u[0], v[1], 0],
  ];
  /** From 0 to 4 round the border, whole at the corners. */
  const station = ([x, y]: Vec3): number => {
    const [s, t] = [(x - u[0]) / width(u), (y - v[0]) / width(v)];
    const gaps = [t, 1 - s, 1 - t, s];
    return [s, 1 + t, 3 - s, 4 - t][gaps.indexOf(Math.min(...gaps))];
  };
  const entryOf = (stretch: Segment[]): Vec3 => pointAlong(stretch[0], 0);
  const unused = new Set(stretches);
  return stretches.flatMap((first) => {
    const loop: Segment[] = [];
    for (let stretch = first; unused.delete(stretch); ) {
      const exit = pointAlong(stretch[stretch.length - 1], 1);
      const way = (to: Segment[]): number => wrap(station(entryOf(to)) - station(exit), 0, 4);
      const next = best(stretches, (each) => -way(each));
      const passed = [1, 2, 3, 4]
        .map((k) => Math.floor(station(exit)) + k)
        .filter((at) => at < station(exit) + way(next));
      loop.push(...stretch, ...linesThrough([exit, ...passed.map((at) => corners[at % 4]), entryOf(next)]));
      stretch = next;
    }
    return loop.length > 0 ? [loop] : [];
  });
}
