import { clamp, wrap } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { distance, dot, subtract, type Vec3 } from '../../math/vector.js';
import { nurbsCurveDerivatives } from '../../nurbs/evaluate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { isClosed } from '../built.js';
import type { SectionSamples } from './sample-section.js';

/** Where two curves come nearest: the parameter on each, and the gap between them there. */
export interface Crossing {
  readonly s: number;
  readonly t: number;
  readonly gap: number;
}

export interface SampledCurve extends SectionSamples {
  /** Over 0 to 1. */
  readonly curve: NurbsCurve;
}

/** How many of the nearest pairs of samples are refined. */
const CANDIDATES = 4;
/** Curves that cross need about five steps; curves that only touch gain a bit in each. */
const MAX_STEPS = 40;
/** A step in the parameters below this is rounding. */
const SETTLED = 1e-14;
/** Tangents whose squared sine is below this are parallel. */
const PARALLEL = 1e-14;

export function crossingOf(a: SampledCurve, b: SampledCurve): Crossing {
  const gaps = a.points.map((point) => b.points.map((other) => distance(point, other)));
  const isDip = (i: number, j: number): boolean =>
    [gaps[i - 1]?.[j], gaps[i + 1]?.[j], gaps[i][j - 1], gaps[i][j + 1]].every((gap) => !(gap < gaps[i][j]));
  const dips = gaps.flatMap((row, i) =>
    row.flatMap((gap, j) => (isDip(i, j) ? [{ s: a.parameters[i], t: b.parameters[j], gap }] : [])),
  );
  const polished = dips
    .sort((x, y) => x.gap - y.gap)
    .slice(0, CANDIDATES)
    .map((dip) => approach(a.curve, b.curve, dip));
  return best(polished, ({ gap }) => -gap);
}

/** Steps to where the two tangents come nearest, or along one curve if the other has run out. */
function approach(a: NurbsCurve, b: NurbsCurve, start: Crossing): Crossing {
  const [ontoA, ontoB] = [a, b].map((curve) =>
    isClosed(curve) ? (t: number): number => wrap(t, 0, 1) : (t: number): number => clamp(t, [0, 1]),
  );
  const toward = (gap: Vec3, tangent: Vec3): number => dot(gap, tangent) / dot(tangent, tangent) || 0;
  let nearest = start;
  for (let step = 0, { s, t } = start; step < MAX_STEPS; step++) {
    const [[p, alongA], [q, alongB]] = [nurbsCurveDerivatives(a, s, 1), nurbsCurveDerivatives(b, t, 1)];
    if (distance(p, q) < nearest.gap) nearest = { s, t, gap: distance(p, q) };
    const [ds, dt] = [toward(subtract(q, p), alongA), toward(subtract(p, q), alongB)];
    const [bOnA, aOnB] = [toward(alongB, alongA), toward(alongA, alongB)];
    const sine = 1 - bOnA * aOnB;
    const free = sine > PARALLEL ? [s + (ds + bOnA * dt) / sine, t + (dt + aOnB * ds) / sine] : [s + ds, t];
    const stops = (onto: (t: number) => number, from: number, to: number): boolean => onto(to) === from && to !== from;
    const next = stops(ontoA, s, free[0]) ? [s, t + dt] : stops(ontoB, t, free[1]) ? [s + ds, t] : free;
    if (Math.abs(ontoA(next[0]) - s) + Math.abs(ontoB(next[1]) - t) < SETTLED) break;
    [s, t] = [ontoA(next[0]), ontoB(next[1])];
  }
  return nearest;
}
