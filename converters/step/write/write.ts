import { bakeInstances, type PlacementRule } from '../../../src/brep/bake.js';
import { isRigid } from '../../../src/math/transform.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Model } from '../../../src/model/model.js';
import { partsOf } from '../../../src/model/walk.js';
import type { Sink, WriteOptions } from '../../shared/format.js';
import { Geometry } from './geometry.js';
import { Parts } from './parts.js';
import { Presentation } from './presentation.js';
import { list, Records } from './records.js';
import { FOOTER, header, SCHEMAS, writeConfigurationControl } from './schemas.js';
import { writeUnits } from './units.js';

// Records are streamed, each after those that it refers to: units first, then each part after the parts that it holds,
// and last whatever refers to many parts.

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
  const { stepSchema = 214, date = new Date() } = options;
  const { millimetres } = source.unit;
  const model = bakeInstances(source, RIGID, options.tolerance, log);
  const schema = SCHEMAS[stepSchema];
  const records = new Records(sink);
  records.text.write(header(schema, options.name, date));

  const units = writeUnits(records, model);
  const geometry = new Geometry(records, model.accuracy, log);
  const presentation = new Presentation(records, log);
  const parts = new Parts({ geometry, presentation, log, meshes: schema.meshes }, schema, units);
  const written = new Map(partsOf(model).map((part) => [part, parts.write(part)]));
  presentation.end();
  if (written.size > 0) {
    const category = stepSchema === 203 ? 'detail' : 'part';
    records.add(`PRODUCT_RELATED_PRODUCT_CATEGORY('${category}',$,${list(parts.productRecords.products)})`);
    if (stepSchema === 203) writeConfigurationControl(records, parts.productRecords, date);
  }
  if (options.validationProperties) {
    (await import('./validation.js')).writeValidation(records, model, written, units.length);
  } else if (partsOf(source).some(({ stated }) => stated)) {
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
