import { extentOf } from '../src/brep/measure/extent.js';
import { trimAccuracy } from '../src/brep/trim-accuracy.js';
import { withClosedUvLoops } from '../src/brep/trimming/uv-face.js';
import { type Box, EMPTY_BOX, uniteBoxes } from '../src/math/box.js';
import { compose, scaling } from '../src/math/transform.js';
import { placedBodies } from '../src/model/flatten.js';
import type { Body, Model } from '../src/model/model.js';
import { once } from '../src/model/rebuild.js';

/** The model's box in millimetres, without the integrals that `measureModel` spends most of its time on. */
export function boxOfModel(model: Model): Box {
  const accuracy = trimAccuracy(model);
  const extent = once((body: Body) => extentOf(body, withClosedUvLoops(body, accuracy)));
  const toMillimetres = scaling(model.unit.millimetres);
  return [...placedBodies(model)]
    .map(({ body, placement }) => extent(body)(compose(toMillimetres, placement)))
    .reduce(uniteBoxes, EMPTY_BOX);
}
