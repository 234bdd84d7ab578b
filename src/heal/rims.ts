import { type EdgeUse, normalNear, openUses } from '../brep/edge-uses.js';
import { connectedFaces } from '../brep/shells/connected.js';
import { crossings } from '../brep/tessellate/polygon.js';
import { boxOf, diagonal } from '../math/box.js';
import { type Frame, toLocal } from '../math/frame.js';
import { groupBy } from '../math/partition.js';
import { signedArea } from '../math/polygon.js';
import { centroid, principalFrame } from '../math/principal-axes.js';
import { best, sum } from '../math/series.js';
import { addScaled, cross, distance, dot, normalize, packPoints, subtract, type Vec3 } from '../math/vector.js';
import type { Face, Vertex } from '../model/model.js';
import { endOf, startOf } from '../model/topology.js';
import { curvePoint, pointAlong, roughLength, sampleParameters } from '../shapes/curve.js';
import type { Terms } from './repair.js';

/** A closed run of open edges, in the direction that their faces run along them. */
export interface Rim {
  readonly uses: readonly EdgeUse[];
  /** Along each edge, in the rim's direction. */
  readonly points: readonly (readonly Vec3[])[];
  readonly middle: Vec3;
  readonly size: number;
  /** Rims of one shell must be closed from the same side. */
  readonly shell: number;
}

const LEAST_STEPS = 12;

export function rimOf(uses: readonly EdgeUse[], shell: number): Rim {
  const points = uses.map(({ edge, forward }) => {
    const along = sampleParameters(edge, 1, LEAST_STEPS).map((t) => curvePoint(edge.curve, t));
    return forward ? along : along.reverse();
  });
  return { uses, points, middle: centroid(points.flat()), size: diagonal(boxOf(packPoints(points.flat()))), shell };
}

/** The rims of faces that agree on their outside. Where two touch, each is cut out as soon as it closes. */
export function rimsOf(faces: readonly Face[]): Rim[] {
  const shellOf = new Map(connectedFaces(faces).flatMap((shell, i) => shell.map((face) => [face, i])));
  const leaving = groupBy(openUses(faces), (use): Vertex => startOf(use));
  const rims: Rim[] = [];
  for (const waiting of leaving.values()) {
    const path: EdgeUse[] = [];
    for (let use = waiting.pop(); use; use = leaving.get(endOf(use))?.pop()) {
      path.push(use);
      const end = endOf(use);
      const first = path.findIndex((earlier) => startOf(earlier) === end);
      if (first >= 0) rims.push(rimOf(path.splice(first), shellOf.get(use.face) as number));
    }
  }
  return rims;
}

/** Edges of a rim that follow each other in one plane. */
export interface FlatRun {
  readonly uses: readonly EdgeUse[];
  /** The rim's other edges, from the run's end to its start. */
  readonly rest: readonly EdgeUse[];
  readonly frame: Frame;
  /** The lost corners that its face had, on the way from its end to its start. */
  readonly corners: readonly Vec3[];
}

/** Any two straight edges lie in a plane, so it takes this many to show one. */
const LEAST_RUN = 3;
/** A face whose normal has a cosine above this to a plane's lies in it, and so is the reason that its edges do. */
const IN_PLANE = 0.999;
/** No corner is added that would make an edge shorter than this fraction of its face. */
const SHORTEST_EDGE = 0.02;

/** The run of the rim that encloses the most, when it is closed by straight edges: the remains of one flat face. */
export function largestFlatRun({ uses, points }: Rim, { gap, tolerance }: Terms): FlatRun | undefined {
  const count = uses.length;
  const slice = <Item>(items: readonly Item[], from: number, length: number): Item[] =>
    Array.from({ length }, (_, i) => items[(from + i) % count]);
  const planeOf = (from: number, length: number): Frame | undefined => {
    const some = slice(points, from, length).flat();
    const frame = principalFrame(some);
    return some.every((point) => Math.abs(toLocal(frame, point)[2]) <= gap) ? frame : undefined;
  };
  // Where the rim goes on in another plane, the two faces met along the planes' intersection, as far as that run reaches.
  const cornerBeyond = (frame: Frame, joint: number, step: 1 | -1, most: number): Vec3[] => {
    const startOfRun = (length: number): number => (step > 0 ? joint : joint + count - length);
    let length = 0;
    while (length < most && planeOf(startOfRun(length + 1), length + 1)) length++;
    const next = length >= 2 && length < most ? planeOf(startOfRun(length), length) : undefined;
    if (!next || Math.abs(dot(next.z, frame.z)) > IN_PLANE) return [];
    const [near, far] = [joint, joint + count + step * length].map((i) => points[i % count][0]);
    const way = normalize(cross(frame.z, next.z));
    const corner = addScaled(near, way, dot(subtract(far, near), way));
    return Math.min(distance(corner, near), distance(corner, far)) > SHORTEST_EDGE * distance(near, far)
      ? [corner]
      : [];
  };
  const runs: (FlatRun & { readonly area: number })[] = [];
  for (let first = 0, exact = 0; first < count; first++, exact = Math.max(0, exact - 1)) {
    const inherited = exact;
    while (exact < count - 2 && planeOf(first, exact + 1)) exact++;
    const frame = exact >= LEAST_RUN && exact > inherited ? planeOf(first, exact) : undefined;
    if (!frame) continue;
    // The edges that lie in the plane fix it. Those beside them that stray within the tolerance are brought onto it later.
    const isNear = (i: number): boolean =>
      points[i % count].every((point) => Math.abs(toLocal(frame, point)[2]) <= tolerance);
    let [from, length] = [first + count, exact];
    while (length < count - 2 && isNear(from + length)) length++;
    while (length < count - 2 && isNear(from - 1)) [from, length] = [from - 1, length + 1];
    const run = slice(uses, from, length);
    const outline = slice(points, from, length)
      .flatMap((edge, i) => edge.slice(i > 0 ? 1 : 0))
      .map((point) => toLocal(frame, point));
    const lengthOf = (some: readonly EdgeUse[]): number => sum(some.map(({ edge }) => roughLength(edge)));
    const own = run.filter(
      ({ edge, face }) => Math.abs(dot(normalNear(face, pointAlong(edge, 1 / 2)), frame.z)) > IN_PLANE,
    );
    const isFacesOwn = 2 * lengthOf(own) > lengthOf(run);
    const area = Math.abs(signedArea(outline));
    const isSimple = (corners: readonly Vec3[]): boolean =>
      crossings([[...outline, ...corners.map((corner) => toLocal(frame, corner))].map(([x, y]) => ({ x, y }))])
        ?.length === 0;
    if (isFacesOwn || !(area > gap * diagonal(boxOf(packPoints(outline))))) continue;
    const lost = [
      ...cornerBeyond(frame, from + length, 1, count - length),
      ...cornerBeyond(frame, from, -1, count - length),
    ];
    const isOneCorner = lost.length === 2 && distance(lost[0], lost[1]) <= SHORTEST_EDGE * Math.sqrt(area);
    const corners = [isOneCorner ? lost.slice(1) : lost, []].find(isSimple);
    if (corners) runs.push({ uses: run, rest: slice(uses, from + length, count - length), frame, corners, area });
  }
  return best(runs, ({ area }) => area);
}
