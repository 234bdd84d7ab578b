import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withLegalKnots } from '../../../converters/step/write/legal-knots.js';
import { measureModel } from '../../../src/brep/measure/measure.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { closeUvLoops } from '../../../src/brep/trimming/uv-face.js';
import { compose, rotation, scaling, transformPoint, translation } from '../../../src/math/transform.js';
import { distance } from '../../../src/math/vector.js';
import { Log } from '../../../src/model/diagnostics.js';
import { flipFace, modelOf, sheetOf, wireOf } from '../../../src/model/topology.js';
import { parseUnit, unitOfLength } from '../../../src/model/units.js';
import { bodiesOf, edgesOf, facesOf, partsOf } from '../../../src/model/walk.js';
import { restrictModel } from '../../../src/normalize/restrict/restrict.js';
import { nurbsCurve, nurbsSurface } from '../../../src/nurbs/nurbs.js';
import { curvePoint, lineSegment, wholeCurve } from '../../../src/shapes/curve.js';
import { surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { anyCurve, anySurface } from '../../arbitraries.js';
import { block, cone, cylinder, solidOf, sphere, torus } from '../../brep/solids.js';
import { patches, segments } from '../../shapes/samples.js';
import { read, roundTrip, write } from './files.js';

const near = (value) => expect.closeTo(value, 5);
const figures = (model, approximate = (value) => value) => {
  const { area, volume, length, centroid } = measureModel(model);
  return [area, volume, length, ...centroid].map(approximate);
};

test('every number of a spline comes back bit for bit', async () => {
  await fc.assert(
    fc.asyncProperty(anyCurve, anySurface, async (curve, surface) => {
      const { bodies } = await roundTrip(
        modelOf([wireOf([wholeCurve(curve)]), sheetOf([{ surface, sameSense: true, loops: [] }])]),
      );
      expect(bodies[0].edges[0].curve).toEqual(curve);
      expect(facesOf(bodies[1])[0].surface).toEqual(surface);
    }),
  );
});

const cube = block([0, 0, 0], [4, 4, 4]);
const hollow = solidOf(facesOf(cube), facesOf(block([1, 1, 1], [2, 2, 2])).map(flipFace));
const mesh = {
  kind: 'mesh',
  positions: Float64Array.of(0, 0, 0, 6, 0, 0, 0, 1, 0, 0, 0, 1),
  triangles: Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3),
};

test.each([
  ...Object.entries({ hollow, cone: cone(2, 3), cylinder: cylinder(2, 3), sphere: sphere(2), torus: torus(3, 1) }),
  [
    'lemon',
    solidOf([{ surface: { ...facesOf(torus(3, 2))[0].surface, majorRadius: -1 }, sameSense: true, loops: [] }]),
  ],
  ...segments.map((segment) => [`${segment.curve.kind} curve`, wireOf([segment])]),
  ...patches.map(({ surface, region }) => [
    `${surface.kind} face`,
    sheetOf([rectangularFace(surface, region, 1e-7).result]),
  ]),
])('a %s keeps its kind and its measures', async (_, body) => {
  const { model, bodies, codes } = await roundTrip(modelOf([body]));
  expect([bodies.map(({ kind }) => kind), codes]).toEqual([[body.kind], []]);
  expect(figures(model)).toEqual(figures(modelOf([body]), near));
});

const look = {
  name: "Größe 'α' \\ 部品 😀\n);#1=",
  colour: [0.1, 0.2, 0.3],
  transparency: 0.25,
  layers: ['a', "b'"],
  hidden: true,
};
const { transparency: _, ...lineLook } = look;

