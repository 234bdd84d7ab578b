import { groupBy } from '../math/partition.js';
import { cross, negate, normalize, type Vec3 } from '../math/vector.js';
import type { Coedge, Edge, Face } from '../model/model.js';
import { isCollapsed } from '../model/topology.js';
import { curveDerivatives } from '../shapes/curve.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { projectToSurface } from '../shapes/project-surface.js';

/** A coedge, and the face that it belongs to. */
export interface EdgeUse extends Coedge {
  readonly face: Face;
  /** The face's number in the list that was given. */
  readonly index: number;
}

/** Each edge of the faces, poles aside, with its uses: two in a closed shell, and one at an open border. */
export function edgeUses(faces: readonly Face[]): Map<Edge, EdgeUse[]> {
  const uses = faces.flatMap((face, index) =>
    face.loops.flatMap(({ coedges }) =>
      coedges
        .filter(({ edge }) => !isCollapsed(edge))
        .map(({ edge, forward, pcurve }) => ({ edge, forward, pcurve, face, index })),
    ),
  );
  return groupBy(uses, ({ edge }) => edge);
}

/** The uses of the edges that only one face has. */
export const openUses = (faces: readonly Face[]): EdgeUse[] =>
  [...edgeUses(faces).values()].filter((uses) => uses.length === 1).flat();

/** The face's own unit normal, where its surface is nearest to `point`. */
export function normalNear({ surface, sameSense }: Face, point: Vec3): Vec3 {
  const { u, v } = projectToSurface(surface, point);
  const normal = surfaceNormal(surface, u, v);
  return sameSense ? normal : negate(normal);
}

/** The unit vector that leads from the edge, at its parameter `t`, straight into the face. */
export function inwardAt({ face, edge, forward }: Omit<EdgeUse, 'index'>, t: number): Vec3 {
  const [point, tangent] = curveDerivatives(edge.curve, t, 1);
  return normalize(cross(normalNear(face, point), forward ? tangent : negate(tangent)));
}
