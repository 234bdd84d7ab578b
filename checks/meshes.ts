// Meshes of the corpus's solids are closed, and hold the volume that OpenCascade finds in the exact solids.
import { readFileSync } from 'node:fs';
import { readModel } from '../converters/index.js';
import { tessellateModel } from '../src/brep/tessellate/tessellate.js';
import { determinant } from '../src/math/transform.js';
import { Log } from '../src/model/diagnostics.js';
import { placedBodies } from '../src/model/flatten.js';
import { mapParts, once } from '../src/model/rebuild.js';
import { meshFacts } from '../test/brep/mesh-facts.js';
import { drift, soundFiles } from './support/corpus.js';

const VOLUME_SHARE = 0.005;
const PASS_SHARE = 0.95;

let [solids, closed, sound] = [0, 0, 0];
for (const { path, name, facts } of await soundFiles('step', 'iges')) {
  if (facts.solids === 0) continue;
  const model = mapParts(await readModel(readFileSync(path)), (part) => ({
    ...part,
    bodies: part.bodies.filter(({ kind }) => kind === 'solid'),
  }));
  // A mesh within this of the faces everywhere cannot be further off in volume than is allowed.
  const chord = (VOLUME_SHARE * Math.abs(facts.volume)) / facts.area;
  const factsOf = once((mesh) => meshFacts([mesh]));
  const meshes = [...placedBodies(tessellateModel(model, { chord, byColour: false }, new Log()))];
  const volume = meshes.reduce(
    (sum, { body, placement }) => sum + factsOf(body).volume * Math.abs(determinant(placement)),
    0,
  );
  const count = Math.max([...placedBodies(model)].length, facts.solids);
  const shut = meshes.filter(({ body }) => factsOf(body).open === 0).length;
  const faults = drift('volume', facts.volume, volume * model.unit.millimetres ** 3, VOLUME_SHARE);
  solids += count;
  closed += shut;
  sound += faults.length === 0 ? shut : 0;
  if (shut < count || faults.length > 0)
    console.log(`  ${name}: ${shut} of ${count} closed (OpenCascade reads ${facts.solids} solids); ${faults}`);
}
const enough = solids > 0 && sound >= PASS_SHARE * solids;
console.log(
  `${enough ? 'ok' : 'FAIL'} meshes: of ${solids} solids ${closed} are closed, and ${sound} also of the right volume`,
);
if (!enough) process.exitCode = 1;
