import { measureModel } from '../../../src/brep/measure/measure.js';
import type { Model, Part } from '../../../src/model/model.js';
import { formatReal } from '../../shared/text/real.js';
import type { WrittenPart } from './parts.js';
import { type Records, type Reference, triple } from './records.js';

/** States the area, volume and centroid of each part with all that it holds, as geometric validation properties. */
export function writeValidation(
  records: Records,
  model: Model,
  parts: readonly (readonly [Part, WrittenPart])[],
  length: Reference,
): void {
  const [square, cube] = [2, 3].map((power) =>
    records.add(`DERIVED_UNIT((${records.add(`DERIVED_UNIT_ELEMENT(${length},${power}.)`)}))`),
  );
  for (const [part, { shape, context }] of parts) {
    const state = (name: string, item: string): void => {
      const property = records.add(`PROPERTY_DEFINITION('geometric validation property','${name}',${shape})`);
      const representation = records.add(`REPRESENTATION('${name}',(${records.add(item)}),${context})`);
      records.add(`PROPERTY_DEFINITION_REPRESENTATION(${property},${representation})`);
    };
    const { area, volume, centroid } = measureModel({ ...model, roots: [part] });
    if (area === 0) continue;
    state(
      'surface area',
      `MEASURE_REPRESENTATION_ITEM('surface area measure',AREA_MEASURE(${formatReal(area)}),${square})`,
    );
    if (volume !== 0)
      state('volume', `MEASURE_REPRESENTATION_ITEM('volume measure',VOLUME_MEASURE(${formatReal(volume)}),${cube})`);
    state('centroid', `CARTESIAN_POINT('centre point',${triple(centroid)})`);
  }
}
