import { Partition } from '../../math/partition.js';
import type { Edge, Face } from '../../model/model.js';

/** The faces in the sets that shared edges connect, in their order. STEP and IGES want each shell to be one such set. */
export function connectedFaces(faces: readonly Face[]): Face[][] {
  const sets = new Partition<Face>();
  const firstUser = new Map<Edge, Face>();
  for (const face of faces) {
    for (const { coedges } of face.loops) {
      for (const { edge } of coedges) {
        const neighbour = firstUser.get(edge);
        if (neighbour) sets.join(neighbour, face);
        else firstUser.set(edge, face);
      }
    }
  }
  return sets.groups(faces);
}
