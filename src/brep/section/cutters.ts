import { type Interval, width } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { distance, dot, lerp, pointAt, type Vec3 } from '../../math/vector.js';
import type { Mesh } from '../../model/model.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { lineSegment, type Segment } from '../../shapes/curve.js';
import type { UvFace } from '../trimming/uv-face.js';
import { FaceCutter } from './cut-face.js';

/** Cuts some faces or triangles by parallel planes. */
export interface Cutter {
  /** The heights at which edges lie in a plane, as far as the model's own gaps can tell. */
  readonly levelEdges: readonly Interval[];
  /** Loose pieces, each with the material on its left. `slack` is as for `FaceCutter`. */
  readonly cut: (level: number, slack: number) => Sampled<Segment[]>;
}

/** An edge that rises by less than this many times its face's gap may be level, by what its other face says. */
const GAP_FACTOR = 4;

export function facesCutter(faces: readonly UvFace[], normal: Vec3, tolerance: number): Cutter {
  const bounded = faces.filter(({ region }) => width(region.u) > 0 && width(region.v) > 0);
  const cutters = bounded.map((face) => new FaceCutter(face, normal, tolerance));
  return {
    levelEdges: cutters.flatMap((cutter, i) => cutter.levelEdges(tolerance + GAP_FACTOR * bounded[i].gap)),
    cut: (level, slack) => {
      const cuts = cutters
        .filter(({ reach }) => reach[0] <= level && level <= reach[1])
        .map((cutter) => cutter.cut(level, slack));
      return {
        result: cuts.flatMap(({ result }) => result),
        sampledError: largest([0, ...cuts.map(({ sampledError }) => sampledError)]),
      };
    },
  };
}

export function meshCutter({ positions, triangles }: Mesh, normal: Vec3): Cutter {
  const heights = new Float64Array(positions.length / 3).map((_, i) => dot(pointAt(positions, i), normal));
  const next = (at: number): number => triangles[at % 3 === 2 ? at - 2 : at + 1];
  const levels = new Set(triangles.filter((corner, at) => heights[corner] === heights[next(at)]));
  const cut = (level: number): Sampled<Segment[]> => {
    const result: Segment[] = [];
    // From the low end, so that the two triangles of a side get the same point.
    const between = (low: number, high: number): Vec3 =>
      lerp(pointAt(positions, low), pointAt(positions, high), (level - heights[low]) / (heights[high] - heights[low]));
    for (let first = 0; first < triangles.length; first += 3) {
      let [from, to]: (Vec3 | undefined)[] = [];
      for (let at = first; at < first + 3; at++) {
        const [a, b] = [triangles[at], next(at)];
        if (heights[a] > level && heights[b] <= level) from = between(b, a);
        if (heights[a] <= level && heights[b] > level) to = between(a, b);
      }
      if (from && to && distance(from, to) > 0) result.push(lineSegment(from, to));
    }
    return { result, sampledError: 0 };
  };
  return {
    levelEdges: [...new Set([...levels].map((corner) => heights[corner]))].map((height) => [height, height]),
    cut,
  };
}
