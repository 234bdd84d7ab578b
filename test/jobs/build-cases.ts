import { writeModel } from '../../converters/index.js';
import { TURN } from '../../src/math/interval.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import { airfoil, airfoilArea, arc, bezier, lines, polyline, sampled, squareCorners } from '../construct/curves.js';

// Solids whose volumes have closed forms. The tests measure them with Loftsman, and checks/build-solids.ts with
// OpenCascade.

/** A point file with one run for each list of points. */
export const table = (...runs) => ({
  name: 'points.csv',
  bytes: Buffer.from(runs.map((run) => run.map((point) => point.join(',')).join('\n')).join('\n\n')),
});

/** A file with each segment as a loose curve. */
export async function geometry(...segments) {
  const chunks = [];
  const model = modelOf(segments.flat().map((segment) => wireOf([segment])));
  await writeModel(model, 'json', (chunk) => chunks.push(Buffer.from(chunk)), {}, new Log());
  return { name: 'geometry.json', bytes: Buffer.concat(chunks) };
}

const { PI, sin, cos, hypot } = Math;
const disc = (radius) => geometry(arc([0, 0, 0], radius));
const helix = table(sampled(96, (s) => [40 * cos(2 * TURN * s), 40 * sin(2 * TURN * s), 60 * s]));
const up = { axis: [0, -1, 0] };

/** A closed curve in space, whose rotation-minimising frames come back turned. */
const saddle = (s) => [50 * cos(TURN * s), 50 * sin(TURN * s), 12 * sin(2 * TURN * s) + 8 * cos(3 * TURN * s)];
/** By inscribed polygons, with Richardson's step. */
function lengthOf(f) {
  const polygon = (steps) =>
    sampled(steps, f).reduce((sum, p, i, all) => sum + hypot(...p.map((x, k) => x - all[Math.max(0, i - 1)][k])), 0);
  return (4 * polygon(2000) - polygon(1000)) / 3;
}

/** Half an elliptic paraboloid, bow at the origin: its stations are half ellipses that grow as the root of x. */
const bowl = (s, angle) => [300 * s * s, 60 * s * cos(angle), -40 * s * sin(angle)];
const barrel = (s, angle) => [(20 + 20 * s * (1 - s)) * cos(angle), (20 + 20 * s * (1 - s)) * sin(angle), 50 * s];

const solid = (name, kind, sources, options, volume, faces) => ({
  name,
  kind,
  sources,
  options: { ...options, solid: true },
  volume,
  faces,
});

