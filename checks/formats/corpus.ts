// Every sample of the smaller formats becomes valid STEP, STEP survives JSON, and Rhino's library accepts our B-reps.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { readModel } from '../../converters/index.js';
import { itemsOf, withRhino } from '../../converters/rhino/library.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { Log } from '../../src/model/diagnostics.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { factsOf } from '../support/occt.js';
import { bytesOf, corpus, load, save } from './files.js';

const LEFT_OUT: Record<string, string[]> = { 'ezdxf-uncommon.dxf': ['3DSOLID, which holds ACIS data, was left out'] };

const samples = ['dxf', '3dm', 'x3d', 'gismo'].flatMap(corpus);
for (const path of samples) {
  const log = new Log();
  const model = await load(path, log);
  const facts = await factsOf(await save(model, 'sample.step', {}, log));
  const errors = log.diagnostics.filter(({ level }) => level === 'error').map(({ message }) => message);
  assert.deepEqual(errors, LEFT_OUT[basename(path)] ?? [], path);
  assert.ok(facts.valid, `${path}: OpenCascade finds the STEP invalid`);
  if (path.endsWith('.dxf')) continue;
  assert.equal(facts.faces, bodiesOf(model).flatMap(facesOf).length, `${path}: faces`);
  const area = measureModel(model).area * model.unit.millimetres ** 2;
  assert.ok(Math.abs(facts.area - area) <= 1e-3 * area, `${path}: area ${area}, but ${facts.area} to OpenCascade`);
  if (!path.endsWith('.3dm')) continue;
  const closed = await withRhino(
    (rhino) =>
      itemsOf(rhino.File3dm.fromByteArray(readFileSync(path)).objects()).filter((object) => object.geometry().isSolid)
        .length,
  );
  assert.equal(facts.solids, closed, `${path}: solids`);
}
console.log(`${samples.length} DXF, 3DM, X3D and G+Smo files make STEP that OpenCascade finds valid`);

const steps = corpus('step').filter((path) => !path.endsWith('small-pmi.step'));
for (const path of steps) {
  const model = await load(path);
  const stored = await readModel(await bytesOf(model, 'json'));
  assert.ok((await bytesOf(stored, 'step')).equals(await bytesOf(model, 'step')), `${path}: JSON changed it`);
}
console.log(`${steps.length} STEP files give the same bytes through JSON as directly`);

const solids = steps.filter((path) =>
  /catia-body|fusion-cone|occt-as1|parasolid-impeller|vertex-loop|threaded/.test(path),
);
for (const path of solids) {
  const bytes = await bytesOf(await load(path), '3dm');
  await withRhino((rhino) => {
    const breps = itemsOf(rhino.File3dm.fromByteArray(bytes).objects())
      .map((object) => object.geometry())
      .filter((each) => each instanceof rhino.Brep);
    assert.ok(breps.length > 0, path);
    for (const brep of breps) assert.ok(brep.isValid && brep.isSolid, `${path}: ${brep.isValidWithLog[1]}`);
  });
}
console.log(`${solids.length} STEP files make 3DM whose B-reps openNURBS finds valid and closed`);

const yeti = '../shared/corpus/gismo/yeti-mp2.xml';
/** Each interface with its lower patch first. Seen from the other side, swapped parameters swap their flags. */
const interfacesIn = (xml: string): string[] =>
  (/<interfaces>([^<]*)/.exec(xml)?.[1] ?? '')
    .trim()
    .split('\n')
    .map((row) => {
      const [a, sideA, b, sideB, u, v, ...flags] = row.trim().split(' ').map(Number);
      return String(
        a < b ? [a, sideA, b, sideB, u, v, flags] : [b, sideB, a, sideA, u, v, u ? flags.reverse() : flags],
      );
    })
    .sort();
assert.deepEqual(
  interfacesIn(String(await bytesOf(await load(yeti), 'gismo'))),
  interfacesIn(readFileSync(yeti, 'utf8')),
);
console.log("The interfaces written for a multipatch are G+Smo's own");
