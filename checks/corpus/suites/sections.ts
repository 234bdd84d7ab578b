// Cavalieri's principle as a judge: a section that misses a branch, or closes wrongly, shows in the volume.
import { frame, Log, type Model, measureModel, modelOf, sectionModel, type Vec3 } from 'loftsman';
import { dot, scale } from '../../../src/math/vector.js';
import { bodiesOf } from '../../../src/model/walk.js';
import { drift } from '../../support/verdicts.js';
import { EXCHANGE_FORMATS, hasValidSolids, type Suite } from '../suite.js';

const PLANES = 200;
const VOLUME_FRACTION = 0.005;
/** Along an axis, the steps of a machined part would fall between the planes. */
const NORMAL: Vec3 = [2 / 7, 3 / 7, 6 / 7];

function sectionFaults(solid: Model): string[] {
  const { volume, box } = measureModel(solid);
  const [low, high] = [box.min, box.max].map((corner) => dot(corner, NORMAL));
  const step = (high - low) / PLANES;
  const planes = Array.from({ length: PLANES }, (_, i) => frame(scale(NORMAL, low + (i + 1 / 2) * step), NORMAL));
  const log = new Log();
  const summed = sectionModel(solid, planes, {}, log).reduce((sum, { area }) => sum + area * step, 0);
  const open = log.diagnostics.filter(({ code }) => code === 'section-open');
  return [
    ...open.map(({ count }) => `${count} sections are open`),
    ...drift('volume', volume, summed, VOLUME_FRACTION),
  ];
}

export const sections: Suite = {
  holds: 'the sections of each solid close, and their areas add up to its volume',
  formats: EXCHANGE_FORMATS,
  kilobytes: 30,
  takes: hasValidSolids,
  async faultsOf(file, count) {
    const model = await file.model();
    const solids = bodiesOf(model).filter(({ kind }) => kind === 'solid');
    count('solids', solids.length);
    return solids.flatMap((solid) => sectionFaults({ ...model, roots: modelOf([{ ...solid, hidden: false }]).roots }));
  },
};
