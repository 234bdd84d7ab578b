import * as fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FORMATS } from '../../converters/formats.js';
import { compare } from '../../jobs/compare.js';
import { convert } from '../../jobs/convert.js';
import { writeFile } from '../../jobs/files/write-file.js';
import { inspect } from '../../jobs/inspect.js';
import { view } from '../../jobs/view.js';
import { BLADE, cubeFile, scratch } from './scratch.js';

const CUBE = await cubeFile();

test('a solid goes from a path or from bytes to a path or to a function', async () => {
  const { at } = scratch({ 'blade.step': BLADE });
  const date = new Date(0);
  const result = await convert(at('blade.step'), { output: at('blade.igs'), date });
  expect(result).toMatchObject({ ok: true, format: 'iges', bound: 0, controlPoints: { before: 1796, after: 1796 } });
  expect(result.bytes).toBe(fs.statSync(at('blade.igs')).size);
  const chunks = [];
  await convert(fs.readFileSync(at('blade.igs')), { output: (chunk) => chunks.push(Buffer.from(chunk)), to: 'step' });
  // Native OpenCascade gives these figures for the fixture.
  const { measures, contents } = await inspect(Buffer.concat(chunks));
  expect(contents).toMatchObject({ solids: 1, faces: 4 });
  expect(measures.area).toBeCloseTo(7140.758, 1);
  expect(measures.volume).toBeCloseTo(8732.772, 1);
});

test('--unit keeps the size, and --in-unit changes it', async () => {
  const { at } = scratch();
  await convert(CUBE, { output: at('a.step'), unit: 'in' });
  await convert(CUBE, { output: at('b.step'), inUnit: 'cm' });
  expect(await inspect(at('a.step'))).toMatchObject({ unit: 'in', measures: { volume: expect.closeTo(1e3, 6) } });
  expect(await inspect(at('b.step'))).toMatchObject({ measures: { volume: expect.closeTo(1e6, 3) } });
});

test('faces that were written loose are sewn back into the solid', async () => {
  const { at } = scratch();
  await convert(CUBE, { output: at('faces.igs'), igesMode: 'faces' });
  expect((await inspect(at('faces.igs'))).contents.solids).toBe(0);
  const { contents } = await convert(at('faces.igs'), { output: at('solid.step'), sew: true });
  expect(contents).toMatchObject({ solids: 1, faces: 6 });
});

test('SOURCE_DATE_EPOCH dates the file, compressed or not', async () => {
  const { at } = scratch();
  vi.stubEnv('SOURCE_DATE_EPOCH', '86400');
  onTestFinished(() => void vi.unstubAllEnvs());
  await convert(CUBE, { output: at('a.step.gz') });
  expect(gunzipSync(fs.readFileSync(at('a.step.gz'))).toString()).toContain('1970-01-02T00:00:00');
  vi.stubEnv('SOURCE_DATE_EPOCH', 'yesterday');
  await expect(convert(CUBE, { output: at('b.step') })).rejects.toMatchObject({ code: 'bad-argument' });
});

// rhino3dm gives the things in a 3DM file random ids.
test.each([...FORMATS.flatMap(({ name, writer }) => (writer && name !== '3dm' ? name : [])), 'svgz'])(
  'under SOURCE_DATE_EPOCH, %s has the same bytes on another day and in another time zone',
  async (to) => {
    const { at } = scratch();
    vi.stubEnv('SOURCE_DATE_EPOCH', '1700000000');
    onTestFinished(() => void vi.unstubAllEnvs().useRealTimers());
    const written = async (day, zone) => {
      vi.stubEnv('TZ', zone).setSystemTime(day);
      const report = to === 'step' ? at('a.html') : undefined;
      await convert('fixtures/formats/free-form.obj', { output: at('a'), to, report, tolerance: 0.1 });
      return [at('a'), report ?? at('a')].map((path) => fs.readFileSync(path, 'latin1')).join();
    };
    expect((await written('2030-01-01', 'UTC')) === (await written('2031-02-03', 'Asia/Tokyo'))).toBe(true);
  },
);

test.each([
  ['a.zip', 'a.step'],
  ['a-1.2.zip', 'a-1.2.step'],
  ['a.stp.zip', 'a.stp'],
  ['a.stpz', 'a.stp'],
])('%s holds %s', async (name, inside) => {
  const output = scratch().at(name);
  await convert(CUBE, { output, to: 'step' });
  expect(Object.keys(unzipSync(fs.readFileSync(output)))).toEqual([inside]);
});

