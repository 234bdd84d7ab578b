import { edgeAlong } from '../../src/brep/edge.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { frame, pointIn, WORLD } from '../../src/math/frame.js';
import { cross, subtract } from '../../src/math/vector.js';
import { collapsedEdge, modelOf } from '../../src/model/topology.js';
import { curvePoint, lineSegment } from '../../src/shapes/curve.js';

// Solids as terse exporters write them: without pcurves, seams or poles.

export const solidOf = (...shells) => ({ kind: 'solid', shells: shells.map((faces) => ({ faces })) });
export const loopOf = (edge, forward) => ({ coedges: [{ edge, forward }] });

/** A whole circle about the z of `at`, with its vertex at `angle`. */
export function ring(at, height, radius, angle = 0) {
  const curve = { kind: 'circle', frame: { ...at, origin: pointIn(at, 0, 0, height) }, radius };
  const vertex = { point: curvePoint(curve, angle) };
  return edgeAlong(curve, vertex, vertex, 1e-9);
}

export const disc = (edge, up) => ({
  surface: { kind: 'plane', frame: edge.curve.frame },
  sameSense: up,
  loops: [loopOf(edge, up)],
});

export function cylinder(radius, height, at = WORLD) {
  const [bottom, top] = [ring(at, 0, radius, 1), ring(at, height, radius, 2.5)];
  const side = {
    surface: { kind: 'cylinder', frame: at, radius },
    sameSense: true,
    loops: [loopOf(top, false), loopOf(bottom, true)],
  };
  return solidOf([side, disc(bottom, false), disc(top, true)]);
}

/** Standing on its apex. */
export function cone(radius, height, at = WORLD) {
  const rim = ring(at, height, radius, 1);
  const surface = { kind: 'cone', frame: at, radius: 0, halfAngle: Math.atan(radius / height) };
  return solidOf([{ surface, sameSense: true, loops: [loopOf(rim, false)] }, disc(rim, true)]);
}

export function sphere(radius, at = WORLD) {
  const loops = [loopOf(collapsedEdge({ point: pointIn(at, radius, 0) }), true)];
  return solidOf([{ surface: { kind: 'sphere', frame: at, radius }, sameSense: true, loops }]);
}

/** The part of a ball about the origin above the z = `height` of `at`, on a sphere whose own axis is `axis`. */
export function dome(radius, height, at, axis) {
  const rim = ring(at, height, Math.sqrt(radius ** 2 - height ** 2), 1);
  const surface = { kind: 'sphere', frame: frame(at.origin, axis), radius };
  return solidOf([{ surface, sameSense: true, loops: [loopOf(rim, true)] }, disc(rim, false)]);
}

export function torus(majorRadius, minorRadius, at = WORLD) {
  return solidOf([{ surface: { kind: 'torus', frame: at, majorRadius, minorRadius }, sameSense: true, loops: [] }]);
}

/** Planar faces from anticlockwise lists of corner numbers. */
export function polyhedron(points, polygons) {
  const vertices = points.map((point) => ({ point }));
  const edges = new Map();
  const coedge = (from, to) => {
    const [a, b] = [Math.min(from, to), Math.max(from, to)];
    if (!edges.has(`${a} ${b}`))
      edges.set(`${a} ${b}`, { ...lineSegment(points[a], points[b]), start: vertices[a], end: vertices[b] });
    return { edge: edges.get(`${a} ${b}`), forward: from < to };
  };
  return polygons.map((corners) => {
    const [a, b, c] = corners.map((corner) => points[corner]);
    return {
      surface: { kind: 'plane', frame: frame(a, cross(subtract(b, a), subtract(c, b))) },
      sameSense: true,
      loops: [{ coedges: corners.map((corner, i) => coedge(corner, corners[(i + 1) % corners.length])) }],
    };
  });
}

export function block([x0, y0, z0], [x1, y1, z1]) {
  const points = [z0, z1].flatMap((z) => [y0, y1].flatMap((y) => [x0, x1].map((x) => [x, y, z])));
  return solidOf(
    polyhedron(
      points,
      ['0231', '4576', '0154', '2673', '0462', '1375'].map((corners) => [...corners].map(Number)),
    ),
  );
}

/** The faces' area, and the volume that they enclose if they are closed. */
export const measureFaces = (faces, accuracy) =>
  measureModel({ ...modelOf([{ kind: 'solid', shells: [{ faces }] }]), accuracy });
