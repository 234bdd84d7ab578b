import type { Curve, Segment } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';

/** Whether two curves or two surfaces are defined by the same numbers. */
export const sameGeometry = (a: Curve | Surface, b: Curve | Surface): boolean => sameData(a, b);

export const sameSegment = (a: Segment, b: Segment): boolean =>
  sameData(a.range, b.range) && sameData(a.curve, b.curve);

/** A unit vector that is normalised again changes by a few units in the last place. Over 1 km, this is 1e-8 mm. */
const LAST_DIGITS = 1e-14;

/** Deep equality of plain data. Knots and control points must be equal to the bit, and other numbers but for rounding. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === 'number' && typeof b === 'number')
    return Math.abs(a - b) <= LAST_DIGITS * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if ('length' in a && 'length' in b) {
    const [first, second] = [a as ArrayLike<unknown>, b as ArrayLike<unknown>];
    if (first.length !== second.length) return false;
    const isExact = ArrayBuffer.isView(a);
    for (let i = 0; i < first.length; i++)
      if (first[i] !== second[i] && (isExact || !sameData(first[i], second[i]))) return false;
    return true;
  }
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in first) if (!sameData(first[key], second[key])) return false;
  for (const key in second) if (first[key] === undefined && second[key] !== undefined) return false;
  return true;
}
