import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { formatMeasured } from '../../report/figures.js';
import { pageData } from '../../report/report.js';
import { convertUnit } from '../../src/brep/transform.js';
import { compareModels } from '../../src/compare/compare.js';
import { compose, scaling, translation } from '../../src/math/transform.js';
import { modelOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { fitWithStray, LONG_NAME, leakyCan, screwRack, studded, wavy } from './models.js';

const listed = ({ lists }, title) => lists.find((list) => list.title === title).findings;
const rowsOf = ({ sections }, title) => Object.fromEntries(sections.find((section) => section.title === title).rows);
const against = (model, original, more) =>
  pageData({ name: 'b', model, original: { name: 'a', model: original }, ...more });

test('a gap is listed once for its part, in millimetres and where the assembly puts it', () => {
  const part = { name: 'can', bodies: [leakyCan(0.2)], instances: [] };
  const instances = [100, 200].map((x) => ({ part, placement: compose(translation([x, 0, 0]), scaling(2)) }));
  const model = { ...modelOf([], parseUnit('cm')), roots: [{ name: 'crate', bodies: [], instances }] };
  const data = pageData({ name: 'crate', model });
  const [gap, ...others] = listed(data, 'Gaps between faces');
  expect(others).toEqual([]);
  expect(gap).toMatchObject({ label: '4 mm', note: expect.stringMatching(/^#11 and #12 of crate \/ can, at/) });
  expect(Math.hypot(gap.point[0] - 1000, gap.point[1])).toBeCloseTo(40, 9);
  expect(data.scenes[0].tree[gap.edge.node].name).toBe('can');
  expect(rowsOf(data, 'Model').Size).toMatch(/^1,080 × 80 × 6\d mm$/);
  expect(listed(data, 'Edge gap')[0].note).toMatch(/^#12 of crate \/ can/);
});

test('a sound solid has no findings', () => {
  expect(pageData({ name: 'can', model: modelOf([leakyCan(0)]) }).lists).toEqual([]);
});

test("a fit's stray is named by its line", () => {
  const data = pageData(fitWithStray());
  expect(listed(data, 'Points beyond the tolerance')).toMatchObject([
    { label: '25 mm, line 22', point: [19, expect.closeTo(25, 4), 0] },
  ]);
  expect(data.verdict).toEqual({ text: 'Largest residual 25 mm, beyond 0.01 mm', within: false });
  expect(listed(pageData({ ...fitWithStray(), tolerance: 30 }), 'Furthest points')[0].label).toBe('25 mm, line 22');
});

test('beside a summary that rounds up, one distance has one figure', () => {
  const data = against(studded(1.008042), studded(1), { summary: [['Guaranteed bound', '0.00805 mm']] });
  expect(data.verdict.text).toBe('Deviation 0.00805 mm');
  expect(data.scenes[0].worst.label).toBe('0.00805 mm');
  expect(rowsOf(data, 'Deviation')['After to before']).toContain('0.00805 mm');
});

test('rounding noise reads as zero', () => {
  expect(formatMeasured(2.9e-24, 'mm')).toBe('0 mm');
  expect(formatMeasured(2e-6, '°')).toBe('2e-6°');
  const data = against(wavy(1e-12), wavy(0), { tolerance: 0 });
  expect(data.verdict).toEqual({ text: 'Deviation 0 mm, within 0 mm', within: true });
  expect(data.scenes[0].worst).toBeUndefined();
});

test('a removed region is shown on the original', () => {
  const [before, after] = [studded(2), studded(1)];
  const box = { min: [19, 14, -2], max: [21, 16, -1] };
  const face = { kind: 'face', entity: 7, path: ['slab'] };
  const regions = [{ change: 'removed', distance: 1, point: [20, 15, -2], box, before: [face], after: [] }];
  const data = against(after, before, { comparison: { ...compareModels(before, after), regions } });
  expect(listed(data, 'Changed regions')).toMatchObject([
    { label: 'Removed, 1 mm', note: '2 × 2 × 1 mm: face #7', scene: 1, box },
  ]);
});

test('each row of the tree has its instance and the data of its part', () => {
  const data = pageData({ name: 'rack', model: screwRack() });
  const [{ tree, parts }] = data.scenes;
  const node = tree.find(({ note }) => note === 'E5 · PN-4762-3');
  expect(node.instance).toEqual([['Name', 'E5']]);
  expect(Object.fromEntries(parts[node.part])).toEqual({
    Name: `${LONG_NAME} M4x3`,
    Number: 'PN-4762-3',
    Revision: 'B',
    Material: 'A2-70',
    Density: '7,900 kg/m³',
    Torque: '2.9 N m',
  });
  expect(rowsOf(data, 'Product')).toEqual({ Number: 'ASM-1' });
  expect(rowsOf(data, 'Model').Author).toBe('Design office');
});

test('PMI is listed in words, with its faces, and drawn in the same place in any unit', async () => {
  const model = await readModel(readFileSync('fixtures/bearing.step'));
  const [data, inCentimetres] = [model, convertUnit(model, parseUnit('cm'))].map((each) =>
    pageData({ name: 'b', model: each }),
  );
  const callouts = listed(data, 'Dimensions and notes');
  expect(callouts.map(({ label, drawing }) => [label, Boolean(drawing)])).toEqual([
    ['spherical diameter 4 mm +0.2/-0.1', true],
    ['deburr', true],
    ['datum A', false],
    ['position tolerance 0.05 mm to A, free state', false],
  ]);
  const { tree, shapes } = data.scenes[0];
  const { part, entities } = callouts[0].attached;
  const { items } = shapes[tree.find((node) => node.part === part && node.placed).placed.shape];
  expect(items.find((item) => entities.includes(item.entities[0])).rows).toContainEqual(['Name', 'skin']);
  expect(listed(inCentimetres, 'Dimensions and notes').map(({ point }) => point)).toEqual(
    callouts.map(({ point }) => point.map((value) => expect.closeTo(value, 9))),
  );
});
