import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { batch, clean, inspect } from '../../index.js';
import { product, stepFile } from '../converters/step/files.js';
import { BLADE, scratch } from './scratch.js';

const MAIN = stepFile(`${product('top', '@world')} ${product('part', '@world')}
  <NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','first','',@top,@part,$)>
  <APPLIED_DOCUMENT_REFERENCE(<DOCUMENT_FILE('parts/blade.step','','',$,'','')>,'',(@part))>`);
const FILES = { 'in/main.step': MAIN, 'in/parts/blade.step': BLADE };
const tolerance = 0.05;

const pointsIn = async (path) => (await inspect(path, { measure: false })).splines.controlPoints;
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test('an output holds the cleaned parts, and their files stay as they were', async () => {
  const { at } = scratch(FILES);
  const result = await clean(at('in/main.step'), { output: at('light.step'), tolerance });
  expect(result.controlPoints.after).toBeLessThan(result.controlPoints.before / 2);
  expect(await pointsIn(at('light.step'))).toBe(result.controlPoints.after);
  expect(readFileSync(at('in/parts/blade.step'))).toEqual(BLADE);
});

test('in place, each part file is replaced, and the main file still names it', async () => {
  const { at } = scratch(FILES);
  const { ok, bound, controlPoints } = await clean(at('in/main.step'), { inPlace: true, tolerance });
  expect([ok, bound > 0 && bound <= tolerance, controlPoints.after < controlPoints.before / 2]).toEqual([
    true,
    true,
    true,
  ]);
  expect(await pointsIn(at('in/parts/blade.step'))).toBe(controlPoints.after);
  expect(readFileSync(at('in/main.step'), 'utf8')).toBe(MAIN);
});

test('a batch leaves the part files to their own turns', async () => {
  const { at } = scratch(FILES);
  const mainOf = (results) => results.find(({ input }) => input.endsWith('main.step'));
  const ofFolder = mainOf(await batch('clean', [at('in')], { outDir: at('out'), tolerance: 0, jobs: 1 }));
  expect([ofFolder.patched, codesOf(ofFolder)]).toEqual([true, []]);
  const ofNamed = mainOf(await batch('clean', Object.keys(FILES).map(at), { inPlace: true, tolerance: 0, jobs: 1 }));
  expect(codesOf(ofNamed)).toEqual(['external-file-unchanged']);
});
