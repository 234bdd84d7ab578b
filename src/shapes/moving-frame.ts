import { type Frame, frame } from '../math/frame.js';
import { along, subdivide } from '../math/interval.js';
import { intervalOf } from '../math/series.js';
import { addScaled, angleBetween, dot, norm, normalize, subtract, type Vec3 } from '../math/vector.js';
import { curveBreaks, curveDerivatives, curvePoint, type Segment, samplesPerPiece } from './curve.js';

/** Double reflection errs by the fifth power of a step's turn, so steps of this many radians leave about 1e-10 each. */
const STEP_TURN = 0.02;
/** A cusp would be halved for ever. */
const MAX_HALVINGS = 12;
/** Where the derivative vanishes, the direction is taken over this fraction of its range. */
const STANDSTILL_STEP = 1e-6;

/** The unit tangent, also where repeated control points bring the curve to a stop. */
export function headingAt({ curve, range }: Segment, t: number): Vec3 {
  const step = STANDSTILL_STEP * (range[1] - range[0]);
  const chord = subtract(
    curvePoint(curve, Math.min(range[1], t + step)),
    curvePoint(curve, Math.max(range[0], t - step)),
  );
  const tangent = curveDerivatives(curve, t, 1)[1];
  return normalize(norm(tangent) * step > STANDSTILL_STEP * norm(chord) ? tangent : chord);
}

/**
 * The frames along a smooth path that have z along it and never spin about it. The first has its x as near to
 * `reference` as can be. Wang, Jüttler, Zheng and Liu's double reflection.
 */
export function rotationMinimizingFrames(path: Segment, reference?: Vec3): (t: number) => Frame {
  const step = (from: Frame, t: number): Frame => {
    const [origin, heading] = [curvePoint(path.curve, t), headingAt(path, t)];
    const chord = subtract(origin, from.origin);
    // Over a step that is all rounding, any mirror across the path serves.
    const mirror = angleBetween(chord, from.z) < STEP_TURN && norm(chord) > 0 ? chord : from.z;
    return frame(origin, heading, reflect(reflect(from.x, mirror), subtract(heading, reflect(from.z, mirror))));
  };
  const marks = [path.range[0]];
  const frames = [frame(curvePoint(path.curve, marks[0]), headingAt(path, marks[0]), reference)];
  const advance = (t: number, halvings: number): void => {
    const last = frames.length - 1;
    if (halvings < MAX_HALVINGS && angleBetween(frames[last].z, headingAt(path, t)) > STEP_TURN) {
      for (const end of [along([marks[last], t], 1 / 2), t]) advance(end, halvings + 1);
      return;
    }
    frames.push(step(frames[last], t));
    marks.push(t);
  };
  for (const t of subdivide(curveBreaks(path), samplesPerPiece(path.curve)).slice(1)) advance(t, 0);
  return (t) => step(frames[intervalOf(marks, t)], t);
}

const reflect = (vector: Vec3, normal: Vec3): Vec3 =>
  addScaled(vector, normal, (-2 * dot(vector, normal)) / dot(normal, normal));
