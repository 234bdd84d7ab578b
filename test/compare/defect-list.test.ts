import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { defectMarkers, listDefects } from '../../src/compare/defect-list.js';
import { translation } from '../../src/math/transform.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { bodiesOf, facesOf, partsOf } from '../../src/model/walk.js';
import { block } from '../brep/solids.js';

const box = block([0, 0, 0], [1, 2, 3]);
const cup = { name: 'cup', bodies: [sheetOf(facesOf(box).slice(1))], instances: [] };
const die = { name: 'die', bodies: [box], instances: [] };
const instances = [cup, cup, die].map((part, i) => ({ part, placement: translation([10 * (i + 1), 0, 0]) }));
const tray = { ...modelOf([], parseUnit('cm')), roots: [{ name: 'tray', bodies: [], instances }] };

test('each open edge is listed once, where the first instance shows it, in millimetres', () => {
  const listed = listDefects(tray);
  expect(listed.map(({ code, path }) => `${code} ${path}`)).toEqual(Array(4).fill('open-edge tray,cup'));
  expect(listed.map(({ point }) => `${point}`).sort()).toEqual(['100,10,0', '105,0,0', '105,20,0', '110,10,0']);
});

test('markers run along the open edges of every instance, and sound parts are left out', () => {
  const markers = defectMarkers(tray);
  expect(partsOf(markers).map(({ name }) => name)).toEqual(['cup', 'tray']);
  expect(bodiesOf(markers).map(({ kind }) => kind)).toEqual(['points', 'wire', 'wire', 'wire', 'wire']);
  expect(measureModel(markers).length).toBeCloseTo(2 * 6, 9);
});
