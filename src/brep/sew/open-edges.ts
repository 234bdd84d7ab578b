import { type Box, boxOf, growBox } from '../../math/box.js';
import { type BoxTree, boxTreeOf, searchNear } from '../../math/box-tree.js';
import { distance, packPoints, type Vec3 } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { curvePoint, type Segment, sampleParameters } from '../../shapes/curve.js';
import { type EdgeUse, openUses } from '../edge-uses.js';

/** The open edges of some faces, indexed by place. */
export interface OpenEdges {
  readonly uses: readonly EdgeUse[];
  readonly tree: BoxTree;
}

export function indexOpenEdges(faces: readonly Face[]): OpenEdges {
  const uses = openUses(faces);
  return { uses, tree: boxTreeOf(uses.map(({ edge }) => boxAround(edge))) };
}

/** Between samples that see its every bend, a curve bulges by less than a quarter of their spacing. */
function boxAround(segment: Segment): Box {
  const points = sampleParameters(segment).map((t) => curvePoint(segment.curve, t));
  const step = points.reduce((longest, point, i) => Math.max(longest, distance(point, points[i - 1] ?? point)), 0);
  const bulge = segment.curve.kind === 'line' ? 0 : step / 4;
  return growBox(boxOf(packPoints(points)), bulge);
}

/** The open edges that may come within `reach` of `point`. */
export function usesNear({ uses, tree }: OpenEdges, point: Vec3, reach: number): EdgeUse[] {
  const near: EdgeUse[] = [];
  searchNear(tree, point, reach, (item) => {
    near.push(uses[item]);
    return reach;
  });
  return near;
}
