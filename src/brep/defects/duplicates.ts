import { boxOf, diagonal, distanceToBox } from '../../math/box.js';
import { boxTree, searchNear } from '../../math/box-tree.js';
import { along } from '../../math/interval.js';
import { Partition } from '../../math/partition.js';
import { dot, packPoints, type Vec3 } from '../../math/vector.js';
import type { Body, Edge, Face } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { isCollapsed } from '../../model/topology.js';
import { edgesOf, edgesOfFaces, facesOf } from '../../model/walk.js';
import { curvePoint, pointAlong, sampleParameters } from '../../shapes/curve.js';
import { curveFootWithin } from '../../shapes/project-curve.js';
import { surfaceFootWithin } from '../../shapes/project-surface.js';
import { indexEdges, nearestUse, usesNear } from '../edge-index.js';
import { type EdgeUse, edgeUses, inwardAt } from '../edge-uses.js';
import { innerPoints } from '../trimming/inner-points.js';
import { closeUvLoops } from '../trimming/uv-face.js';

/** Something that lies on an earlier one, and how far from it at samples. */
export interface Duplicate<Item> {
  readonly copy: Item;
  readonly original: Item;
  readonly distance: number;
  readonly place: Vec3;
}

/** Samples of one outline, placed differently, give boxes that differ by less than this fraction of their size. */
const BOX_SLACK = 0.05;
const LEAST_STEPS = 8;

/** Each pair of items, the earlier first, whose edges run within `reach` of each other both ways. */
function sameOutlines<Item>(
  items: readonly Item[],
  outlineOf: (item: Item) => readonly Edge[],
  reach: number,
): Duplicate<Item>[] {
  const outlines = items.flatMap((item) => {
    const edges = outlineOf(item).filter((edge) => !isCollapsed(edge));
    const points = edges.flatMap((edge) =>
      sampleParameters(edge, 1, edge.curve.kind === 'line' ? 2 : LEAST_STEPS).map((t) => curvePoint(edge.curve, t)),
    );
    return edges.length > 0 ? [{ item, edges, points, box: boxOf(packPoints(points)) }] : [];
  });
  type Outline = (typeof outlines)[number];
  const indexOf = once(({ edges }: Outline) => indexEdges(edges.map((edge) => ({ edge }))));
  const apart = (from: Outline, to: Outline): number => {
    let furthest = 0;
    for (let i = 0; i < from.points.length && furthest <= reach; i++) {
      furthest = Math.max(furthest, nearestUse(indexOf(to), from.points[i], reach)?.foot.distance ?? Infinity);
    }
    return furthest;
  };
  const tree = boxTree(outlines.flatMap(({ box }) => [...box.min, ...box.min]));
  return outlines.flatMap((copy, i) => {
    const slack = 2 * reach + BOX_SLACK * diagonal(copy.box);
    const found: Duplicate<Item>[] = [];
    searchNear(tree, copy.box.min, slack, (k) => {
      const { box, item } = outlines[k];
      if (k >= i || distanceToBox({ min: box.max, max: box.max }, copy.box.max) > slack) return slack;
      const there = apart(copy, outlines[k]);
      const distance = there <= reach ? Math.max(there, apart(outlines[k], copy)) : there;
      if (distance <= reach) found.push({ copy: copy.item, original: item, distance, place: copy.points[1] });
      return slack;
    });
    return found;
  });
}

/** Each pair of faces, the earlier first, that lie on each other within `reach`, whichever way they look. */
function coincidentFaces(faces: readonly Face[], reach: number): Duplicate<Face>[] {
  return sameOutlines(faces, (face) => edgesOfFaces([face]), reach).flatMap((pair) => {
    // The two halves of a ball have one outline and one surface.
    const [[own], others] = [pair.copy, pair.original].map((face) => [...edgeUses([face]).values()].flat());
    if (own && !others.some((other) => leadsTheSameWay(own, other, reach))) return [];
    let { distance } = pair;
    for (const point of innerPoints(closeUvLoops([pair.copy], reach)[0])) {
      const foot = surfaceFootWithin(pair.original.surface, point, reach);
      if (!foot) return [];
      distance = Math.max(distance, foot.distance);
    }
    return [{ ...pair, distance }];
  });
}

