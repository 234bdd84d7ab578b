import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { clean, convert, inspect, merge, rotation, splitAssembly } from '../../index.js';
import { distinctStems } from '../../jobs/files/names.js';
import { bomCsv } from '../../jobs/inspect/bom-csv.js';
import { convertUnit } from '../../src/brep/transform.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { facesOf } from '../../src/model/walk.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { DOOR, DOOR_VOLUME, modelWith, PIN_VOLUME, PLATE, partOf, at as placed } from '../assembly/models.js';
import { jsonLines, run } from '../cli/run.js';
import { fileOf, scratch } from './scratch.js';

const IGES = await fileOf(DOOR, 'iges');
const rowsOf = async (file) => (await inspect(file, { bom: true })).bom.map(({ id, quantity }) => `${quantity} ${id}`);

test('split, then merge, keeps every part with its data', async () => {
  const { at, list } = scratch();
  await splitAssembly(IGES, { outDir: at('parts') });
  expect(list('parts')).toEqual(['P-1.igs', 'P-2.igs']);
  await merge([at('parts')], { output: at('kit.igs') });
  const { bom, parts } = await inspect(at('kit.igs'), { bom: true });
  expect(bom).toMatchObject([
    { id: 'P-1', name: 'Plate', volume: expect.closeTo(6000) },
    { id: 'P-2', material: 'Steel', density: expect.closeTo(7850), volume: expect.closeTo(PIN_VOLUME) },
  ]);
  expect(parts.at(-1).name).toBe('kit');
});

test('merge keeps the size of files in other formats and units', async () => {
  const { at } = scratch();
  const step = await fileOf(convertUnit(DOOR, parseUnit('in')));
  await merge([step, IGES], { output: at('both.igs') });
  const { unit, measures } = await inspect(at('both.igs'));
  expect([unit, measures.volume]).toEqual(['in', expect.closeTo(2 * DOOR_VOLUME)]);
});

test('split never replaces its input, and goes on past a part that the format cannot hold', async () => {
  const line = partOf({ name: 'Axis' }, [wireOf([lineSegment([0, 0, 0], [1, 0, 0])])]);
  const kit = await fileOf(modelWith(partOf({ name: 'Kit' }, [], [placed(line, 0), placed(PLATE, 0)])), 'iges');
  const { at, folder, list } = scratch({ 'P-1.igs': kit });
  await expect(splitAssembly(at('P-1.igs'), { outDir: folder })).rejects.toMatchObject({ code: 'output-is-input' });
  expect(list()).toEqual(['P-1.igs']);
  const { ok, files } = await splitAssembly(kit, { outDir: folder, to: 'stl' });
  expect([ok, files.map(({ output }) => output && basename(output))]).toEqual([false, [undefined, 'P-1.stl']]);
});

test('the names of files are safe and distinct', () => {
  const names = ['../../etc/passwd', 'Nut', 'nut', 'nut-2', 'CON', '-rf', '', 'a\nb: c?', 'é'.repeat(300)];
  const stems = ['_.._etc_passwd', 'Nut', 'nut-3', 'nut-2', '_CON', 'rf', 'part', 'a_b_ c_', 'é'.repeat(56)];
  expect(distinctStems(names)).toEqual(stems);
});

test.each([convert, clean])('%o makes a smaller file of fewer parts', async (job) => {
  const { at } = scratch();
  const { bytes } = await job(IGES, { output: at('pins.igs'), part: 'Pin' });
  expect(await rowsOf(at('pins.igs'))).toEqual(['5 P-2']);
  expect(bytes).toBeLessThan(0.75 * IGES.length);
});

test('names stay text in a spreadsheet', () => {
  const changed = ['=1+1', '+A1', '-2', '@SUM(A1)', ' =cmd', '007', '1E5', '3-4', '1.10', 'MAR1', '123456789012345678'];
  const unchanged = ['4711', 'M6x20', 'Nut, "hex"\nsteel', 'a;=1', 'Маховик'];
  const properties = [{ name: '=x', value: -2, unit: 'mm' }];
  const csv = bomCsv([...changed, ...unchanged].map((name) => ({ id: name, name, quantity: 1, properties })));
  const [titles, ...rows] = Papa.parse(csv.trimEnd(), { delimiter: ',' }).data;
  expect(rows.map((row) => row[1])).toEqual([...changed.map((name) => `'${name}`), ...unchanged]);
  expect([titles.at(-1), rows[0].at(-1)]).toEqual(["'=x (mm)", '-2']);
  expect(csv).toContain('"a;=1"');
});

