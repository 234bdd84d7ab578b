import { groupBy } from '../../src/math/partition.js';
import { pointAt } from '../../src/math/vector.js';
import { joinMeshes, weld } from '../../src/mesh/indexed.js';
import { triangulatePolygon } from '../../src/mesh/triangulate.js';
import { lookOf } from '../../src/model/flatten.js';
import type { Body, Mesh, Points } from '../../src/model/model.js';
import { malformed } from './reading.js';

/** Cuts a polygon into triangles, and adds them to `triangles`. `corners` numbers points in `positions`, from 0. */
export function addPolygon(triangles: number[], corners: readonly number[], positions: ArrayLike<number>): void {
  const count = positions.length / 3;
  if (!corners.every((corner) => Number.isInteger(corner) && corner >= 0 && corner < count)) {
    throw malformed(`a face uses a vertex that is not among the file's ${count}`);
  }
  if (corners.length < 3) throw malformed('a face has fewer than three corners');
  if (corners.length === 3) triangles.push(corners[0], corners[1], corners[2]);
  else
    for (const i of triangulatePolygon(corners.map((corner) => pointAt(positions, corner)))) triangles.push(corners[i]);
}

/** The bodies, with all single points of one name and look made one body, and so too all single facets. */
export function gatherLoose(bodies: readonly Body[]): Body[] {
  const isLoose = (body: Body): boolean => 'positions' in body && body.positions.length <= 3 * 4;
  const groups = groupBy(bodies, (body) => (isLoose(body) ? `${body.kind} ${body.name} ${lookOf(body)}` : body));
  return [...groups.values()].map((group): Body => {
    const [first] = group;
    if (group.length === 1 || !('positions' in first)) return first;
    const { positions, triangles } = joinMeshes(group as (Mesh | Points)[]);
    return first.kind === 'mesh'
      ? { ...first, ...weld(positions, triangles), normals: undefined }
      : { ...first, positions };
  });
}
