import { badArgument } from '../../error.js';
import { type Frame, frame } from '../../math/frame.js';
import { addScaled, cross, dot, norm, normalize, reject, scale, subtract, type Vec3 } from '../../math/vector.js';
import { type Conic, lineSegment, type Segment } from '../curve.js';
import { conicOfArc } from './rational-arc.js';

// Circles and conics from what a draughtsman knows of them. The NURBS Book, §7.2, §7.5 and §7.6.

/** Below this sine, two directions are one. */
const PARALLEL = 1e-10;

/** The circular arc that leaves `start` along `tangent` and ends at `end`: a line, if the tangent points at the end. */
export function tangentArc(start: Vec3, tangent: Vec3, end: Vec3): Segment {
  const [chord, heading] = [subtract(end, start), normalize(tangent)];
  const inward = reject(chord, heading);
  if (norm(inward) <= PARALLEL * norm(chord)) {
    if (dot(chord, heading) > 0) return lineSegment(start, end);
    throw badArgument('no arc leaves the start in that direction and reaches the end');
  }
  const radius = dot(chord, chord) / (2 * norm(inward));
  const centre = addScaled(start, normalize(inward), radius);
  return {
    curve: { kind: 'circle', frame: frame(centre, cross(heading, inward), subtract(start, centre)), radius },
    range: [0, 2 * Math.atan2(norm(inward), dot(chord, heading))],
  };
}

/** The circular arc from `start` through `between` to `end`: a line, if they lie on one in that order. */
export function arcThrough(start: Vec3, between: Vec3, end: Vec3): Segment {
  // Inversion in the start takes the circle to a line, which is parallel to its tangent there.
  const [near, far] = [subtract(between, start), subtract(end, start)];
  const tangent = addScaled(scale(near, dot(far, far)), far, -dot(near, near));
  if (norm(tangent) === 0) throw badArgument('an arc needs three different points');
  return tangentArc(start, tangent, end);
}

/** The end of an arc, and the line that touches it there. Which way the tangent points does not matter. */
export interface ConicEnd {
  readonly point: Vec3;
  readonly tangent: Vec3;
}

/** The conic arc from `start` through `between` to `end`, all in one plane. The tangents may be parallel. */
export function conicThrough(start: ConicEnd, between: Vec3, end: ConicEnd): Segment {
  const [chord, inner] = [subtract(end.point, start.point), subtract(between, start.point)];
  const normal = normalize(cross(chord, inner));
  const area = (a: Vec3, b: Vec3): number => dot(cross(a, b), normal);
  // The tangents meet at the homogeneous point (reach · start.tangent, weight), seen from the start.
  const [reach, weight] = [area(chord, end.tangent), area(start.tangent, end.tangent)];
  // `between` is a mix of the three control points, in fractions (1 - t)², 2t(1 - t) · factor and t².
  const ofMiddle = area(chord, inner) / (reach * area(chord, start.tangent));
  const ofEnd = area(start.tangent, inner) / area(start.tangent, chord);
  const ofStart = 1 - ofEnd - ofMiddle * weight;
  const factor = (Math.sign(ofEnd) * ofMiddle) / (2 * Math.sqrt(ofStart * ofEnd));
  const tilt = Math.max(...[start, end].map(({ tangent }) => Math.abs(dot(normalize(tangent), normal))));
  if (!Number.isFinite(factor) || tilt > Math.sqrt(PARALLEL)) {
    throw badArgument('no conic arc has those ends and tangents and passes through that point');
  }
  const middle = scale(addScaled(scale(start.point, weight), start.tangent, reach), factor);
  return conicOfArc({ start: start.point, middle, weight: factor * weight, end: end.point });
}

/**
 * The points that are `eccentricity` times as far from `focus` as from the directrix, a line through `point` along
 * `direction`. Of a hyperbola, the branch round the focus. Equation 7.1.
 */
export function conicOfFocus(focus: Vec3, directrix: { point: Vec3; direction: Vec3 }, eccentricity: number): Conic {
  const away = reject(subtract(focus, directrix.point), normalize(directrix.direction));
  if (!(eccentricity > 0 && norm(away) > 0)) {
    throw badArgument('a conic needs a positive eccentricity and a focus off its directrix');
  }
  const axes = (shift: number): Frame => frame(addScaled(focus, away, shift), cross(away, directrix.direction), away);
  if (eccentricity === 1) return { kind: 'parabola', frame: axes(-1 / 2), focalLength: norm(away) / 2 };
  const squash = 1 - eccentricity ** 2;
  const xRadius = (eccentricity * norm(away)) / Math.abs(squash);
  const yRadius = xRadius * Math.sqrt(Math.abs(squash));
  return { kind: squash > 0 ? 'ellipse' : 'hyperbola', frame: axes(eccentricity ** 2 / squash), xRadius, yRadius };
}
