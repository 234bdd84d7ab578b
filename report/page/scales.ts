import { lerp } from '../../src/math/vector.js';
import type { Colour } from '../../src/model/model.js';
import { NOISE } from '../figures.js';
import type { GRADES, PageData } from '../page-data.js';
import type { Mode } from './state.js';

/** Turns values into colours. A signed scale is stretched near zero, since curvatures span many magnitudes. */
export interface Scale {
  readonly title: string;
  readonly unit: string;
  readonly limit: number;
  readonly signed: boolean;
  readonly stops: readonly Colour[];
  readonly tolerance?: number;
  /** The largest value, if it is beyond the tolerance. Values from the limit up to it are red, and no others are. */
  readonly excess?: number;
}

export const STOP_COUNT = 5;
const RISING: Colour[] = [
  [0.2, 0.4, 0.78],
  [0.22, 0.62, 0.82],
  [0.28, 0.76, 0.6],
  [0.62, 0.84, 0.36],
  [0.97, 0.9, 0.3],
];
export const EXCESS_STOPS: readonly Colour[] = [
  [0.96, 0.36, 0.22],
  [0.68, 0.04, 0.1],
];
export const PICKED: Colour = [1, 0.5, 0.05];
const DIVERGING: Colour[] = [
  [0.13, 0.33, 0.72],
  [0.47, 0.7, 0.9],
  [0.9, 0.9, 0.88],
  [0.97, 0.64, 0.4],
  [0.76, 0.15, 0.15],
];

export const GRADE_LOOKS: Record<(typeof GRADES)[number], { readonly label: string; readonly colour: Colour }> = {
  G2: { label: 'G2 smooth', colour: [0.1, 0.62, 0.35] },
  G1: { label: 'G1 tangent', colour: [0.16, 0.47, 0.9] },
  G0: { label: 'G0 sharp', colour: [0.95, 0.6, 0.08] },
  gap: { label: 'Gap', colour: [0.88, 0.1, 0.25] },
  free: { label: 'Not shared', colour: [0.3, 0.33, 0.4] },
};

/** Below this many millimetres a deviation is rounding, and must not fill the scale. */
const LEAST_DEVIATION = 1e-5;
/** A curvature scale ends where this share of the curved points is covered, so that a few spikes cannot wash it out. */
const COVERED = 0.9;
/** A signed scale is linear up to about one part in this many of its limit, and logarithmic beyond. */
export const STRETCH = 30;

export function scalesOf(data: PageData, size: number): Partial<Record<Mode, Scale>> {
  const surfaces = data.scenes.flatMap(({ shapes }) => shapes.flatMap(({ surface }) => surface ?? []));
  const curvature = (key: 'gaussian' | 'mean', title: string, unit: string, gentle: number): Scale => {
    const bent = surfaces.flatMap((surface) => [
      ...surface[key].map(Math.abs).filter((value) => value > gentle / STRETCH ** 2),
    ]);
    return { title, unit, limit: quantile(bent, COVERED) ?? gentle, signed: true, stops: DIVERGING };
  };
  const { deviation = 0, tolerance, verdict } = data;
  const excess = verdict?.within === false ? deviation : undefined;
  const limit = tolerance || (excess ? NOISE : Math.max(deviation, LEAST_DEVIATION));
  return {
    deviation: {
      title: data.fit ? 'Residual' : 'Deviation',
      unit: 'mm',
      limit,
      signed: false,
      stops: RISING,
      tolerance,
      excess,
    },
    gaussian: curvature('gaussian', 'Gaussian curvature', '1/mm²', 1 / size ** 2),
    mean: curvature('mean', 'Mean curvature', '1/mm', 1 / size),
  };
}

export const quantile = (values: readonly number[], share: number): number | undefined =>
  Float32Array.from(values).sort()[Math.floor(share * (values.length - 1))];

/** The value at a `share` of the way along the legend. */
export function valueAt({ limit, signed }: Scale, share: number): number {
  return signed ? (limit * Math.sinh((2 * share - 1) * Math.asinh(STRETCH))) / STRETCH : limit * share;
}

/** For curves and points, which only the unsigned scale colours. Faces do the same in their shader. */
export function colourOf({ limit, stops, excess }: Scale, value: number): Colour {
  if (excess && value > limit)
    return lerp(EXCESS_STOPS[0], EXCESS_STOPS[1], Math.min((value - limit) / (excess - limit), 1));
  const place = Math.min(value / limit, 1) * (STOP_COUNT - 1);
  const low = Math.min(Math.floor(place), STOP_COUNT - 2);
  return lerp(stops[low], stops[low + 1], place - low);
}
