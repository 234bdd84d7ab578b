/** A range of parameters, lowest first. */
export type Interval = readonly [low: number, high: number];

export const TURN: number = 2 * Math.PI;
/** In radians. */
export const DEGREE: number = Math.PI / 180;
export const UNBOUNDED: Interval = [-Infinity, Infinity];

export const width = (range: Interval): number => range[1] - range[0];
export const clamp = (value: number, range: Interval): number => Math.min(Math.max(value, range[0]), range[1]);

/** The parameter a `fraction` of the way along `range`; exact at both ends. */
export const along = (range: Interval, fraction: number): number => (1 - fraction) * range[0] + fraction * range[1];

/** `steps + 1` evenly spaced parameters, ends included. */
export function divide(range: Interval, steps: number): number[] {
  const parameters: number[] = [];
  for (let i = 0; i <= steps; i++) parameters.push(along(range, i / steps));
  return parameters;
}

/** Ascending `breaks` with each gap divided into `steps`. */
export function subdivide(breaks: readonly number[], steps: number): number[] {
  const parameters = [breaks[0]];
  for (let i = 1; i < breaks.length; i++) {
    for (let k = 1; k <= steps; k++) parameters.push(along([breaks[i - 1], breaks[i]], k / steps));
  }
  return parameters;
}

/** `value`, moved by whole periods into `[low, low + period)`. */
export const wrap = (value: number, low: number, period: number): number =>
  value - period * Math.floor((value - low) / period);

/** `value`, moved by whole periods as near to `target` as it gets. */
export const nearest = (value: number, target: number, period: number): number =>
  value - period * Math.round((value - target) / period);

/** This fraction of a range is well above rounding, and too little to change a derivative. */
const JUST_INSIDE = 1e-12;

/**
 * `value`, kept just short of the range's high end. At a knot there, a spline would give the next span's derivatives.
 */
export function beforeEnd(value: number, [low, high]: Interval): number {
  if (value < high || low === -Infinity) return value;
  return high - Math.max(JUST_INSIDE * (high - low), 2 * Number.EPSILON * Math.abs(high));
}
