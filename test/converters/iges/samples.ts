import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { frame, WORLD } from '../../../src/math/frame.js';
import { TURN } from '../../../src/math/interval.js';
import { flipFace, sheetOf, wireOf } from '../../../src/model/topology.js';
import { exactCurve } from '../../../src/shapes/to-nurbs.js';
import { block, cone, cylinder, dome, solidOf, sphere, torus } from '../../brep/solids.js';

// Bodies whose area and volume have closed forms.

const { PI, SQRT2 } = Math;
const TILTED = frame([3, -2, 5], [1, 2, 2], [0, 1, -1]);

const patch = (surface, u, v) => rectangularFace(surface, { u, v }, 1e-7).result;
const circle = (at, radius) => ({ kind: 'circle', frame: at, radius });
const meridian = (offset, radius) => circle(frame([offset, 0, 0], [0, -1, 0]), radius);
const revolved = (profile) => ({ kind: 'revolution', profile, origin: [0, 0, 0], axis: [0, 0, 1] });
const quarter = (curve) => exactCurve({ curve, range: [0, PI / 2] });

export const SOLIDS = {
  block: { body: block([0, 0, 0], [1, 2, 3]), area: 22, volume: 6 },
  cylinder: { body: cylinder(2, 5, TILTED), area: 28 * PI, volume: 20 * PI },
  cone: { body: cone(3, 4, TILTED), area: 24 * PI, volume: 12 * PI },
  sphere: { body: sphere(3, TILTED), area: 36 * PI, volume: 36 * PI },
  dome: { body: dome(5, 3, WORLD, [0, 0, 1]), area: 36 * PI, volume: (52 * PI) / 3 },
  torus: { body: torus(5, 1, TILTED), area: 20 * PI * PI, volume: 10 * PI * PI },
  apple: {
    body: torus(1, 2, TILTED),
    area: 4 * PI * ((4 * PI) / 3 + 2 * Math.sqrt(3)),
    volume: 2 * PI * ((8 * PI) / 3 + 3 * Math.sqrt(3)),
  },
  hollow: {
    body: solidOf(
      block([0, 0, 0], [4, 4, 4]).shells[0].faces,
      block([1, 1, 1], [2, 2, 2]).shells[0].faces.map(flipFace),
    ),
    area: 102,
    volume: 63,
  },
};

export const FACES = {
  plane: { face: patch({ kind: 'plane', frame: TILTED }, [-1, 2], [3, 5]), area: 6 },
  'cylinder across its seam': {
    face: patch({ kind: 'cylinder', frame: TILTED, radius: 2 }, [5, 8], [-1, 3]),
    area: 24,
  },
  'cone to its apex': {
    face: patch({ kind: 'cone', frame: TILTED, radius: 2, halfAngle: PI / 4 }, [1, 2], [-2, 0]),
    area: 2 * SQRT2,
  },
  'sphere to its pole': { face: patch({ kind: 'sphere', frame: TILTED, radius: 2 }, [1, 3], [-PI / 2, 0]), area: 8 },
  'torus across both seams': {
    face: patch({ kind: 'torus', frame: TILTED, majorRadius: 5, minorRadius: 2 }, [6, 7], [1.5 * PI, 2.5 * PI]),
    area: 10 * PI + 8,
  },
  'revolved spline': {
    face: patch(revolved(quarter(meridian(5, 2))), [0, TURN], [0, PI / 2]),
    area: TURN * (5 * PI + 4),
  },
  'extruded spline': {
    face: patch({ kind: 'extrusion', profile: quarter(circle(WORLD, 2)), direction: [0, 0, 2] }, [0, PI / 2], [-1, 2]),
    area: 6 * PI,
  },
  'extruded ellipse': {
    face: patch(
      {
        kind: 'extrusion',
        profile: { kind: 'ellipse', frame: WORLD, xRadius: 2, yRadius: 2 * SQRT2 },
        direction: [0, 1, 1],
      },
      [1, 3],
      [1, 2],
    ),
    area: 4 * SQRT2,
  },
  offset: {
    face: patch({ kind: 'offset', base: revolved(quarter(meridian(5, 2))), distance: 1 }, [1, 2], [0, PI / 2]),
    area: 7.5 * PI + 9,
  },
};

const wire = (curve, range) => wireOf([{ curve, range }]);

export const WIRES = {
  arc: { body: wire(circle(TILTED, 2), [5, 8]), length: 6 },
  parabola: {
    body: wire({ kind: 'parabola', frame: TILTED, focalLength: 3 }, [0, 1]),
    length: 3 * (SQRT2 + Math.asinh(1)),
  },
  ellipse: {
    body: wire({ kind: 'ellipse', frame: TILTED, xRadius: 2, yRadius: 3 }, [4, 7]),
    length: simpson((t) => Math.hypot(2 * Math.sin(t), 3 * Math.cos(t)), 4, 7),
  },
  hyperbola: {
    body: wire({ kind: 'hyperbola', frame: TILTED, xRadius: 2, yRadius: 3 }, [-1, 2]),
    length: simpson((t) => Math.hypot(2 * Math.sinh(t), 3 * Math.cosh(t)), -1, 2),
  },
  'flat hyperbola': {
    body: wire({ kind: 'hyperbola', frame: TILTED, xRadius: 3, yRadius: 2 }, [-1, 1]),
    length: simpson((t) => Math.hypot(3 * Math.sinh(t), 2 * Math.cosh(t)), -1, 1),
  },
};

function simpson(f, from, to, steps = 1000) {
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f(from + ((to - from) * i) / steps);
  return (sum * (to - from)) / (3 * steps);
}

/** Each face on its own and turned over, then as an open shell with a second copy. */
export const SHEETS = Object.fromEntries(
  Object.entries(FACES)
    .flatMap(([name, { face, area }]) => [
      [name, { body: sheetOf([face]), area, volume: 0 }],
      [`${name}, turned over`, { body: sheetOf([flipFace(face)]), area, volume: 0 }],
      [`${name}, in a shell`, { body: sheetOf([flipFace(face), FACES.plane.face]), area: area + 6, volume: 0 }],
    ])
    .filter(([name]) => name !== 'plane, in a shell'),
);