function leadsTheSameWay(a: EdgeUse, b: EdgeUse, reach: number): boolean {
  const foot = curveFootWithin(b.edge, pointAlong(a.edge, 1 / 2), reach);
  return foot !== undefined && dot(inwardAt(a, along(a.edge.range, 1 / 2)), inwardAt(b, foot.t)) > 0;
}

const alone = (uses: EdgeUse[]): EdgeUse[] => (uses.length === 1 ? uses : []);

/**
 * The faces that lie on another within `reach`, and that no shell needs. Two solids that touch need a face each, and so
 * do the two sides of a thin wall: each has neighbours of its own, whose edges fit it within `tight`.
 */
export function duplicateFaces(faces: readonly Face[], reach: number, tight: number): Duplicate<Face>[] {
  const pairs = coincidentFaces(faces, reach);
  if (pairs.length === 0) return [];
  const twins = new Partition<Face>();
  for (const { copy, original, distance } of pairs) if (distance <= tight) twins.join(original, copy);
  const index = indexEdges([...edgeUses(faces).values()].flat());
  // How many different faces meet this one along each of its edges.
  const neighbours = once((face: Face): number[] =>
    [...edgeUses([face]).values()].flatMap(alone).map(({ edge }) => {
      const point = pointAlong(edge, 0.43);
      const near = usesNear(index, point, tight).filter((use) => curveFootWithin(use.edge, point, tight));
      return new Set([face, ...near.map((use) => use.face)].map((each) => twins.leader(each))).size - 1;
    }),
  );
  const dropped = new Map<Face, Duplicate<Face>>();
  for (const group of twins.groups(faces).filter(({ length }) => length > 1)) {
    const needed = Math.max(
      1,
      neighbours(group[0]).reduce((a, b) => Math.min(a, b), neighbours(group[0])[0] ?? 1),
    );
    for (const copy of group.slice(needed)) {
      const place = pointAlong(edgesOfFaces([copy])[0], 1 / 2);
      dropped.set(copy, { copy, original: group[0], distance: 0, place });
    }
  }
  const isStray = (face: Face): boolean => neighbours(face).every((count) => count === 0);
  for (const pair of pairs) {
    const { copy, original, distance } = pair;
    if (dropped.has(original)) continue;
    if (dropped.get(copy)?.original === original || (distance > tight && isStray(copy))) dropped.set(copy, pair);
    else if (distance > tight && !dropped.has(copy) && isStray(original))
      dropped.set(original, { ...pair, copy: original, original: copy });
  }
  return [...dropped.values()];
}

/** The solids, sheets and free curves that lie on an earlier one within `reach`. */
export function duplicateBodies(bodies: readonly Body[], reach: number): Duplicate<Body>[] {
  const dropped = new Map<Body, Duplicate<Body>>();
  for (const pair of bodies.length > 1 ? sameOutlines(bodies, edgesOf, reach) : []) {
    const { copy, original } = pair;
    if (copy.kind !== original.kind || dropped.has(copy) || dropped.has(original)) continue;
    const [own, others] = [new Set(facesOf(copy)), facesOf(original)];
    if (own.size !== others.length) continue;
    const twins = coincidentFaces([...others, ...own], reach).filter((each) => !own.has(each.original));
    const matched = new Set(twins.map((each) => each.copy));
    const distance = twins.reduce((most, each) => Math.max(most, each.distance), pair.distance);
    if ([...own].every((face) => matched.has(face))) dropped.set(copy, { ...pair, distance });
  }
  return [...dropped.values()];
}
