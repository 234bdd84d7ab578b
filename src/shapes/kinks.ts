import { along, subdivide } from '../math/interval.js';
import { best } from '../math/series.js';
import { angleBetween, type Vec3 } from '../math/vector.js';
import { breakpoints } from '../nurbs/basis.js';
import { possibleKinks } from '../nurbs/exact-edits.js';
import { across, type Direction, isSurface, type Nurbs } from '../nurbs/nurbs.js';
import { basisAlong } from '../nurbs/spline.js';
import { curveDerivatives } from './curve.js';
import { surfaceNormal, surfacePoint } from './evaluate-surface.js';
import { profileAlong, type Surface } from './surface.js';

/** A knot at which a curve's tangent or a surface's normal jumps. */
export interface Kink {
  readonly value: number;
  /** The largest jump, in radians, and where it is. */
  readonly angle: number;
  readonly point: Vec3;
}

/** A turn below this, in radians, is the rounding of printed control points. */
export const SLIGHTEST_KINK = 1e-4;

/** Directions are taken this fraction of a span from the knot: near enough for nine digits, and far above rounding. */
const BESIDE = 1e-9;

/** The knots along `direction` at which the spline turns by more than `least` radians. */
export function findKinks(nurbs: Nurbs, direction: Direction, least: number): Kink[] {
  const breaks = breakpoints(basisAlong(nurbs, direction));
  const numbers = new Map(breaks.map((value, i) => [value, i]));
  const kinks = possibleKinks(basisAlong(nurbs, direction)).map((value): Kink => {
    const i = numbers.get(value) as number;
    const [before, after] = [breaks[i - 1], breaks[i + 1]].map((neighbour) => along([value, neighbour], BESIDE));
    if (!isSurface(nurbs)) {
      const [[, arriving], [point, leaving]] = [before, after].map((t) => curveDerivatives(nurbs, t, 1));
      return { value, angle: angleBetween(arriving, leaving), point };
    }
    const at = (t: number, other: number): [number, number] => (direction === 'u' ? [t, other] : [other, t]);
    const middles = subdivide(breakpoints(nurbs[across(direction)]), 4).filter((_, k) => k % 2);
    const jumps = middles.map((other) => ({
      value,
      angle: angleBetween(surfaceNormal(nurbs, ...at(before, other)), surfaceNormal(nurbs, ...at(after, other))),
      point: surfacePoint(nurbs, ...at(value, other)),
    }));
    return best(jumps, ({ angle }) => angle);
  });
  return kinks.filter(({ angle }) => angle > least);
}

/** The spline that gives a surface its knots along `direction`: itself, or the curve that it sweeps. */
export function splineAlong(surface: Surface, direction: Direction): Nurbs | undefined {
  const shape = surface.kind === 'nurbs' ? surface : profileAlong(surface, direction);
  return shape?.kind === 'nurbs' ? shape : undefined;
}

export const isCreased = (surface: Surface): boolean =>
  (['u', 'v'] as const).some((direction) => {
    const spline = splineAlong(surface, direction);
    return spline !== undefined && findKinks(spline, direction, SLIGHTEST_KINK).length > 0;
  });
