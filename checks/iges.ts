// Native OpenCascade measures each kind of surface and conic, as Loftsman writes it in IGES, against its closed form.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeModel } from '../converters/index.js';
import type { WriteOptions } from '../converters/shared/format.js';
import type { Model } from '../src/model/model.js';
import { modelOf } from '../src/model/topology.js';
import { parseUnit } from '../src/model/units.js';
import { SHEETS, SOLIDS, WIRES } from '../test/converters/iges/samples.js';
import { type Facts, factsOf, occtProgram } from './support/occt.js';
import { scratch } from './support/scratch.js';
import { available, drift, expectNoFaults } from './support/verdicts.js';

if (!available(occtProgram(), 'OpenCascade', 'the check of IGES against closed forms')) process.exit();

async function factsAsIges(model: Model, name: string, igesMode: WriteOptions['igesMode']): Promise<Facts> {
  const chunks: Uint8Array[] = [];
  await writeModel(model, 'iges', (chunk) => chunks.push(chunk.slice()), { igesMode, date: new Date(0) });
  const path = join(scratch, `${name.replace(/\W+/g, '-')}.igs`);
  writeFileSync(path, Buffer.concat(chunks));
  return factsOf(path);
}

const invalid = ({ invalidFaces }: Facts): string[] => (invalidFaces > 0 ? [`${invalidFaces} invalid faces`] : []);

// In inches too, since OpenCascade scales some parameters with the unit. Sheets are the same in both modes but for shells.
const samples = Object.entries({ ...SOLIDS, ...SHEETS }).flatMap(([name, sample]) =>
  (['solids', 'faces'] as const)
    .filter((mode) => mode === 'solids' || sample.volume > 0)
    .flatMap((mode) => ['mm', 'in'].map((unit) => ({ ...sample, name: `${name}, ${mode}, ${unit}`, mode, unit }))),
);

await expectNoFaults('shapes with closed forms', samples, async ({ name, body, area, volume, mode, unit }) => {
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

await expectNoFaults('conics', wires, async ({ name, body, length }) =>
  drift('length', length, (await factsAsIges(modelOf([body]), name, 'solids')).freeLength, 1e-4),
);
