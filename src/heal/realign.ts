import { indexEdges, usesNear } from '../brep/edge-index.js';
import { type EdgeUse, normalNear, openUses } from '../brep/edge-uses.js';
import { connectedFaces } from '../brep/shells/connected.js';
import { transformBody } from '../brep/transform.js';
import { fitLinear } from '../math/dense.js';
import { frame } from '../math/frame.js';
import { best } from '../math/series.js';
import { translation } from '../math/transform.js';
import { add, cross, distance, dot, norm, ORIGIN, reject, subtract, type Vec3 } from '../math/vector.js';
import type { Face } from '../model/model.js';
import { sheetOf } from '../model/topology.js';
import { facesOf } from '../model/walk.js';
import { curveDerivatives, pointAlong } from '../shapes/curve.js';
import { curveFootWithin, projectToCurve } from '../shapes/project-curve.js';
import { largestSize, type Mend, type Repair, type Terms, unchanged } from './repair.js';

// A face whose whole outline misses its neighbours' by one vector has slipped, and moving it back restores its exact
// edges and tangencies. Faces that fit are already sewn into patches. From the largest outwards, each patch takes the
// shift that fits it best to those that are settled. A shift that does not fit most of the outline is taken back.

interface Patch {
  readonly faces: readonly Face[];
  readonly probes: Probe[];
  shift: Vec3;
}

/** A point of a patch's outline, with the open edges of other patches that pass near it. */
interface Probe {
  readonly point: Vec3;
  readonly isVertex: boolean;
  readonly near: readonly (EdgeUse & { readonly patch: Patch })[];
}

/** This fraction of the outline that has neighbours must fit them after the move. */
const CONVINCING = 0.7;
/** Faces whose normals make a sine above this meet at a clear angle. */
const TRANSVERSE = 0.2;
/** Holds a shift at zero along a straight outline, which says nothing of it. */
const DAMPING = 1e-9;

export const realignFaces: Repair = (faces, terms) => {
  const patches = patchesOf(faces, terms.tolerance);
  const settled = new Set<Patch>();
  for (const seed of patches.toSorted((a, b) => b.faces.length - a.faces.length)) {
    const queue = new Set(settled.has(seed) ? [] : [seed]);
    for (const patch of queue) {
      if (patch !== seed) patch.shift = bestShift(patch, (other) => settled.has(other), terms);
      settled.add(patch);
      for (const { near } of patch.probes) for (const use of near) if (!settled.has(use.patch)) queue.add(use.patch);
    }
  }
  const fitting = (patch: Patch, shift: Vec3): number => countFits(patch, shift, () => true, terms.gap);
  const isDoubtful = (patch: Patch): boolean =>
    patch.shift !== ORIGIN &&
    (fitting(patch, patch.shift) < Math.max(CONVINCING * patch.probes.length, fitting(patch, ORIGIN) + 1) ||
      isOnlyRaised(patch, terms.gap));
  for (let doubtful = patches.filter(isDoubtful); doubtful.length > 0; doubtful = patches.filter(isDoubtful)) {
    for (const patch of doubtful) patch.shift = ORIGIN;
  }
  const moved = new Map<Face, Face>();
  const mends: Mend[] = [];
  for (const { faces: own, shift, probes } of patches.filter((patch) => patch.shift !== ORIGIN)) {
    for (const [i, face] of facesOf(transformBody(sheetOf(own), translation(shift), terms.gap)).entries()) {
      moved.set(own[i], face);
      mends.push({ code: 'face-moved', size: norm(shift), place: probes[0].point });
    }
  }
  if (mends.length === 0) return unchanged(faces);
  return { faces: faces.map((face) => moved.get(face) ?? face), mends, moved: largestSize(mends) };
};

function patchesOf(faces: readonly Face[], tolerance: number): Patch[] {
  const patches = connectedFaces(faces).map((own): Patch => ({ faces: own, probes: [], shift: ORIGIN }));
  if (patches.length === 1) return [];
  const index = indexEdges(patches.flatMap((patch) => openUses(patch.faces).map((use) => ({ ...use, patch }))));
  for (const { edge, forward, patch } of index.uses) {
    const points = [(forward ? edge.start : edge.end).point, pointAlong(edge, 0.3), pointAlong(edge, 0.7)];
    for (const [i, point] of points.entries()) {
      const near = usesNear(index, point, tolerance).filter(
        (other) => other.patch !== patch && curveFootWithin(other.edge, point, tolerance),
      );
      const isVertex = i === 0 && near.some((other) => endsOf(other).some((end) => distance(end, point) <= tolerance));
      if (near.length > 0) patch.probes.push({ point, isVertex, near });
    }
  }
  return patches;
}

const endsOf = ({ edge }: EdgeUse): Vec3[] => [edge.start.point, edge.end.point];

function countFits({ probes }: Patch, shift: Vec3, counts: (patch: Patch) => boolean, gap: number): number {
  const fits = ({ point, isVertex, near }: Probe): boolean =>
    near.some((use) => {
      if (!counts(use.patch)) return false;
      const there = subtract(add(point, shift), use.patch.shift);
      if (isVertex && use.edge.start !== use.edge.end) return endsOf(use).some((end) => distance(end, there) <= gap);
      return curveFootWithin(use.edge, there, gap) !== undefined;
    });
  return probes.filter(fits).length;
}

/** So many different shifts are tried for one patch. */
const MOST_CANDIDATES = 12;

/** Of no shift, the one that brings the edges nearest, and those that bring two vertices together, the best. */
function bestShift(patch: Patch, isSettled: (patch: Patch) => boolean, { tolerance, gap }: Terms): Vec3 {
  const [rows, values]: [Vec3[], number[]] = [[], []];
  const vertexShifts: Vec3[] = [];
  for (const { point, isVertex, near } of patch.probes) {
    for (const use of near.filter((each) => isSettled(each.patch))) {
      const towards = (target: Vec3): Vec3 => subtract(add(target, use.patch.shift), point);
      if (isVertex) {
        vertexShifts.push(...endsOf(use).map(towards));
        continue;
      }
      const foot = projectToCurve(use.edge.curve, point, use.edge.range);
      const { x, y } = frame(point, curveDerivatives(use.edge.curve, foot.t, 1)[1]);
      rows.push(x, y);
      values.push(dot(x, towards(foot.point)), dot(y, towards(foot.point)));
    }
  }
  const fit = rows.length > 0 ? fitLinear(rows, values, DAMPING) : undefined;
  const candidates = [ORIGIN];
  for (const shift of [...vertexShifts, ...(fit ? [[fit[0], fit[1], fit[2]] as const] : [])]) {
    const isNew = candidates.length <= MOST_CANDIDATES && candidates.every((known) => distance(known, shift) > gap / 4);
    if (isNew && norm(shift) <= tolerance) candidates.push(shift);
  }
  return best(candidates, (shift) => countFits(patch, shift, isSettled, gap));
}

/** A flat face that is only too high or too low may be the one that is right. It stays, and its neighbours meet it. */
function isOnlyRaised({ faces: [{ surface }, ...others], shift, probes }: Patch, gap: number): boolean {
  if (others.length > 0 || surface.kind !== 'plane' || norm(reject(shift, surface.frame.z)) > gap / 4) return false;
  return probes.every(({ point, near }) =>
    near.every(({ face }) => norm(cross(normalNear(face, point), surface.frame.z)) > TRANSVERSE),
  );
}
