import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compare, convert, inspect, roundtrip, view, writeBaseline } from '../../index.js';
import { flipFace, modelOf, sheetOf } from '../../src/model/topology.js';
import { block } from '../brep/solids.js';
import { fileOf, scratch } from './scratch.js';

const solid = block([0, 0, 0], [10, 10, 10]);
const { faces } = solid.shells[0];
const fileWith = (body, format) => fileOf(modelOf([body], undefined, 'Cube'), format);
const RED = await fileWith({ ...solid, colour: [1, 0, 0] });
const BLUE = await fileWith({ ...solid, colour: [0, 0, 1] });
const LIDLESS = await fileWith(sheetOf(faces.slice(1)));
const TUBE = await fileWith(sheetOf(faces.slice(2)));

const errorsOf = ({ ok, diagnostics }) => {
  const codes = diagnostics.filter(({ level }) => level === 'error').map(({ code }) => code);
  expect(ok).toBe(codes.length === 0);
  return [...new Set(codes)];
};
const toStl = (options) => convert(RED, { to: 'stl', dryRun: true, ...options });

describe('failOn', () => {
  test.each([
    [{}, []],
    [{ failOn: ['colours-dropped'] }, ['colours-dropped']],
    [{ failOn: ['tessellated'] }, ['tessellated']],
    [{ failOn: ['pmi-dropped', 'open-edge'] }, []],
    [{ failOn: ['loss'] }, ['colours-dropped']],
    [{ failOn: ['warning'] }, ['colours-dropped']],
    [{ failOn: ['warning'], allow: ['colours-dropped'] }, []],
    [{ failOn: ['warning'], allow: ['loss'] }, []],
  ])('%o', async (options, codes) => expect(errorsOf(await toStl(options))).toEqual(codes));

  test('a defect fails inspect, even where it was told not to measure', async () => {
    expect(errorsOf(await inspect(LIDLESS, { failOn: ['warning', 'kink'] }))).toEqual([]);
    for (const options of [{ failOn: ['open-edge'] }, { failOn: ['defect'], measure: false }]) {
      const { diagnostics } = await inspect(LIDLESS, options);
      expect(diagnostics).toMatchObject([{ level: 'error', code: 'open-edge', count: 4, finding: 'new' }]);
    }
  });

  test('each command judges its result', async () => {
    const options = { failOn: ['open-edge'] };
    const results = [
      await convert(RED, { ...options, to: 'iges', igesMode: 'faces', dryRun: true }),
      await compare(RED, LIDLESS, options),
      await roundtrip(RED, { ...options, via: ['iges'], igesMode: 'faces' }),
      await view(LIDLESS, { ...options, output: scratch().at('a.html') }),
    ];
    expect(results.map(errorsOf)).toEqual(results.map(() => ['open-edge']));
    expect(errorsOf(await compare(LIDLESS, RED, options))).toEqual([]);
  });

  test('an input is not replaced by what fails', async () => {
    const { at } = scratch({ 'a.step': LIDLESS });
    const result = await convert(at('a.step'), { inPlace: true, unit: 'in', requireSolid: true });
    expect(errorsOf(result)).toEqual(['not-solid', 'input-kept']);
    expect(readFileSync(at('a.step'))).toEqual(LIDLESS);
  });
});

describe('allow', () => {
  test.each([
    [[], ['models-differ']],
    [['names'], ['models-differ']],
    [['colours'], []],
    [['colours-dropped'], []],
    [['models-differ'], []],
  ])('%o under strict', async (allow, codes) => {
    expect(errorsOf(await compare(RED, BLUE, { strict: true, allow }))).toEqual(codes);
  });

  test('a leg of a round trip passes with the trip', async () => {
    const options = { via: ['iges'], igesMode: 'faces', strict: true };
    expect((await roundtrip(RED, options)).legs[0].ok).toBe(false);
    const { ok, legs } = await roundtrip(RED, { ...options, allow: ['models-differ'] });
    expect([ok, ...legs.map((leg) => leg.ok)]).toEqual([true, true, true]);
  });

  test("it does not excuse the job's own errors", async () => {
    const result = await convert(RED, { to: 'dxf', dryRun: true, allow: ['geometry-dropped', 'loss'] });
    expect(errorsOf(result)).toEqual(['geometry-dropped']);
  });
});

describe('requireSolid', () => {
  const withFaces = (some) => fileWith({ ...solid, shells: [{ faces: some }] }, 'json');
  test.each([
    ['a solid', () => RED, true],
    ['a watertight mesh', () => fileWith(solid, 'stl'), true],
    ['a sheet', () => LIDLESS, false],
    ['a closed sheet', () => fileWith(sheetOf(faces)), false],
    ['a solid that lacks a face', () => withFaces(faces.slice(1)), false],
    ['a solid with a flipped face', () => withFaces(faces.with(0, flipFace(faces[0]))), false],
    ['an open mesh', () => fileWith(sheetOf(faces.slice(1)), 'stl'), false],
    ['points alone', () => fileWith({ kind: 'points', positions: new Float64Array(3) }), false],
  ])('%s', async (_, file, passes) => {
    expect(errorsOf(await inspect(await file(), { requireSolid: true }))).toEqual(passes ? [] : ['not-solid']);
  });
});

describe('a baseline', () => {
  test('passes what it knows, and fails more of it, another kind and another file', async () => {
    const { at } = scratch();
    const run = (name, bytes, more) => inspect({ name: at(name), bytes }, { failOn: ['defect'], ...more });
    const baseline = at('known.json');
    await writeBaseline(baseline, [await run('in/a.step', LIDLESS), await run('in/good.step', RED)]);
    expect(JSON.parse(readFileSync(baseline, 'utf8'))).toEqual({
      version: 1,
      files: { 'in/a.step': { 'open-edge': 4 } },
    });

    const known = await run('in/a.step', LIDLESS, { baseline });
    expect([known.ok, known.diagnostics]).toMatchObject([true, [{ level: 'warning', finding: 'known' }]]);
    expect(errorsOf(await run('in/a.step', TUBE, { baseline }))).toEqual(['open-edge']);
    expect(errorsOf(await run('in/a.step', LIDLESS, { baseline, requireSolid: true }))).toEqual(['not-solid']);
    expect(errorsOf(await run('in/b.step', LIDLESS, { baseline }))).toEqual(['open-edge']);

    await writeBaseline(baseline, [await run('in/b.step', LIDLESS)]);
    expect(Object.keys(JSON.parse(readFileSync(baseline, 'utf8')).files)).toEqual(['in/a.step', 'in/b.step']);
  });

  test('knows a difference by its kind', async () => {
    const { at } = scratch({ 'a.step': RED });
    const options = { strict: true, baseline: at('known.json') };
    await writeBaseline(options.baseline, [await compare(at('a.step'), BLUE, { strict: true })]);
    expect((await compare(at('a.step'), BLUE, options)).ok).toBe(true);
    expect((await compare(at('a.step'), LIDLESS, options)).ok).toBe(false);
  });

  test('is never written over another file', async () => {
    const { at } = scratch({ 'a.step': RED });
    await expect(writeBaseline(at('a.step'), [])).rejects.toThrow('this is not a baseline');
  });
});
