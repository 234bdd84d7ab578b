import { Partition } from '../../src/math/partition.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Edge, Face, Vertex } from '../../src/model/model.js';
import { once } from '../../src/model/rebuild.js';
import { edgesOfFaces } from '../../src/model/walk.js';
import { roughLength } from '../../src/shapes/curve.js';

/** An edge shorter than this fraction of the file's tolerance is a point by the file's own measure. */
const TINY_EDGE_FRACTION = 1 / 100;

/**
 * The faces without such edges, whose ends become one vertex. Rhino leaves them where a surface all but closes to a
 * point, and only its p-curves tell which way they run.
 */
export function withoutTinyEdges(faces: readonly Face[], accuracy: number, log: Log): readonly Face[] {
  const tiny = new Set(edgesOfFaces(faces).filter((edge) => roughLength(edge) < TINY_EDGE_FRACTION * accuracy));
  for (const { coedges } of faces.flatMap(({ loops }) => loops)) {
    if (coedges.every(({ edge }) => tiny.has(edge))) for (const { edge } of coedges) tiny.delete(edge);
  }
  if (tiny.size === 0) return faces;
  const message = "an edge far shorter than the file's tolerance became a vertex";
  log.note({ level: 'info', code: 'tiny-edge-removed', message, count: tiny.size });
  const joints = new Partition<Vertex>();
  for (const { start, end } of tiny) joints.join(start, end);
  const rejoined = once(
    (edge: Edge): Edge => ({ ...edge, start: joints.leader(edge.start), end: joints.leader(edge.end) }),
  );
  return faces.map((face) => ({
    ...face,
    loops: face.loops.map((loop) => ({
      ...loop,
      coedges: loop.coedges
        .filter(({ edge }) => !tiny.has(edge))
        .map((coedge) => ({ ...coedge, edge: rejoined(coedge.edge) })),
    })),
  }));
}
