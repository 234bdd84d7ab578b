import { groupBy, Partition } from '../../math/partition.js';
import { distance } from '../../math/vector.js';
import type { Edge, Face } from '../../model/model.js';
import { pointAlong } from '../../shapes/curve.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { indexEdges, usesNear } from '../edge-index.js';
import { type EdgeUse, edgeUses, openUses } from '../edge-uses.js';
import { topologyOf } from '../pcurves/surface-topology.js';
import { spansHole } from './holes.js';

/** Two open edges that are one. */
export interface Match {
  readonly kept: EdgeUse;
  readonly replaced: EdgeUse;
  readonly sameWay: boolean;
  /** The widest distance between them, at samples. */
  readonly gap: number;
}

const FRACTIONS = [0.1, 0.3, 0.5, 0.7, 0.9];

/** Pairs of open edges that lie within `tolerance` of each other from end to end, in a part of this `size`. No edge is in two. */
export function matchEdges(faces: readonly Face[], tolerance: number, size: number): Match[] {
  const openEdges = indexEdges(openUses(faces));
  const order = new Map(openEdges.uses.map((use, i) => [use, i]));
  const candidates = openEdges.uses.flatMap((kept, i) =>
    usesNear(openEdges, pointAlong(kept.edge, 1 / 2), tolerance)
      .filter((other) => (order.get(other) as number) > i && (other.face !== kept.face || canHaveSeam(kept.face)))
      .flatMap((other) => compare(kept, other, tolerance) ?? [])
      .filter(({ replaced, gap }) => !spansHole(kept, replaced, gap, size)),
  );
  return choose(candidates, faces);
}

/** Any other face that meets itself is a sliver. */
function canHaveSeam({ surface }: Face): boolean {
  const { period } = topologyOf(surface);
  return period.u > 0 || period.v > 0;
}

function compare(kept: EdgeUse, replaced: EdgeUse, tolerance: number): Match | undefined {
  const [a, b] = [kept.edge, replaced.edge];
  // Each face puts its vertices between its own edges' ends, so copies of one curve may have vertices well apart.
  const apart = (end: 0 | 1, other: 0 | 1): number =>
    Math.min(
      distance((end ? a.end : a.start).point, (other ? b.end : b.start).point),
      distance(pointAlong(a, end), pointAlong(b, other)),
    );
  const endGap = (sameWay: boolean): number => Math.max(apart(0, sameWay ? 0 : 1), apart(1, sameWay ? 1 : 0));
  if (Math.min(endGap(true), endGap(false)) > tolerance) return undefined;
  const feet = (from: Edge, onto: Edge): { t: number; distance: number }[] =>
    FRACTIONS.map((fraction) => projectToCurve(onto.curve, pointAlong(from, fraction), onto.range));
  const there = feet(a, b);
  const sameWay = there[1].t < there[3].t;
  const gap = Math.max(endGap(sameWay), ...[...there, ...feet(b, a)].map((foot) => foot.distance));
  return gap <= tolerance ? { kept, replaced, sameWay, gap } : undefined;
}

/**
 * Where solids touch, more than two edges coincide. Pairs without a rival are taken first; then pairs whose faces
 * already hang together; and only then those whose faces are nearest in the file, since exporters write solid by solid.
 */
function choose(candidates: readonly Match[], faces: readonly Face[]): Match[] {
  const pieces = new Partition<number>();
  for (const uses of edgeUses(faces).values()) for (const { index } of uses) pieces.join(uses[0].index, index);
  const chosen: Match[] = [];
  const taken = new Set<EdgeUse>();
  const rivals = groupBy(
    candidates.flatMap((match) => [match.kept, match.replaced].map((use) => ({ use, match }))),
    ({ use }) => use,
  );
  const isOpen = ({ kept, replaced }: Match): boolean => !taken.has(kept) && !taken.has(replaced);
  const isAlone = (use: EdgeUse): boolean => rivals.get(use)?.filter(({ match }) => isOpen(match)).length === 1;
  const isPlain = ({ kept, replaced }: Match): boolean =>
    (isAlone(kept) && isAlone(replaced)) || pieces.leader(kept.index) === pieces.leader(replaced.index);
  const take = (match: Match): void => {
    chosen.push(match);
    taken.add(match.kept).add(match.replaced);
    pieces.join(match.kept.index, match.replaced.index);
  };
  const apart = ({ kept, replaced }: Match): number => replaced.index - kept.index;
  // A face also meets its twin on the solid that it touches, and along all of its edges at that.
  const contacts = groupBy(candidates, ({ kept, replaced }) => `${kept.index} ${replaced.index}`);
  const isContact = ({ kept, replaced }: Match): number =>
    Number(
      (contacts.get(`${kept.index} ${replaced.index}`)?.length ?? 0) >= kept.face.loops[0].coedges.length &&
        kept.index !== replaced.index,
    );
  let open = candidates.toSorted((a, b) => isContact(a) - isContact(b) || apart(a) - apart(b));
  while (open.length > 0) {
    const before = chosen.length;
    for (const match of open) if (isOpen(match) && isPlain(match)) take(match);
    if (chosen.length === before) take(open[0]);
    open = open.filter(isOpen);
  }
  return chosen;
}