export const SOLIDS = [
  solid(
    'frustum',
    'loft',
    [await geometry(arc([0, 0, 0], 20), arc([0, 0, 30], 10, { axis: [0, 0, -1], start: [1, 2, 0] }))],
    {},
    PI * 10 * 700,
    3,
  ),
  solid('cone', 'loft', [await disc(20), table([[0, 0, 30]])], {}, PI * 4000, 2),
  solid(
    'obelisk',
    'loft',
    [await geometry(lines(...squareCorners(10, 0)), lines(...squareCorners(5, 30).reverse()))],
    {},
    7000,
    6,
  ),
  solid(
    'tapered-wing',
    'loft',
    [table(airfoil(0.12, 0.03, 120))],
    { z: [0, 900], x: [0, 60], scale: [240, 120], tolerance: 0.0005 },
    airfoilArea(0.12) * 300 * (240 ** 2 + 240 * 120 + 120 ** 2),
    4,
  ),
  solid(
    'ring-on-spine',
    'loft',
    [
      await geometry(
        [0, 2, 4].map((a) => arc([40 * cos(a), 40 * sin(a), 0], 8, { axis: [-sin(a), cos(a), 0], start: [0, 0, 1] })),
      ),
    ],
    { spine: await disc(40), tolerance: 0.0001 },
    PI * 64 * TURN * 40,
    1,
  ),
  solid('spring', 'sweep', [await disc(5), helix], { tolerance: 0.0001 }, PI * 25 * hypot(2 * TURN * 40, 60), 3),
  solid(
    'closed-sweep',
    'sweep',
    [await geometry(lines(...squareCorners(3, 0))), table(sampled(120, saddle))],
    { twist: [360], tolerance: 0.0001 },
    36 * lengthOf(saddle),
    4,
  ),
  solid(
    'elbow',
    'sweep',
    [
      await geometry(arc([0, 0, 0], 5), arc([0, 0, 0], 4)),
      await geometry(
        lines([0, 0, 0], [0, 0, 30]),
        arc([20, 0, 30], 20, { axis: [0, 1, 0], start: [-1, 0, 0], angle: PI / 2 }),
      ),
    ],
    {},
    PI * 9 * (30 + 10 * PI),
    6,
  ),
  solid(
    'mitred-frame',
    'sweep',
    [await geometry(lines(...squareCorners(2, 0))), await geometry(lines(...squareCorners(30, 0)))],
    {},
    16 * 240,
    16,
  ),
  solid(
    'twisted-taper',
    'sweep',
    [await geometry(lines(...squareCorners(10, 0))), await geometry(lines([0, 0, 0], [0, 0, 90]))],
    { twist: [90], scale: [0.5], tolerance: 0.0001 },
    21000,
    6,
  ),
  solid(
    'shifted',
    'sweep',
    [await disc(10), await geometry(wholeCurve(bezier([0, 0, 0], [20, 0, 20], [0, 10, 50])))],
    { translate: true },
    PI * 5000,
    3,
  ),
  solid(
    'ball',
    'revolve',
    [await geometry(arc([0, 0, 0], 10, { ...up, start: [0, 0, -1], angle: PI }))],
    {},
    (4000 * PI) / 3,
    1,
  ),
  solid('torus', 'revolve', [await geometry(arc([30, 0, 0], 10, up))], {}, TURN * 30 * PI * 100, 1),
  solid(
    'wedge-of-spool',
    'revolve',
    [await geometry(wholeCurve(polyline([20, 0, 0], [10, 0, 15], [10, 0, 25], [20, 0, 40])))],
    { angle: 120 },
    (PI * (7000 + 1000)) / 3,
    7,
  ),
  solid(
    'paraboloid',
    'revolve',
    [await geometry(wholeCurve(bezier([0, 0, 0], [10, 0, 0], [20, 30, 0])))],
    { axis: [0, 1, 0] },
    PI * 6000,
    2,
  ),
  solid(
    'vase',
    'revolve',
    [table(sampled(120, (s) => [20 + 5 * sin(3 * TURN * s), 0, 90 * s]))],
    {},
    PI * 90 * 412.5,
    3,
  ),
  solid(
    'plate',
    'extrude',
    [await geometry(lines(...squareCorners(20, 0)), arc([5, 5, 0], 8))],
    { length: 6 },
    6 * (1600 - 64 * PI),
    7,
  ),
  solid(
    'rib',
    'extrude',
    [table(airfoil(0.15, 0.02, 120))],
    { scale: [200], direction: [5, 0, -20] },
    airfoilArea(0.15) * 8e5,
    4,
  ),
  solid(
    'bow',
    'network',
    [
      table(
        ...[0.4, 1, 0.7].map((s) => sampled(48, (a) => bowl(s, PI * a))),
        ...sampled(12, (a) => sampled(20, (s) => bowl(s, PI * a))),
      ),
    ],
    { tolerance: 0.001 },
    (PI * 60 * 40 * 300) / 4,
    3,
  ),
  solid(
    'barrel',
    'network',
    [
      await geometry([0, 1, 0.5].map((s) => arc([0, 0, 50 * s], barrel(s, 0)[0], { start: [1, 3 * s, 0] }))),
      table(...sampled(12, (a) => sampled(10, (s) => barrel(s, TURN * a))).slice(1)),
    ],
    { tolerance: 0.001 },
    PI * 50 * 400 * (1 + 1 / 3 + 1 / 30),
    3,
  ),
];
