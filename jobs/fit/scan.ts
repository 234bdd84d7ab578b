import { sewFaces } from '../../src/brep/sew/sew.js';
import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { trimmedFace } from '../../src/brep/trimming/trimmed-face.js';
import { type AnalyticFit, fitAnalytic } from '../../src/fit/analytic/fit-analytic.js';
import { coveredRegion } from '../../src/fit/analytic/region.js';
import { type Chain, cannotFit, pointCount } from '../../src/fit/points.js';
import { checkedCloud, fitCloud, type ScatterFitOptions } from '../../src/fit/scatter/fit-scatter.js';
import { bareFraction, outlineOf } from '../../src/fit/scatter/outline.js';
import type { Scatter } from '../../src/fit/scatter/project-scatter.js';
import { apartFromStrays } from '../../src/fit/scatter/strays.js';
import { both } from '../../src/fit/surface/grid.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { along, width } from '../../src/math/interval.js';
import { scaling } from '../../src/math/transform.js';
import { norm, type Vec3 } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { surfaceDerivatives } from '../../src/shapes/evaluate-surface.js';
import { type Region, type Surface, surfaceDomain } from '../../src/shapes/surface.js';
import { transformSurface } from '../../src/shapes/transform.js';
import { type Fitted, type FittedShape, splineShape } from './fitted.js';
import type { Run } from './gather.js';
import { type FitOptions, noteUnused } from './options.js';

type ScanOptions = ScatterFitOptions & Pick<FitOptions, 'shape' | 'simplify' | 'trim'>;

/** A surface for points without strays, and where on it they lie. */
interface Placed extends Pick<Fitted, 'distances' | 'smoothing'> {
  readonly surface: Surface;
  readonly region: Region;
  /** As fractions of the region. */
  readonly scatter: Pick<Scatter, 'parameters' | 'lengths' | 'closed'>;
  readonly shape: FittedShape;
}

/** No scanner's noise is this fraction of the size of what it scans. */
const LOOSE = 0.02;
/** A surface with no points on this fraction of it is worth a word. */
const BARE = 0.15;

/** One face near points in no order. The lengths in `options` are in the model's unit. */
export function fitScan(run: Run, options: ScanOptions, { accuracy, unit }: Model, log: Log): Fitted {
  const cloud = checkedCloud(run.points, { ...options, weights: run.weights });
  const fit = apartFromStrays(cloud, options, (kept) => {
    const placed = surfaceFor(kept, options, unit.millimetres);
    return { ...placed, size: diagonal(boxOf(kept.points)) };
  });
  const { surface, region, scatter, distances, smoothing, strays } = fit;
  const closes = scatter.closed.u || scatter.closed.v;
  if (closes) noteUnused(options, ['trim'], 'a closed surface', log);
  const trims = options.trim && !closes;
  if (fit.rmsError > LOOSE * fit.size) {
    const remedy = 'If they go round, pass --closed; if they overhang, fit them in parts.';
    log.note({ level: 'warning', code: 'not-one-sheet', message: 'the points lie far from any one sheet', remedy });
  } else if (!trims && fit.shape.kind === 'scatter') noteBare(bareFraction(scatter.parameters), closes, log);

  const corners = trims ? outlineOf(scatter).map(([u, v]): Vec3 => [along(region.u, u), along(region.v, v), 0]) : [];
  const parameters = corners.map((corner, i) => lineSegment(corner, corners[(i + 1) % corners.length]));
  const face = trims ? trimmedFace(surface, { parameters }, [], accuracy) : rectangularFace(surface, region, accuracy);
  // Sewing makes a solid of a face that closes on itself.
  const { bodies } = sewFaces([face.result], accuracy);
  const shape = { ...fit.shape, points: pointCount(run) };
  return { bodies, shape, run, distances, smoothing, strays, gap: face.sampledError };
}

function noteBare(fraction: number, closes: boolean, log: Log): void {
  if (fraction < BARE) return;
  log.note({
    level: closes ? 'warning' : 'info',
    code: 'surface-bare',
    message: `about ${Math.round(100 * fraction)}% of the surface has no points on it`,
    remedy: closes
      ? 'Look at it with `loftsman view`, and fit it in parts.'
      : 'Pass --trim to cut it to their outline.',
  });
}

/** Points are of a shape if they are no further from it than this many times their noise, in the mean. */
const AS_NEAR = 1.2;

function surfaceFor(cloud: Chain, options: ScanOptions, millimetres: number): Placed {
  const { shape, simplify, tolerance } = options;
  if (shape && shape !== 'auto') {
    const fit = fitAnalytic(cloud.points, { kinds: [shape] });
    if (fit) return placedAnalytic(fit, cloud, millimetres);
    throw cannotFit(`the points suggest no ${shape}`, 'Pass --shape auto.');
  }
  const recognises = shape === 'auto' || simplify;
  const within = recognises && tolerance !== undefined && fitAnalytic(cloud.points, { tolerance });
  if (within) return placedAnalytic(within, cloud, millimetres);
  const spline = fitCloud(cloud, options);
  // A bent pipe is most often an elbow, unless a spline was asked for by its degree, size or smoothing.
  const isElbow = spline.scatter.bent && (options.degree ?? options.controlPoints ?? options.smoothing) === undefined;
  // A spline follows some of the noise, and the more so the more control points it has.
  const noise = spline.rmsError / Math.sqrt(Math.max(1 / 2, 1 - controlPointCount(spline.surface) / pointCount(cloud)));
  const kinds = recognises ? undefined : (['torus'] as const);
  const analytic = (recognises ? tolerance === undefined : isElbow) && fitAnalytic(cloud.points, { kinds, tolerance });
  if (analytic && (tolerance !== undefined || analytic.rmsError <= AS_NEAR * noise))
    return placedAnalytic(analytic, cloud, millimetres);
  return { ...spline, region: surfaceDomain(spline.surface), shape: splineShape('scatter', 0, spline) };
}

function placedAnalytic(fit: AnalyticFit, { points }: Chain, millimetres: number): Placed {
  const { surface, region, closed, parameters } = coveredRegion(fit.surface, points);
  const [[, alongV], [alongU]] = surfaceDerivatives(surface, along(region.u, 1 / 2), along(region.v, 1 / 2), 1);
  const scatter = {
    parameters: both((way) => parameters[way].map((t) => (t - region[way][0]) / width(region[way]))),
    lengths: { u: norm(alongU) * width(region.u), v: norm(alongV) * width(region.v) },
    closed,
  };
  const analytic = transformSurface(surface, scaling(millimetres)).surface as typeof surface;
  const shape: FittedShape = {
    kind: 'analytic',
    points: 0,
    degree: [],
    controlPoints: [],
    closed: [closed.u, closed.v],
    parameters: [],
    analytic,
  };
  return { surface, region, scatter, shape, distances: fit.distances };
}
