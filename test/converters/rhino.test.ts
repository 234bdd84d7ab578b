import rhino3dm from 'rhino3dm';
import { expect, test } from 'vitest';
import { itemsOf } from '../../converters/rhino/library.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { IDENTITY } from '../../src/math/transform.js';
import { unpackPoints } from '../../src/math/vector.js';
import { flipFace, modelOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { block, cone, cylinder, solidOf, sphere, torus } from '../brep/solids.js';
import { everyCurve, read, triangle, write } from './files.js';

const rhino = await rhino3dm();

function fileOf(...geometries) {
  const file = new rhino.File3dm();
  file.settings().modelUnitSystem = rhino.UnitSystem.Feet;
  for (const geometry of geometries) file.objects().add(geometry, new rhino.ObjectAttributes());
  return file.toByteArray();
}

test("Rhino's own closed shapes arrive as solids", async () => {
  const circle = new rhino.Circle(2);
  const { model } = await read(
    fileOf(
      rhino.Brep.createFromSphere(new rhino.Sphere([0, 0, 0], 3)),
      rhino.Extrusion.create(circle.toNurbsCurve(), -5, true),
    ),
  );
  expect([model.unit.name, ...bodiesOf(model).map(({ kind }) => kind)]).toEqual(['ft', 'solid', 'solid']);
  expect(measureModel(model).volume / (56 * Math.PI)).toBeCloseTo(1, 4);
});

test('a twisted patch is not taken for a plane', async () => {
  const twisted = rhino.NurbsSurface.createRuledSurface(
    new rhino.LineCurve([0, 0, 0], [9, 0, 0]),
    new rhino.LineCurve([0, 9, 0], [9, 9, 1]),
  );
  const { model } = await read(fileOf(rhino.Brep.createFromSurface(twisted)));
  expect(facesOf(bodiesOf(model)[0])[0].surface.kind).toBe('nurbs');
});

test('the library finds all that we write valid, and our solids closed', async () => {
  const hollow = solidOf(facesOf(block([-9, -9, -9], [9, 9, 9])), facesOf(sphere(1)).map(flipFace));
  const solids = [
    cylinder(1, 2),
    cone(1, 3),
    torus(3, 1),
    { ...hollow, name: 'Box', layers: ['a::b'], colour: [0, 1, 0], hidden: true },
  ];
  const { bytes, log } = await write(modelOf([...solids, triangle, ...bodiesOf(everyCurve())]), '3dm');
  const geometries = itemsOf(rhino.File3dm.fromByteArray(bytes).objects()).map((object) => object.geometry());
  expect(geometries.map(({ isValid }) => isValid)).toEqual(Array(12).fill(true));
  expect([log.ok, geometries.filter(({ isSolid }) => isSolid).length]).toEqual([true, 4]);
  const { model } = await read(bytes);
  expect(measureModel(model).volume).toBeCloseTo(18 ** 3 + (3 - 4 / 3 + 6 * Math.PI) * Math.PI, 3);
  expect(bodiesOf(model)[3]).toMatchObject({ name: 'Box', layers: ['a::b'], colour: [0, 1, 0], hidden: true });
});

test('a file that is cut short or damaged is refused', async () => {
  const { bytes } = await write(modelOf([cylinder(1, 2), cone(1, 3)]), '3dm');
  await expect(read(bytes.subarray(0, bytes.length - 900))).rejects.toMatchObject({ code: 'truncated-file' });
  bytes[bytes.lastIndexOf(Buffer.from(Float64Array.of(3).buffer)) + 5] ^= 1;
  await expect(read(bytes)).rejects.toThrow(/damaged/);
});

test('a part that holds nothing is left out, with a word', async () => {
  const instances = [{ part: { name: 'Spacer', bodies: [], instances: [] }, placement: IDENTITY }];
  const { log } = await write({ ...modelOf([]), roots: [{ bodies: [triangle], instances }] }, '3dm');
  expect(log.diagnostics).toMatchObject([{ level: 'warning', entity: 'Spacer' }]);
});

test("the colours of a mesh's vertices are named as left out", async () => {
  const mesh = new rhino.Mesh();
  for (const point of unpackPoints(triangle.positions)) {
    mesh.vertices().add(...point);
    mesh.vertexColors().add(255, 0, 0);
  }
  mesh.faces().addTriFace(0, 1, 2);
  expect((await read(fileOf(mesh))).codes).toEqual(['not-geometry']);
});
