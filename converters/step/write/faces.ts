import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { width } from '../../../src/math/interval.js';
import type { Edge, Face, Loop, Vertex } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import { collapsedEdge, isCollapsed, reverseLoop } from '../../../src/model/topology.js';
import { type Curve, isAngular } from '../../../src/shapes/curve.js';
import { surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { type Surface, surfaceDomain } from '../../../src/shapes/surface.js';
import { quote } from '../syntax/strings.js';
import type { Geometry } from './geometry.js';
import type { Presentation } from './presentation.js';
import { flag, list, type Records, type Reference } from './records.js';

/** STEP has no edge without length: it would take one from a vertex to itself for a whole turn. */
const hasNoLength = (edge: Edge): boolean =>
  isCollapsed(edge) ||
  (edge.start === edge.end && (edge.curve.kind === 'line' || (isAngular(edge.curve) && width(edge.range) < Math.PI)));

/** Writes the faces of one part, with each vertex, edge, curve and surface that they share once. */
export class Faces {
  readonly #records: Records;
  readonly #geometry: Geometry;
  readonly #presentation: Presentation;
  readonly #curve = once((curve: Curve) => this.#geometry.curve(curve));
  readonly #surface = once((surface: Surface) => this.#geometry.surface(surface));
  readonly #vertex = once(({ point }: Vertex) => this.#records.add(`VERTEX_POINT('',${this.#geometry.point(point)})`));
  readonly #edge = once((edge: Edge) => {
    const values = `${quote(edge.name)},${this.#vertex(edge.start)},${this.#vertex(edge.end)},${this.#curve(edge.curve)}`;
    return this.#presentation.show(this.#records.add(`EDGE_CURVE(${values},.T.)`), edge, 'curve');
  });

  constructor(geometry: Geometry, presentation: Presentation) {
    this.#records = geometry.records;
    this.#geometry = geometry;
    this.#presentation = presentation;
  }

  write(face: Face): Reference {
    const given = face.loops.filter(({ coedges }) => coedges.length > 0);
    const loops = given.length > 0 ? given : this.#borderOf(face);
    const outer = loops.length === 1 ? loops[0] : loops.find((loop) => loop.outer);
    const bounds = loops.map((loop) => this.#bound(loop, loop === outer));
    const values = `${quote(face.name)},${list(bounds)},${this.#surface(face.surface)},${flag(face.sameSense)}`;
    return this.#presentation.show(this.#records.add(`ADVANCED_FACE(${values})`), face, 'surface');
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
