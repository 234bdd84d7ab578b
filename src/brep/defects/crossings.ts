import { type Box, boxOf } from '../../math/box.js';
import { boxTreeOf, searchBox } from '../../math/box-tree.js';
import { TURN } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import { cross, dot, packPoints, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { edgesOfFaces } from '../../model/walk.js';
import { descendSurface, type SurfaceFoot } from '../../shapes/descend-surface.js';
import { surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { curveFootWithin } from '../../shapes/project-curve.js';
import { trimOf } from '../faces/trim.js';
import { sizeOfFaces } from '../sew/join.js';
import { middleUv } from '../shells/classify.js';
import { type FaceMesh, tessellateFaces } from '../tessellate/faces.js';
import type { UvFace } from '../trimming/uv-face.js';

// Coarse meshes say where two faces may cross. The surfaces and their trims then have to confirm it, so the two sides of
// a thin wall are never taken for a crossing. One that is shallower than the meshes' chord may be missed.

/** The meshes' chord, as a fraction of the faces' size. */
const CHORD_FRACTION = 3e-3;

export interface Crossing {
  readonly faces: readonly [Face, Face];
  readonly place: Vec3;
}

/** Each pair of faces that share no vertex, and yet pass through each other by more than `depth`. */
export function crossingFaces(all: readonly UvFace[], depth: number): Crossing[] {
  const faces = all.filter(({ sound }) => sound);
  const chord = faces.length > 1 ? CHORD_FRACTION * sizeOfFaces(faces) : 0;
  if (!(chord > 0)) return [];
  const { meshes } = tessellateFaces(faces, { chord, angle: TURN / 8 });
  const boxes = meshes.map(({ positions }) => boxOf(positions));
  const tree = boxTreeOf(boxes);
  const verticesOf = once(
    ({ face }: FaceMesh) => new Set(edgesOfFaces([face]).flatMap(({ start, end }) => [start, end])),
  );
  const treeOf = once((mesh: FaceMesh) =>
    boxTreeOf(Array.from({ length: mesh.triangles.length / 3 }, (_, i) => boxOf(packPoints(cornersOf(mesh, 3 * i))))),
  );
  const trim = once(trimOf);
  const isWellInside = (face: UvFace, { u, v, point }: Omit<SurfaceFoot, 'distance'>): boolean =>
    trim(face).contains(u, v) && !edgesOfFaces([face]).some((edge) => curveFootWithin(edge, point, depth + face.gap));
  const pierces = (a: FaceMesh, b: FaceMesh, within: Box): Vec3 | undefined => {
    let place: Vec3 | undefined;
    searchBox(treeOf(a), within, (own) => {
      const corners = cornersOf(a, 3 * own);
      searchBox(treeOf(b), boxOf(packPoints(corners)), (other) => {
        for (let k = 0; k < 3 && !place; k++) {
          if (!passesThrough(corners[k], corners[(k + 1) % 3], cornersOf(b, 3 * other))) continue;
          const found = crossingOf(
            a,
            [k, (k + 1) % 3].map((each) => a.triangles[3 * own + each]),
            b,
            3 * other,
            depth,
          );
          if (found && isWellInside(a.face, found[0]) && isWellInside(b.face, found[1])) place = found[0].point;
        }
      });
    });
    return place;
  };
  return meshes.flatMap((a, i) => {
    const found: Crossing[] = [];
    searchBox(tree, boxes[i], (k) => {
      const b = meshes[k];
      if (k <= i || [...verticesOf(b)].some((vertex) => verticesOf(a).has(vertex))) return;
      const place = pierces(a, b, boxes[k]) ?? pierces(b, a, boxes[i]);
      if (place) found.push({ faces: [a.face, b.face], place });
    });
    return found;
  });
}

const cornersOf = ({ positions, triangles }: FaceMesh, at: number): Vec3[] =>
  [0, 1, 2].map((k) => pointAt(positions, triangles[at + k]));

function passesThrough(from: Vec3, to: Vec3, [a, b, c]: readonly Vec3[]): boolean {
  const normal = cross(subtract(b, a), subtract(c, a));
  if (dot(subtract(from, a), normal) * dot(subtract(to, a), normal) >= 0) return false;
  const way = subtract(to, from);
  const turns = [
    [a, b],
    [b, c],
    [c, a],
  ].map(([p, q]) => dot(cross(subtract(p, from), subtract(q, from)), way));
  return turns.every((turn) => turn >= 0) || turns.every((turn) => turn <= 0);
}

/** Where the surface of `a`, between two of its mesh's points, passes through that of `b` near its triangle `at`. */
function crossingOf(
  a: FaceMesh,
  ends: readonly number[],
  b: FaceMesh,
  at: number,
  depth: number,
): [Omit<SurfaceFoot, 'distance'>, SurfaceFoot] | undefined {
  const feetAt = (fraction: number): [Omit<SurfaceFoot, 'distance'>, SurfaceFoot] => {
    const [u, v] = [0, 1].map(
      (k) => (1 - fraction) * a.parameters[2 * ends[0] + k] + fraction * a.parameters[2 * ends[1] + k],
    );
    const point = surfacePoint(a.face.surface, u, v);
    return [{ u, v, point }, descendSurface(b.face.surface, point, ...middleUv(b, at))];
  };
  const heightAt = (fraction: number): number => {
    const [{ point }, foot] = feetAt(fraction);
    return dot(subtract(point, foot.point), surfaceNormal(b.face.surface, foot.u, foot.v));
  };
  const [first, last] = [heightAt(0), heightAt(1)];
  if (!(first * last < 0 && Math.min(Math.abs(first), Math.abs(last)) > depth)) return undefined;
  const feet = feetAt(findRoot(heightAt, [0, 1]));
  return feet[1].distance <= depth ? feet : undefined;
}
