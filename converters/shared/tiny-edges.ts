import { Partition } from '../../src/math/partition.js';
import { largest } from '../../src/math/series.js';
import { distance } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Edge, Face, Vertex } from '../../src/model/model.js';
import { once } from '../../src/model/rebuild.js';
import { isCollapsed } from '../../src/model/topology.js';
import type { Bounded } from '../../src/nurbs/nurbs.js';
import { roughLength } from '../../src/shapes/curve.js';

/** An edge shorter than this fraction of the file's tolerance is a point by the file's own measure. */
const TINY_EDGE_FRACTION = 1 / 100;

/**
 * The faces without such edges, whose ends become one vertex, and the length of the longest. Exporters leave them where
 * a surface all but closes to a point. Without p-curves no reader can tell which way they run.
 */
export function withoutTinyEdges(faces: readonly Face[], accuracy: number, log: Log): Bounded<readonly Face[]> {
  const limit = TINY_EDGE_FRACTION * accuracy;
  const isTiny = (edge: Edge): boolean =>
    distance(edge.start.point, edge.end.point) < accuracy && !isCollapsed(edge) && roughLength(edge) < limit;
  const tiny = new Set<Edge>();
  for (const { loops } of faces)
    for (const { coedges } of loops) for (const { edge } of coedges) if (isTiny(edge)) tiny.add(edge);
  if (tiny.size === 0) return { result: faces, bound: 0 };
  for (const { coedges } of faces.flatMap(({ loops }) => loops)) {
    if (coedges.every(({ edge }) => tiny.has(edge))) for (const { edge } of coedges) tiny.delete(edge);
  }
  if (tiny.size === 0) return { result: faces, bound: 0 };
  const message = "an edge far shorter than the file's tolerance became a vertex";
  log.note({ level: 'info', code: 'tiny-edge-removed', message, count: tiny.size });
  const joints = new Partition<Vertex>();
  for (const { start, end } of tiny) joints.join(start, end);
  const rejoined = once(
    (edge: Edge): Edge => ({ ...edge, start: joints.leader(edge.start), end: joints.leader(edge.end) }),
  );
  const result = faces.map((face) => ({
    ...face,
    loops: face.loops.map((loop) => ({
      ...loop,
      coedges: loop.coedges
        .filter(({ edge }) => !tiny.has(edge))
        .map((coedge) => ({ ...coedge, edge: rejoined(coedge.edge) })),
    })),
  }));
  return { result, bound: largest([...tiny].map(roughLength)) };
}
