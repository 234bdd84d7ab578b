// The formats beside STEP and IGES. checks/formats has DXF and SVG read by their own peers.
import { readFileSync, writeFileSync } from 'node:fs';
import { bodiesOf, facesOf, type Model, measureModel, readModel, writeModel } from 'loftsman';
import { itemsOf, withRhino } from '../../../converters/rhino/library.js';
import { factsOf } from '../../support/occt.js';
import { drift, faultIf } from '../../support/verdicts.js';
import type { Suite } from '../suite.js';

async function bytesOf(model: Model, format: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await writeModel(model, format, (chunk) => chunks.push(Buffer.from(chunk)), { date: new Date(0) });
  return Buffer.concat(chunks);
}

/** What openNURBS finds of each object in a 3DM file. */
function rhinoObjects(bytes: Uint8Array): Promise<{ brep: boolean; solid: boolean; fault?: string }[]> {
  return withRhino((rhino) =>
    itemsOf(rhino.File3dm.fromByteArray(bytes).objects())
      .map((object) => object.geometry())
      .map((geometry) => ({
        brep: geometry instanceof rhino.Brep,
        solid: Boolean(geometry.isSolid),
        fault: geometry.isValid ? undefined : geometry.isValidWithLog[1],
      })),
  );
}

export const toStep: Suite = {
  holds: 'it becomes valid STEP, in which OpenCascade finds its faces, area and solids',
  formats: ['dxf', '3dm', 'x3d', 'gismo'],
  async faultsOf(file) {
    const [model, output] = [await file.model(), file.outputPath('model.step')];
    writeFileSync(output, await bytesOf(model, 'step'));
    const { valid, faces, area, solids } = await factsOf(output);
    const faults = faultIf(!valid, 'not valid');
    if (file.format === 'dxf') return faults;
    const objects = file.format === '3dm' && (await rhinoObjects(readFileSync(file.path)));
    return [
      ...faults,
      ...drift('faces', bodiesOf(model).flatMap(facesOf).length, faces, 0),
      ...drift('area', measureModel(model).area * model.unit.millimetres ** 2, area),
      ...(objects ? drift('solids', objects.filter(({ solid }) => solid).length, solids, 0) : []),
    ];
  },
};

export const json: Suite = {
  holds: "it gives the same STEP through Loftsman's JSON as directly",
  formats: ['step'],
  kilobytes: 450,
  async faultsOf(file) {
    const model = await file.model();
    const stored = await readModel(await bytesOf(model, 'json'));
    return faultIf(!(await bytesOf(stored, 'step')).equals(await bytesOf(model, 'step')), 'JSON changed it');
  },
};

export const rhino: Suite = {
  holds: 'it makes 3DM whose B-reps openNURBS finds valid and closed',
  formats: ['step'],
  names: /catia-body|fusion-cone|occt-as1|parasolid-impeller|vertex-loop|threaded/,
  async faultsOf(file) {
    const breps = (await rhinoObjects(await bytesOf(await file.model(), '3dm'))).filter(({ brep }) => brep);
    return [
      ...faultIf(breps.length === 0, 'no B-rep'),
      ...breps.flatMap(({ solid, fault }) => fault ?? faultIf(!solid, 'an open B-rep')),
    ];
  },
};

/** Each interface with its lower patch first. Seen from the other side, swapped parameters swap their flags. */
function interfacesIn(xml: string): string[] {
  const rows = /<interfaces>([^<]*)/.exec(xml)?.[1].trim().split('\n') ?? [];
  const interfaces = rows.map((row) => {
    const [a, sideA, b, sideB, u, v, ...flags] = row.trim().split(' ').map(Number);
    return a < b ? [a, sideA, b, sideB, u, v, flags] : [b, sideB, a, sideA, u, v, u ? flags.reverse() : flags];
  });
  return interfaces.map(String).sort();
}

export const multipatch: Suite = {
  holds: "the interfaces written for a multipatch are G+Smo's own",
  formats: ['gismo'],
  names: /^yeti-mp2/,
  async faultsOf(file) {
    const theirs = interfacesIn(readFileSync(file.path, 'utf8'));
    const ours = interfacesIn(String(await bytesOf(await file.model(), 'gismo')));
    return faultIf(theirs.length === 0 || String(ours) !== String(theirs), 'the interfaces differ');
  },
};
