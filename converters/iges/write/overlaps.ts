import { clamp, type Interval } from '../../../src/math/interval.js';
import { distance, dot, normalize, subtract, type Vec3 } from '../../../src/math/vector.js';
import type { Edge, Vertex } from '../../../src/model/model.js';
import type { Bounded } from '../../../src/nurbs/nurbs.js';
import { curvePoint, pointAlong } from '../../../src/shapes/curve.js';
import { projectToCurve } from '../../../src/shapes/project-curve.js';

/** An end of a straight edge that is off its vertex. `side` is 0 for its start. */
export interface LooseEnd {
  readonly edge: Edge;
  readonly side: number;
}

/** Lines that leave a vertex in opposite ways, to within the angle with this cosine (8°), continue one another. */
const OPPOSITE_COSINE = -0.99;

/**
 * Shorter ranges for the straight edges that overlap at a vertex, and the most that any lost. Each edge ends at the foot
 * of its vertex, so two that all but continue one another may cross just before their ends. In STEP the vertex covers
 * that. In IGES an edge is all of its curve, and a reader finds a loop that crosses itself.
 */
export function withoutOverlaps(loose: ReadonlyMap<Vertex, readonly LooseEnd[]>): Bounded<Map<Edge, Interval>> {
  const ranges = new Map<Edge, Interval>();
  let bound = 0;
  const inwards = ({ edge, side }: LooseEnd): Vec3 =>
    normalize(subtract(pointAlong(edge, 1 - side), pointAlong(edge, side)));
  for (const [vertex, ends] of loose) {
    if (ends.length !== 2 || dot(inwards(ends[0]), inwards(ends[1])) > OPPOSITE_COSINE) continue;
    const tips = ends.map(({ edge, side }) => pointAlong(edge, side));
    const overlap = dot(subtract(tips[1], tips[0]), inwards(ends[0]));
    if (!(overlap > 0 && overlap < distance(tips[0], vertex.point))) continue;
    for (const [i, { edge, side }] of ends.entries()) {
      const range = ranges.get(edge) ?? edge.range;
      const t = clamp(projectToCurve(edge.curve, tips[1 - i]).t, range);
      if (t !== range[1 - side]) ranges.set(edge, side === 0 ? [t, range[1]] : [range[0], t]);
      bound = Math.max(bound, distance(curvePoint(edge.curve, t), tips[i]));
    }
  }
  return { result: ranges, bound };
}
