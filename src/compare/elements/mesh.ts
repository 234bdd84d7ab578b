import { boxOf } from '../../math/box.js';
import { type BoxTree, boxTree, searchNear } from '../../math/box-tree.js';
import { nearestOnTriangle } from '../../math/triangle.js';
import { cross, distance, lerp, normalize, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import type { Mesh, Points } from '../../model/model.js';
import type { Foot, Piece, Spot } from './element.js';

/** A mesh, or points taken as triangles of no size. A spot's u is the number of its triangle. */
export function meshPiece(body: Mesh | Points): Piece {
  const { positions } = body;
  const triangles = body.kind === 'mesh' ? body.triangles : undefined;
  const count = (triangles ?? positions).length / 3;
  const corner = (triangle: number, k: number): Vec3 =>
    pointAt(positions, triangles ? triangles[3 * triangle + k] : triangle);
  const footOn = (u: number, target: Vec3): Foot => {
    const point = triangles ? nearestOnTriangle(target, corner(u, 0), corner(u, 1), corner(u, 2)) : corner(u, 0);
    return { u, v: 0, point, distance: distance(point, target) };
  };
  let tree: BoxTree | undefined;
  const indexTriangles = (): BoxTree => {
    const boxes = new Float64Array(6 * count);
    for (let u = 0; u < count; u++) {
      const { min, max } = boxOf([...corner(u, 0), ...corner(u, 1), ...corner(u, 2)]);
      boxes.set([...min, ...max], 6 * u);
    }
    return boxTree(boxes);
  };
  const nearest = (point: Vec3, reach: number): Foot | undefined => {
    tree ??= indexTriangles();
    let best: Foot | undefined;
    searchNear(tree, point, reach, (u) => {
      const foot = footOn(u, point);
      if (foot.distance < (best?.distance ?? reach)) best = foot;
      return best?.distance ?? reach;
    });
    return best;
  };
  const samples: Spot[] = [];
  const seen = new Uint8Array(positions.length / 3);
  for (let u = 0; u < count; u++) {
    samples.push({
      u,
      v: 0,
      point: triangles ? lerp(lerp(corner(u, 0), corner(u, 1), 1 / 2), corner(u, 2), 1 / 3) : corner(u, 0),
    });
    for (const vertex of triangles?.subarray(3 * u, 3 * u + 3) ?? []) {
      if (!seen[vertex]) samples.push({ u, v: 0, point: pointAt(positions, vertex) });
      seen[vertex] = 1;
    }
  }
  return {
    kind: body.kind,
    owner: body,
    box: boxOf(positions),
    samples,
    nearest,
    follow: (point, { u }) => nearest(point, footOn(u, point).distance) ?? footOn(u, point),
    tangents: ({ u }) => {
      const [side, other] = [subtract(corner(u, 1), corner(u, 0)), subtract(corner(u, 2), corner(u, 0))];
      return triangles ? [normalize(side), normalize(cross(cross(side, other), side))] : [];
    },
  };
}
