import { type Measures, measureModel, scaleMeasures } from '../brep/measure/measure.js';
import { trimAccuracy } from '../brep/trim-accuracy.js';
import type { Model } from '../model/model.js';

const measured = new WeakMap<Model, Measures>();

/** Remembered, since a round trip compares each model twice and a report shows it once more. */
export function measureInMillimetres(model: Model): Measures {
  const known = measured.get(model);
  if (known) return known;
  const measures = scaleMeasures(measureModel({ ...model, accuracy: trimAccuracy(model) }), model.unit.millimetres);
  measured.set(model, measures);
  return measures;
}
