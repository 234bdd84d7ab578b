import { topologyOf } from '../../../src/brep/pcurves/surface-topology.js';
import { regionAround } from '../../../src/brep/to-nurbs.js';
import { closeUvLoops } from '../../../src/brep/trimming/uv-face.js';
import type { Edge, Face, Loop, Shell, Solid, Vertex } from '../../../src/model/model.js';
import { isCollapsed, reverseLoop } from '../../../src/model/topology.js';
import type { Surface } from '../../../src/shapes/surface.js';
import { writeCurve } from './curves.js';
import { isWrittenWhole, writeBoundedSurface, writeWholeSurface } from './surfaces.js';
import { type EntityContext, PART, partWith, type Writing } from './writing.js';

/** Type 186. */
export function writeSolid({ shells }: Solid, out: Writing, context: EntityContext): number {
  const [outer, ...voids] = shells.map((shell) => writeShell(shell, true, out, PART));
  return out.add(186, 0, context, (to) => {
    to.integers([outer, 1, voids.length]);
    for (const shell of voids) to.integer(shell).integer(1);
  });
}

/** A shell's vertex list (502) and edge list (504), and where each vertex and edge stands in them, from one. */
interface Lists {
  readonly vertexList: number;
  readonly edgeList: number;
  readonly vertices: ReadonlyMap<Vertex, number>;
  readonly edges: ReadonlyMap<Edge, number>;
}

/** Type 514. */
export function writeShell(shell: Shell, closed: boolean, out: Writing, context: EntityContext): number {
  const faces = shell.faces.some(needsChart) ? closeUvLoops(shell.faces, out.allowance.tolerance) : shell.faces;
  const lists = writeLists(faces, out);
  const written = new Map<Surface, number>();
  const numbers = faces.map((face) => {
    const { surface } = face;
    const number =
      (written.has(surface) && isShareable(surface) && written.get(surface)) || writeSurfaceUnder(face, out);
    written.set(surface, number);
    return writeFace(face, number, lists, out);
  });
  return out.add(514, closed ? 1 : 2, context, (to) => {
    to.integer(faces.length);
    for (const [i, face] of faces.entries()) to.integer(numbers[i]).integer(Number(face.sameSense));
  });
}

const needsChart = ({ loops }: Face): boolean =>
  loops.length === 0 || loops.some(({ coedges }) => coedges.every(({ edge }) => isCollapsed(edge)));

/** On a closed surface, OpenCascade would give two faces the same side of the seam for an edge that they share. */
function isShareable(surface: Surface): boolean {
  const { period } = topologyOf(surface);
  return isWrittenWhole(surface) && !period.u && !period.v;
}

function writeSurfaceUnder(face: Face, out: Writing): number {
  if (isWrittenWhole(face.surface)) return writeWholeSurface(face.surface, out);
  const [uvFaces] = closeUvLoops([face], out.allowance.tolerance);
  return writeBoundedSurface(uvFaces.surface, regionAround(uvFaces), false, out).number;
}

function writeLists(faces: readonly Face[], out: Writing): Lists {
  const [vertices, edges] = [new Map<Vertex, number>(), new Map<Edge, number>()];
  const curves: number[] = [];
  for (const { loops } of faces) {
    for (const { coedges } of loops) {
      for (const { edge } of coedges) {
        if (edges.has(edge)) continue;
        if (!vertices.has(edge.start)) vertices.set(edge.start, vertices.size + 1);
        if (!vertices.has(edge.end)) vertices.set(edge.end, vertices.size + 1);
        if (!isCollapsed(edge)) edges.set(edge, curves.push(writeCurve(edge, out, partWith(edge))));
      }
    }
  }
  const vertexList = out.add(502, 1, PART, (to) => {
    to.integer(vertices.size);
    for (const { point } of vertices.keys()) to.reals(point);
  });
  const edgeList = out.add(504, 1, PART, (to) => {
    to.integer(edges.size);
    for (const [{ start, end }, index] of edges) {
      to.integer(curves[index - 1])
        .integer(vertexList)
        .integer(vertices.get(start) as number);
      to.integer(vertexList).integer(vertices.get(end) as number);
    }
  });
  return { vertexList, edgeList, vertices, edges };
}

/** Type 510. Its loops go round the surface's normal, whichever way the shell turns the face. */
function writeFace(face: Face, surface: number, lists: Lists, out: Writing): number {
  const outer = face.loops.length === 1 ? face.loops[0] : face.loops.find((loop) => loop.outer);
  const ordered = outer ? [outer, ...face.loops.filter((loop) => loop !== outer)] : face.loops;
  const loops = ordered.map((loop) => writeLoop(face.sameSense ? loop : reverseLoop(loop), lists, out));
  return out.add(510, 1, partWith(face), (to) =>
    to
      .integer(surface)
      .integer(loops.length)
      .integer(outer ? 1 : 0)
      .integers(loops),
  );
}

/** Type 508. */
function writeLoop(loop: Loop, lists: Lists, out: Writing): number {
  const real = loop.coedges.filter(({ edge }) => !isCollapsed(edge));
  const coedges = real.length > 0 ? real : loop.coedges;
  return out.add(508, 1, PART, (to) => {
    to.integer(coedges.length);
    for (const { edge, forward } of coedges) {
      const index = lists.edges.get(edge);
      if (index) to.integer(0).integer(lists.edgeList).integer(index);
      else
        to.integer(1)
          .integer(lists.vertexList)
          .integer(lists.vertices.get(edge.start) as number);
      to.integer(Number(forward)).integer(0);
    }
  });
}
