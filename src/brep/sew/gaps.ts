import { searchNear } from '../../math/box-tree.js';
import { Partition } from '../../math/partition.js';
import { best } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import type { Face, Vertex } from '../../model/model.js';
import { pointAlong } from '../../shapes/curve.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import type { EdgeUse } from '../edge-uses.js';
import { indexOpenEdges, type OpenEdges } from './open-edges.js';

/** A run of open edges. */
export interface Gap {
  readonly edges: number;
  /** The furthest that one of them is from an open edge of another face, at samples; absent if there is none. */
  readonly width?: number;
  /** Where it is widest. */
  readonly place: Vec3;
  /** That of the face there. */
  readonly entity?: number;
}

/** The narrowest come first: those are the faults, where wide ones are usually a sheet's own border. */
export function findGaps(faces: readonly Face[]): Gap[] {
  const openEdges = indexOpenEdges(faces);
  const runs = new Partition<Vertex | EdgeUse>();
  for (const use of openEdges.uses) for (const vertex of [use.edge.start, use.edge.end]) runs.join(vertex, use);
  const widest = (runs.groups(openEdges.uses) as EdgeUse[][]).map((run) => {
    const probes = run.flatMap((use) =>
      [1 / 4, 1 / 2, 3 / 4].map((fraction) => probe(openEdges, use, pointAlong(use.edge, fraction))),
    );
    return { edges: run.length, ...best(probes, ({ width }) => width) };
  });
  return widest
    .sort((a, b) => a.width - b.width)
    .map((gap) => ({ ...gap, width: gap.width < Infinity ? gap.width : undefined }));
}

function probe({ uses, tree }: OpenEdges, from: EdgeUse, place: Vec3): { width: number; place: Vec3; entity?: number } {
  let width = Infinity;
  searchNear(tree, place, width, (item) => {
    const { edge, face } = uses[item];
    if (face !== from.face) width = Math.min(width, projectToCurve(edge.curve, place, edge.range).distance);
    return width;
  });
  return { width, place, entity: from.face.entity };
}
