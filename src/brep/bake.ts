import { largestStretch, type Transform, uniformScale } from '../math/transform.js';
import type { Log } from '../model/diagnostics.js';
import type { Body, Model } from '../model/model.js';
import { edgesOf, facesOf } from '../model/walk.js';
import { transformBody } from './transform.js';

/** Gives a body's copy with a placement worked into its numbers. */
export type Bake = (body: Body, placement: Transform) => Body;

/**
 * Baking is exact, but for offsets that are stretched or sheared. Those keep within `tolerance` once they are placed, in
 * the model's unit, and `log` says so.
 */
export function baker({ unit }: Model, tolerance: number, log?: Log): Bake {
  let reported = false;
  return (body, placement) => {
    if (!reported && uniformScale(placement) === undefined && hasOffsets(body)) {
      reported = true;
      log?.moved(tolerance * unit.millimetres, 'sampled');
      const message = 'stretched offsets were approximated by splines';
      log?.note({ level: 'warning', code: 'offset-approximated', message });
    }
    return transformBody(body, placement, tolerance / largestStretch(placement));
  };
}

const hasOffsets = (body: Body): boolean =>
  facesOf(body).some(({ surface }) => ('profile' in surface ? surface.profile : surface).kind === 'offset') ||
  edgesOf(body).some(({ curve }) => curve.kind === 'offset');
