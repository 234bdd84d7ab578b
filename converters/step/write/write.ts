import { bakeInstances, type PlacementRule } from '../../../src/brep/bake.js';
import { isRigid } from '../../../src/math/transform.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Model, Part } from '../../../src/model/model.js';
import { partsOf } from '../../../src/model/walk.js';
import type { Sink, WriteOptions } from '../../shared/format.js';
import { NOTHING_ATTACHED } from '../carry/bindings.js';
import type { Said } from '../carry/carrier.js';
import { bringsAp242, carriersOf } from '../carry/index.js';
import type { Protocol } from '../schema/schema.js';
import { Geometry } from './geometry.js';
import { Parts, type WrittenPart } from './parts.js';
import { Presentation } from './presentation.js';
import { Products } from './products.js';
import { unsaid, writeFacts } from './properties.js';
import { Records } from './records.js';
import { FOOTER, header, wordingOf, writeAssignments } from './schemas.js';
import { type Units, writeUnits } from './units.js';

// Records are streamed: units first, then each part after the parts that it holds, then what the parts carry from their
// own STEP files (carry/), and last whatever the model or the protocol asks for beyond that.

/** A usage occurrence can only rotate and translate its part. */
const RIGID: PlacementRule = {
  allows: isRigid,
  note: {
    level: 'info',
    code: 'placement-baked',
    message: 'a scaled, mirrored or sheared instance was given its own copy of its part',
  },
};

export async function writeStep(source: Model, sink: Sink, options: WriteOptions, log: Log): Promise<void> {
  const { stepSchema, validationProperties = false, date = new Date() } = options;
  const { millimetres } = source.unit;
  const model = bakeInstances(source, RIGID, options.tolerance, log);
  const protocol = stepSchema ?? defaultProtocol(model, log);
  const wording = wordingOf(protocol, model, options);
  const records = new Records(sink);
  records.text.write(header(wording, model, options.name, date));

  const units = writeUnits(records, model, protocol);
  const products = new Products(records, wording, partsOf(model));
  const destination = { records, millimetres, context: units.context };
  const carriers = carriersOf(
    model,
    { destination, application: products.application, protocol, isStrict: stepSchema !== undefined },
    log,
  );
  const geometry = new Geometry(records, model.accuracy, log);
  const presentation = new Presentation(records, millimetres, log);
  const pcurves = options.stepPcurves ? new (await import('./pcurves.js')).Pcurves(records, model.accuracy) : undefined;
  const parts = new Parts({ geometry, presentation, pcurves, log, meshes: protocol === 242 }, products, units);
  const written = new Map(
    partsOf(model).map((part) => [part, parts.write(part, carriers.get(part)?.attachments(part) ?? NOTHING_ATTACHED)]),
  );
  presentation.end();

  const said = new Map(
    [...new Set(carriers.values())].map((carrier) => [
      carrier,
      carrier.finish(validationProperties, wording.holdsProperties),
    ]),
  );
  const saidOf = (part: Part): Said | undefined => {
    const carrier = carriers.get(part);
    return carrier && said.get(carrier);
  };
  writeProperties(records, units, written, saidOf, wording.holdsProperties, log);
  const assigned = new Set([...said.values()].flatMap((each) => [...each.assigned]));
  writeAssignments(records, protocol, wording, products.written, assigned, date);
  const validated = [...written].filter(
    ([part]) => validationProperties || (saidOf(part)?.needsValidation ?? part.stated),
  );
  if (validated.length > 0 && wording.holdsProperties) {
    (await import('./validation.js')).writeValidation(records, model, validated, units.length);
  } else if (validated.length > 0) {
    const message = 'left out the areas, volumes and centroids that the source states';
    log.note({
      level: 'info',
      code: 'details-dropped',
      message,
      remedy: 'Pass --validation-properties to state them afresh.',
    });
  }

  records.text.write(FOOTER);
  records.text.flush();
  log.moved(geometry.moved * millimetres);
  log.moved(geometry.sampledError * millimetres, 'sampled');
}

function defaultProtocol(model: Model, log: Log): Protocol {
  if (!bringsAp242(model)) return 214;
  const message = 'wrote AP242, since AP214 cannot hold all of the source';
  log.note({ level: 'info', code: 'schema-chosen', message, remedy: 'Pass --step-schema 214 for an older receiver.' });
  return 242;
}

/** Writes the materials and properties of parts and instances that no carried record has stated. */
function writeProperties(
  records: Records,
  units: Units,
  parts: ReadonlyMap<Part, WrittenPart>,
  saidOf: (part: Part) => Said | undefined,
  canHold: boolean,
  log: Log,
): void {
  for (const [part, { definition, usages, context }] of parts) {
    const subjects = [definition, ...usages];
    for (const [i, thing] of [part, ...part.instances].entries()) {
      const facts = unsaid(thing, saidOf(part)?.facts.get(thing));
      if (canHold) writeFacts(records, units, facts, subjects[i], context);
      else if (Object.keys(facts).length > 0) {
        const message = 'AP203 holds no materials or properties';
        log.note({ level: 'warning', code: 'properties-dropped', message, remedy: 'Leave out --step-schema.' });
      }
    }
  }
}
