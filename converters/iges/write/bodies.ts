import { facetedBody } from '../../../src/brep/from-facets.js';
import { unpackPoints } from '../../../src/math/vector.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Body, Face, Sheet, Solid, Wire } from '../../../src/model/model.js';
import { isCollapsed, sheetOf } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import { hasAttributes } from '../conventions.js';
import { writeShell, writeSolid } from './brep.js';
import { writeChain, writeCurve } from './curves.js';
import { facesForTrimming, writeTrimmedSurface } from './trimmed.js';
import { type EntityContext, partWith, STATUS, type Writing } from './writing.js';

/** The entity that stands for the body, or none if it is empty. */
export function writeBody(body: Body, out: Writing, status: number): number | undefined {
  const context: EntityContext = { status, attributes: body };
  switch (body.kind) {
    case 'wire':
      return writeWire(body, out, context);
    case 'points':
      return writeAsOne(unpackPoints(body.positions), out, context, (point, own) =>
        out.add(116, 0, own, (to) => to.reals(point).integer(0)),
      );
    case 'mesh':
      out.log.note({ level: 'info', code: 'mesh-as-faces', message: 'IGES has no meshes, so each triangle is a face' });
      return writeBody(facetedBody(body), out, status);
    default:
      return writeFaces(body, out, context);
  }
}

/** Type 402, form 7. */
export const writeGroup = (members: readonly number[], out: Writing, context: EntityContext): number =>
  out.add(402, 7, context, (to) => to.list(members));

/** The one item as the body, or a group that is marked as one. */
function writeAsOne<Item>(
  items: readonly Item[],
  out: Writing,
  context: EntityContext,
  write: (item: Item, context: EntityContext) => number,
  alone: boolean = items.length === 1,
): number | undefined {
  if (items.length === 0) return undefined;
  if (alone) return write(items[0], context);
  // Within a subfigure, members must not show on their own.
  const status = context.status === STATUS.part ? STATUS.part : STATUS.member;
  const members = items.map((item) => write(item, { status }));
  return writeGroup(members, out, { ...context, role: 'BODY' });
}

function writeWire(wire: Wire, out: Writing, context: EntityContext): number | undefined {
  const edges = wire.edges.filter((edge) => !isCollapsed(edge));
  if (edges.length === 0) return undefined;
  if (edges.length === 1 && !hasAttributes(edges[0])) return writeCurve(edges[0], out, context);
  return writeChain(edges, out, context, (edge) => writeCurve(edge, out, partWith(edge)));
}

function writeFaces(body: Solid | Sheet, out: Writing, context: EntityContext): number | undefined {
  const shells = body.shells.filter(({ faces }) => faces.length > 0);
  // Many systems that read only trimmed surfaces pass over groups too, so there each face shows the body's look.
  const facesOnly = out.options.igesMode === 'faces';
  const look = (face: Face): Face => (facesOnly ? { ...face, ...inherit(body, face), name: face.name } : face);
  const trimmed = (whole: Body): ((own: EntityContext) => number)[] =>
    facesForTrimming(whole, out).map(
      (face) => (own) => writeTrimmedSurface(face, out, { ...own, attributes: look(face) }),
    );
  if (!facesOnly && body.kind === 'solid') return shells[0] && writeSolid({ ...body, shells }, out, context);
  const writers = facesOnly
    ? trimmed(body)
    : shells.flatMap((shell) =>
        shell.faces.length === 1
          ? trimmed(sheetOf(shell.faces))
          : (own: EntityContext) => writeShell(shell, false, out, own),
      );
  const isLooseFace = facesOf(body).length === 1;
  const alone = writers.length === 1 && !(isLooseFace && hasAttributes(body));
  return writeAsOne(writers, out, context, (write, own) => write(own), alone);
}
