import { describe, expect, test } from 'vitest';
import { needsUvLoops } from '../../../converters/iges/write/seams.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { frame, WORLD } from '../../../src/math/frame.js';
import { TURN } from '../../../src/math/interval.js';
import { IDENTITY } from '../../../src/math/transform.js';
import { Log } from '../../../src/model/diagnostics.js';
import { mapEdges } from '../../../src/model/rebuild.js';
import { isCollapsed, modelOf, sheetOf, wireOf } from '../../../src/model/topology.js';
import { facesOf } from '../../../src/model/walk.js';
import { lineSegment, wholeCurve } from '../../../src/shapes/curve.js';
import { projectToCurve } from '../../../src/shapes/project-curve.js';
import { exactCurve, exactSurface } from '../../../src/shapes/to-nurbs.js';
import { block, polyhedron, solidOf } from '../../brep/solids.js';
import { read, typesIn, write } from './decks.js';
import { entitiesOf, faultsOf, globalOf } from './rules.js';
import { SHEETS, SOLIDS } from './samples.js';

const [RED, GREY] = [
  [1, 0, 0],
  [0.5, 0.5, 0.5],
];
const TUBE = exactSurface({ kind: 'cylinder', frame: WORLD, radius: 2 }, { u: [0, TURN], v: [0, 1] });
const BALL = { kind: 'sphere', frame: WORLD, radius: 2 };
const FACES = facesOf(SOLIDS.block.body);
const ofType = (body, type) => [...entitiesOf(write(modelOf([body]))).values()].filter((each) => each.type === type);

const BODIES = {
  ...Object.fromEntries(Object.entries({ ...SOLIDS, ...SHEETS }).map(([name, { body }]) => [name, body])),
  'a closed sheet': sheetOf(FACES),
  'a sheet in pieces': sheetOf([...FACES.slice(1), ...facesOf(block([5, 5, 5], [6, 6, 6]))]),
  'a face of its own colour': { kind: 'solid', shells: [{ faces: FACES.with(0, { ...FACES[0], colour: RED }) }] },
  'a link of its own colour': wireOf([
    lineSegment([0, 0, 0], [1, 0, 0]),
    { ...lineSegment([1, 0, 0], [1, 1, 0]), colour: RED },
  ]),
  'a mesh in pieces': {
    kind: 'mesh',
    positions: Float64Array.from([0, 5].flatMap((x) => [x, 0, 0, x + 1, 0, 0, x, 1, 0, x, 0, 1])),
    triangles: Uint32Array.from('021013032123465457476567'),
  },
};

describe.each(['solids', 'faces'])('in %s mode', (igesMode) => {
  test.each(Object.entries(BODIES))('%s breaks no rule, at the top or in a subfigure', (_, given) => {
    const bodies = [{ ...given, colour: GREY }];
    const roots = [{ bodies, instances: [{ part: { bodies, instances: [] }, placement: IDENTITY }] }];
    expect(faultsOf(write({ ...modelOf([]), roots }, { igesMode }))).toEqual([]);
  });
});

test.each([
  [/^( {5}514.{24}) {7}1(?=.{32}D.{6}[02468]$)/m, '$1       2', '514: its form belies its edges'],
  [/^(514,6,\d+),1/m, '$1,0', '514: an edge is used twice the same way'],
  [/^( {5}504.{56}.{7})1/m, '$10', '504: it does not defer (§4.144.1)'],
  [/^186,(\d\d)\d/m, '186,  1', '186: a pointer leads astray'],
])('the rules notice a spoilt file: %s', (sound, spoilt, fault) => {
  expect(faultsOf(write(modelOf([SOLIDS.block.body])).replace(sound, spoilt))).toContain(fault);
});

test.each(['cylinder', 'cone', 'sphere', 'dome', 'torus'])('each face of a %s has one loop, of edges', (name) => {
  const { body } = SOLIDS[name];
  for (const { p } of ofType(body, 510)) expect(p.slice(2, 4)).toEqual([1, 1]);
  for (const { p } of ofType(body, 508)) expect(p[2]).toBe(0);
});

test('splines say whether they are closed, and whether they lie in any plane', () => {
  const tilted = frame([1, 2, 3], [2, 1, 2]);
  const ring = exactCurve({ curve: { kind: 'circle', frame: tilted, radius: 2 }, range: [0, TURN] });
  const [{ p }] = ofType(wireOf([wholeCurve(ring)]), 126);
  expect([...p.slice(3, 5), ...p.slice(-3).map(Math.abs)]).toEqual(
    [1, 1, 2 / 3, 1 / 3, 2 / 3].map((x) => expect.closeTo(x, 9)),
  );
  const surface = exactSurface({ kind: 'cylinder', frame: tilted, radius: 2 }, { u: [0, TURN], v: [0, 1] });
  expect(ofType(sheetOf([{ surface, sameSense: true, loops: [] }]), 128)[0].p.slice(5, 7)).toEqual([1, 0]);
});

