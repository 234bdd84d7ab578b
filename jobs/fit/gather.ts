import { loadPointFile, pointModel } from '../../converters/points/read.js';
import { concatenate, type PointRun } from '../../converters/points/run.js';
import { badArgument } from '../../src/error.js';
import { cannotFit } from '../../src/fit/points.js';
import { compose, scaling, transformCoordinates } from '../../src/math/transform.js';
import { distance, packPoints, pointAt, type Vec3 } from '../../src/math/vector.js';
import { placedBodies } from '../../src/model/flatten.js';
import type { Attributes, Body, Edge, Mesh, Model } from '../../src/model/model.js';
import { curveBreaks, curvePoint } from '../../src/shapes/curve.js';
import type { Job, JobInput } from '../pipeline/job.js';
import type { FitOptions } from './options.js';
import { checkRange } from './range.js';

export interface Run extends PointRun {
  /** Of the body that it came from. */
  readonly attributes?: Attributes;
}

/** The points and meshes of an input. */
export interface Gathered {
  readonly model: Model;
  /** In the model's unit, placed and scaled. */
  readonly runs: readonly Run[];
  /** Likewise. Their vertices are among the runs instead, if one surface is to be fitted. */
  readonly meshes: readonly Mesh[];
}

/** Reads the input, and takes from it all that can be fitted. */
export async function gather(job: Job<FitOptions>, input: JobInput): Promise<Gathered> {
  const { scale = 1 } = job.options;
  if (!(scale > 0 && scale < Infinity))
    throw badArgument('the scale must be above zero', 'Leave out --scale for none.');
  if (input.format.name === 'points' && input.arranged)
    throw badArgument('a point file has no parts or layers to select', 'Leave the selection out.');
  // A model has no place for tangents, weights and line numbers, so a point file is read for itself.
  const file = input.format.name === 'points' ? await loadPointFile(input.bytes, input.options, job.log) : undefined;
  const model = file ? pointModel(file, input.options, job.log) : await job.load(input);
  const meshes = await meshesIn(model, job.options);
  const runs = file?.runs ?? runsIn(model, job);
  if (runs.length + meshes.length === 0) {
    throw cannotFit('it holds no points, polylines or meshes', 'To lighten its splines, use clean.');
  }
  for (const { points } of runs) checkRange(points, scale);
  for (const { positions } of meshes) checkRange(positions);
  return {
    model,
    meshes,
    runs: runs.map((run) => (scale === 1 ? run : { ...run, points: run.points.map((x) => x * scale) })),
  };
}

const wantsVertices = ({ surface, grid, shape, scheme }: FitOptions): boolean =>
  Boolean(surface || grid || shape || scheme === 'heights');

async function meshesIn(model: Model, options: FitOptions): Promise<Mesh[]> {
  const placed = wantsVertices(options) ? [] : [...placedBodies(model)].filter(({ body }) => body.kind === 'mesh');
  if (placed.length === 0) return [];
  const { transformBody } = await import('../../src/brep/transform.js');
  return placed.map(({ body, placement, attributes }) => ({
    ...(transformBody(body, compose(scaling(options.scale ?? 1), placement), model.accuracy) as Mesh),
    ...attributes,
  }));
}

/** The model's points and the corners of its polylines. Single points form one run, as do lines that follow on. */
function runsIn(model: Model, { log, options }: Job<FitOptions>): Run[] {
  const chains: Run[][] = [];
  const singles: Run[] = [];
  let afterLine = false;
  for (const { body, placement, attributes } of placedBodies(model)) {
    if (body.kind === 'mesh' && !wantsVertices(options)) continue;
    const own = pointsOf(body);
    if (!own) {
      const message = `${body.kind === 'wire' ? 'a curve that is no polyline' : `a ${body.kind}`} was left out`;
      log.note({
        level: 'error',
        code: 'not-points',
        message,
        entity: attributes.name,
        remedy: 'Use convert or clean for it.',
      });
      continue;
    }
    const run = { points: transformCoordinates(placement, own), attributes };
    const last = chains.at(-1)?.at(-1)?.points.subarray(-3);
    const isLine: boolean = body.kind === 'wire' && own.length === 6;
    const follows = afterLine && isLine && last && distance(pointAt(last, 0), pointAt(run.points, 0)) <= model.accuracy;
    if (own.length === 3) singles.push(run);
    else if (follows) chains.at(-1)?.push({ points: run.points.subarray(3) });
    else chains.push([run]);
    afterLine = isLine;
  }
  const runs = [...chains, singles].filter((parts) => parts.length > 0);
  return runs.map((parts) => ({ ...concatenate(parts), attributes: parts[0].attributes }));
}

const isStraight = ({ curve }: Edge): boolean =>
  curve.kind === 'line' || (curve.kind === 'nurbs' && curve.degree === 1);

function pointsOf(body: Body): Float64Array | undefined {
  if ('positions' in body) return body.positions;
  if (body.kind !== 'wire' || !body.edges.every(isStraight)) return undefined;
  const cornersOf = (edge: Edge): Vec3[] => curveBreaks(edge).map((t) => curvePoint(edge.curve, t));
  return packPoints(
    body.edges.flatMap((edge, i) => cornersOf(edge).slice(i > 0 && body.edges[i - 1].end === edge.start ? 1 : 0)),
  );
}
