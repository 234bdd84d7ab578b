import { readFileSync } from 'node:fs';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { assertRoundtrip, assertSameShape } from '../../jobs/assertions.js';
import { compare } from '../../jobs/compare.js';
import { writeJunit } from '../../jobs/files/junit.js';
import { failureOf } from '../../jobs/pipeline/failure.js';
import { roundtrip } from '../../jobs/roundtrip.js';
import { view } from '../../jobs/view.js';
import { unpackData } from '../../report/page-data.js';
import { modelOf } from '../../src/model/topology.js';
import { cylinder } from '../brep/solids.js';
import { fileOf, scratch } from './scratch.js';

async function pin(radius, { name = 'pin', file = 'pin.step', ...options } = {}) {
  return { name: file, bytes: await fileOf(modelOf([cylinder(radius, 5)], undefined, name), 'step', options) };
}

const errorsOf = ({ diagnostics }) => diagnostics.filter(({ level }) => level === 'error').map(({ code }) => code);

test('only a distance beyond the tolerance fails a comparison, unless it is strict', async () => {
  const [a, b] = [await pin(2), await pin(2.05)];
  expect(await compare(a, b)).toMatchObject({ ok: true, deviation: expect.closeTo(0.05, 7), sampled: true });
  expect(errorsOf(await compare(a, b, { tolerance: 0.04 }))).toEqual(['deviation-exceeded']);
  expect(errorsOf(await compare(a, b, { tolerance: 0.06 }))).toEqual([]);
  expect(errorsOf(await compare(a, await pin(2, { name: 'peg' }), { strict: true }))).toEqual(['models-differ']);
});

test('validation properties that were written are met, until the shape is changed', async () => {
  const file = await pin(2.125, { validationProperties: true });
  const codes = async (source) => (await compare(source, source)).diagnostics.map(({ code }) => code);
  expect(await codes(file)).toEqual(['validation-properties-met']);
  const widened = Buffer.from(
    `${file.bytes}`.replace(/((?:CIRCLE|CYLINDRICAL_SURFACE)\('',#\d+),2\.125\)/g, '$1,2.5)'),
  );
  expect(await codes(widened)).toContain('validation-property-differs');
});

test('a round trip says which leg lost what', async () => {
  const { ok, legs, deviation } = await roundtrip(await pin(2), { via: ['iges', 'obj'], igesMode: 'faces' });
  expect(legs.map(({ from, to }) => `${from} ${to}`)).toEqual(['step iges', 'iges obj', 'obj step']);
  expect(legs.map(({ comparison }) => comparison.differences.some(({ kind }) => kind === 'solids'))).toEqual([
    true,
    false,
    false,
  ]);
  expect([ok, deviation < 0.01]).toEqual([true, true]);
});

test('a format that cannot be passed through is refused before any work', async () => {
  await expect(roundtrip('absent.step', { via: ['glb'] })).rejects.toThrow(/written but not read/);
  await expect(roundtrip('absent.step', { via: [] })).rejects.toThrow(/no format/);
});

test('the assertions pass quietly, and fail with the leg or the place', async () => {
  const file = await pin(2);
  await assertRoundtrip(file, { via: ['iges'], tolerance: 1e-6 });
  await expect(assertRoundtrip(file, { via: ['iges'], igesMode: 'faces', strict: true })).rejects.toThrow(
    /pin.step does not survive iges:\n {2}step → iges: a difference in solids: 1 → 0/,
  );
  await expect(assertSameShape(await pin(2.5), file, { tolerance: 0.1 })).rejects.toThrow(
    /0.5 mm from .* face #\d+ of pin, at \(/,
  );
});

test('JUnit has a case a leg, tells failures from errors, and keeps names as text', async () => {
  const name = '"><a>&\u0001.step';
  const lossy = await roundtrip(await pin(2, { file: name }), { via: ['iges'], igesMode: 'faces', strict: true });
  const path = scratch().at('results.xml');
  await writeJunit(path, [lossy, failureOf(new Error('no'), 'b.step')]);
  const text = readFileSync(path, 'utf8');
  expect(XMLValidator.validate(text)).toBe(true);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(text);
  expect(testsuites).toMatchObject({
    tests: '4',
    errors: '1',
    testsuite: [{ name: '"><a>&\ufffd.step' }, { name: 'b.step' }],
  });
  expect(testsuites.testsuite[0].testcase[0]).toMatchObject({
    name: 'step → iges',
    failure: { type: 'models-differ' },
  });
});

test('a page holds the deviation at each point, and no name as markup', async () => {
  const [name, output] = ['</script><img onerror=alert(1)>', scratch().at('page.html')];
  await view(await pin(2.05, { name }), { output, against: await pin(2) });
  const page = readFileSync(output, 'utf8');
  expect(page).not.toContain('<img');
  const [json, arrays] = ['data', 'arrays'].map(
    (id) => new RegExp(`<script id="${id}"[^>]*>([^<]*)</script>`).exec(page)[1],
  );
  const [node] = (await unpackData(json, new Uint8Array(Buffer.from(arrays, 'base64')))).scenes[0].tree;
  expect(node.name).toBe(name);
  expect(node.placed.deviations.toSorted().at(-1)).toBeCloseTo(0.05, 6);
  expect(node.placed.deviations.toSorted()[0]).toBeCloseTo(0, 6);
});
