import { openUses } from '../../../src/brep/edge-uses.js';
import { facetedBodies } from '../../../src/brep/from-mesh.js';
import { connectedFaces } from '../../../src/brep/shells/connected.js';
import { distance, unpackPoints } from '../../../src/math/vector.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Attributes, Body, Edge, Face, Sheet, Solid, Wire } from '../../../src/model/model.js';
import { isCollapsed, sheetOf } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import { pointAlong } from '../../../src/shapes/curve.js';
import { hasAttributes } from '../conventions.js';
import { writeShell, writeSolid } from './brep.js';
import { coverJoints, writeChain, writeCurve } from './curves.js';
import { holdsStyled, shownIn } from './hierarchy.js';
import { facesForTrimming, writeTrimmedSurface } from './trimmed.js';
import { type EntityContext, partWith, STATUS, type Writing } from './writing.js';

/**
 * The entities that the body's parent must list: none if it is empty. A group is only a logical parent, so within a
 * subfigure its members follow it (IGES 5.3, §2.2.4.4.9.2).
 */
export function writeBody(body: Body, out: Writing, status: number): number[] {
  const context: EntityContext = { status, attributes: body, defers: holdsStyled(body) };
  switch (body.kind) {
    case 'wire':
      return writeWire(body, out, context);
    case 'points': {
      const points = unpackPoints(body.positions).map(
        (point): MemberWriter =>
          (own) =>
            out.add(116, 0, own, (to) => to.reals(point).integer(0)),
      );
      return writeAsOne(points, out, context);
    }
    case 'mesh':
      out.log.note({ level: 'info', code: 'mesh-as-faces', message: 'IGES has no meshes, so each triangle is a face' });
      return facetedBodies(body, out.accuracy).flatMap((faceted) => writeBody(faceted, out, status));
    default:
      return out.options.igesMode === 'faces' ? writeAsFaces(body, out, context) : writeAsBrep(body, out, context);
  }
}

/** Type 402, form 7. */
export const writeGroup = (members: readonly number[], out: Writing, context: EntityContext): number =>
  out.add(402, 7, context, (to) => to.list(members));

type MemberWriter = (context: EntityContext) => number;

/** The one member as the body, or a group that is marked as one body. */
function writeAsOne(
  members: readonly MemberWriter[],
  out: Writing,
  context: EntityContext,
  alone: boolean = members.length === 1,
): number[] {
  if (members.length === 0) return [];
  if (alone) return [members[0](context)];
  const inSubfigure = context.status === STATUS.part;
  // A group's style does not reach its members, and many systems pass over groups altogether.
  const own = {
    status: inSubfigure ? STATUS.partAndMember : STATUS.member,
    attributes: shownIn(context.attributes, {}),
    defers: context.defers,
  };
  const numbers = members.map((write) => write(own));
  const group = writeGroup(numbers, out, { ...context, role: 'BODY' });
  return inSubfigure ? [group, ...numbers] : [group];
}

function writeWire(wire: Wire, out: Writing, context: EntityContext): number[] {
  const edges = wire.edges.filter((edge) => !isCollapsed(edge));
  if (edges.length === 0) return [];
  if (edges.length === 1 && !hasAttributes(edges[0])) return [writeCurve(edges[0], out, context)];
  const inherited = context.defers ? wire : undefined;
  const chains = unbrokenRuns(edges, out.accuracy).map(
    (run): MemberWriter =>
      (own) => {
        coverJoints(run, out);
        return writeChain(run, out, own, (edge) => writeCurve(edge, out, partWith(shownIn(inherited, edge))));
      },
  );
  return writeAsOne(chains, out, context);
}

/** A composite curve may not jump, so a wire that does is a group of several. */
function unbrokenRuns(edges: readonly Edge[], accuracy: number): Edge[][] {
  const runs: Edge[][] = [];
  for (const [i, edge] of edges.entries()) {
    if (i > 0 && distance(pointAlong(edges[i - 1], 1), pointAlong(edge, 0)) <= accuracy)
      runs[runs.length - 1].push(edge);
    else runs.push([edge]);
  }
  return runs;
}

function trimmedSurfaces(faces: Body, out: Writing, shown: (face: Face) => Attributes): MemberWriter[] {
  return facesForTrimming(faces, out).map(
    (face) => (own) => writeTrimmedSurface(face, out, { ...own, attributes: shown(face) }),
  );
}

/** A lone face that is a body with attributes needs a group, so that both keep their names. */
const standsAlone = (body: Body, members: readonly MemberWriter[]): boolean =>
  members.length === 1 && !(hasAttributes(body) && facesOf(body).length === 1);

function writeAsFaces(body: Solid | Sheet, out: Writing, context: EntityContext): number[] {
  const members = trimmedSurfaces(body, out, (face) => ({ ...inherit(body, face), name: face.name }));
  return writeAsOne(members, out, context, standsAlone(body, members));
}

function writeAsBrep(body: Solid | Sheet, out: Writing, context: EntityContext): number[] {
  const shells = body.shells.filter(({ faces }) => faces.length > 0);
  if (body.kind === 'solid') return shells.length > 0 ? [writeSolid({ ...body, shells }, out, context)] : [];
  const members = shells
    .flatMap(({ faces }) => connectedFaces(faces))
    .flatMap((faces): MemberWriter[] => {
      if (faces.length === 1) return trimmedSurfaces(sheetOf(faces), out, (face) => shownIn(body, face));
      const closed = openUses(faces).length === 0;
      return [(own) => writeShell({ faces }, closed, out, own, own.defers ? body : undefined)];
    });
  return writeAsOne(members, out, context, standsAlone(body, members));
}