test('the flags that move a model apply in their order, and --up last', () => {
  const { folder: cwd } = scratch({ 'a.igs': IGES });
  const line = 'convert a.igs -o b.stl --part P-1 --move -1in,0,0 --rotate z=90 --scale 2 --mirror z --up y';
  expect(run(line, { cwd }).status).toBe(0);
  const [{ measures }] = jsonLines(run('inspect b.stl --json', { cwd }).stdout);
  expect(measures.centroid).toEqual([-20, -30, 40.8].map((each) => expect.closeTo(each, 4)));
});

test('glTF is turned once, and not at all under --up z', async () => {
  const sceneOf = async (up) => {
    const bytes = await fileOf(modelWith(PLATE), 'glb', { up });
    const { nodes, accessors } = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
    const { min, max } = accessors.find((each) => each.max);
    return [nodes.some(({ rotation }) => rotation), max.map((high, axis) => Math.round(1000 * (high - min[axis])))];
  };
  expect(await Promise.all([undefined, 'y', 'z'].map(sceneOf))).toEqual([
    [true, [10, 20, 30]],
    [false, [10, 30, 20]],
    [false, [10, 20, 30]],
  ]);
});

test('a batch splits each file into a folder of its own, and resumes', () => {
  const { folder: cwd, list } = scratch({ 'in/a.igs': IGES, 'in/b.igs': IGES });
  const line = 'split in --out-dir out --resume --json';
  expect(run(line, { cwd }).status).toBe(0);
  expect(list('out').filter((name) => name.endsWith('.igs'))).toEqual([
    'a/P-1.igs',
    'a/P-2.igs',
    'b/P-1.igs',
    'b/P-2.igs',
  ]);
  expect(jsonLines(run(line, { cwd }).stdout).map(({ resumed }) => resumed)).toEqual([true, true]);
});

test('inspect lists every defect, and writes them as curves and points', async () => {
  const { at, list } = scratch();
  const lidless = await fileOf(modelOf([sheetOf(facesOf(PLATE.bodies[0]).slice(1))]));
  const { defectList } = await inspect(lidless, { defects: true, markDefects: at('marks.igs') });
  expect(defectList.map(({ code }) => code)).toEqual(Array(4).fill('open-edge'));
  expect(await inspect(at('marks.igs'))).toMatchObject({ contents: { curves: 4, points: 4 }, layers: ['open-edge'] });
  await inspect(IGES, { markDefects: at('none.igs'), csv: at('parts.csv') });
  expect(list()).toEqual(['marks.igs', 'parts.csv']);
  expect(readFileSync(at('parts.csv'), 'utf8')).toContain('P-2,Pin,5,');
});

test('PMI stays with its part when that is selected, moved, split off and merged again', async () => {
  const { at } = scratch();
  const pmiOf = async (file) => {
    const { pmi, parts } = await inspect(file, { pmi: true, measure: false });
    return pmi.map(({ part, text, entities }) => [parts[part].name, text, entities.length]);
  };
  const expected = await pmiOf('fixtures/bearing.step');
  expect(expected.map(([, text]) => text)).toContain('spherical diameter 4 mm +0.2/-0.1');
  await convert('fixtures/bearing.step', { output: at('turned.step'), transform: rotation([1, 2, 3], 1) });
  expect(await pmiOf(at('turned.step'))).toEqual(expected);
  await splitAssembly('fixtures/bearing.step', { outDir: at('parts') });
  await merge([at('parts')], { output: at('kit.step'), part: expected[0][0], transform: rotation([1, 2, 3], 1) });
  expect(await pmiOf(at('kit.step'))).toEqual(expected);
});
