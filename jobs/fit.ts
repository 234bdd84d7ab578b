import { concatenate } from '../converters/points/run.js';
import { findFormat } from '../converters/shared/file/names.js';
import { LoftsmanError } from '../src/error.js';
import { summarise } from '../src/fit/errors.js';
import { DEFAULT_DEGREE } from '../src/fit/goal.js';
import { pointAt, scale, type Vec3 } from '../src/math/vector.js';
import { modelOf } from '../src/model/topology.js';
import { formatBound, formatLength } from '../src/model/words.js';
import { destinationOf } from './files/destination.js';
import { fitCurves } from './fit/curves.js';
import type { Fitted, FittedShape } from './fit/fitted.js';
import { type Gathered, gather } from './fit/gather.js';
import { checkOptions, type FitOptions } from './fit/options.js';
import { auditMade } from './pipeline/audited.js';
import { deliverModel, type JobResult } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

export type { FitOptions };

/** Lengths are in millimetres. */
export interface FitResult extends JobResult {
  /** No point is further from the output. It includes `bound`, by which writing may have moved the fit. */
  readonly maxError: number;
  readonly rmsError: number;
  /** The point that is furthest: its number from 1 among all, and its line if the file has lines. */
  readonly worst: { readonly number: number; readonly line?: number; readonly point: Vec3 };
  readonly shapes: readonly FittedShape[];
}

/**
 * Fits a curve to each run of points in a file, one surface to them all, or patches to a mesh, and writes the result.
 *
 * ```ts
 * const { maxError, controlPoints } = await fit('wing.dat', { output: 'wing.step', scale: 250, tolerance: 0.01 });
 * ```
 */
export async function fit(source: Source, options: FitOptions): Promise<FitResult> {
  const { tolerance } = options;
  const job = new Job({ ...options, tolerance: tolerance && (movesAgain(options) ? tolerance / 2 : tolerance) });
  const input = await job.open(source);
  destinationOf(job);
  let gathered: Gathered;
  let fits: Fitted[];
  try {
    gathered = await gather(job, input);
    job.begin('working');
    fits = await fitAll(gathered, job);
  } catch (error) {
    throw error instanceof LoftsmanError && error.code !== 'bad-argument'
      ? error.at({ file: input.options.name })
      : error;
  }

  const { unit, roots } = gathered.model;
  const { points, lines } = concatenate(fits.map(({ run }) => run));
  const residuals = inMillimetres(fits, unit.millimetres);
  const { maxError, rmsError, worst } = summarise(residuals);
  const summary = [
    ['Largest distance', formatBound(maxError)],
    ['RMS distance', formatLength(rmsError)],
  ] as const;
  const made = modelOf(
    fits.flatMap(({ bodies }) => bodies),
    unit,
    roots[0].name,
  );
  const accuracy = fits.reduce((most, { gap = 0 }) => Math.max(most, 2 * gap), made.accuracy);
  const model = await runStages(job, auditMade({ ...made, accuracy }, job.log), stagesOf(options));
  const positions = points.map((each) => each * (unit.millimetres / model.unit.millimetres));
  const delivered = await deliverModel(job, model, { shown: { summary, points: { positions, residuals, lines } } });
  noteShortfalls(job, fits, options, maxError + delivered.bound, unit.millimetres);
  return {
    ...delivered,
    ...job.outcome,
    maxError: maxError + delivered.bound,
    rmsError,
    worst: { number: worst + 1, line: lines?.[worst], point: scale(pointAt(points, worst), unit.millimetres) },
    shapes: fits.map(({ shape }) => shape),
  };
}

/** Formats that hold no spline surfaces, only triangles. */
const FACETED = ['stl', 'ply', 'glb'];

/** Whether the fit may be approximated again on its way out. The two stages then share the tolerance. */
function movesAgain(options: FitOptions): boolean {
  const { target, continuity, maxSpans, nonRational, simplify, arcs, mesh, dxfVersion, to, output } = options;
  const { local, degree = DEFAULT_DEGREE, maxDegree = Infinity } = options;
  const format = findFormat(to ?? (typeof output === 'string' ? output : ''))?.name ?? '';
  const limited = target || continuity || maxSpans || nonRational || (local && maxDegree < (local === 'cubic' ? 3 : 2));
  const beyondSvg = format === 'svg' && (local === 'conic' || Math.min(degree, maxDegree) > 3);
  return Boolean(limited || simplify || arcs || mesh || dxfVersion === 'r12' || FACETED.includes(format) || beyondSvg);
}

/** Picks the way of fitting. */
async function fitAll(gathered: Gathered, { options, log }: Job<FitOptions>): Promise<Fitted[]> {
  const { tolerance, smoothing, degree, maxDegree = Infinity, local } = options;
  const { millimetres } = gathered.model.unit;
  const goal = {
    ...options,
    // `--tol 0` asks for the curve through the points.
    tolerance: tolerance ? tolerance / millimetres : undefined,
    smoothing: smoothing && smoothing / millimetres,
    degree: local ? degree : Math.min(degree ?? DEFAULT_DEGREE, maxDegree),
  };
  const { meshes, runs } = gathered;
  const patched = meshes.length > 0 || options.scheme === 'heights';
  checkOptions(options, patched, runs.length > 0 && options.scheme !== 'heights');
  if (patched) {
    const { fitHeights, fitMeshes } = await import('./fit/mesh.js');
    const context = { options, log, millimetres };
    if (meshes.length === 0) return [fitHeights(concatenate(runs).points, context)];
    return [...fitMeshes(meshes, context), ...(runs.length > 0 ? fitCurves(gathered, goal, log) : [])];
  }
  if (options.surface || options.grid) return [(await import('./fit/surface.js')).fitSurface(gathered, goal, log)];
  return fitCurves(gathered, goal, log);
}

function inMillimetres(fits: readonly Fitted[], millimetres: number): Float64Array {
  const all = new Float64Array(fits.reduce((count, { distances }) => count + distances.length, 0));
  for (let i = 0, at = 0; i < fits.length; at += fits[i++].distances.length) all.set(fits[i].distances, at);
  return all.map((distance) => distance * millimetres);
}

function noteShortfalls(
  { log }: Job,
  fits: readonly Fitted[],
  wanted: FitOptions,
  maxError: number,
  millimetres: number,
): void {
  const { tolerance, smoothing } = wanted;
  if (tolerance && !(maxError <= tolerance)) {
    log.note({
      level: 'error',
      code: 'tolerance-missed',
      message: `a point is ${formatBound(maxError)} from the result, more than the tolerance of ${formatLength(tolerance)}`,
      remedy: 'Allow a larger one, or look for noise, stray points and overhangs near the worst point.',
    });
  }
  for (const fitted of fits) {
    if (!smoothing || fitted.smoothing === undefined || fitted.smoothing >= smoothing / millimetres) continue;
    const reached = fitted.smoothing ? `only ripples up to ${formatLength(fitted.smoothing * millimetres)}` : 'nothing';
    log.note({
      level: 'warning',
      code: 'smoothing-reduced',
      message: `${reached} could be smoothed within the tolerance`,
    });
  }
}
