import { regionAround } from '../../../src/brep/to-nurbs.js';
import { closeSomeUvLoops, type UvFace } from '../../../src/brep/trimming/uv-face.js';
import { distance } from '../../../src/math/vector.js';
import type { Attributes, Edge, Face, Loop, Shell, Solid, Vertex } from '../../../src/model/model.js';
import { isCollapsed, reverseLoop } from '../../../src/model/topology.js';
import { pointAlong } from '../../../src/shapes/curve.js';
import type { Surface } from '../../../src/shapes/surface.js';
import { withoutTinyEdges } from '../../shared/tiny-edges.js';
import { writeCurve } from './curves.js';
import { hasStyledEdge, shownIn } from './hierarchy.js';
import { type LooseEnd, withoutOverlaps } from './overlaps.js';
import { isShareable, needsUvLoops } from './seams.js';
import { isWrittenWhole, writeBoundedSurface, writeWholeSurface } from './surfaces.js';
import { type EntityContext, PART, partWith, STATUS, type Writing } from './writing.js';

// IGES wants each face bounded by one outer loop and its holes, where STEP lets a face go round its surface between two
// rims, or end in a pole. So such faces get seams. P-curves are optional in a loop, and are left out: systems differ on
// the parameters of types 192 to 198, and OpenCascade misplaces those of a seam on a closed spline.

/** Type 186. */
export function writeSolid({ shells }: Solid, out: Writing, context: EntityContext): number {
  const inherited = context.defers ? context.attributes : undefined;
  const shellContext = { ...PART, defers: context.defers };
  const [outer, ...voids] = shells.map((shell) => writeShell(shell, true, out, shellContext, inherited));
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

/** Type 514. Its faces show the colour and level of `inherited` where they have none. */
export function writeShell(
  shell: Shell,
  closed: boolean,
  out: Writing,
  context: EntityContext,
  inherited?: Attributes,
): number {
  const given = withoutTinyEdges(shell.faces, out.accuracy, out.log);
  out.allowance.moved(given.bound);
  const doubtful = new Set(given.result.filter((face) => needsUvLoops(face, out.accuracy)));
  const faces =
    doubtful.size > 0
      ? closeSomeUvLoops(given.result, out.allowance.tolerance, (face) => doubtful.has(face))
      : given.result;
  const lists = writeLists(faces, out);
  const written = new Map<Surface, number>();
  const numbers = faces.map((face) => {
    const known = written.get(face.surface);
    const surface = known && isShareable(face.surface) ? known : writeSurfaceUnder(face, out);
    written.set(face.surface, surface);
    if (isUvFace(face)) out.coverGap(face.gap);
    const own = { ...partWith(shownIn(inherited, face)), defers: context.defers && hasStyledEdge(face) };
    return writeFace(face, surface, lists, out, own);
  });
  return out.add(514, closed ? 1 : 2, context, (to) => {
    to.integer(faces.length);
    for (const [i, face] of faces.entries()) to.integer(numbers[i]).integer(Number(face.sameSense));
  });
}

const isUvFace = (face: Face): face is UvFace => 'region' in face;

function writeSurfaceUnder(face: Face, out: Writing): number {
  if (isWrittenWhole(face.surface)) return writeWholeSurface(face.surface, out);
  return writeBoundedSurface(face.surface, regionAround(face as UvFace), false, out).number;
}

/** A vertex that is off its edge by more than this fraction of the resolution is not so by rounding. */
const LOOSE_FRACTION = 0.01;

function writeLists(faces: readonly Face[], out: Writing): Lists {
  const [vertices, edges] = [new Map<Vertex, number>(), new Map<Edge, number>()];
  const loose = new Map<Vertex, LooseEnd[]>();
  for (const { loops } of faces) {
    for (const { coedges } of loops) {
      for (const { edge } of coedges) {
        if (edges.has(edge)) continue;
        if (!vertices.has(edge.start)) vertices.set(edge.start, vertices.size + 1);
        if (!vertices.has(edge.end)) vertices.set(edge.end, vertices.size + 1);
        if (isCollapsed(edge)) continue;
        edges.set(edge, edges.size + 1);
        for (let side = 0; side < 2; side++) {
          const vertex = side === 0 ? edge.start : edge.end;
          const gap = distance(vertex.point, pointAlong(edge, side));
          out.coverGap(gap);
          if (edge.curve.kind === 'line' && gap > LOOSE_FRACTION * out.accuracy)
            loose.set(vertex, [...(loose.get(vertex) ?? []), { edge, side }]);
        }
      }
    }
  }
  const { result: shortened, bound } = withoutOverlaps(loose);
  if (shortened.size > 0) {
    const message = 'straight edges that overlap at a vertex were shortened';
    out.log.note({ level: 'info', code: 'overlap-trimmed', message, count: shortened.size });
    out.allowance.moved(bound);
  }
  const curves = Array.from(edges.keys(), (edge) => {
    const range = shortened.get(edge);
    return writeCurve(range ? { curve: edge.curve, range } : edge, out, partWith(edge));
  });
  const vertexList = out.add(502, 1, PART, (to) => {
    to.integer(vertices.size);
    for (const { point } of vertices.keys()) to.reals(point);
  });
  // An edge list always defers to its curves (IGES 5.3, §4.144.1).
  const edgeList = out.add(504, 1, { status: STATUS.part, defers: true }, (to) => {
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
function writeFace(face: Face, surface: number, lists: Lists, out: Writing, context: EntityContext): number {
  const outer = face.loops.length === 1 ? face.loops[0] : face.loops.find((loop) => loop.outer);
  const ordered = outer ? [outer, ...face.loops.filter((loop) => loop !== outer)] : face.loops;
  const loopContext = context.defers ? { ...PART, defers: true } : PART;
  const loops = ordered.map((loop) => writeLoop(face.sameSense ? loop : reverseLoop(loop), lists, out, loopContext));
  return out.add(510, 1, context, (to) =>
    to
      .integer(surface)
      .integer(loops.length)
      .integer(outer ? 1 : 0)
      .integers(loops),
  );
}

/** Type 508. A pole has no curve in space, and is named only if it is the whole loop. */
function writeLoop(loop: Loop, lists: Lists, out: Writing, context: EntityContext): number {
  const real = loop.coedges.filter(({ edge }) => !isCollapsed(edge));
  const coedges = real.length > 0 ? real : loop.coedges;
  return out.add(508, 1, context, (to) => {
    to.integer(coedges.length);
    for (const { edge, forward } of coedges) {
      const index = lists.edges.get(edge);
      if (index) to.integer(0).integer(lists.edgeList).integer(index);
      else to.integers([1, lists.vertexList, lists.vertices.get(edge.start) as number]);
      to.integer(Number(forward)).integer(0);
    }
  });
}
