import type { Model } from '../../src/model/model.js';
import { bodiesOf, facesOf, partsOf } from '../../src/model/walk.js';

/** How much a model holds. Each thing counts once, however often an assembly places it. */
export interface Contents {
  readonly parts: number;
  readonly instances: number;
  readonly solids: number;
  readonly sheets: number;
  readonly faces: number;
  /** Free curves: the edges of faces are not among them. */
  readonly curves: number;
  readonly points: number;
  readonly triangles: number;
}

export function contentsOf(model: Model): Contents {
  const counts = { parts: 0, instances: 0, solids: 0, sheets: 0, faces: 0, curves: 0, points: 0, triangles: 0 };
  for (const part of partsOf(model)) {
    counts.parts++;
    counts.instances += part.instances.length;
  }
  for (const body of bodiesOf(model)) {
    counts.faces += facesOf(body).length;
    if (body.kind === 'solid') counts.solids++;
    else if (body.kind === 'sheet') counts.sheets++;
    else if (body.kind === 'wire') counts.curves += body.edges.length;
    else if (body.kind === 'points') counts.points += body.positions.length / 3;
    else counts.triangles += body.triangles.length / 3;
  }
  return counts;
}
