import * as fs from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batch } from '../../jobs/batch/batch.js';
import { Ledger } from '../../jobs/batch/ledger.js';
import { shardOf } from '../../jobs/batch/plan.js';
import { BLADE, cubeFile, scratch } from './scratch.js';

const CUBE = await cubeFile();
const date = new Date(0);
const visible = (names) => names.filter((name) => !name.startsWith('.loftsman'));

test('folders keep their structure, the largest file goes first, and a bad one fails alone', async () => {
  const { at, list } = scratch({ 'in/a.step': CUBE, 'in/sub/b.STP': BLADE, 'in/bad.step': 'no', 'in/notes.txt': '' });
  fs.symlinkSync(at('in'), at('in/sub/loop'));
  let passedOver = [];
  const onPlan = (_, others) => {
    passedOver = others;
  };
  const results = await batch('convert', [at('in')], { outDir: at('out'), to: 'iges', jobs: 1, onPlan });
  expect(results.map(({ input, ok }) => [basename(input), ok])).toEqual([
    ['b.STP', true],
    ['a.step', true],
    ['bad.step', false],
  ]);
  expect(results[2].error.message).toContain(at('in/bad.step'));
  expect(visible(list('out'))).toEqual(['a.igs', 'sub', 'sub/b.igs']);
  expect(passedOver).toEqual([at('in/notes.txt')]);
});

test('clashes are refused before any work', async () => {
  const { at, list } = scratch({ 'a.step': CUBE, 'A.stp': CUBE, 'b.step': CUBE });
  const refused = (inputs, options) => expect(batch('convert', inputs.map(at), options)).rejects;
  await refused(['.'], { outDir: at('out'), to: 'iges' }).toMatchObject({ code: 'output-clash' });
  await refused(['b.step'], { outDir: at('.'), to: 'step' }).toThrow('would replace the input');
  await refused(['.'], { to: 'iges' }).toThrow('--out-dir');
  await expect(batch('polish', [at('.')], {})).rejects.toMatchObject({ code: 'bad-argument' });
  expect(list()).toEqual(['A.stp', 'a.step', 'b.step']);
});

test('resuming redoes what is missing, stale or cut short, and nothing else', async () => {
  const { at, list } = scratch(Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`in/${name}.step`, CUBE])));
  // The output folder lies within the input's, and must not be taken for input.
  const options = { outDir: at('in/out'), to: 'iges', jobs: 1, date };
  const redone = async (more) => {
    const results = await batch('convert', [at('in')], { ...options, resume: true, ...more });
    expect(results.map(({ ok }) => ok)).toEqual([true, true, true, true]);
    return results.flatMap(({ input, resumed }) => (resumed ? [] : basename(input))).sort();
  };
  await batch('convert', [at('in')], options);
  expect(await redone({ jobs: 2 })).toEqual([]);
  fs.rmSync(at('in/out/a.igs'));
  fs.writeFileSync(at('in/out/.a.igs.4321.partial'), 'left by a kill');
  fs.utimesSync(at('in/b.step'), 0, 0);
  fs.truncateSync(at('in/out/c.igs'), 100);
  expect(await redone()).toEqual(['a.step', 'b.step', 'c.step']);
  expect(visible(list('in/out'))).toEqual(['a.igs', 'b.igs', 'c.igs', 'd.igs']);
  expect(await redone({ unit: 'in' })).toHaveLength(4);
});

test('an input that is saved again during its conversion is stale', async () => {
  const { at } = scratch({ 'a.step': CUBE, 'a.igs': '' });
  const ledger = new Ledger(at('.'), 'convert', {});
  const recallAfter = async (meanwhile) => {
    await ledger.record(at('a.step'), at('a.igs'), async () => meanwhile() ?? { ok: true, diagnostics: [] });
    return ledger.recall(at('a.step'), at('a.igs'));
  };
  expect(await recallAfter(() => {})).toMatchObject({ ok: true });
  expect(await recallAfter(() => fs.appendFileSync(at('a.step'), '\n'))).toBeUndefined();
});

test('in place, a file with several names is changed once', async () => {
  const { at } = scratch({ 'a.step': CUBE });
  fs.symlinkSync(at('a.step'), at('latest.step'));
  const results = await batch('convert', [at('.'), at('a.step')], { inPlace: true, unit: 'in', jobs: 2 });
  expect(results).toMatchObject([{ ok: true, output: at('a.step') }]);
});

test('the outputs are the same for any number of threads', async () => {
  const { at } = scratch({ 'in/a.step': CUBE, 'in/b.step': BLADE, 'in/c.step': await cubeFile(3) });
  const outputs = async (jobs) => {
    const results = await batch('clean', [at('in')], { outDir: at(`${jobs}`), to: 'iges', tolerance: 0.1, jobs, date });
    return results.map(({ output }) => fs.readFileSync(output, 'latin1'));
  };
  expect(await outputs(3)).toEqual(await outputs(1));
});

test('a batch whose listener throws begins no more files, and has stopped when it throws', async () => {
  const { at, list } = scratch(Object.fromEntries([...'abcdef'].map((name) => [`in/${name}.step`, CUBE])));
  const onResult = () => {
    throw new Error('enough');
  };
  await expect(batch('convert', [at('in')], { outDir: at('out'), jobs: 1, onResult })).rejects.toThrow('enough');
  expect(visible(list('out'))).toEqual(['a.step', 'b.step']);
});

test('a file that runs out of time fails, and leaves nothing', async () => {
  const { at, list } = scratch({ 'a.step': BLADE });
  const [result] = await batch('convert', [at('a.step')], { outDir: at('out'), to: 'iges', timeout: 0.001 });
  expect(result.error).toMatchObject({ code: 'timeout', remedy: 'Allow more with --timeout.' });
  expect(list('out')).toEqual([]);
});

test('shards share out the files evenly, whatever their order, sizes and folder', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.string()), fc.integer({ min: 1, max: 6 }), (names, count) => {
      const seen = (folder, order) => order.map((relative, size) => ({ relative, size, input: folder + relative }));
      const split = (files) =>
        Array.from({ length: count }, (_, i) => shardOf(files, [i + 1, count]).map(({ relative }) => relative));
      const shards = split(seen('/here/', names));
      expect(split(seen('/there/', names.toReversed()))).toEqual(shards);
      expect(shards.flat().sort()).toEqual(names.toSorted());
      expect(shards[0].length - shards.at(-1).length).toBeLessThanOrEqual(1);
    }),
  );
});
