import { edgeAlong } from '../../../src/brep/edge.js';
import { Polygons, planeOfLoops } from '../../../src/brep/from-facets.js';
import { hasBranches } from '../../../src/brep/trimming/branch.js';
import type { Vec3 } from '../../../src/math/vector.js';
import type { Coedge, Edge, Face, Loop, Vertex } from '../../../src/model/model.js';
import { collapsedEdge, endOf, flipFace, isEndless, reverseLoop, startOf } from '../../../src/model/topology.js';
import { pointAlong } from '../../../src/shapes/curve.js';
import type { Entity } from '../syntax/entity.js';
import { wholeFace } from './bounded-surfaces.js';
import { curveOf } from './geometry/curves.js';
import { pcurveOf } from './geometry/pcurves.js';
import { positionOf } from './geometry/placement.js';
import { branchThrough, surfaceOf } from './geometry/surfaces.js';
import { checkConicPoints, checkConicRange } from './geometry/trims.js';
import { type Decoders, rows, type Scope } from './scope.js';
import { attributesOf, inheritStyle, type Style, type Styles } from './styles.js';

/** An edge record. `forward` says whether it runs as its curve does, and so as the model's edge does. */
interface StatedEdge extends Coedge {
  /** The record of its curve, which may list p-curves. */
  readonly geometry: number;
}

/** Reads the vertices, edges and faces of one representation, each once. */
export class Topology {
  readonly scope: Scope;
  readonly styles: Styles;
  readonly #vertices = new Map<number, Vertex>();
  readonly #edges = new Map<number, StatedEdge>();
  readonly #polygons = new Polygons();

  constructor(scope: Scope, styles: Styles) {
    this.scope = scope;
    this.styles = styles;
  }

  /** The vertex that value `i` refers to: a VERTEX_POINT, or the corner of a polygon. */
  vertex(owner: Entity, i: number): Vertex {
    const record = owner.target(i);
    let vertex = this.#vertices.get(record);
    if (!vertex) {
      vertex = { point: positionOf(owner.file, record, this.scope) };
      this.#vertices.set(record, vertex);
    }
    return vertex;
  }

  edge(owner: Entity, i: number): StatedEdge {
    const record = owner.target(i);
    return this.#edges.get(record) ?? this.scope.decode(EDGES, owner.file.entity(record), 'an edge', this);
  }

  edgeCurve(at: Entity): StatedEdge {
    const forward = at.flag(4);
    const [from, to] = [this.vertex(at, forward ? 1 : 2), this.vertex(at, forward ? 2 : 1)];
    const { scope } = this;
    const carrier = curveOf(at.entity(3), scope).curve;
    checkConicPoints(carrier, [from.point, to.point], at);
    const { curve, range, start, end } = scope.copied(
      carrier,
      checkConicRange(edgeAlong(carrier, from, to, scope.accuracy), at),
    );
    const edge: Edge = Object.assign(
      { curve, range, start, end, entity: at.id },
      attributesOf(at, this.styles.of(at.record), 'curve'),
    );
    const use = { edge, forward, geometry: at.target(3) };
    this.#edges.set(at.record, use);
    return use;
  }

  polygon(corners: Entity): Loop {
    return this.#polygons.loop(corners.map((list, i) => this.vertex(list, i)));
  }

  face(at: Entity, inherited?: Style): Face {
    const style = inheritStyle(inherited, this.styles.of(at.record));
    return this.scope.decode(FACES, at, 'a face', { topology: this, style });
  }
}

const EDGES: Decoders<StatedEdge, Topology> = {
  ORIENTED_EDGE: (at, topology) => {
    const { edge, forward, geometry } = topology.edge(at, 3);
    return { edge, forward: forward === at.flag(4), geometry };
  },
  EDGE_CURVE: (at, topology) => topology.edgeCurve(at),
};

interface OnFace {
  readonly topology: Topology;
  readonly style?: Style;
}

