import { groupBy } from '../math/partition.js';
import type { Coedge, Edge, Face } from '../model/model.js';
import { isCollapsed } from '../model/topology.js';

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
