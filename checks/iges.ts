import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModel, writeModel } from '../converters/index.js';
import type { WriteOptions } from '../converters/shared/format.js';
import type { Model } from '../src/model/model.js';
import { modelOf } from '../src/model/topology.js';
import { parseUnit } from '../src/model/units.js';
import { SHEETS, SOLIDS, WIRES } from '../test/converters/iges/samples.js';
import { drift, expectShare, scratch, soundFiles } from './support/corpus.js';
import { type Facts, factsOf } from './support/occt.js';

async function factsAsIges(model: Model, name: string, igesMode: WriteOptions['igesMode']): Promise<Facts> {
  const chunks: Uint8Array[] = [];
  await writeModel(model, 'iges', (chunk) => chunks.push(chunk.slice()), { igesMode, date: new Date(0) });
  const path = join(scratch, `${name.replace(/\W+/g, '-')}.igs`);
  writeFileSync(path, Buffer.concat(chunks));
  return factsOf(path);
}

const invalid = ({ invalidFaces }: Facts): string[] => (invalidFaces > 0 ? [`${invalidFaces} invalid faces`] : []);

// In inches too, since OpenCascade scales some parameters with the unit. Sheets are the same in both modes but for shells.
const samples = Object.entries({ ...SOLIDS, ...SHEETS })
  .flatMap(([name, sample]) =>
    (['solids', 'faces'] as const)
      .filter((mode) => mode === 'solids' || sample.volume > 0)
      .flatMap((mode) => ['mm', 'in'].map((unit) => ({ ...sample, name: `${name}, ${mode}, ${unit}`, mode, unit }))),
  )
  .filter(({ name }) => new RegExp(process.env.ONLY ?? '').test(name));

await expectShare('shapes with closed forms', 1, samples, async ({ name, body, area, volume, mode, unit }) => {
  const model = modelOf([body], parseUnit(unit));
  const facts = await factsAsIges(model, name, mode);
  const { millimetres } = model.unit;
  return [
    ...invalid(facts),
    ...drift('area', area * millimetres ** 2, facts.area, 1e-4),
    ...(mode === 'solids' ? drift('volume', volume * millimetres ** 3, facts.volume, 1e-4) : []),
  ];
});

const wires = Object.entries(WIRES).map(([name, wire]) => ({ ...wire, name }));

await expectShare('conics', 1, wires, async ({ name, body, length }) =>
  drift('length', length, (await factsAsIges(modelOf([body]), name, 'solids')).freeLength, 1e-4),
);

await expectShare('faces mode', 0.95, await soundFiles('step'), async ({ path, name, facts }) => {
  const now = await factsAsIges(await readModel(readFileSync(path)), name, 'faces');
  return [...invalid(now), ...drift('area', facts.area, now.area)];
});
