import { type Box, centreOf } from '../math/box.js';
import { boxTreeOf, searchNear } from '../math/box-tree.js';
import { groupBy } from '../math/partition.js';
import type { Vec3 } from '../math/vector.js';
import { once } from '../model/rebuild.js';
import { pointAlong } from '../shapes/curve.js';
import { curveFootWithin } from '../shapes/project-curve.js';
import { type Condition, type Fault, type FaultKind, type Size, type Suspects, suspectsAt } from './condition.js';
import { type EdgeFit, fitOf, type Peak } from './edge-fit.js';

/** One way in which a body is worse than it was. Lengths are in the body's unit. */
export interface Regression extends Suspects {
  readonly kind: FaultKind | 'edge-gap' | 'vertex-gap' | 'lost-tangency' | 'changed-volume';
  readonly place: Vec3;
  /** Of a gap, or in radians of an angle. */
  readonly size?: number;
  readonly entity?: number;
}

/** What a change was allowed, in the body's unit and in radians. */
export interface Allowed {
  readonly moved: number;
  readonly gap: number;
  /** Points this near are one. */
  readonly coincident: number;
  readonly angle: number;
}

/** The largest angle between faces that were tangent, in radians. */
export interface Tangency {
  readonly before: number;
  readonly after: number;
}

/** A figure that was at its limit already has grown only if it is this many times as large: both come from samples. */
const GROWTH = { gap: 1.01, angle: 1.05 };
/** Before a figure counts as grown, what it was is measured with this many times the samples, to find its very peak. */
const THOROUGH = 8;
/** The quadrature is good to this fraction of a volume. */
const VOLUME_NOISE = 0.01;

/**
 * What is wrong `after` that was not wrong, at the same place, `before`. Edges may have been split, merged or added.
 * `foundGap` is the widest gap that a closer look found `before`.
 */
export function regressionsOf(
  before: Condition,
  after: Condition,
  allowed: Allowed,
): { regressions: Regression[]; tangency?: Tangency; foundGap: number } {
  const reach = allowed.moved + allowed.gap;
  const boxesNear = finderOf(before.edges);
  const edgesNear = (point: Vec3, within: number): EdgeFit[] =>
    boxesNear(point, within).filter(({ edge }) => curveFootWithin(edge, point, within));
  let foundGap = 0;
  const thorough = once(({ edge, uses }: EdgeFit) => {
    const fit = fitOf(edge, uses, THOROUGH);
    foundGap = Math.max(foundGap, fit.gap.size);
    return fit;
  });
  const grew = (now: Peak, was: readonly EdgeFit[], growth: number, figure: (fit: EdgeFit) => number): boolean =>
    was.every((fit) => now.size > growth * figure(fit)) &&
    was.every((fit) => now.size > growth * figure(thorough(fit)));

  // Where nothing moved, a fold is an old one that the samples had missed.
  const faults = after.faults.filter(({ kind }) => kind !== 'folded-face' || allowed.moved > allowed.coincident);
  const regressions = [...newFaults(before.faults, faults, reach), ...changedVolume(before, after, reach)];
  let tangency: Tangency | undefined;
  for (const fit of after.edges) {
    const { edge, gap, vertexGap, angle } = fit;
    const found = (kind: Regression['kind'], peak: Peak): void => {
      regressions.push({
        kind,
        ...peak,
        entity: edge.entity ?? fit.uses[0].face.entity,
        ...suspectsAt(edge, fit.uses),
      });
    };
    const former = (): EdgeFit[] => edgesNear(pointAlong(edge, 1 / 2), reach + gap.size);
    const widened = (['gap', 'lesserGap'] as const).find(
      (key) => fit[key].size > allowed.gap && grew(fit[key], former(), GROWTH.gap, (was) => was[key].size),
    );
    if (widened) found('edge-gap', fit[widened]);
    // A new edge that ends on a loose one is as far from its vertex as that is from the face.
    const slack = (was: EdgeFit): number => was.vertexGap.size + was.gap.size;
    if (
      vertexGap.size > allowed.gap &&
      grew(vertexGap, edgesNear(vertexGap.place, reach + vertexGap.size), GROWTH.gap, slack)
    )
      found('vertex-gap', vertexGap);

    const was = angle ? former() : [];
    if (!angle || was.length === 0 || !was.every((each) => angleOf(each) <= allowed.angle)) continue;
    if (angle.size > allowed.angle && was.some((each) => angleOf(thorough(each)) > allowed.angle)) continue;
    if (angle.size > allowed.angle && grew(angle, was, GROWTH.angle, angleOf)) found('lost-tangency', angle);
    tangency = {
      before: Math.max(tangency?.before ?? 0, ...was.map(angleOf)),
      after: Math.max(tangency?.after ?? 0, angle.size),
    };
  }
  return { regressions, tangency, foundGap };
}

const angleOf = ({ angle }: EdgeFit): number => angle?.size ?? Infinity;

/** The faults `after` that have none of their kind within `reach` among those `before`. */
export function newFaults(before: readonly Fault[], after: readonly Fault[], reach: number): Regression[] {
  const known = new Map([...groupBy(before, ({ kind }) => kind)].map(([kind, all]) => [kind, finderOf(all)]));
  return after.filter(({ kind, box, marginal }) => !marginal && !known.get(kind)?.(centreOf(box), reach).length);
}

/** A surface that moves by `reach` sweeps no more than its area times that. A face on the wrong side of its loops does. */
function changedVolume({ size: was }: Condition, { size: now, edges }: Condition, reach: number): Regression[] {
  if (!was || !now || edges.length === 0) return [];
  const loosest = edges.reduce((widest, { gap }) => Math.max(widest, gap.size), 0);
  const differ = (from: Size, to: Size): boolean =>
    Math.abs(to.volume - from.volume) > Math.abs(from.area) * (reach + loosest) + VOLUME_NOISE * Math.abs(from.volume);
  return differ(was.rough, now.rough) && differ(was.exact(), now.exact())
    ? [{ kind: 'changed-volume', place: edges[0].gap.place, faces: [], curves: [] }]
    : [];
}

/** Lists the items whose boxes are within reach of a point. */
function finderOf<Item extends { readonly box: Box }>(items: readonly Item[]): (point: Vec3, reach: number) => Item[] {
  const tree = boxTreeOf(items.map(({ box }) => box));
  return (point, reach) => {
    const found: Item[] = [];
    searchNear(tree, point, reach, (item) => {
      found.push(items[item]);
      return reach;
    });
    return found;
  };
}
