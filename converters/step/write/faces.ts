import { openUses } from '../../../src/brep/edge-uses.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { width } from '../../../src/math/interval.js';
import type { Edge, Face, Loop, Vertex } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import { collapsedEdge, isCollapsed, reverseLoop } from '../../../src/model/topology.js';
import { isOffset } from '../../../src/model/walk.js';
import { type Curve, isAngular } from '../../../src/shapes/curve.js';
import { surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { type Surface, surfaceDomain } from '../../../src/shapes/surface.js';
import { quote } from '../syntax/strings.js';
import type { BodyWriters } from './bodies.js';
import type { Geometry } from './geometry.js';
import { flag, list, type Records, type Reference } from './records.js';

/** STEP has no edge without length: it would take one from a vertex to itself for a whole turn. */
const hasNoLength = (edge: Edge): boolean =>
  isCollapsed(edge) ||
  (edge.start === edge.end && (edge.curve.kind === 'line' || (isAngular(edge.curve) && width(edge.range) < Math.PI)));

/** Writes the faces of one part, with each vertex, edge, curve and surface that they share once. */
export class Faces {
  readonly #records: Records;
  readonly #geometry: Geometry;
  readonly #writers: BodyWriters;
  readonly #curve = once((curve: Curve) => this.#geometry.curve(this.#noted(curve)));
  readonly #surface = once((surface: Surface) => this.#geometry.surface(this.#noted(surface)));
  readonly #vertex = once(({ point }: Vertex) => this.#records.add(`VERTEX_POINT('',${this.#geometry.point(point)})`));
  readonly #edge = once((edge: Edge) => {
    const { presentation, pcurves, attachments } = this.#writers;
    const [start, end] = [this.#vertex(edge.start), this.#vertex(edge.end)];
    attachments.bind('vertex', edge, start, edge.start.point);
    attachments.bind('vertex', edge, end, edge.end.point);
    const curve = pcurves?.onSurfaces(edge, this.#curve(edge.curve), this.#surface) ?? this.#curve(edge.curve);
    return presentation.show(
      this.#records.add(`EDGE_CURVE(${quote(edge.name)},${start},${end},${curve},.T.)`),
      edge,
      'curve',
      attachments,
    );
  });

  constructor(writers: BodyWriters) {
    this.#records = writers.geometry.records;
    this.#geometry = writers.geometry;
    this.#writers = writers;
  }

  /** The face with no empty loop, and with at least one. */
  bounded(face: Face): Face {
    const loops = face.loops.filter(({ coedges }) => coedges.length > 0);
    if (loops.length === 0) return { ...face, loops: this.#borderOf(face) };
    return loops.length < face.loops.length ? { ...face, loops } : face;
  }

  /** Writes faces that are `bounded` and connected. Unless it is a solid's, the shell is closed only if they close it. */
  shell(faces: readonly Face[], ofSolid: boolean): Reference {
    const isClosed = ofSolid || openUses(faces).every(({ edge }) => hasNoLength(edge));
    const shell = this.#records.add(
      `${isClosed ? 'CLOSED' : 'OPEN'}_SHELL('',${list(faces.map((face) => this.#face(face)))})`,
    );
    for (const face of faces) this.#writers.attachments.bind('shell', face, shell);
    return shell;
  }

  #face(face: Face): Reference {
    const { loops } = face;
    const { presentation, attachments } = this.#writers;
    const outer = loops.length === 1 ? loops[0] : loops.find((loop) => loop.outer);
    const bounds = loops.map((loop) => this.#bound(loop, loop === outer));
    const values = `${quote(face.name)},${list(bounds)},${this.#surface(face.surface)},${flag(face.sameSense)}`;
    return presentation.show(this.#records.add(`ADVANCED_FACE(${values})`), face, 'surface', attachments);
  }

  /** The rules of an advanced face allow no offsets (ISO 10303-511, WR1, WR3 and WR6). */
  #noted<Given extends Curve | Surface>(geometry: Given): Given {
    if (!isOffset(geometry)) return geometry;
    const message = 'a face or an edge is an offset, which a strict STEP reader refuses';
    this.#writers.log.note({
      level: 'warning',
      code: 'offset-in-brep',
      message,
      remedy: 'Pass a --target, or --nurbs.',
    });
    return geometry;
  }

  #bound({ coedges }: Loop, isOuter: boolean): Reference {
    const records = this.#records;
    const uses = coedges
      .filter(({ edge }) => !hasNoLength(edge))
      .map(({ edge, forward }) => records.add(`ORIENTED_EDGE('',*,*,${this.#edge(edge)},${flag(forward)})`));
    const loop =
      uses.length > 0 ? `EDGE_LOOP('',${list(uses)})` : `VERTEX_LOOP('',${this.#vertex(coedges[0].edge.start)})`;
    return records.add(`FACE_${isOuter && uses.length > 0 ? 'OUTER_' : ''}BOUND('',${records.add(loop)},.T.)`);
  }

  /** Every face needs a bound. That of a whole sphere is a point. */
  #borderOf({ surface, sameSense }: Face): readonly Loop[] {
    const region = surfaceDomain(surface);
    if (surface.kind === 'sphere') {
      return [{ coedges: [{ edge: collapsedEdge({ point: surfacePoint(surface, 0, region.v[0]) }), forward: true }] }];
    }
    const { result, sampledError } = rectangularFace(surface, region, this.#geometry.accuracy);
    this.#geometry.sampledError = Math.max(this.#geometry.sampledError, sampledError);
    return sameSense ? result.loops : result.loops.map(reverseLoop);
  }
}
