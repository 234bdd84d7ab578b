import { tessellateAhead } from '../../src/brep/tessellate/tessellate.js';
import { LoftsmanError } from '../../src/error.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Colour, Model } from '../../src/model/model.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import type { WriteOptions } from '../shared/format.js';
import { ALL_ATTRIBUTES, faceEdgesOf, noteLossesOf } from '../shared/losses.js';

/** The fraction of the tolerance that goes to the chords. Gaps in the model and the file's single precision get the rest. */
export const CHORD_FRACTION = 0.9;

/** For what has no colour. */
export const GREY: Colour = [0.8, 0.8, 0.8];

/** The model with its faces as triangles, of which only the colours are kept apart. */
export function tessellated(model: Model, { tolerance, spread }: WriteOptions, log: Log): Promise<Model> {
  noteLossesOf(bodiesOf(model).flatMap(facesOf), 'for its faces, a mesh', ['names', 'layers', 'visibility'], log);
  noteLossesOf(faceEdgesOf(model), 'for its edges, a mesh', ALL_ATTRIBUTES, log);
  return tessellateAhead(
    model,
    { chord: tolerance === undefined ? undefined : CHORD_FRACTION * tolerance },
    log,
    spread,
  );
}

/** The furthest that any of the points moves when it is stored in single precision. */
export function singlePrecisionError(positions: Float64Array): number {
  let worst = 0;
  for (let at = 0; at < positions.length; at += 3) {
    let square = 0;
    for (let axis = at; axis < at + 3; axis++) square += (Math.fround(positions[axis]) - positions[axis]) ** 2;
    worst = Math.max(worst, square);
  }
  if (worst < Infinity) return Math.sqrt(worst);
  throw new LoftsmanError('bad-value', 'a coordinate is too large for single precision', {
    remedy: 'Check the file and its unit, or write OBJ or PLY.',
  });
}
