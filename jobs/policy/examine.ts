// What a policy may ask of a job's resulting model: no defects of some kinds, and nothing but closed solids.
import { type Defect, findDefects } from '../../src/brep/defects/defects.js';
import { edgeUses } from '../../src/brep/edge-uses.js';
import { joinMeshes, weld } from '../../src/mesh/indexed.js';
import type { Diagnostic, Note } from '../../src/model/diagnostics.js';
import type { Body, Mesh, Model } from '../../src/model/model.js';
import { isEndless } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { formatPoint } from '../../src/model/words.js';

export function defectNotes(model: Model, defects: readonly Defect[] = findDefects(model)): Diagnostic[] {
  return defects.map(({ code, message, count, place }) => ({
    level: 'warning',
    code,
    message: `there are ${message}`,
    count,
    entity: `at ${formatPoint(place)}`,
  }));
}

/** Free curves and points are no faces, so they may stand beside the solids. A mesh counts if it is watertight. */
export function notSolidNotes(model: Model): Note[] {
  const bodies = bodiesOf(model).filter(({ kind }) => kind !== 'wire' && kind !== 'points');
  const fault = { level: 'error', code: 'not-solid' } as const;
  if (bodies.length === 0) return [{ ...fault, message: 'there is no solid' }];
  const meshes = bodies.filter((body) => body.kind === 'mesh');
  const loose = bodies.filter((body) => body.kind !== 'mesh' && !isClosedSolid(body));
  const faces = loose.reduce((sum, body) => sum + facesOf(body).length, 0);
  const open = openEdgesOf(meshes);
  const remedy = '`loftsman heal` may close it, with --fill-holes for missing faces. The format must hold solids.';
  return [
    ...(faces > 0
      ? [{ ...fault, message: 'a face is in no closed solid', count: faces, entity: loose[0].name, remedy }]
      : []),
    ...(open > 0 ? [{ ...fault, message: 'a mesh is not watertight at an edge', count: open }] : []),
  ];
}

/** A file may call a body a solid that is none. In a closed one, each edge is run along as often one way as the other. */
function isClosedSolid(body: Body): boolean {
  if (body.kind !== 'solid') return false;
  return body.shells.every(
    ({ faces }) =>
      !faces.some(isEndless) &&
      [...edgeUses(faces).values()].every((uses) => 2 * uses.filter(({ forward }) => forward).length === uses.length),
  );
}

/** A solid of several colours becomes several meshes, so they are judged together. */
function openEdgesOf(meshes: readonly Mesh[]): number {
  const all = joinMeshes(meshes);
  const { positions, triangles } = weld(all.positions, all.triangles);
  const balance = new Map<number, number>();
  for (const [corner, from] of triangles.entries()) {
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const edge = Math.min(from, to) * positions.length + Math.max(from, to);
    const sum = (balance.get(edge) ?? 0) + Math.sign(to - from);
    if (sum === 0) balance.delete(edge);
    else balance.set(edge, sum);
  }
  return balance.size;
}
