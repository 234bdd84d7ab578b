import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { transformPoint } from '../../src/math/transform.js';
import { norm } from '../../src/math/vector.js';
import { placedBodies } from '../../src/model/flatten.js';
import { modelOf } from '../../src/model/topology.js';
import { pointAlong } from '../../src/shapes/curve.js';
import { fixture, read, write } from './files.js';

const text = fixture('scene.x3d');
const { model } = await read(text);
const [{ bodies, instances }] = model.roots;
const plateArea = async (content) =>
  measureModel(modelOf((await read(content)).model.roots[0].instances[0].part.bodies)).area;

test('units, DEF and USE, and materials', () => {
  expect(model.unit.name).toBe('in');
  expect(instances[0].part).toBe(instances[1].part);
  expect(instances[0].part).toMatchObject({ name: 'Plate', bodies: [{ colour: [1, 0, 0], transparency: 0.5 }] });
  expect(transformPoint(instances[0].placement, [1, 0, 0])).toEqual([10, 2, 0].map((x) => expect.closeTo(x, 12)));
});

test('control points are multiplied by their weights, both ways', async () => {
  expect(norm(pointAlong(bodies[0].edges[0], 0.4))).toBeCloseTo(1, 14);
  expect((await write(model, 'x3d')).text).toContain('point="1 0 0, 0.7071067811865476 0.7071067811865476 0, 0 1 0"');
});

test.each([
  ['past one side', '-1 -1, 3 -1, 3 9, -1 9, -1 -1', 8],
  ['all round', '-9 -9, 9 -9, 9 9, -9 9, -9 -9', 11],
  ['clockwise, across a corner', '2 4, 5 4, 5 1, 2 4', 10.5],
  ['clockwise, right across', '2.5 -1, 2.5 4, 3 4, 3 -1, 2.5 -1', 9.5],
])('a trim that runs outside its surface is cut off there: %s', async (_, contour, area) => {
  expect(await plateArea(text.replace('-1 -1, 3 -1, 3 9, -1 9, -1 -1', contour))).toBeCloseTo(area, 8);
});

test('nothing is fetched, and no entity is expanded', async () => {
  const doctype = '<!DOCTYPE X3D [<!ENTITY a SYSTEM "scene.x3d"><!ENTITY b "&a;&a;">]>';
  const { model, codes } = await read(
    text.replace('<X3D', `${doctype}<X3D`).replace('Quarter', '&b;').replace('<Scene>', '<Scene><Inline url="a.x3d"/>'),
  );
  expect(model.roots[0].bodies[0].name).toBe('&b;');
  expect(codes).toEqual(['not-geometry', 'unsupported-geometry']);
});

test.each([
  [text.replace('</Group>', '<Group USE="Plate"/></Group>'), /defined as "Plate"/],
  [text.replace('0 0 0 1 1 1', '0 0 2 1 1 1'), /line 22 \(NurbsCurve\): knots fall/],
  [text.replace('uDimension="2"', 'uDimension="2e9"'), /4 control points for a net/],
  [text.replace('0.0254', '1e308'), /too large/],
  [text.replace('0.0254', 'NaN'), /line 4 \(unit\): "NaN" is no size of a unit\. Export/],
  [text.replace('0.017453292519943295', '0'), /"0" is no size of a unit/],
  [text.replaceAll('IndexedFaceSet', 'TriangleSet'), /4 corners make no whole number of triangles/],
  [text.slice(0, 600), /XML is broken|ends before/],
])('damage is refused with its cause: %#', async (damaged, message) => {
  await expect(read(damaged)).rejects.toThrow(message);
});

const DOT = '<Shape><PointSet><Coordinate point="1 2 3"/></PointSet></Shape>';
const sceneOf = (content) => `<X3D><Scene>${content}</Scene></X3D>`;

test.each([
  `<HAnimJoint>${DOT}</HAnimJoint>`,
  `<MatrixTransform><Group>${DOT}</Group></MatrixTransform>`,
  '<NurbsSet><NurbsPatchSurface/></NurbsSet>',
])('geometry under a node that is not read is named as left out: %s', async (content) => {
  expect((await read(sceneOf(`${DOT}<Viewpoint/>${content}`))).codes).toEqual(['unsupported-geometry']);
});

test('a scene that is one hidden group stays hidden', async () => {
  const { model } = await read(sceneOf(`<Group visible="false">${DOT}</Group>`));
  expect([...placedBodies(model)]).toMatchObject([{ attributes: { hidden: true } }]);
});

test('a long chain of uses is past the limit on nesting', async () => {
  const chain = Array.from({ length: 5000 }, (_, i) => `<Group DEF="g${i + 1}"><Group USE="g${i}"/></Group>`);
  const scene = sceneOf(`<Sound><Group DEF="g0">${DOT}</Group>${chain.join('')}</Sound><Group USE="g5000"/>`);
  await expect(read(scene)).rejects.toThrow(/--limit nesting=N/);
});

test('a colour stays between 0 and 1', async () => {
  const { model } = await read(text.replace('diffuseColor="1 0 0"', 'diffuseColor="255 -1 0"'));
  expect(model.roots[0].instances[0].part.bodies[0].colour).toEqual([1, 0, 0]);
});

test('the proxy of a Collision is not geometry', async () => {
  const shape = (size, field) =>
    `<Shape containerField="${field}"><IndexedFaceSet coordIndex="0 1 2">
     <Coordinate point="0 0 0 ${size} 0 0 0 ${size} 0"/></IndexedFaceSet></Shape>`;
  const scene = `<X3D><Scene><Collision>${shape(9, 'proxy')}${shape(2, 'children')}</Collision></Scene></X3D>`;
  const { model, codes } = await read(scene);
  expect([measureModel(model).area, codes]).toEqual([expect.closeTo(2, 9), ['not-geometry']]);
});
