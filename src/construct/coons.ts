import { badArgument } from '../error.js';
import { best } from '../math/series.js';
import { distance } from '../math/vector.js';
import { clampedBasis } from '../nurbs/basis.js';
import { distanceBound } from '../nurbs/bound.js';
import { commonBasis, inBasis, splineValue } from '../nurbs/change-basis.js';
import { nurbsIsocurve } from '../nurbs/evaluate.js';
import { clampKnots, rescaleKnots, reverse } from '../nurbs/exact-edits.js';
import type { NurbsCurve, NurbsSurface } from '../nurbs/nurbs.js';
import type { Spline } from '../nurbs/spline.js';
import { type Built, cannotBuild, DEFAULT_TOLERANCE, endsOf, pointCurve, roughly } from './built.js';
import { type Compatible, mergeKnots, shareKnots } from './sections/compatible.js';
import { evenly } from './sections/match-parameters.js';
import { booleanSum, type Family, homogeneousCurves, unlessWeightsFail } from './skin.js';

// The NURBS Book, §10.6.

export interface CoonsOptions {
  /** How far apart the ends of two sides may be. */
  readonly tolerance?: number;
  /**
   * `linear`, the default, gives the flatter patch. With `cubic`, the slope across a side depends only on the two sides
   * that meet it, so patches in a net of smooth curves join smoothly.
   */
  readonly blend?: 'linear' | 'cubic';
  /** What messages call the sides. */
  readonly names?: readonly string[];
}

/** The sides of a hole, each over 0 to 1, in order and direction round it, with the widest gap at a corner. */
export function ringOf(
  sides: readonly NurbsCurve[],
  { tolerance = DEFAULT_TOLERANCE, names }: CoonsOptions,
): { ring: NurbsCurve[]; gap: number } {
  const nameOf = (index: number): string => names?.[index] ?? `side ${index + 1}`;
  let ways = sides.flatMap((side, index) => [evenly(side), reverse(evenly(side))].map((curve) => ({ index, curve })));
  const ring = [ways[0]];
  let gap = 0;
  for (let count = 1; count <= sides.length; count++) {
    const last = ring[count - 1];
    ways = ways.filter(({ index }) => index !== last.index);
    const gapTo = ({ curve }: { curve: NurbsCurve }): number => distance(endsOf(last.curve)[1], endsOf(curve)[0]);
    const next = ways.length > 0 ? best(ways, (way) => -gapTo(way)) : ring[0];
    gap = Math.max(gap, gapTo(next));
    if (gap > tolerance) {
      const reason = `${nameOf(last.index)} ends ${roughly(gap)} from ${nameOf(next.index)}, the nearest side`;
      throw cannotBuild('curves-do-not-meet', reason, 'Close the gap, or give a tolerance above it.');
    }
    ring.push(next);
  }
  return { ring: ring.slice(0, -1).map(({ curve }) => curve), gap };
}

/**
 * The patch within three or four sides, in any order and direction. With three, the corner opposite the first is a
 * pole.
 */
export function coonsPatch(sides: readonly NurbsCurve[], options: CoonsOptions = {}): Built {
  if (sides.length < 3 || sides.length > 4) throw badArgument(`a Coons patch has 3 or 4 sides, not ${sides.length}`);
  const { ring, gap } = ringOf(sides, options);
  if (ring.length === 3) ring.splice(2, 0, pointCurve(endsOf(ring[1])[1]));
  const [bottom, right, top, left] = ring;
  const given = [
    [bottom, reverse(top)],
    [reverse(left), right],
  ];
  const fill = (prepare: (pair: readonly NurbsCurve[]) => Compatible): Built => {
    const pairs = given.map(prepare);
    const weighted = pairs.some(({ curves }) => curves.some(({ weights }) => weights));
    const [sections, rails] = pairs.map(({ curves }) => homogeneousCurves(curves, weighted));
    const family =
      options.blend === 'cubic'
        ? withSlopes
        : (curves: Spline[]): Family => ({ curves, sites: [0, 1], closed: false, degree: 1 });
    const result = booleanSum(family(sections, rails), family(rails, sections));
    // The sections are met as they were prepared. The rails deviate where the corners have gaps.
    const deviations = given[1].map((rail, u) => distanceBound(nurbsIsocurve(result, 'u', u), rail));
    return { result, error: Math.max(pairs[0].error, ...deviations), sampled: false };
  };
  const allowed = Math.max((options.tolerance ?? DEFAULT_TOLERANCE) - gap, gap);
  return unlessWeightsFail(
    () => fill(mergeKnots),
    () => fill((pair) => shareKnots(pair, allowed)),
  );
}

const hermite = (curves: readonly Spline[]): Family => ({ curves, sites: [0, 0, 1, 1], closed: false, degree: 3 });

function onOneBasis(splines: readonly Spline[]): Spline[] {
  const basis = commonBasis(splines);
  return splines.map((spline) => inBasis(spline, basis));
}

/** Across each side, the slope passes from that of one neighbour to that of the other, with no twist at the corners. */
function withSlopes([first, last]: readonly Spline[], neighbours: readonly Spline[]): Family {
  const slopes = [0, 1].map((end): Spline => {
    const [from, to] = neighbours.map((neighbour) => splineValue(neighbour, end, 1));
    return {
      ...clampedBasis(3, [0, 1]),
      stride: first.stride,
      coefficients: Float64Array.of(...from, ...from, ...to, ...to),
    };
  });
  return hermite(onOneBasis([first, ...slopes, last]));
}

/**
 * A side of a patch, and the derivative across it as a curve of vectors with the same parameters. Neither has weights.
 */
export interface SlopedSide {
  readonly curve: NurbsCurve;
  readonly slope: NurbsCurve;
}

/**
 * The patch with these sides and these derivatives across them. `alongU` holds the sides at v = 0 and 1, and `alongV`
 * those at u = 0 and 1; all run the way their parameter does. They must agree at the corners, in their twists too.
 */
export function bicubicCoonsPatch(
  alongU: readonly [SlopedSide, SlopedSide],
  alongV: readonly [SlopedSide, SlopedSide],
): NurbsSurface {
  const [sections, rails] = [alongU, alongV].map(([first, last]) => {
    const curves = [first.curve, first.slope, last.slope, last.curve];
    if (curves.some(({ weights }) => weights)) throw badArgument('sloped sides may not have weights');
    return hermite(onOneBasis(homogeneousCurves(curves.map((curve) => rescaleKnots(clampKnots(curve), [0, 1])))));
  });
  return booleanSum(sections, rails);
}
