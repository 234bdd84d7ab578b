import type { Built } from '../../src/construct/built.js';
import { type Panels, panelsOf } from '../../src/construct/panels.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Drawing } from './drawing.js';

/** What a construction hands to the job. Lengths are in the drawing's unit. */
export interface Construction extends Omit<Built, 'result'> {
  readonly panels: Panels;
  /** How many curves went into it. */
  readonly curves: number;
}

export interface SolidOption {
  /** Closes open sections with straight lines, caps the ends, and gives a solid. */
  readonly solid?: boolean;
}

export type Construct<Options> = (drawing: Drawing, options: Options & SolidOption, log: Log) => Construction;

/** The construction that is these spline surfaces. */
export function constructionOf(
  built: readonly Built[],
  curves: number,
  { accuracy }: Drawing,
  { solid = false }: SolidOption,
): Construction {
  const error = Math.max(...built.map((each) => each.error));
  return {
    panels: panelsOf(
      built.map(({ result }) => result),
      solid,
      accuracy,
    ),
    curves,
    error,
    sampled: built.some(({ sampled }) => sampled),
  };
}
