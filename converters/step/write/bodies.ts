import { facetedBodies } from '../../../src/brep/from-mesh.js';
import { distance } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Body, Points, Sheet, Solid, Wire } from '../../../src/model/model.js';
import { flipFace, isCollapsed } from '../../../src/model/topology.js';
import { quote } from '../syntax/strings.js';
import { Faces } from './faces.js';
import type { Geometry } from './geometry.js';
import { writeTriangles } from './meshes.js';
import { hasStyle, type Presentation } from './presentation.js';
import { list, type Reference } from './records.js';

/** What bodies are written with. */
export interface BodyWriters {
  readonly geometry: Geometry;
  readonly presentation: Presentation;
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

/** Writes the bodies of one part, and gives the items for each type of representation that they need. */
export function writeBodies(bodies: readonly Body[], writers: BodyWriters): Map<string, Reference[]> {
  const faces = new Faces(writers.geometry, writers.presentation);
  const items = new Map<string, Reference[]>();
  const written = bodies.flatMap((body) => (body.kind === 'mesh' && !writers.meshes ? faceted(body, writers) : body));
  for (const body of written) {
    const type = REPRESENTATIONS[body.kind];
    for (const item of itemsOf(body, faces, writers)) items.get(type)?.push(item) ?? items.set(type, [item]);
  }
  return items;
}

function faceted(mesh: Body & { kind: 'mesh' }, { geometry, log }: BodyWriters): Body[] {
  const message = 'a mesh was written as one plane face for each triangle';
  log.note({ level: 'info', code: 'mesh-as-faces', message, remedy: 'Pass --step-schema 242 to keep it a mesh.' });
  return facetedBodies(mesh, geometry.accuracy);
}

/** One item; or none for an empty body. */
function itemsOf(body: Body, faces: Faces, writers: BodyWriters): Reference[] {
  const { geometry, presentation } = writers;
  switch (body.kind) {
    case 'solid':
    case 'sheet': {
      const shells = body.shells.filter((shell) => shell.faces.length > 0);
      if (shells.length === 0) return [];
      return [presentation.show(geometry.records.add(shelled({ ...body, shells }, faces, writers)), body, 'surface')];
    }
    case 'wire':
      return curveSet(wire(body, writers), '', writers);
    case 'points':
      return curveSet(points(body, writers), body.name, writers);
    case 'mesh':
      return body.triangles.length > 0
        ? [presentation.show(writeTriangles(geometry.records, body), body, 'surface')]
        : [];
  }
}

const curveSet = (members: readonly Reference[], name: string | undefined, { geometry }: BodyWriters): Reference[] =>
  members.length > 0 ? [geometry.records.add(`GEOMETRIC_CURVE_SET(${quote(name)},${list(members)})`)] : [];

function shelled({ kind, name, shells }: Solid | Sheet, faces: Faces, { geometry: { records } }: BodyWriters): string {
  const [outside, ...others] = shells.map((shell, i) => {
    // A void is a closed shell that faces outwards like any other, and is then turned inside out.
    const isVoid = kind === 'solid' && i > 0;
    const members = list(shell.faces.map((face) => faces.write(isVoid ? flipFace(face) : face)));
    const written = records.add(`${kind === 'solid' ? 'CLOSED' : 'OPEN'}_SHELL('',${members})`);
    return isVoid ? records.add(`ORIENTED_CLOSED_SHELL('',*,${written},.F.)`) : written;
  });
  if (kind === 'sheet') return `SHELL_BASED_SURFACE_MODEL(${quote(name)},${list([outside, ...others])})`;
  if (others.length === 0) return `MANIFOLD_SOLID_BREP(${quote(name)},${outside})`;
  return `BREP_WITH_VOIDS(${quote(name)},${outside},${list(others)})`;
}

/** One composite curve, if the edges run on from one another and have no names or styles of their own. */
function wire(body: Wire, { geometry, presentation }: BodyWriters): Reference[] {
  const { records, accuracy } = geometry;
  const edges = body.edges.filter((edge) => !isCollapsed(edge));
  const meets = (i: number): boolean =>
    distance(edges[i].end.point, edges[(i + 1) % edges.length].start.point) <= accuracy;
  const isChain = edges.every((edge, i) => !edge.name && !hasStyle(edge) && (i === edges.length - 1 || meets(i)));
  if (edges.length < 2 || !isChain) {
    return edges.map((edge) => {
      const look = inherit(body, edge);
      return presentation.show(geometry.segment(edge, quote(look.name)), look, 'curve');
    });
  }
  const segments = edges.map((edge, i) =>
    records.add(`COMPOSITE_CURVE_SEGMENT(.${meets(i) ? '' : 'DIS'}CONTINUOUS.,.T.,${geometry.segment(edge)})`),
  );
  return [presentation.show(records.add(`COMPOSITE_CURVE(${quote(body.name)},${list(segments)},.U.)`), body, 'curve')];
}

const points = (body: Points, { geometry, presentation }: BodyWriters): Reference[] =>
  Array.from({ length: body.positions.length / 3 }, (_, i) =>
    presentation.show(geometry.point(body.positions, 3 * i, quote(body.name)), body, 'point'),
  );
