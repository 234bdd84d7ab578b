import { type CurveFitOptions, fitCurve } from '../../fit/curve/fit-curve.js';
import { clamp, DEGREE } from '../../math/interval.js';
import { best, runningSums } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import { addScaled, angleBetween, cross, distance, dot, lerp, norm, normalize, subtract } from '../../math/vector.js';
import { grevilleAbscissae } from '../../nurbs/basis.js';
import { possibleKinks } from '../../nurbs/exact-edits.js';
import type { Bounded, NurbsCurve } from '../../nurbs/nurbs.js';
import { mapControlPoints } from '../../shapes/edit/influence.js';
import { cannotBuild, endsOf, isPointCurve, pointCurve } from '../built.js';
import { evenly } from './match-parameters.js';
import { sampleSection } from './sample-section.js';

// An airfoil here is any curve that starts and ends at a tail: its two ends are near each other, and point the same
// way.

/** The widest tail, as a fraction of the chord. */
const WIDEST_TAIL = 0.1;
/** The widest angle between the sides of a tail. */
const BLUNTEST_TAIL = 60 * DEGREE;
/**
 * About a nose's radius, as a fraction of the way round. Within it the parameter runs evenly, and beyond it as a root.
 */
const NOSE_REACH = 0.02;

/** The index of the point furthest from the tail, if the points have one. */
export function noseOf(points: readonly Vec3[]): number | undefined {
  const [first, last] = [points[0], points[points.length - 1]];
  const nose = best([...points.keys()], (i) => distance(points[i], lerp(first, last, 1 / 2)));
  if (points.length < 5 || distance(first, last) > WIDEST_TAIL * distance(first, points[nose])) return undefined;
  return angleBetween(subtract(points[1], first), subtract(points[points.length - 2], last)) < BLUNTEST_TAIL
    ? nose
    : undefined;
}

/**
 * The curve through points, as a section of a loft. Every airfoil gets its nose at parameter 1/2 and the same
 * parameterisation round it, however its table is spaced, so that the noses of a wing line up. `bound` is the distance
 * to the furthest point, which is more than rounding only where two all but coincide.
 */
export function sectionThrough(
  given: readonly Vec3[],
  corners: Pick<CurveFitOptions, 'corners' | 'markedCorners'> = {},
): Bounded<NurbsCurve> {
  const points = given.filter((point, i) => i === 0 || distance(point, given[i - 1]) > 0);
  if (points.length === 1) return { result: pointCurve(points[0]), bound: 0 };
  const plain = fitCurve(given, corners);
  const nose = noseOf(points);
  if (nose === undefined || possibleKinks(plain.curve).length > 0)
    return { result: plain.curve, bound: plain.maxError };
  const lengths = runningSums(points.slice(1).map((point, i) => distance(points[i], point)));
  const [before, after] = [lengths[nose], lengths[points.length - 1] - lengths[nose]];
  const parameters = lengths.map((length) => {
    // From -1 to 1 with the nose at 0, by a linear rational map, which has no kink there.
    const [fraction, rest] = [length / before, (before + after - length) / after];
    const side = (fraction - rest) / (fraction + rest);
    return side / Math.sqrt(Math.hypot(side, NOSE_REACH));
  });
  const { curve, maxError } = fitCurve(points, { parameters, closed: false, corners: 'none' });
  return { result: curve, bound: maxError };
}

/**
 * The airfoil with its trailing edge `thickness` thick; 0 makes it sharp. Each side moves by the square of the distance
 * from the nose, so the nose and the camber stay. `bound` is the furthest that any point moves.
 */
export function withTrailingEdge(given: NurbsCurve, thickness: number): Bounded<NurbsCurve> {
  if (isPointCurve(given)) return { result: given, bound: 0 };
  const airfoil = evenly(given);
  const { points, parameters, area } = sampleSection(airfoil);
  const nose = noseOf(points);
  if (nose === undefined)
    throw cannotBuild(
      'not-an-airfoil',
      'the section does not start and end at a trailing edge',
      'Leave out --trailing-edge.',
    );
  const ends = endsOf(airfoil);
  const tail = lerp(ends[0], ends[1], 1 / 2);
  const chord = subtract(tail, points[nose]);
  const shifts = ends.map((end, i) =>
    subtract(addScaled(tail, normalize(cross(area, chord)), (1 / 2 - i) * thickness), end),
  );
  const nodes = grevilleAbscissae(airfoil);
  const result = mapControlPoints(airfoil, (point, i) => {
    const aft = i === 0 || i === nodes.length - 1 ? 1 : dot(subtract(point, points[nose]), chord) / dot(chord, chord);
    return addScaled(point, shifts[nodes[i] < parameters[nose] ? 0 : 1], clamp(aft, [0, 1]) ** 2);
  });
  return { result, bound: Math.max(...shifts.map(norm)) };
}
