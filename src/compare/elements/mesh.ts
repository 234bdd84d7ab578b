import { boxOf } from '../../math/box.js';
import { boxTree, searchNear } from '../../math/box-tree.js';
import { nearestOnTriangle } from '../../math/triangle.js';
import { cross, distance, lerp, normalize, pointAt, reject, subtract, type Vec3 } from '../../math/vector.js';
import { openSides } from '../../mesh/indexed.js';
import { next, previous } from '../../mesh/triangulation.js';
import type { Mesh, Points } from '../../model/model.js';
import { type ElementFoot, type ElementPoint, lazy, type MeshElement, type RimPoint } from './element.js';

/** The v of a sample that is a vertex, and so has no one normal. Every other point of a mesh has v = 0. */
export const AT_VERTEX = 1;

export function meshElement(body: Mesh | Points): MeshElement {
  const { positions } = body;
  const triangles = body.kind === 'mesh' ? body.triangles : undefined;
  const triangleCount = (triangles ?? positions).length / 3;
  const corner = (u: number, k: number): Vec3 => pointAt(positions, triangles ? triangles[3 * u + k] : u);
  const triangle = (u: number): [Vec3, Vec3, Vec3] => [corner(u, 0), corner(u, 1), corner(u, 2)];
  const footOn = (u: number, target: Vec3): ElementFoot => {
    const point = triangles ? nearestOnTriangle(target, corner(u, 0), corner(u, 1), corner(u, 2)) : corner(u, 0);
    return { u, v: 0, point, distance: distance(point, target) };
  };
  const tree = lazy(() => {
    const boxes = new Float64Array(6 * triangleCount);
    for (let u = 0; u < triangleCount; u++) {
      const { min, max } = boxOf([...corner(u, 0), ...corner(u, 1), ...corner(u, 2)]);
      boxes.set([...min, ...max], 6 * u);
    }
    return boxTree(boxes);
  });
  const nearest = (point: Vec3, reach: number): ElementFoot | undefined => {
    let best: ElementFoot | undefined;
    searchNear(tree(), point, reach, (u) => {
      const foot = footOn(u, point);
      if (foot.distance < (best?.distance ?? reach)) best = foot;
      return best?.distance ?? reach;
    });
    return best;
  };
  const centroidOf = (u: number): ElementPoint => {
    const [a, b, c] = triangle(u);
    return { u, v: 0, point: triangles ? lerp(lerp(a, b, 1 / 2), c, 1 / 3) : a };
  };
  const samples = lazy(() => {
    const all: ElementPoint[] = [];
    const seen = new Uint8Array(positions.length / 3);
    for (let u = 0; u < triangleCount; u++) {
      all.push(centroidOf(u));
      for (const vertex of triangles?.subarray(3 * u, 3 * u + 3) ?? []) {
        if (!seen[vertex]) all.push({ u, v: AT_VERTEX, point: pointAt(positions, vertex) });
        seen[vertex] = 1;
      }
    }
    return all;
  });
  const normal = ({ u }: ElementPoint): Vec3 => {
    const [a, b, c] = triangle(u);
    return normalize(cross(subtract(b, a), subtract(c, a)));
  };
  return {
    kind: body.kind,
    owner: body,
    box: boxOf(positions),
    triangleCount,
    triangle,
    samples,
    middle: () => centroidOf(triangleCount >> 1),
    nearest,
    follow: (point, { u }) => nearest(point, footOn(u, point).distance) ?? footOn(u, point),
    rim: () => (body.kind === 'mesh' ? rimOf(body) : []),
    normal: triangles && normal,
    tangents: (at) => {
      const side = normalize(subtract(corner(at.u, 1), corner(at.u, 0)));
      return triangles ? [side, cross(normal(at), side)] : [];
    },
  };
}

function rimOf(mesh: Mesh): RimPoint[] {
  return openSides(mesh).map((half) => {
    const [from, to, apex] = [half, next(half), previous(half)].map((each) =>
      pointAt(mesh.positions, mesh.triangles[each]),
    );
    return {
      point: lerp(from, to, 1 / 2),
      outward: normalize(reject(subtract(from, apex), normalize(subtract(to, from)))),
    };
  });
}
