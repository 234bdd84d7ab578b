import type { Built } from '../../src/construct/built.js';
import { cannotBuild } from '../../src/construct/built.js';
import { type Panels, panelsOf } from '../../src/construct/outlines/panels.js';
import type { LoftsmanError } from '../../src/error.js';
import { areInLine } from '../../src/fit/points.js';
import { largest } from '../../src/math/series.js';
import type { Log } from '../../src/model/diagnostics.js';
import { gapOf, type InputCurve } from './input-curves.js';
import type { InputGeometry } from './input-geometry.js';

/** What a construction hands to the job. Lengths are in the input's unit. */
export interface Construction extends Omit<Built, 'result'> {
  readonly panels: Panels;
  /** How many curves went into it. */
  readonly curves: number;
  /** How far those moved beforehand, as their gaps were closed. It is not part of `error`. */
  readonly gap: number;
}

export interface SolidOption {
  /** Closes open sections with straight lines, caps the ends, and gives a solid. */
  readonly solid?: boolean;
}

export type Construct<Options> = (geometry: InputGeometry, options: Options & SolidOption, log: Log) => Construction;

/**
 * A construction gets this fraction of the tolerance even if closing gaps has used it up, so that it can still finish.
 */
const LEAST_FRACTION = 0.01;

/** What closing the gaps in `inputCurves` has left of `tolerance`. */
export const toleranceAfter = (inputCurves: readonly InputCurve[], tolerance: number): number =>
  Math.max(tolerance - gapOf(inputCurves), LEAST_FRACTION * tolerance);

/** The construction that is these spline surfaces, made from `inputCurves`. */
export function constructionOf(
  built: readonly Built[],
  inputCurves: readonly InputCurve[],
  { accuracy }: InputGeometry,
  { solid = false }: SolidOption,
): Construction {
  const surfaces = built.map(({ result }) => result);
  if (surfaces.some(({ controlPoints }) => areInLine(controlPoints))) throw noArea();
  return {
    panels: panelsOf(surfaces, solid, accuracy),
    curves: inputCurves.length,
    gap: gapOf(inputCurves),
    error: largest(built.map(({ error }) => error)),
    sampled: built.some(({ sampled }) => sampled),
  };
}

export const noArea = (): LoftsmanError =>
  cannotBuild('no-area', 'the curves lie on one line, so they span no surface', 'Check their coordinates.');