describe.each([203, 214, 242])('AP%i', (stepSchema) => {
  const [first, ...others] = facesOf(cube);
  const chain = wireOf([lineSegment([0, 0, 0], [1, 0, 0]), lineSegment([1, 0, 0], [1, 1, 0])]);
  const bodies = [
    { ...solidOf([{ ...first, ...look }, ...others]), ...look },
    { ...chain, ...lineLook },
    { kind: 'points', positions: Float64Array.of(1, 2, 3, 4, 5, 6), ...lineLook },
    { ...mesh, ...look },
  ];
  const part = { name: look.name, bodies, instances: [] };
  const instances = [
    { part, placement: translation([9, 0, 0]), ...look },
    { part, placement: rotation([1, 2, 3], 1) },
  ];
  const source = { ...modelOf([]), roots: [{ name: 'top', bodies: [sphere(1)], instances }] };

  test('names, looks and shared parts survive', async () => {
    const { model, part: top, log } = await roundTrip(source, { stepSchema });
    const [shown, plain] = top.instances;
    const byKind = (kind) => shown.part.bodies.find((body) => body.kind === kind);
    expect(model.provenance).toMatchObject({ version: `AP${stepSchema}`, exporter: 'Loftsman' });
    expect([shown.part, shown.part.name, plain.colour]).toEqual([plain.part, look.name, undefined]);
    for (const thing of [shown, byKind('solid'), facesOf(byKind('solid'))[0]]) expect(thing).toMatchObject(look);
    expect(byKind('wire')).toMatchObject({ ...lineLook, edges: [{}, {}] });
    expect(byKind('points')).toMatchObject(bodies[2]);
    if (stepSchema === 242) expect(byKind('mesh')).toMatchObject(bodies[3]);
    else expect(shown.part.bodies[1]).toMatchObject({ kind: 'solid', ...look });
    expect(measureModel(model).area).toBeCloseTo(measureModel(source).area);
    expect(log.diagnostics.filter(({ level }) => level !== 'info')).toEqual([]);
  });

  test('the text is ASCII, refers only backwards, and has its complex instances in order', async () => {
    const text = await write(source, { stepSchema });
    expect(text).toMatch(/^[ -~\n]*$/);
    const records = [...text.replace(/'[^']*'/g, '').matchAll(/#(\d+)=([^;]*);/g)];
    expect(records.length).toBeGreaterThan(100);
    for (const [, id, value] of records) {
      for (const [, target] of value.matchAll(/#(\d+)/g)) expect(+target).toBeLessThan(+id);
      const parts = value[0] === '(' ? value.match(/(?<=^\(|\)\n?)[A-Z_]+(?=\()/g) : [];
      expect(parts).toEqual(parts.toSorted());
    }
  });
});

test("an edge's name and colour survive, and a part's colour goes to its bodies", async () => {
  const body = cylinder(1, 2);
  Object.assign(edgesOf(body)[0], lineLook);
  const { bodies } = await roundTrip({ ...modelOf([]), roots: [{ bodies: [body], instances: [], colour: [1, 0, 1] }] });
  expect([edgesOf(bodies[0])[0], bodies[0]]).toMatchObject([lineLook, { colour: [1, 0, 1] }]);
});

test.each([...['um', 'm', 'in', 'ft', 'mil'].map(parseUnit), unitOfLength(2.5)])(
  'the unit $name survives',
  async (unit) => {
    const source = modelOf([cube], unit);
    expect((await roundTrip(source)).model).toMatchObject({ unit, accuracy: expect.closeTo(source.accuracy, 15) });
  },
);

test('instances that are mirrored or stretched alike share one baked part', async () => {
  const part = { bodies: [cone(2, 3)], instances: [] };
  const placements = [
    scaling(-2, 2, 2),
    compose(rotation([1, 1, 0], 2, [5, 0, 0]), scaling(-2, 2, 2)),
    scaling(1, 2, 3),
  ];
  const middle = { bodies: [], instances: placements.map((placement) => ({ part, placement })) };
  const source = { ...modelOf([]), roots: [{ bodies: [], instances: [{ part: middle, placement: scaling(0.5) }] }] };
  const { model } = await roundTrip(source);
  expect(partsOf(model)).toHaveLength(4);
  expect(measureModel(model).volume).toBeCloseTo((4 * Math.PI * (8 + 8 + 6)) / 8, 4);
  expect(measureModel(model).centroid).toEqual(measureModel(source).centroid.map(near));
});

test('a knot that is repeated more often than STEP allows is thinned, and no point moves', async () => {
  const controlPoints = [
    [0, 0, 0],
    [1, 1, 0],
    [2, 0, 0],
    [2, 0, 0],
    [3, 2, 0],
    [4, 0, 0],
  ];
  const curve = nurbsCurve({
    degree: 2,
    knots: [0, 0, 0, 1, 1, 1, 2, 2, 2],
    controlPoints,
    weights: [1, 2, 1, 3, 1, 2],
  });
  const log = new Log();
  const thinned = read(await write(modelOf([wireOf([wholeCurve(curve)])]), {}, log)).bodies[0].edges[0].curve;
  expect([[...thinned.knots], log.bound]).toEqual([[0, 0, 0, 1, 1, 2, 2, 2], 0]);
  for (const t of [0.3, 1, 1.6]) expect(curvePoint(thinned, t)).toEqual(curvePoint(curve, t).map(near));
});

const four = { degree: 1, knots: [0, 0, 1, 1, 2, 2] };
const grid = (point) => [0, 1, 2, 3].flatMap((i) => [0, 1, 2, 3].map((j) => point(i, j)));
const steps = [0, 1, 1, 2];

test.each([
  ['in both directions', { controlPoints: grid((i, j) => [steps[i], steps[j], (i > 1) + (j > 1)]) }, [1, 1]],
  [
    'by its weights alone',
    { controlPoints: grid((i, j) => [steps[i], steps[j], 0]), weights: grid((i, j) => (i > 1 && j > 0 ? 9 : 1)) },
    [1, 0.25],
  ],
])('the bound holds for a surface that jumps %s', (_, net, [u, v]) => {
  const surface = nurbsSurface({ u: four, v: four, ...net });
  const { result, bound } = withLegalKnots(surface);
  const moved = distance(surfacePoint(surface, u, v), surfacePoint(result, u, v));
  expect(moved).toBeGreaterThan(0.4);
  expect(bound).toBeGreaterThanOrEqual(moved);
  expect(bound).toBeLessThan(1.01 * moved);
});

test('an offset that is stretched, and then enlarged, keeps within the tolerance', async () => {
  const { curve, range } = segments.find((segment) => segment.curve.kind === 'offset');
  const inside = (part, placement) => ({ bodies: [], instances: [{ part, placement }] });
  const part = { bodies: [wireOf([{ curve, range }])], instances: [] };
  const source = { ...modelOf([]), roots: [inside(inside(part, scaling(10, 1, 20)), scaling(50))] };
  const log = new Log();
  const [edge] = edgesOf(bodiesOf(read(await write(source, { tolerance: 0.01 }, log)).model)[0]);
  for (let t = 0; t < 2; t += 0.03) {
    const point = transformPoint(scaling(500, 50, 1000), curvePoint(curve, t));
    expect(distance(curvePoint(edge.curve, t), point)).toBeLessThanOrEqual(log.bound);
  }
  expect(log.bound).toBeLessThanOrEqual(0.01);
});

test('what the writer has no place for is reported', async () => {
  const log = new Log();
  const bodies = [{ ...wireOf([segments[0]]), transparency: 0.5 }];
  await write({ ...modelOf([]), roots: [{ bodies, instances: [], stated: { area: 1 } }] }, { stepSchema: 203 }, log);
  expect(log.diagnostics.map(({ code }) => code)).toEqual(['transparency-dropped', 'details-dropped']);
});

test('a unit is written by its length, whatever it is called', async () => {
  expect((await roundTrip(modelOf([cube], { name: 'm', millimetres: 25.4 }))).model.unit.name).toBe('in');
});

test('validation properties are stated on request', async () => {
  const source = modelOf([cube], parseUnit('cm'));
  expect((await roundTrip(source)).part.stated).toBeUndefined();
  const { part } = await roundTrip(source, { validationProperties: true });
  expect(part.stated).toEqual({ volume: near(64_000), area: near(9600), centroid: [20, 20, 20].map(near) });
});

const count = (text, type) => text.split(new RegExp(`[=()]${type}\\(`)).length - 1;

test('equal points and directions are written once', async () => {
  const text = await write(modelOf([cube]));
  const values = text.match(/=(CARTESIAN_POINT|DIRECTION)\(.*/g);
  expect(new Set(values).size).toBe(values.length);
});

test("a sheet's shells are connected, and closed where they have no border", async () => {
  const text = await write(modelOf([sheetOf([...facesOf(cube), facesOf(cone(1, 2))[0]])]));
  expect([count(text, 'CLOSED_SHELL'), count(text, 'OPEN_SHELL')]).toEqual([1, 1]);
  expect(read(text).bodies.map(({ kind }) => kind)).toEqual(['sheet']);
});

test('a mesh is a tessellated solid if it is closed, and else a shell', async () => {
  const positions = Float64Array.of(0, 0, 0, 6, 0, 0, 0, 1, 0, 0, 0, 1);
  const triangles = Uint32Array.of(0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3);
  const meshes = [triangles, triangles.subarray(3)].map((each) => ({ kind: 'mesh', positions, triangles: each }));
  const text = await write(modelOf(meshes), { stepSchema: 242 });
  expect(text.match(/TESSELLATED_(SOLID|SHELL)/g)).toEqual(['TESSELLATED_SOLID', 'TESSELLATED_SHELL']);
  expect(read(text).bodies).toMatchObject(meshes);
});

test('the inner part of a torus is a revolved spline, with its volume', async () => {
  const surface = { ...facesOf(torus(5, 3))[0].surface, majorRadius: -3, minorRadius: 5 };
  const text = await write(modelOf([solidOf([{ surface, sameSense: true, loops: [] }])]));
  expect(text).not.toContain('TRIMMED_CURVE');
  // A lemon: twice the integral of π (√(25 - z²) - 3)² from 0 to 4.
  const volume = 2 * Math.PI * (34 * 4 - 64 / 3 - 3 * (12 + 25 * Math.asin(0.8)));
  expect(measureModel(read(text).model).volume).toBeCloseTo(volume, 4);
});

test('a face on an offset is warned of, and becomes a spline for any target but OpenCascade', async () => {
  const { surface, region } = patches.find((patch) => patch.surface.kind === 'offset');
  const model = modelOf([sheetOf([rectangularFace(surface, region, 1e-3).result])]);
  const warns = async (target) => {
    const log = new Log();
    await write(target ? restrictModel(model, { target, tolerance: 0.01 }) : model, {}, log);
    return log.diagnostics.some(({ code }) => code === 'offset-in-brep');
  };
  expect(await Promise.all([undefined, 'opencascade', 'rhino'].map(warns))).toEqual([true, true, false]);
});

test('p-curves and seams are written on request, and the reader takes them', async () => {
  const text = await write(modelOf([cylinder(2, 5)]), { stepPcurves: true });
  expect([count(text, 'SEAM_CURVE'), count(text, 'PCURVE')]).toEqual([1, 2 * count(text, 'EDGE_CURVE')]);
  expect(measureModel(read(text).model).volume).toBeCloseTo(20 * Math.PI, 6);

  const { surface, region } = patches.find((patch) => patch.surface.kind === 'extrusion');
  const [face] = closeUvLoops([rectangularFace(surface, region, 1e-6).result], 1e-6);
  const [{ loops }] = facesOf((await roundTrip(modelOf([sheetOf([face])]), { stepPcurves: true })).bodies[0]);
  expect(loops[0].coedges.map(({ pcurve }) => pcurve !== undefined)).toEqual([true, true, true, true]);
});

test('a line is 0.1 mm wide in any unit, and AP214 derives the dimensions of an inch', async () => {
  const model = modelOf([{ ...wireOf([segments[0]]), colour: [1, 0, 0] }], parseUnit('in'));
  expect(await write(model)).toMatch(/NAMED_UNIT\(\*\)\);.*POSITIVE_LENGTH_MEASURE\(0.003937/s);
  expect(await write(model, { stepSchema: 242 })).toMatch(/'INCH',#\d+\)LENGTH_UNIT\(\)NAMED_UNIT\(#/);
});

test('product data comes back, and no product is without an id', async () => {
  const properties = [
    { name: 'finish', value: "it's matt" },
    { name: 'bought', value: true },
    { name: 'holes', value: 4 },
    { name: 'stock', value: 1.5, unit: 'in' },
    { name: 'mass', value: 0.2, unit: 'kg' },
    { name: 'torque', value: 3, unit: 'N m' },
  ];
  const data = {
    name: 'Pin',
    number: 'PN-1',
    description: 'hardened',
    revision: 'B',
    material: 'steel',
    density: 7850,
    properties,
  };
  const part = { ...data, bodies: [cube], instances: [] };
  const instances = [
    { part, id: 'J1', name: 'left', properties: properties.slice(0, 1), placement: translation([1, 0, 0]) },
  ];
  const people = { author: 'A. N. Other', organisation: 'Works' };
  const text = await write({ ...modelOf([]), ...people, roots: [{ bodies: [], instances }] });
  const { model, codes } = read(text);
  expect(model).toMatchObject({ ...people, roots: [{ instances: [{ ...instances[0], part: data }] }] });
  expect([model.roots[0].number, codes, text.includes("PRODUCT(''")]).toEqual([undefined, [], false]);
});
