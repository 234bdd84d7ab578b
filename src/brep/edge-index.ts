import { type Box, boxOf, growBox } from '../math/box.js';
import { type BoxTree, boxTreeOf, searchNear } from '../math/box-tree.js';
import { distance, packPoints, type Vec3 } from '../math/vector.js';
import type { Edge } from '../model/model.js';
import { curvePoint, type Segment, sampleParameters } from '../shapes/curve.js';
import { type CurveFoot, curveFootWithin } from '../shapes/project-curve.js';

/** Edges, or uses of them, indexed by place. */
export interface EdgeIndex<Use extends { readonly edge: Edge }> {
  readonly uses: readonly Use[];
  readonly tree: BoxTree;
}

export function indexEdges<Use extends { readonly edge: Edge }>(uses: readonly Use[]): EdgeIndex<Use> {
  return { uses, tree: boxTreeOf(uses.map(({ edge }) => boxAround(edge))) };
}

/** Between samples that see its every bend, a curve bulges by less than a quarter of their spacing. */
function boxAround(segment: Segment): Box {
  const points = sampleParameters(segment).map((t) => curvePoint(segment.curve, t));
  const step = points.reduce((longest, point, i) => Math.max(longest, distance(point, points[i - 1] ?? point)), 0);
  const bulge = segment.curve.kind === 'line' ? 0 : step / 4;
  return growBox(boxOf(packPoints(points)), bulge);
}

/** The uses whose edges may come within `reach` of `point`. */
export function usesNear<Use extends { readonly edge: Edge }>(
  index: EdgeIndex<Use>,
  point: Vec3,
  reach: number,
): Use[] {
  const near: Use[] = [];
  searchNear(index.tree, point, reach, (item) => {
    near.push(index.uses[item]);
    return reach;
  });
  return near;
}

/** The nearest point of any edge that is `wanted`, if one is within `reach`. */
export function nearestUse<Use extends { readonly edge: Edge }>(
  { uses, tree }: EdgeIndex<Use>,
  point: Vec3,
  reach: number = Infinity,
  wanted: (use: Use) => boolean = () => true,
): { use: Use; foot: CurveFoot } | undefined {
  let nearest: { use: Use; foot: CurveFoot } | undefined;
  searchNear(tree, point, reach, (item) => {
    const foot = wanted(uses[item]) && curveFootWithin(uses[item].edge, point, nearest?.foot.distance ?? reach);
    if (foot) nearest = { use: uses[item], foot };
    return nearest?.foot.distance ?? reach;
  });
  return nearest;
}