test('a boundary asks for its p-curves to be preferred only on a creased surface', () => {
  const preferenceOn = (profile) => {
    const surface = { kind: 'extrusion', profile, direction: [0, 0, 1] };
    const [boundary] = ofType(sheetOf([rectangularFace(surface, { u: [0.2, 1.8], v: [0, 1] }, 1e-7).result]), 142);
    return boundary.p[5];
  };
  const through = (middle) => ({
    kind: 'nurbs',
    degree: 1,
    knots: Float64Array.of(0, 0, 1, 2, 2),
    controlPoints: Float64Array.of(0, 0, 0, ...middle, 2, 0, 0),
  });
  expect([through([1, 1, 0]), through([1, 0, 0])].map(preferenceOn)).toEqual([1, 2]);
});

test('a wire that jumps is a group of composite curves, and leaves the resolution alone', () => {
  const wire = wireOf([lineSegment([0, 0, 0], [1, 0, 0]), lineSegment([1, 0.004, 0], [1, 1, 0])], 0.01);
  const model = { ...modelOf([{ ...wire, name: 'Broken' }]), accuracy: 1e-3 };
  const text = write(model);
  expect([globalOf(text)[18], faultsOf(text), typesIn(text).filter((type) => type === 102).length]).toEqual([
    1e-3,
    [],
    2,
  ]);
  expect(read(text).roots[0].bodies).toMatchObject([{ name: 'Broken', edges: [{}, {}] }]);
});

test('an edge far below the resolution becomes a vertex, which counts in the bound', () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1e-9, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const polygons = [
    [0, 3, 2, 1],
    [0, 1, 4],
    [1, 2, 4],
    [2, 3, 4],
    [3, 0, 4],
  ];
  const log = new Log();
  const text = write(modelOf([solidOf(polyhedron(corners, polygons))]), {}, log);
  expect(faultsOf(text)).toEqual([]);
  expect([...entitiesOf(text).values()].find(({ type }) => type === 504).p[1]).toBe(7);
  expect(log.bound).toBeCloseTo(1e-9, 12);
});

test('lines that cross just before a vertex that is off both end before they cross', () => {
  const corners = [
    [0, 0, 0],
    [1, 1e-3, 0],
    [2, 0, 0],
    [1, 1, 0],
    [1, 0.5, 1],
  ];
  const faces = polyhedron(corners, [
    [0, 3, 2, 1],
    [0, 1, 4],
    [1, 2, 4],
    [2, 3, 4],
    [3, 0, 4],
  ]);
  const vertex = { point: [1, 5e-3, 0] };
  const loosened = (edge) => {
    const [start, end] = [edge.start, edge.end].map((own) => (own.point[1] === 1e-3 ? vertex : own));
    if (edge.start.point[2] + edge.end.point[2] > 0)
      return { ...edge, ...lineSegment(start.point, end.point), start, end };
    return { ...edge, start, end, range: [start, end].map(({ point }) => projectToCurve(edge.curve, point).t) };
  };
  const log = new Log();
  const text = write({ ...modelOf([mapEdges(solidOf(faces), loosened)]), accuracy: 0.01 }, {}, log);
  const lines = [...entitiesOf(text).values()].filter(({ type, p }) => type === 110 && Math.max(p[2], p[5]) < 2e-3);
  const spans = lines.map(({ p }) => [p[1], p[4]].sort()).sort();
  expect(globalOf(write(modelOf([mapEdges(solidOf(faces), loosened)])))[18]).toBeCloseTo(4e-3, 6);
  expect([spans[0][1] < 1, spans[1][0] > 1, log.bound]).toEqual([true, true, expect.closeTo(8e-6, 7)]);
});

test.each([
  ['half of a closed spline', TUBE, { u: [0, TURN / 2], v: [0, 1] }, false],
  ['all of it, with its seam', TUBE, { u: [0, TURN], v: [0, 1] }, false],
  ['a piece across its border', TUBE, { u: [5, 8], v: [0, 1] }, true],
  ['the corner of a ball', BALL, { u: [5, 7], v: [0, TURN / 4] }, false],
])('%s is traced only if it may lack a seam', (_, surface, region, traced) => {
  const face = rectangularFace(surface, region, 1e-7).result;
  const loops = face.loops.map(({ coedges }) => ({ coedges: coedges.filter(({ edge }) => !isCollapsed(edge)) }));
  expect([true, false].map((sameSense) => needsUvLoops({ surface, sameSense, loops }, 1e-6))).toEqual([traced, true]);
});
