import { bakeInstances, type PlacementRule } from '../../../src/brep/bake.js';
import { convertUnit } from '../../../src/brep/transform.js';
import { compose, scaling, uniformScale } from '../../../src/math/transform.js';
import { withAccuracy } from '../../../src/model/accuracy.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Body, Instance, Model, Part } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import { findUnit, MILLIMETRE } from '../../../src/model/units.js';
import { bodiesOf } from '../../../src/model/walk.js';
import { findTarget } from '../../../src/normalize/restrict/targets.js';
import { baseNameOf } from '../../shared/file/paths.js';
import type { Sink, WriteOptions } from '../../shared/format.js';
import { noteLosses } from '../../shared/losses.js';
import { timestamp } from '../../shared/text/timestamp.js';
import { encodeName, UNIT_NAMES } from '../conventions.js';
import { BODY } from '../syntax/columns.js';
import { RecordText } from '../syntax/record-text.js';
import { writeBody, writeGroup } from './bodies.js';
import { writeMatrix } from './curves.js';
import { holdsStyled, isStyled } from './hierarchy.js';
import { TRIMMING } from './trimmed.js';
import { STATUS, Writing } from './writing.js';

// Writing IGES. Parts become groups and subfigures, and each body a B-rep (brep.ts), trimmed surfaces (trimmed.ts) or
// curves. An entity is added after those that it points to. The Global section is made last, since its resolution must
// cover the gaps that were met on the way.

/** A subfigure instance (408) can rotate, mirror and scale evenly. */
const SIMILAR: PlacementRule = {
  allows: (placement) => uniformScale(placement) !== undefined,
  note: {
    level: 'info',
    code: 'instance-copied',
    message: 'an instance that is stretched or sheared is written as a copy of its part',
  },
};

export function writeIges(source: Model, sink: Sink, given: WriteOptions, log: Log): void | Promise<void> {
  const options = { ...given, igesMode: given.igesMode ?? findTarget(given.target)?.igesMode };
  const model = bakeInstances(
    unitFlag(source) ? source : convertUnit(source, MILLIMETRE),
    SIMILAR,
    options.tolerance,
    log,
  );
  if (!unitFlag(source)) {
    const message = `IGES has no flag for the unit ${source.unit.name}, so lengths were converted to mm`;
    log.note({ level: 'info', code: 'unit-converted', message });
  }
  if (options.igesMode === 'faces') noteLosses(model, 'IGES in faces mode', ['topology'], log);
  const out = new Writing(model, options, log);
  const write = (uvFaces?: Writing['uvFaces']): void => {
    out.uvFaces = uvFaces;
    writeParts(model.roots, out);
    out.allowance.report();
    out.deck.finish(sink, 'Written by Loftsman', globalSection(withAccuracy(model, out.widestGap, log), options), log);
  };
  if (options.igesMode !== 'faces' || !options.spread) return write();
  const faced: Body[] = bodiesOf(model).filter((body) => 'shells' in body);
  return options.spread(TRIMMING, new Map(faced.map((body) => [body, out.allowance.tolerance]))).then(write);
}

const unitFlag = ({ unit }: Model): string | undefined =>
  Object.keys(UNIT_NAMES).find((flag) => findUnit(UNIT_NAMES[Number(flag)])?.millimetres === unit.millimetres);

/** A part at the top is a group, which a system that knows no subfigures still shows. Any other is a subfigure (308). */
function writeParts(roots: readonly Part[], out: Writing): void {
  const depthOf: (part: Part) => number = once(({ instances }) =>
    instances.reduce((depth, { part }) => Math.max(depth, depthOf(part) + 1), 0),
  );
  const defers: (part: Part) => boolean = once(
    ({ bodies, instances }) =>
      bodies.some((body) => isStyled(body) || holdsStyled(body)) ||
      instances.some((instance) => isStyled(instance) || isStyled(instance.part) || defers(instance.part)),
  );
  const members = ({ bodies, instances }: Part, status: number): number[] => [
    ...bodies.flatMap((body) => writeBody(body, out, status)),
    ...instances.map((instance) => writeInstance(instance, status)),
  ];
  const subfigure = once((part: Part): number => {
    const numbers = members(part, STATUS.part);
    return out.add(
      308,
      0,
      { status: STATUS.definition, attributes: { ...part, name: undefined }, defers: defers(part) },
      (to) =>
        to
          .integer(depthOf(part))
          .text(encodeName(part.name ?? ''))
          .list(numbers),
    );
  });
  const writeInstance = (instance: Instance, status: number): number => {
    const { part, placement } = instance;
    const factor = uniformScale(placement) ?? 1;
    const definition = subfigure(part);
    const matrix = writeMatrix(factor === 1 ? placement : compose(placement, scaling(1 / factor)), out);
    // An instance's colour overrides its part's, but not those of the bodies in it.
    const deferring = defers(part) || (isStyled(part) && !isStyled(instance));
    return out.add(408, 0, { status, attributes: instance, matrix, defers: deferring }, (to) =>
      to.integer(definition).reals([0, 0, 0, factor]),
    );
  };
  for (const root of roots) {
    writeGroup(members(root, STATUS.member), out, { status: STATUS.free, attributes: root, role: 'PART' });
  }
}

/** IGES 5.3, §2.2.4.3. */
function globalSection(model: Model, { name = 'model.igs', date = new Date() }: WriteOptions): RecordText {
  const flag = Number(unitFlag(model));
  const file = encodeName(baseNameOf(name));
  const product = encodeName(model.roots[0]?.name ?? '') || file;
  const written = timestamp(date).replace(/[-:]/g, '').replace('T', '.');
  const to = new RecordText(BODY);
  for (const text of [',', ';', product, file, 'Loftsman', 'Loftsman']) to.text(text);
  // The bits of an integer, then the largest exponent and the digits of single and of double precision.
  to.integers([32, 38, 6, 308, 15]).text(product);
  to.real(1).integer(flag).text(UNIT_NAMES[flag]);
  // One line weight of one unit. The largest coordinate is left unstated.
  to.integer(1).real(1).text(written).real(model.accuracy).real(0);
  to.text(encodeName(model.author ?? '')).text(encodeName(model.organisation ?? ''));
  // Version 5.3, and no drafting standard.
  to.integer(11).integer(0).text(written).end();
  return to;
}