test('an error names the input by its path, and has a remedy, whichever stage it comes from', async () => {
  const { at } = scratch({ 'blade.step': BLADE, 'cut/blade.step': BLADE.subarray(0, 900), 'a.csv': '0,0,0\n1,1,1\n' });
  const failing = [
    ['cut/blade.step', (path) => compare(at('blade.step'), path), 'line'],
    ['cut/blade.step', (path) => view(path, { output: at('a.html') }), 'line'],
    ['blade.step', (path) => convert(path, { output: at('a.stl'), tolerance: 1e-9 }), 'on its way to STL'],
    ['a.csv', (path) => convert(path, { output: at('a.stl') }), 'on its way to STL'],
  ];
  for (const [name, job, place] of failing) {
    const details = { file: at(name), place: expect.stringContaining(place), remedy: expect.any(String) };
    await expect(job(at(name))).rejects.toMatchObject({ details });
  }
});

describe('nothing is lost', () => {
  test.each([
    ['its own name', (at) => at('a.step')],
    ['a way round', (at) => `${at('sub')}/../a.step`],
    ['a symbolic link', (at) => fs.symlinkSync(at('a.step'), at('b.igs')) ?? at('b.igs')],
    ['a hard link', (at) => fs.linkSync(at('a.step'), at('b.igs')) ?? at('b.igs')],
  ])('the input is refused as output or report under %s', async (_, alias) => {
    const { at } = scratch({ 'a.step': CUBE, 'sub/x': '' });
    const other = alias(at);
    for (const options of [{ output: other }, { output: at('c.igs'), report: other }])
      await expect(convert(at('a.step'), options)).rejects.toMatchObject({ code: 'output-is-input' });
    expect(fs.readFileSync(at('a.step'))).toEqual(CUBE);
  });

  test('in place, the file is replaced in one step, with its permissions and behind its link', async () => {
    const { at, list } = scratch({ 'a.step': CUBE });
    fs.chmodSync(at('a.step'), 0o646);
    fs.symlinkSync(at('a.step'), at('link.step'));
    const held = fs.openSync(at('a.step'), 'r');
    await convert(at('link.step'), { inPlace: true, unit: 'in' });
    expect(fs.readFileSync(held)).toEqual(CUBE);
    fs.closeSync(held);
    expect((await inspect(at('a.step'))).unit).toBe('in');
    expect(fs.statSync(at('a.step')).mode & 0o777).toBe(0o646);
    expect(fs.lstatSync(at('link.step')).isSymbolicLink()).toBe(true);
    expect(list()).toEqual(['a.step', 'link.step']);
  });

  test('in place, a result that left geometry out does not replace the only copy', async () => {
    const damaged = CUBE.toString().replace(/=PLANE\('',#\d+\)/, "=PLANE('',#99999)");
    const { at, list } = scratch({ 'a.step': damaged });
    const { ok, output, diagnostics } = await convert(at('a.step'), { inPlace: true, skipBad: true });
    expect([ok, output, diagnostics.at(-1).code]).toEqual([false, undefined, 'input-kept']);
    expect([list(), fs.readFileSync(at('a.step'), 'utf8')]).toEqual([['a.step'], damaged]);
  });

  test('a writer that fails half way leaves the old file and nothing else', async () => {
    const { at, list } = scratch({ 'a.igs': 'old' });
    const failing = (sink) => {
      sink(Buffer.from('new'));
      throw new Error('half way');
    };
    await expect(writeFile(at('a.igs'), failing)).rejects.toThrow('half way');
    expect([list(), fs.readFileSync(at('a.igs'), 'utf8')]).toEqual([['a.igs'], 'old']);
  });

  test('a dry run, a bad input and a bad output write nothing', async () => {
    const { at, list } = scratch();
    expect((await convert(CUBE, { output: at('a.igs'), dryRun: true })).bytes).toBeGreaterThan(0);
    await expect(convert(CUBE.subarray(0, 900), { output: at('a.igs') })).rejects.toThrow();
    await expect(convert(CUBE, { output: at('a.docx') })).rejects.toMatchObject({ code: 'unknown-format' });
    await expect(convert(CUBE, { output: at('no/a.igs') })).rejects.toThrow('its folder does not exist');
    expect(list()).toEqual([]);
  });
});
