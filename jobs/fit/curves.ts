import { markedCorners } from '../../converters/points/run.js';
import { badArgument, LoftsmanError } from '../../src/error.js';
import { isRough } from '../../src/fit/curve/corners.js';
import { type CurveFit, fitCurve } from '../../src/fit/curve/fit-curve.js';
import { cannotFit, chordLengths, pointCount, turnAt } from '../../src/fit/points.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { evenSelection } from '../../src/math/indices.js';
import { sum } from '../../src/math/series.js';
import type { Log } from '../../src/model/diagnostics.js';
import { wireOf } from '../../src/model/topology.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { wholeCurve } from '../../src/shapes/curve.js';
import type { Fitted } from './fitted.js';
import type { Gathered, Run } from './gather.js';
import { type FitOptions, noteUnused } from './options.js';

/** One curve for each run. The lengths in `options` are in the model's unit. */
export function fitCurves({ model, runs }: Gathered, options: FitOptions, log: Log): Fitted[] {
  const { controlPoints, closed, degree } = options;
  if (typeof controlPoints === 'object' || typeof degree === 'object' || typeof closed === 'string') {
    throw badArgument('a curve has only one direction', 'Pass --surface or --grid for a surface.');
  }
  noteUnused(options, ['trim', 'keepStrays', 'reconcile', 'twists'], 'a curve', log);
  const meetsTangents =
    runs.some(({ tangents }) => tangents) &&
    !(options.tolerance ?? options.smoothing ?? controlPoints ?? options.local);
  if (!meetsTangents) noteUnused(options, ['speeds'], 'anything but interpolation with given tangents', log);
  return runs.map((run, index) => {
    const place = runs.length === 1 ? undefined : run.lines ? `line ${run.lines[0]}` : `curve ${index + 1}`;
    try {
      const fit = fitCurve(run.points, {
        ...options,
        controlPoints,
        closed,
        degree,
        tangents: run.tangents,
        weights: run.weights,
        markedCorners: markedCorners(run),
      });
      noteChoices(run, fit, options, log, place);
      const { curve, distances, smoothing, parameters, inflections, leastRadius } = fit;
      const shape = {
        kind: 'curve',
        points: pointCount(run),
        degree: [curve.degree],
        controlPoints: [controlPointCount(curve)],
        closed: [fit.closed],
        corners: fit.corners.map((corner) => corner + 1),
        parameters,
        inflections,
        leastRadius: leastRadius && leastRadius * model.unit.millimetres,
      } as const;
      return {
        bodies: [{ ...wireOf([wholeCurve(curve)], model.accuracy), ...run.attributes }],
        shape,
        run,
        distances,
        smoothing,
      };
    } catch (error) {
      throw error instanceof LoftsmanError && error.code === 'cannot-fit' ? error.at({ place }) : error;
    }
  });
}

function noteChoices(run: Run, fit: CurveFit, options: FitOptions, log: Log, entity: string | undefined): void {
  const { tolerance, smoothing, controlPoints, local, parameters = 'auto' } = options;
  if (fit.repeats > 0) {
    const message = 'a point that repeats the one before was used once';
    log.note({ level: 'info', code: 'points-repeated', message, count: fit.repeats, entity });
  }
  if (parameters !== 'auto' && fit.parameters.some((method) => method !== parameters)) {
    const message = `${parameters} parameters break down on these points, so ${fit.parameters.at(-1)} ones were used`;
    log.note({ level: 'warning', code: 'parameters-replaced', message, entity });
  }
  const approximates = (tolerance ?? smoothing ?? controlPoints) !== undefined;
  const firmest = local || tolerance !== undefined ? run.tangents?.subarray(3, -3) : run.tangents;
  if (approximates && firmest?.some(Boolean)) {
    const message = 'an approximation does not hold to every given tangent';
    log.note({ level: 'warning', code: 'tangents-loosened', message, entity, remedy: 'Interpolate to meet them all.' });
  }
  if (local && tolerance && run.weights?.includes(Infinity))
    throw cannotFit('a local approximation cannot be held to points of infinite weight', 'Leave out --local.');
  if (run.weights && (!approximates || local)) {
    log.note({ level: 'info', code: 'weights-unused', message: 'weights count only in a least-squares fit', entity });
  }
  if (fit.unfair) {
    const message = 'no fair curve was found within the tolerance: this one bends where its points do not';
    const remedy = 'Allow a larger tolerance, mark any corners, or pass --smooth.';
    log.note({ level: 'warning', code: 'curve-unfair', message, entity, remedy });
  }
  if (isCloud(run)) {
    const message = 'the points jump to and fro, as if they were in no order';
    log.note({ level: 'warning', code: 'points-unordered', message, entity, remedy: 'For a scan, pass --surface.' });
  }
}

/** In no order, the path is many times the size of the whole, and its turns are anything. */
const CLOUD = { samples: 1000, detour: 5 };

function isCloud({ points }: Run): boolean {
  const chain = { points, closed: false };
  const turns = Float64Array.from(evenSelection(pointCount(chain), CLOUD.samples), (index) => turnAt(chain, index));
  return isRough(turns) && sum(chordLengths(chain)) > CLOUD.detour * diagonal(boxOf(points));
}
