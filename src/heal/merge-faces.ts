import { edgeUses, normalNear } from '../brep/edge-uses.js';
import { sizeOfFaces } from '../brep/sew/join.js';
import { innerPoints, roughArea } from '../brep/trimming/inner-points.js';
import { closeUvLoops } from '../brep/trimming/uv-face.js';
import { toLocal } from '../math/frame.js';
import { DEGREE } from '../math/interval.js';
import { groupBy } from '../math/partition.js';
import { principalFrame } from '../math/principal-axes.js';
import { sum } from '../math/series.js';
import { angleBetween, dot, unpackPoints } from '../math/vector.js';
import { lookOf } from '../model/flatten.js';
import type { Attributes, Coedge, Face, Loop } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { isCollapsed } from '../model/topology.js';
import { edgesOfFaces } from '../model/walk.js';
import { pointAlong } from '../shapes/curve.js';
import { surfaceFootWithin } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';
import { absorbing } from './duplicates.js';
import { largestSize, type Mend, type Repair, type Terms, unchanged } from './repair.js';

/** A bare number is an exporter's count, and no name. */
const givenName = ({ name = '' }: Attributes): string => (/^\d+$/.test(name) ? '' : name);

/** Whether nothing that a user gave to two faces or edges tells them apart. */
export function areAlike(a: Attributes, b: Attributes, { annotated }: Terms): boolean {
  const isAnnotated = ({ entity }: Attributes): boolean => entity !== undefined && annotated.has(entity);
  const isOneEntity = a.entity === b.entity || !(isAnnotated(a) || isAnnotated(b));
  return isOneEntity && givenName(a) === givenName(b) && lookOf(a) === lookOf(b);
}

/** How far something may lie from the surface or curve that it is merged onto. Its edges then stay within the gap. */
export const mergingReach = ({ gap, tolerance }: Terms): number => Math.min(gap / 4, tolerance / 2);

/** Normals of faces on one surface differ by less than this, even where a facet is a needle. */
const SAME_NORMAL: number = DEGREE;
/** The merged face must have the area of its pieces to this fraction, or its loops were misread. */
const SAME_AREA = 2e-3;

/** Makes one face of neighbours that lie on one surface. Each group grows from its largest face, whose surface it keeps. */
export const mergeFaces: Repair = (faces, terms) => {
  const reach = mergingReach(terms);
  if (!(reach > 0)) return unchanged(faces);
  const joints = [...edgeUses(faces).values()].filter(
    ([a, b, third]) => b && !third && a.face !== b.face && a.forward !== b.forward,
  );
  const smooth = joints.filter(([a, b]) => {
    const point = pointAlong(a.edge, 1 / 2);
    return (
      areAlike(a.face, b.face, terms) &&
      angleBetween(normalNear(a.face, point), normalNear(b.face, point)) < SAME_NORMAL
    );
  });
  const beside = groupBy(
    smooth.flatMap(([a, b]) => [
      [a.face, b.face],
      [b.face, a.face],
    ]),
    ([own]) => own,
  );
  const uvFace = once((face: Face) => closeUvLoops([face], terms.gap / 10)[0]);
  const distanceTo = (surface: Surface, face: Face): number => {
    const isBeside = edgesOfFaces([face]).every((edge) =>
      surfaceFootWithin(surface, pointAlong(edge, 1 / 2), terms.gap),
    );
    let furthest = isBeside ? 0 : Infinity;
    for (const point of isBeside ? innerPoints(uvFace(face)) : []) {
      furthest = Math.max(furthest, surfaceFootWithin(surface, point, reach)?.distance ?? Infinity);
      if (furthest > reach) break;
    }
    return furthest;
  };
  const sizeOf = once((face: Face) => sizeOfFaces([face]));
  const replaced = new Map<Face, Face[]>();
  const mends: Mend[] = [];
  const tried = new Set<Face>();
  for (const seed of [...beside.keys()].sort((a, b) => sizeOf(b) - sizeOf(a))) {
    if (tried.has(seed)) continue;
    const surface = flattened(seed.surface, reach);
    const group = new Map([[seed, 0]]);
    for (const member of group.keys()) {
      for (const [, next] of beside.get(member) ?? []) {
        const apart = group.has(next) || tried.has(next) ? Infinity : distanceTo(surface, next);
        if (apart <= reach) group.set(next, apart);
      }
    }
    if (group.size === 1) continue;
    const members = [...group.keys()];
    for (const member of members) tried.add(member);
    const merged = mergedFace(members, surface);
    const whole = merged.loops.length > 0 ? uvFace(merged) : undefined;
    const area = sum(members.map((member) => roughArea(uvFace(member))));
    if (!whole?.sound || !(Math.abs(roughArea(whole) - area) <= SAME_AREA * area)) continue;
    for (const member of members) replaced.set(member, member === seed ? [merged] : []);
    const flattening = surface === seed.surface ? 0 : distanceTo(surface, seed);
    for (const [{ loops }, size] of [...group].slice(1)) {
      mends.push({
        code: 'faces-merged',
        size: Math.max(size, flattening),
        place: pointAlong(loops[0].coedges[0].edge, 1 / 2),
      });
    }
  }
  if (mends.length === 0) return unchanged(faces);
  return { faces: faces.flatMap((face) => replaced.get(face) ?? [face]), mends, moved: largestSize(mends) };
};

/** A flat spline as its plane, which reaches beyond it. */
function flattened(surface: Surface, reach: number): Surface {
  if (surface.kind !== 'nurbs') return surface;
  const points = unpackPoints(surface.controlPoints);
  const frame = principalFrame(points);
  return points.every((point) => Math.abs(toLocal(frame, point)[2]) < reach / 2) ? { kind: 'plane', frame } : surface;
}

/** The loops that are left when the edges inside the group go, and with them its seams and poles. */
function mergedFace(members: readonly Face[], surface: Surface): Face {
  const [seed, ...others] = members;
  const next = new Map<Coedge, Coedge>();
  for (const loop of members.flatMap(({ loops }) => loops)) {
    const coedges = loop.coedges
      .filter(({ edge }) => !isCollapsed(edge))
      .map(({ edge, forward }) => ({ edge, forward }));
    for (const [i, coedge] of coedges.entries()) next.set(coedge, coedges[(i + 1) % coedges.length]);
  }
  const sharing = groupBy(next.keys(), ({ edge }) => edge);
  const twinOf = (coedge: Coedge): Coedge | undefined => sharing.get(coedge.edge)?.find((other) => other !== coedge);
  const left = new Set([...next.keys()].filter((coedge) => !twinOf(coedge)));
  const loops: Loop[] = [];
  for (const first of left) {
    const coedges: Coedge[] = [];
    for (let at = first; left.delete(at); ) {
      coedges.push(at);
      at = next.get(at) as Coedge;
      for (let twin = twinOf(at), turns = 0; twin && turns < next.size; twin = twinOf(at), turns++)
        at = next.get(twin) as Coedge;
    }
    loops.push({ coedges });
  }
  const point = pointAlong(seed.loops[0].coedges[0].edge, 1 / 2);
  const sameSense = dot(normalNear({ surface, sameSense: true, loops }, point), normalNear(seed, point)) > 0;
  return { ...seed, ...absorbing(seed, others), surface, sameSense, loops };
}
