import { concatenate } from '../converters/points/run.js';
import { findFormat } from '../converters/shared/file/names.js';
import { summariseWithout } from '../src/fit/errors.js';
import { DEFAULT_DEGREE } from '../src/fit/goal.js';
import { pointAt, scale, type Vec3 } from '../src/math/vector.js';
import type { Log } from '../src/model/diagnostics.js';
import { modelOf } from '../src/model/topology.js';
import { counted, formatBound, formatCount, formatLength, listed } from '../src/model/words.js';
import { destinationOf } from './files/destination.js';
import { fitCurves } from './fit/curves.js';
import type { Fitted, FittedShape } from './fit/fitted.js';
import { type Gathered, gather } from './fit/gather.js';
import { checkOptions, type FitOptions, noteUnused } from './fit/options.js';
import { auditMade } from './pipeline/audited.js';
import { deliverModel, type JobResult } from './pipeline/deliver.js';
import { withInputName } from './pipeline/failure.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

export type { FitOptions };

/** A point with its number from 1 among all, and its line if the file has lines. */
export interface InputPoint {
  readonly number: number;
  readonly line?: number;
  readonly point: Vec3;
}

/** Lengths are in millimetres. */
export interface FitResult extends JobResult {
  /** No point but the `strays` is further from the output. It includes `bound`, by which writing may have moved the fit. */
  readonly maxError: number;
  readonly rmsError: number;
  /** The point that is furthest. */
  readonly worst: InputPoint;
  /** The points of a scan that were left out, furthest first, with their distances. */
  readonly strays: readonly (InputPoint & { readonly distance: number })[];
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
    throw withInputName(error, input);
  }

  const { unit, roots } = gathered.model;
  const { points, lines } = concatenate(fits.map(({ run }) => run));
  const residuals = inMillimetres(fits, unit.millimetres);
  const pointOf = (i: number): InputPoint => ({
    number: i + 1,
    line: lines?.[i],
    point: scale(pointAt(points, i), unit.millimetres),
  });
  // Only a scan has strays, and it is the one fit of its job.
  const left = fits[0].strays ?? [];
  const strays = left.map((i) => ({ ...pointOf(i), distance: residuals[i] })).sort((a, b) => b.distance - a.distance);
  const { maxError, rmsError, worst } = summariseWithout(residuals, left);
  noteStrays(strays, job.log);
  const summary = [
    ['Largest distance', formatBound(maxError)],
    ['RMS distance', formatLength(rmsError)],
    ...(strays.length > 0 ? [['Strays left out', describeStrays(strays)] as const] : []),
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
    worst: pointOf(worst),
    strays,
    shapes: fits.map(({ shape }) => shape),
  };
}

export const describeStrays = (strays: FitResult['strays']): string =>
  strays.length > 0 ? `${counted(strays.length, 'point')}, up to ${formatBound(strays[0].distance)} away` : '';

/** More strays than this are only counted in the message. */
const STRAYS_NAMED = 5;

function noteStrays(strays: FitResult['strays'], log: Log): void {
  if (strays.length === 0) return;
  const named = strays
    .slice(0, STRAYS_NAMED)
    .map(
      ({ line, number, distance }) => `${line ? `line ${line}` : `number ${number}`} (${formatLength(distance)} away)`,
    );
  const more = strays.length > named.length ? [`${formatCount(strays.length - named.length)} more`] : [];
  log.note({
    level: 'warning',
    code: 'strays-dropped',
    message: `stray points were left out: ${listed([...named, ...more])}`,
    remedy: 'Pass --keep-strays to fit them too. --json lists them all.',
  });
}

/** Formats that hold no spline surfaces, only triangles. */
const FACETED = ['stl', 'ply', 'glb'];

/** Whether the fit may be approximated again on its way out. The two stages then share the tolerance. */
function movesAgain(options: FitOptions): boolean {
  const { target, continuity, maxSpans, nonRational, simplify, arcs, mesh, dxfVersion, to, output } = options;
  const { local, degree = DEFAULT_DEGREE, maxDegree = Infinity } = options;
  const format = findFormat(to ?? (typeof output === 'string' ? output : ''))?.name ?? '';
  const restricted =
    target || continuity || maxSpans || nonRational || (local && maxDegree < (local === 'cubic' ? 3 : 2));
  const beyondSvg = format === 'svg' && (local === 'conic' || Math.min(Number(degree), maxDegree) > 3);
  return Boolean(
    restricted || simplify || arcs || mesh || dxfVersion === 'r12' || FACETED.includes(format) || beyondSvg,
  );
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
    degree: local ? degree : limited(degree, maxDegree),
  };
  const { meshes, runs } = gathered;
  const patched = meshes.length > 0 || options.scheme === 'heights';
  checkOptions(options, patched, runs.length > 0 && options.scheme !== 'heights');
  if (!local) noteUnused(options, ['tangentMethod'], 'a fit without --local', log);
  if (local ?? goal.tolerance ?? smoothing ?? options.controlPoints)
    noteUnused(options, ['knots'], 'anything but plain interpolation', log);
  if (options.shape && options.shape !== 'auto')
    noteUnused(options, ['degree', 'controlPoints', 'smoothing'], `a ${options.shape}`, log);
  if (patched) {
    if (runs.length === 0 || meshes.length === 0)
      noteUnused(
        options,
        ['corners', 'parameters', 'knots', 'closed', 'trim', 'keepStrays', 'speeds', 'thin', 'reconcile', 'twists'],
        'patches',
        log,
      );
    const { fitHeights, fitMeshes } = await import('./fit/mesh.js');
    const context = { options, log, millimetres };
    if (meshes.length === 0) return [fitHeights(concatenate(runs).points, context)];
    return [...fitMeshes(meshes, context), ...(runs.length > 0 ? fitCurves(gathered, goal, log) : [])];
  }
  if (options.surface || options.grid || options.shape)
    return [(await import('./fit/surface.js')).fitSurface(gathered, goal, log)];
  return fitCurves(gathered, goal, log);
}

function limited(degree: FitOptions['degree'], most: number): FitOptions['degree'] {
  if (typeof degree === 'object') return [Math.min(degree[0], most), Math.min(degree[1], most)];
  return (degree ?? DEFAULT_DEGREE) > most ? most : degree;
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