const FACES: Decoders<Face, OnFace> = {
  ORIENTED_FACE: (at, { topology, style }) => {
    const face = topology.face(at.entity(2), style);
    return at.flag(3) ? face : flipFace(face);
  },
  ...rows(['ADVANCED_FACE', 'FACE_SURFACE'], faceSurface),
  FACE: (at, { topology, style }) => {
    const loops = loopsOf(at, topology);
    const surface = planeOfLoops(loops);
    if (!surface) throw at.damage('bad-value', 'it has neither a surface nor an area');
    return { surface, sameSense: true, loops, ...attributesOf(at, style, 'surface') };
  },
};

function faceSurface(at: Entity, { topology, style }: OnFace): Face {
  const stated = surfaceOf(at.entity(2), topology.scope);
  const uses = loopsOf(at, topology);
  const basis = hasBranches(stated.surface) ? branchThrough(stated, middlesOf(uses)) : stated;
  const sameSense = at.flag(3) !== basis.flipped;
  const bounds = uses.map((loop): Loop => {
    const coedges = loop.coedges.map((use): Coedge => {
      const { edge, forward, geometry } = use as Partial<StatedEdge> & Coedge;
      const pcurve = geometry === undefined ? undefined : pcurveOf(at, geometry, use, basis, sameSense, topology.scope);
      return pcurve ? { edge, forward, pcurve } : { edge, forward };
    });
    return loop.outer ? { coedges, outer: true } : { coedges };
  });
  const border = bounds.length > 0 ? undefined : wholeFace(at, basis, topology.scope)?.loops;
  const loops = (sameSense ? border : border?.map(reverseLoop)) ?? bounds;
  // A face may be coloured through its surface. A hidden surface is only construction geometry that it shares.
  const ofSurface = topology.styles.of(at.target(2));
  const own = ofSurface?.hidden ? style : inheritStyle(ofSurface, style);
  const face = { surface: basis.surface, sameSense, loops, ...attributesOf(at, own, 'surface') };
  if (isEndless(face)) throw at.damage('bad-value', 'it has no bounds, and its surface has no end');
  return face;
}

const middlesOf = (loops: readonly Loop[]): Vec3[] =>
  loops.flatMap(({ coedges }) => coedges.map(({ edge }) => pointAlong(edge, 1 / 2)));

function loopsOf(face: Entity, topology: Topology): Loop[] {
  const bounds = face.list(1).map((list, i) => list.entity(i));
  const outer = bounds.filter((bound) => bound.is('FACE_OUTER_BOUND'));
  return bounds
    .map((bound): Loop => {
      const read = topology.scope.decode(LOOPS, bound.entity(1), 'a loop', topology);
      topology.scope.spend(face.file, read.coedges.length);
      const loop = bound.flag(2) ? read : reverseLoop(read);
      return outer.length === 1 && outer[0] === bound ? { coedges: loop.coedges, outer: true } : loop;
    })
    .filter(({ coedges }) => coedges.length > 0);
}

const LOOPS: Decoders<Loop, Topology> = {
  EDGE_LOOP: (at, topology) => {
    const coedges = at.list(1).map((list, i) => topology.edge(list, i));
    const chained = isChained(coedges) ? undefined : rechain(coedges);
    if (chained) topology.scope.repaired('loop-reordered', 'the edges of a loop were put in order', at);
    return { coedges: chained ?? coedges };
  },
  VERTEX_LOOP: (at, topology) => ({ coedges: [{ edge: collapsedEdge(topology.vertex(at, 1)), forward: true }] }),
  POLY_LOOP: (at, topology) => topology.polygon(at.list(1)),
};

const isChained = (coedges: readonly Coedge[]): boolean =>
  coedges.every((coedge, i) => endOf(coedge) === startOf(coedges[(i + 1) % coedges.length]));

/** The coedges in an order in which each starts where the last ends, if they have one. */
function rechain<Use extends Coedge>(coedges: readonly Use[]): Use[] | undefined {
  const leaving = new Map<Vertex, Use[]>(coedges.map((coedge) => [startOf(coedge), []]));
  for (const coedge of coedges.slice(1).reverse()) leaving.get(startOf(coedge))?.push(coedge);
  const chain = [coedges[0]];
  for (let next: Use | undefined = coedges[0]; next; ) {
    next = leaving.get(endOf(next))?.pop();
    if (next) chain.push(next);
  }
  return chain.length === coedges.length && isChained(chain) ? chain : undefined;
}
