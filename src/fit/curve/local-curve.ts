import { indexRange } from '../../math/indices.js';
import { largest, runningFractions, sum } from '../../math/series.js';
import { cross, distance, dot, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import { clampedBasis } from '../../nurbs/basis.js';
import { type NurbsCurve, nurbsCurve } from '../../nurbs/nurbs.js';
import { descendCurve } from '../../shapes/project-curve.js';
import { matchingIntervals } from '../parameters/orthogonal.js';
import { estimateTangents, type TangentMethod } from '../parameters/tangents.js';
import { type Chain, chordLengths, gapCount, pointCount } from '../points.js';
import { apexOf, type BezierArc, cubicArc, cubicWithLegs, type HermiteGap, quadraticArcs } from './local-arcs.js';

// Curves made of arcs that each depend on the nearest points only. They are only tangent-continuous, but never ring,
// and keep straight runs straight. The NURBS Book, §9.3 and §9.5.

export type LocalShape = 'cubic' | 'parabola' | 'conic';

/** The most gaps that one arc is tried over, which keeps the time linear. */
const LONGEST_REACH = 1024;

/** The curve through the points, or with a tolerance through as few of them as its arcs can reach between. */
export function localCurve(chain: Chain, shape: LocalShape, method: TangentMethod, tolerance?: number): NurbsCurve {
  const [tangents, lengths, count] = [estimateTangents(chain, method), chordLengths(chain), pointCount(chain)];
  const gapOver = (first: number, last: number): HermiteGap => ({
    from: pointAt(chain.points, first),
    to: pointAt(chain.points, last % count),
    leaving: pointAt(tangents, first),
    arriving: pointAt(tangents, last % count),
  });
  const arcOver = (first: number, last: number): BezierArc | undefined => {
    const inner = Array.from(indexRange(first + 1, last - 1), (index) => pointAt(chain.points, index));
    const sites = runningFractions(lengths.subarray(first, last)).subarray(1, -1);
    const gap = gapOver(first, last);
    const arc = shape === 'cubic' ? cubicNear(gap, inner, sites) : quadraticNear(gap, inner, shape);
    return arc && largest(slide(arc, inner, sites)) <= (tolerance ?? 0) ? arc : undefined;
  };
  const arcs: BezierArc[] = [];
  for (let first = 0; first < gapCount(chain); ) {
    const step = gapOver(first, first + 1);
    let [best, reached] = [shape === 'cubic' ? [cubicArc(step)] : quadraticArcs(step, shape), 1];
    // Double the reach until an arc fails, then bisect.
    let failed = tolerance === undefined ? 2 : Math.min(LONGEST_REACH, gapCount(chain) - first) + 1;
    while (failed - reached > 1) {
      const reach = Math.min(2 * reached, (reached + failed) >> 1);
      const arc = arcOver(first, first + reach);
      if (arc) [best, reached] = [[arc], reach];
      else failed = reach;
    }
    arcs.push(...best);
    first += reached;
  }
  return joinArcs(arcs);
}

/** Moves each site to its point's foot on the arc, and gives the distances. */
function slide(arc: BezierArc, points: readonly Vec3[], sites: Float64Array): number[] {
  const curve = joinArcs([arc]);
  return points.map((point, i) => {
    const foot = descendCurve(curve, point, sites[i], [0, 1]);
    sites[i] = foot.t;
    return foot.distance;
  });
}

const CORRECTIONS = 4;

/**
 * The cubic along the gap's tangents that is nearest to the points. §9.5.2 averages the legs that each point asks for;
 * this takes them by least squares, and corrects the sites in between.
 */
function cubicNear(gap: HermiteGap, points: readonly Vec3[], sites: Float64Array): BezierArc | undefined {
  const [way, z] = [subtract(gap.to, gap.from), dot(gap.leaving, gap.arriving)];
  let arc: BezierArc | undefined;
  for (let round = 0; round < CORRECTIONS; round++) {
    if (arc) slide(arc, points, sites);
    let [aa, ab, bb, ar, br] = [0, 0, 0, 0, 0];
    for (const [i, t] of sites.entries()) {
      const [a, b, onChord] = [3 * t * (1 - t) ** 2, -3 * t * t * (1 - t), t * t * (3 - 2 * t)];
      const rest = (tangent: Vec3): number => dot(subtract(points[i], gap.from), tangent) - onChord * dot(way, tangent);
      [aa, ab, bb] = [aa + a * a, ab + a * b * z, bb + b * b];
      [ar, br] = [ar + a * rest(gap.leaving), br + b * rest(gap.arriving)];
    }
    const legs = [ar * bb - br * ab, br * aa - ar * ab].map((each) => each / (aa * bb - ab * ab));
    // Legs that point backwards make a cusp, and legs that pass each other a loop.
    const sound = legs.every((leg) => leg > 0 && leg < distance(gap.from, gap.to));
    if (!sound) return arc ?? (distance(gap.from, gap.to) > 0 ? cubicArc(gap) : undefined);
    arc = cubicWithLegs(gap, legs[0], legs[1]);
  }
  return arc;
}

/** The conic in the gap's triangle whose shoulder is the mean of those of the conics through each point. §9.5.1. */
function quadraticNear(gap: HermiteGap, points: readonly Vec3[], shape: LocalShape): BezierArc | undefined {
  const apex = apexOf(gap);
  if (!apex) return undefined;
  const corners = [gap.from, apex, gap.to];
  const normal = cross(subtract(apex, gap.from), subtract(gap.to, gap.from));
  const shoulders = points.map((point) => {
    const [a, b, c] = [1, 2, 0].map((k) =>
      dot(normal, cross(subtract(corners[k], point), subtract(corners[(k + 1) % 3], point))),
    );
    return b / (b + 2 * Math.sqrt(a * c));
  });
  const inside = shoulders.filter((shoulder) => shoulder > 0 && shoulder < 1);
  const mean = sum(inside) / inside.length;
  return { points: corners, weight: shape === 'conic' && inside.length > 0 ? mean / (1 - mean) : undefined };
}

/** Matching the arcs' speeds may stretch the parameter this unevenly before it is better to leave them unmatched. */
const MOST_UNEVEN = 100;

/** Polynomial arcs get knots at which their speeds match, and then the points where they join need not be stored. */
function joinArcs(arcs: readonly BezierArc[]): NurbsCurve {
  const degree = arcs[0].points.length - 1;
  const spanning = (a: number, b: number): Float64Array =>
    Float64Array.from(arcs, ({ points }) => distance(points[a], points[b]));
  const chords = spanning(0, degree);
  const matched = matchingIntervals({ leaving: spanning(0, 1), arriving: spanning(degree - 1, degree) }, false);
  const speeds = chords.map((chord, i) => chord / matched[i]);
  const rational = arcs.some((arc) => arc.weight !== undefined);
  const smooth = !rational && largest(speeds) * largest(speeds.map((speed) => 1 / speed)) <= MOST_UNEVEN;
  const kept = arcs.flatMap((arc, i) =>
    arc.points
      .map((point, k) => ({ point, weight: (k === 1 && arc.weight) || 1 }))
      .slice(i === 0 ? 0 : 1, smooth && i < arcs.length - 1 ? -1 : undefined),
  );
  return nurbsCurve({
    ...clampedBasis(degree, Array.from(runningFractions(smooth ? matched : chords)), smooth ? degree - 1 : degree),
    controlPoints: kept.map(({ point }) => point),
    weights: kept.map(({ weight }) => weight),
  });
}
