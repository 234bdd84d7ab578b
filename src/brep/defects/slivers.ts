import type { Face } from '../../model/model.js';
import { pointAlong } from '../../shapes/curve.js';
import { curveFootWithin } from '../../shapes/project-curve.js';
import { edgeUses } from '../edge-uses.js';
import { innerPoints } from '../trimming/inner-points.js';
import { closeUvLoops } from '../trimming/uv-face.js';

/** Faces narrower than this many millimetres, and edges shorter, are seldom meant, and stop meshers and offsets. */
export const SLIVER_WIDTH = 0.01;

/** How far the face's edges are at most from its other edges, if all of it is within `limit` of them. */
export function sliverWidth(face: Face, limit: number): number | undefined {
  const edges = [...edgeUses([face])].flatMap(([edge, uses]) => (uses.length === 1 ? [edge] : []));
  let width = 0;
  for (const edge of edges) {
    for (const fraction of [1 / 2, 1 / 5, 4 / 5]) {
      const point = pointAlong(edge, fraction);
      const gaps = edges.flatMap((other) =>
        other === edge ? [] : (curveFootWithin(other, point, limit)?.distance ?? []),
      );
      if (gaps.length === 0) return undefined;
      width = Math.max(width, Math.min(...gaps));
    }
  }
  if (edges.length === 0) return undefined;
  // The two sides of a seam that was never joined lie together too, with a whole cylinder between them.
  const inside = innerPoints(closeUvLoops([face], limit / 10)[0]);
  return inside.every((point) => edges.some((edge) => curveFootWithin(edge, point, limit))) ? width : undefined;
}
