import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { modelSchema } from '../../converters/json/version-1.js';
import schema from '../../docs/model.schema.json' with { type: 'json' };
import { measureModel } from '../../src/brep/measure/measure.js';
import { WORLD } from '../../src/math/frame.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf, splinesOf } from '../../src/model/walk.js';
import { nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { everyCurve, everySurface, fixture, PINS, pins, read, through, triangle, write } from './files.js';

/** It was written by the first release. It must open for ever, so it is never to be written again. */
const stored = fixture('model-v1.json');

test('a file of version 1 opens, with its meaning', async () => {
  const { model } = await read(stored);
  const [assembly, samples] = model.roots;
  expect(model).toMatchObject({
    unit: { name: 'in', millimetres: 25.4 },
    provenance: { format: 'json', version: '1' },
  });
  expect(measureModel({ ...model, roots: [assembly] })).toMatchObject({
    area: expect.closeTo(PINS.area, 5),
    volume: expect.closeTo(PINS.volume, 5),
  });
  expect(assembly.instances[0].part).toBe(assembly.instances[1].part);
  expect(new Set(samples.bodies.flatMap(edgesOf).map(({ curve }) => curve.kind)).size).toBe(7);
  expect(new Set(samples.bodies.flatMap(facesOf).map(({ surface }) => surface.kind)).size).toBe(9);
  expect(JSON.parse((await write(model, 'json')).text)).toMatchObject({ ...JSON.parse(stored), provenance: {} });
});

test('the published schema is that of the code, and accepts what is written', () => {
  expect(JSON.parse(JSON.stringify(modelSchema()))).toEqual(schema);
  const validate = new Ajv().compile(schema);
  expect([validate(JSON.parse(stored)), validate(JSON.parse(stored.replace('"radius"', '"size"')))]).toEqual([
    true,
    false,
  ]);
});

test.each([pins, everyCurve, everySurface])('nothing is lost: %#', async (make) => {
  const { provenance, ...back } = await through(make(), 'json');
  expect(back).toEqual(make());
  expect(bodiesOf(back).flatMap(edgesOf)).toHaveLength(bodiesOf(make()).flatMap(edgesOf).length);
});

test('part numbers, materials, properties and authors are stored', async () => {
  const properties = [
    { name: 'Mass', value: 0.25, unit: 'kg' },
    { name: 'Finish', value: 'anodised' },
    { name: 'Bought', value: false },
  ];
  const data = { number: 'PN-7', description: 'A pin', revision: 'B', material: 'Steel', density: 7850, properties };
  const [root] = pins().roots;
  const instances = root.instances.map((instance, i) => ({ ...instance, id: `P${i}`, properties }));
  const model = { ...pins(), author: 'A. Smith', organisation: 'Works', roots: [{ ...root, ...data, instances }] };
  const { provenance, ...back } = await through(model, 'json');
  expect(back).toEqual(model);
});

test.each([
  [stored.replace('"version":1', '"version":2'), /version 2.*Update Loftsman/],
  [stored.replace('"part":0', '"part":1'), /parts\[1\].*no entry 1 of "parts" comes before it/],
  [stored.replace('"radius":2', '"radius":"2"'), /curves\[0\] \("radius"\): a finite number is needed/],
  [stored.slice(0, 900), /broken or cut short/],
  [stored.replace('"radius":2', '"radius":NaN'), /broken or cut short near .*NaN/],
  [stored.replace('"vertices":[\n[', '"vertices":[\n[1e200,0,0],['), /too large/],
  [stored.replace('"roots":[', '"roots":[99,'), /no entry 99 of "parts".*Export it again/],
  ['{"degree":1,"knots":[0,0,1,2,2],"controlPoints":[[0,0,0,1],[1,0,1],[2,0,0,0,1]]}', /lists differ in length/],
  [
    '{"degreeU":1,"degreeV":1,"knotsU":[0,0,1,1],"knotsV":[0,0,1,1],"controlPoints":[[[0,1],[1,1],[2,1],[3,1]]]}',
    /1 rows/,
  ],
  ['{"a": 1}', /not Loftsman's/],
])('a bad file is refused with its cause: %#', async (text, message) => {
  await expect(read(text, { name: 'a.json' })).rejects.toThrow(message);
});

test('without its damaged face a solid is a sheet, and a damaged part takes only its instances', async () => {
  const { text } = await write(pins(), 'json');
  const { model } = await read(text.replace('"cylinder"', '"cylindre"'), { skipBad: true });
  expect(bodiesOf(model).map((body) => [body.kind, facesOf(body).length])).toEqual([['sheet', 2]]);
  const rest = await read(stored.replace('"name":"Pin"', '"name":5'), { skipBad: true });
  expect([rest.log.ok, rest.model.roots.map(({ instances }) => instances)]).toEqual([false, [[], []]]);
});

test('a model that is empty stays so', async () => {
  expect((await through(modelOf([]), 'json')).roots).toEqual([{ bodies: [], instances: [] }]);
});

test('verb and Loftsman evaluate the same surface, whichever wrote it', async () => {
  globalThis.window = globalThis;
  const verb = createRequire(import.meta.url)('verb-nurbs');
  delete globalThis.window;
  const tube = new verb.geom.CylindricalSurface([0, 0, 1], [1, 0, 0], [1, 2, 3], 5, 2);
  const { model } = await read(JSON.stringify(tube));
  const [ours] = JSON.parse((await write(model, 'verb')).text);
  const near = tube.point(0.3, 0.6).map((x) => expect.closeTo(x, 12));
  expect([nurbsSurfacePoint(splinesOf(model)[0], 0.3, 0.6), new verb.geom.NurbsSurface(ours).point(0.3, 0.6)]).toEqual([
    near,
    near,
  ]);
});

test("NURBS-Python's weights are not multiplied in, and its trims cut holes", async () => {
  const shape = (type, item) => JSON.stringify({ shape: { type, count: 1, data: [item] } });
  const quarter = {
    degree: 2,
    knotvector: [0, 0, 0, 1, 1, 1],
    control_points: {
      points: [
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      weights: [1, Math.SQRT1_2, 1],
    },
  };
  const hole = {
    type: 'freeform',
    points: [
      [0.25, 0.25],
      [0.75, 0.25],
      [0.25, 0.75],
      [0.25, 0.25],
    ],
  };
  const [knots, points] = [
    [0, 0, 1, 1],
    [
      [0, 0, 0],
      [0, 2, 0],
      [4, 0, 0],
      [4, 2, 0],
    ],
  ];
  const plate = {
    degree_u: 1,
    degree_v: 1,
    knotvector_u: knots,
    knotvector_v: knots,
    control_points: { points },
    trims: { data: [hole] },
  };
  const bodies = await Promise.all(
    [shape('curve', quarter), shape('surface', plate)].map(async (text) => bodiesOf((await read(text)).model)[0]),
  );
  expect(measureModel(modelOf(bodies))).toMatchObject({
    length: expect.closeTo(Math.PI / 2, 7),
    area: expect.closeTo(7, 9),
  });
});

test('a colour and a transparency stay between 0 and 1', async () => {
  const back = await through(modelOf([{ ...triangle, colour: [255, -1, 0.5], transparency: 50 }]), 'json');
  expect(bodiesOf(back)).toMatchObject([{ colour: [1, 0, 0.5], transparency: 1 }]);
});

test('a face with no end is stored, and refused by the formats that cannot hold it', async () => {
  const face = { surface: { kind: 'plane', frame: WORLD }, sameSense: true, loops: [] };
  const { model } = await read((await write(modelOf([sheetOf([face])]), 'json')).text);
  expect(bodiesOf(model).flatMap(facesOf)).toEqual([face]);
  for (const format of ['step', 'iges', 'x3d', 'stl']) {
    await expect(write(model, format)).rejects.toThrow(/no loops, and its surface has no end/);
  }
});
