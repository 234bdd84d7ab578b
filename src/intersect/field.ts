import { beforeEnd } from '../math/interval.js';
import { findRoot } from '../math/roots.js';
import { cross, distance, dot, normalize, subtract, type Vec3 } from '../math/vector.js';
import { surfaceDerivatives, surfacePoint } from '../shapes/evaluate-surface.js';
import type { Probe } from './meeting-point.js';
import type { Patch } from './patch.js';

/** A point of a patch, and its height over another surface. */
export interface Sample {
  readonly u: number;
  readonly v: number;
  readonly point: Vec3;
  /** Along the other surface's normal. */
  readonly height: number;
  /** The height's derivatives by u and by v. */
  readonly slope: readonly [u: number, v: number];
  /** How far it is from the other surface: more than the height beyond that surface's border. */
  readonly clearance: number;
  /** The other's normal × the patch's: along the contour, with high ground on the left, and as long as their sine. */
  readonly heading: Vec3;
}

export type Field = (u: number, v: number) => Sample;

export function heightField({ surface, region }: Patch, probe: Probe): Field {
  return (u, v) => {
    // At the end of the region, the derivatives are those of the span inside it.
    const [s, t] = [beforeEnd(u, region.u), beforeEnd(v, region.v)];
    const [[inside, alongV], [alongU]] = surfaceDerivatives(surface, s, t, 1);
    const point = s === u && t === v ? inside : surfacePoint(surface, u, v);
    const { point: foot, normal } = probe(point);
    return {
      u,
      v,
      point,
      height: dot(subtract(point, foot), normal),
      slope: [dot(alongU, normal), dot(alongV, normal)],
      clearance: distance(point, foot),
      heading: cross(normal, normalize(cross(alongU, alongV))),
    };
  };
}

/** A root's place along a line is needed to this fraction of the line: what is left is far below any tolerance. */
const ROOT_FRACTION = 1e-13;

/** The point between two samples at which `measure`, whose sign differs at the two, is zero. */
export function zeroBetween(field: Field, from: Sample, to: Sample, measure: (sample: Sample) => number): Sample {
  const negligible = ROOT_FRACTION * Math.abs(measure(to) - measure(from));
  let last = from;
  const measureAt = (t: number): number => {
    last = t === 0 ? from : t === 1 ? to : field(from.u + t * (to.u - from.u), from.v + t * (to.v - from.v));
    return Math.abs(measure(last)) <= negligible ? 0 : measure(last);
  };
  const root = findRoot(measureAt, [0, 1]);
  return root === 0 ? from : last;
}

/** The height's derivative at a sample, by a parameter that runs from 0 at `from` to 1 at `to`. */
export const riseFromTo =
  (from: Sample, to: Sample): ((sample: Sample) => number) =>
  ({ slope }) =>
    slope[0] * (to.u - from.u) + slope[1] * (to.v - from.v);

/** The highest or lowest point between two samples, if their slopes show that there is one. */
export function turnBetween(field: Field, from: Sample, to: Sample): Sample | undefined {
  const rise = riseFromTo(from, to);
  return rise(from) * rise(to) < 0 ? zeroBetween(field, from, to, rise) : undefined;
}
