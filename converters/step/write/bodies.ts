import { facetedBodies } from '../../../src/brep/from-mesh.js';
import { connectedFaces } from '../../../src/brep/shells/connected.js';
import { groupBy } from '../../../src/math/partition.js';
import { distance } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Body, Points, Sheet, Solid, Wire } from '../../../src/model/model.js';
import { flipFace, isCollapsed } from '../../../src/model/topology.js';
import type { Attachments } from '../carry/bindings.js';
import { quote } from '../syntax/strings.js';
import { Faces } from './faces.js';
import type { Geometry } from './geometry.js';
import { writeMesh } from './meshes.js';
import type { Pcurves } from './pcurves.js';
import { hasStyle, type Presentation } from './presentation.js';
import { list, type Records, type Reference, triple } from './records.js';

/** What bodies are written with. */
export interface BodyWriters {
  readonly geometry: Geometry;
  readonly presentation: Presentation;
  readonly attachments: Attachments;
  readonly pcurves?: Pcurves;
  readonly log: Log;
  /** Whether the schema has tessellated items. */
  readonly meshes: boolean;
}

/** Each kind of body goes into its own type of representation. */
const REPRESENTATIONS: Record<Body['kind'], string> = {
  solid: 'ADVANCED_BREP_SHAPE_REPRESENTATION',
  sheet: 'MANIFOLD_SURFACE_SHAPE_REPRESENTATION',
  wire: 'GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION',
  points: 'GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION',
  mesh: 'TESSELLATED_SHAPE_REPRESENTATION',
};

/** The bodies as the protocol holds them, for each type of representation that they need. */
export const byRepresentation = (bodies: readonly Body[], writers: BodyWriters): Map<string, Body[]> =>
  groupBy(
    bodies.flatMap((body) => (body.kind === 'mesh' && !writers.meshes ? faceted(body, writers) : body)),
    ({ kind }) => REPRESENTATIONS[kind],
  );

/** Writes bodies of one part, and gives their items. */
export function writeBodies(bodies: readonly Body[], writers: BodyWriters): Reference[] {
  const faces = new Faces(writers);
  return bodies.flatMap((body) => itemsOf(body, faces, writers));
}

function faceted(mesh: Body & { kind: 'mesh' }, { geometry, log }: BodyWriters): Body[] {
  const message = 'a mesh was written as one plane face for each triangle';
  log.note({ level: 'info', code: 'mesh-as-faces', message, remedy: 'Pass --step-schema 242 to keep it a mesh.' });
  return facetedBodies(mesh, geometry.accuracy);
}

/** One item; or none for an empty body. */
function itemsOf(body: Body, faces: Faces, writers: BodyWriters): Reference[] {
  const { geometry, presentation, attachments, pcurves } = writers;
  const shown = (item: Reference): Reference[] => [presentation.show(item, body, 'surface', attachments)];
  switch (body.kind) {
    case 'solid':
    case 'sheet': {
      const shells = body.shells
        .filter((shell) => shell.faces.length > 0)
        .map((shell) => ({ faces: shell.faces.map((face) => faces.bounded(face)) }));
      if (shells.length === 0) return [];
      const bounded = { ...body, shells };
      return shown(geometry.records.add(shelled(pcurves?.prepare(bounded) ?? bounded, faces, geometry.records)));
    }
    case 'wire':
      return curveSet(wire(body, writers), '', writers);
    case 'points':
      return curveSet(points(body, writers), body.name, writers);
    case 'mesh':
      return body.triangles.length > 0 ? shown(writeMesh(geometry.records, body, attachments)) : [];
  }
}

const curveSet = (members: readonly Reference[], name: string | undefined, { geometry }: BodyWriters): Reference[] =>
  members.length > 0 ? [geometry.records.add(`GEOMETRIC_CURVE_SET(${quote(name)},${list(members)})`)] : [];

function shelled({ kind, name, shells }: Solid | Sheet, faces: Faces, records: Records): string {
  if (kind === 'sheet') {
    const pieces = shells.flatMap((shell) => connectedFaces(shell.faces)).map((piece) => faces.shell(piece, false));
    return `SHELL_BASED_SURFACE_MODEL(${quote(name)},${list(pieces)})`;
  }
  const outside = faces.shell(shells[0].faces, true);
  if (shells.length === 1) return `MANIFOLD_SOLID_BREP(${quote(name)},${outside})`;
  // A void is a closed shell that faces outwards like any other, and is then turned inside out.
  const voids = shells
    .slice(1)
    .map((shell) => records.add(`ORIENTED_CLOSED_SHELL('',*,${faces.shell(shell.faces.map(flipFace), true)},.F.)`));
  return `BREP_WITH_VOIDS(${quote(name)},${outside},${list(voids)})`;
}

/** One composite curve, if the edges run on from one another and have no names or styles of their own. */
function wire(body: Wire, { geometry, presentation, attachments }: BodyWriters): Reference[] {
  const { records, accuracy } = geometry;
  const edges = body.edges.filter((edge) => !isCollapsed(edge));
  const meets = (i: number): boolean =>
    distance(edges[i].end.point, edges[(i + 1) % edges.length].start.point) <= accuracy;
  const isChain = edges.every((edge, i) => !edge.name && !hasStyle(edge) && (i === edges.length - 1 || meets(i)));
  if (edges.length < 2 || !isChain) {
    return edges.map((edge) => {
      const look = {
        ...inherit(body, edge),
        entity: body.entity,
        absorbed: edge.entity === undefined ? [] : [edge.entity],
      };
      return presentation.show(geometry.segment(edge, quote(look.name)), look, 'curve', attachments);
    });
  }
  const segments = edges.map((edge, i) =>
    records.add(`COMPOSITE_CURVE_SEGMENT(.${meets(i) ? '' : 'DIS'}CONTINUOUS.,.T.,${geometry.segment(edge)})`),
  );
  return [
    presentation.show(
      records.add(`COMPOSITE_CURVE(${quote(body.name)},${list(segments)},.F.)`),
      body,
      'curve',
      attachments,
    ),
  ];
}

/** Each point has a record of its own, since it may be named and styled. */
const points = (body: Points, { geometry: { records }, presentation, attachments }: BodyWriters): Reference[] =>
  Array.from({ length: body.positions.length / 3 }, (_, i) => {
    const point = records.add(`CARTESIAN_POINT(${quote(body.name)},${triple(body.positions, 3 * i)})`);
    return presentation.show(point, { ...body, entity: i === 0 ? body.entity : undefined }, 'point', attachments);
  });
