import { expect, test } from 'vitest';
import { compare } from '../../jobs/compare.js';
import { convert } from '../../jobs/convert.js';
import { roundtrip } from '../../jobs/roundtrip.js';
import { WITH_PMI } from '../converters/step/bearing.js';

const fileOf = (text) => ({ name: 'unit.step', bytes: Buffer.from(text) });
const ORIGINAL = fileOf(WITH_PMI);
const pmiOf = ({ differences }) => differences.find(({ kind }) => kind === 'pmi')?.message;
const afterEdit = async (old, now) => pmiOf(await compare(ORIGINAL, fileOf(WITH_PMI.replace(old, now))));

test('PMI in another unit is the same', async () => {
  const chunks = [];
  await convert(ORIGINAL, { to: 'step', unit: 'in', output: (chunk) => chunks.push(Buffer.from(chunk)) });
  expect(pmiOf(await compare(ORIGINAL, fileOf(Buffer.concat(chunks))))).toBeUndefined();
});

test('a changed tolerance, a note that is drawn elsewhere and PMI that has lost its face are seen', async () => {
  expect(await afterEdit('LENGTH_MEASURE(0.05)', 'LENGTH_MEASURE(0.08)')).toMatch(
    /^tolerance of "bearing": .*0\.05.* → .*0\.08/,
  );
  expect(await afterEdit('(5.,1.,2.)', '(5.,1.,7.)')).toMatch(/^moved drawn note of "bearing": spherical diameter/);
  expect(await afterEdit('GEOMETRIC_ITEM_SPECIFIC_USAGE', 'ACME_USAGE')).toMatch(/^moved datum of "bearing"/);
});

test('the leg that loses PMI says so, and a strict trip fails', async () => {
  const { ok, legs } = await roundtrip(ORIGINAL, { via: ['iges'], strict: true });
  expect(legs.map(({ comparison }) => pmiOf(comparison))).toEqual([
    expect.stringMatching(/^lost .*; and 2 more$/),
    undefined,
  ]);
  expect(ok).toBe(false);
});
