import { edgeAlong } from '../../../src/brep/edge.js';
import { onItsBranch } from '../../../src/brep/trimming/branch.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { width } from '../../../src/math/interval.js';
import { determinant, IDENTITY, type Transform, transformPoint } from '../../../src/math/transform.js';
import { distance, type Vec3 } from '../../../src/math/vector.js';
import type { Body, Coedge, Edge, Face, Loop, Shell, Solid, Vertex } from '../../../src/model/model.js';
import { collapsedEdge, reverseLoop, sheetOf } from '../../../src/model/topology.js';
import { curvePoint, type Segment } from '../../../src/shapes/curve.js';
import { surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { isBounded, surfaceDomain } from '../../../src/shapes/surface.js';
import { reverseSegment } from '../../../src/shapes/transform.js';
import { turnsNormal } from '../conventions.js';
import type { Entity } from '../syntax/entity.js';
import { attributesOf, colourOf } from './attributes.js';
import { readProfile } from './geometry/profile.js';
import { type BaseSurface, readPcurve, readSurface } from './geometry/surfaces.js';
import { loopMembers } from './parameters.js';
import { placementOf } from './placement.js';
import type { DeckReading } from './reading.js';

/** A manifold solid (186), or a shell (514) or face (510) that stands alone. */
export function readBrep(entity: Entity, reading: DeckReading, outer: Transform): Body {
  if (entity.type === 510) return sheetOf([readFace(entity, reading, outer, true)]);
  const attributes = attributesOf(entity, reading);
  if (entity.type === 514) return { kind: 'sheet', shells: [readShell(entity, reading, outer, true)], ...attributes };
  const placement = placementOf(entity, reading, outer);
  const uses = [1, ...entity.items(3, 2)].map((index) => ({
    at: entity.child(index),
    agrees: flagAt(entity, index + 1),
  }));
  const shells = uses.map(({ at, agrees }) => readShell(at, reading, placement, agrees));
  const isWhole = shells.every(({ faces }, i) => faces.length === uses[i].at.real(1));
  const colour = colourOf(uses[0].at, reading);
  const solid: Solid = { kind: 'solid', shells, ...(colour && { colour }), ...attributes };
  return isWhole ? solid : { ...solid, kind: 'sheet' };
}

const flagAt = (entity: Entity, index: number): boolean => entity.real(index) !== 0;

function readShell(at: Entity, reading: DeckReading, outer: Transform, agrees: boolean): Shell {
  const placement = placementOf(at.expect(514, 'a shell'), reading, outer);
  const faces = at
    .items(1, 2)
    .map((index) =>
      reading.attempt(() => readFace(at.child(index), reading, placement, flagAt(at, index + 1) === agrees)),
    )
    .filter((face) => face !== undefined);
  if (faces.length === 0) throw at.error('it has no faces');
  return { faces };
}

const BEYOND_APEX = 'a face lay beyond the apex of its cone, which was turned round';
const INNER_TORUS = 'a face lay on the inner part of a torus that crosses its axis, and was given that as its surface';

/** In the file, loops go round the surface's normal, whichever way the shell turns the face. */
function readFace(at: Entity, reading: DeckReading, outer: Transform, agrees: boolean): Face {
  return reading.within(at.expect(510, 'a face'), () => {
    const placement = placementOf(at, reading, outer);
    const on = readSurface(at.child(1), reading, placement);
    const stated = at
      .items(2, 1, 4)
      .map((index, i) => readLoop(at.child(index), reading, placement, on, i === 0 && flagAt(at, 3)))
      .filter(({ coedges }) => coedges.length > 0);
    const loops = stated.length > 0 ? stated : impliedLoops(at, reading, on);
    const forward = agrees === determinant(placement) > 0;
    const colour = colourOf(at.child(1), reading);
    const face: Face = {
      surface: on.surface,
      sameSense: forward !== turnsNormal(on.parameters),
      loops: forward ? loops : loops.map(reverseLoop),
      ...(colour && { colour }),
      ...attributesOf(at, reading),
    };
    const turned = onItsBranch(face);
    if (turned !== face) reading.repaired(at, 'cone-turned', on.surface.kind === 'cone' ? BEYOND_APEX : INNER_TORUS);
    return turned;
  });
}

/** A face without loops is all of the file's surface, which may be only a part of ours. */
function impliedLoops(at: Entity, reading: DeckReading, { surface, region, parameters }: BaseSurface): readonly Loop[] {
  if (!isBounded(region)) throw at.error('it has no loops, and its surface has no end');
  const whole = surfaceDomain(surface);
  if (width(region.u) === width(whole.u) && width(region.v) === width(whole.v)) return [];
  const border = rectangularFace(surface, region, reading.accuracy);
  const { loops } = reading.approximate(at, 'a face without loops was given the border of its surface', border);
  return turnsNormal(parameters) ? loops.map(reverseLoop) : loops;
}

function readLoop(at: Entity, reading: DeckReading, placement: Transform, on: BaseSurface, outer: boolean): Loop {
  const coedges = loopMembers(at.expect(508, 'a loop')).map((member): Coedge => {
    const [list, index] = [at.child(member.at + 1), at.real(member.at + 2)];
    const edge =
      list.type === 502
        ? collapsedEdge(itemOf(reading.shared(readVertices, list, placement), index, at))
        : itemOf(reading.shared(readEdges, list, placement), index, at)();
    const forward = flagAt(at, member.at + 3);
    const chain = member.pcurves.flatMap((index) => readPcurve(at.child(index), reading, on));
    const pcurve = chain.length === 1 ? alongEdge(chain[0], edge, on, reading) : undefined;
    return pcurve ? { edge, forward, pcurve } : { edge, forward };
  });
  return outer ? { coedges, outer } : { coedges };
}

function itemOf<Item>(items: readonly Item[], index: number, user: Entity): Item {
  if (items[index - 1]) return items[index - 1];
  throw user.error(`it asks for item ${index} of a list of ${items.length}`, 'dangling-reference');
}

function readVertices(at: Entity, reading: DeckReading, outer: Transform): Vertex[] {
  const placement = placementOf(at.expect(502, 'a vertex list'), reading, outer);
  return at
    .items(1, 3)
    .map((index) => ({ point: placement === IDENTITY ? at.point(index) : transformPoint(placement, at.point(index)) }));
}

/** Each edge is read when first asked for, so that a damaged one costs only its own faces. */
function readEdges(at: Entity, reading: DeckReading, outer: Transform): (() => Edge)[] {
  const placement = placementOf(at.expect(504, 'an edge list'), reading, outer);
  const vertexAt = (index: number): Vertex =>
    itemOf(reading.shared(readVertices, at.child(index), placement), at.real(index + 1), at);
  return at.items(1, 5).map((index) => {
    let edge: Edge | undefined;
    return () => {
      edge ??= readEdge(at.child(index), reading, placement, vertexAt(index + 1), vertexAt(index + 3));
      return edge;
    };
  });
}

/** The curve should run from one vertex to the other. Some exporters leave it reversed, or longer than the edge. */
function readEdge(at: Entity, reading: DeckReading, placement: Transform, start: Vertex, end: Vertex): Edge {
  const stated = readProfile(at, reading, placement);
  const misfit = ({ curve, range }: Segment): number =>
    Math.max(distance(curvePoint(curve, range[0]), start.point), distance(curvePoint(curve, range[1]), end.point));
  let best: Segment = stated;
  if (misfit(stated) > reading.accuracy) {
    const others = [reverseSegment(stated), edgeAlong(stated.curve, start, end, reading.accuracy)];
    for (const other of others) if (misfit(other) < CLEARLY_BETTER * misfit(best)) best = other;
    if (best !== stated)
      reading.repaired(at, 'edge-refitted', 'a curve was reversed or cut to fit the ends of its edge');
  }
  return { curve: best.curve, range: best.range, start, end, ...attributesOf(at, reading) };
}

/** An inexact vertex is about as far from any version of the curve. A version is preferred only if this much nearer. */
const CLEARLY_BETTER = 0.1;
/** P-curves are fitted more loosely than edges: by up to this many times the stated accuracy. */
const PCURVE_SLACK = 10;

/** The p-curve, run the way the edge does, unless it does not follow the edge at all. */
function alongEdge(pcurve: Segment, edge: Edge, { surface }: BaseSurface, reading: DeckReading): Segment | undefined {
  const [first, last] = pcurve.range.map((t): Vec3 => {
    const [u, v] = curvePoint(pcurve.curve, t);
    return surfacePoint(surface, u, v);
  });
  const joins = (from: Vertex, to: Vertex): boolean =>
    Math.max(distance(first, from.point), distance(last, to.point)) <= PCURVE_SLACK * reading.accuracy;
  if (joins(edge.start, edge.end)) return pcurve;
  return joins(edge.end, edge.start) ? reverseSegment(pcurve) : undefined;
}
