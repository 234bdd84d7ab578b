import type { Colour, Model } from '../src/model/model.js';
import { mapBodies, mapFaces } from '../src/model/rebuild.js';
import { formatBound, formatLength, formatPoint } from '../src/model/words.js';
import { type RebuildOptions, type RebuiltModel, rebuildModel } from '../src/rebuild/model.js';
import type { Surface } from '../src/shapes/surface.js';
import { destinationOf } from './files/destination.js';
import { auditMade } from './pipeline/audited.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { withInputName } from './pipeline/failure.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';
import { figuresOf, type RebuildFigures } from './rebuild/figures.js';

export type { RebuildFigures };

export interface RebuildFileOptions extends OutputOptions, Pick<RebuildOptions, 'crease'> {}

export interface RebuildResult extends JobResult, RebuildFigures {
  /** In millimetres: the one asked for, or else the one estimated from the mesh. */
  readonly tolerance: number;
}

/**
 * Makes a solid with the fewest faces within the tolerance of a mesh's vertices, and writes it.
 *
 * ```ts
 * const { faces, maxError } = await rebuild('part.stl', { output: 'part.step', tolerance: 0.05 });
 * ```
 */
export async function rebuild(source: Source, options: RebuildFileOptions): Promise<RebuildResult> {
  const job = new Job(options);
  const input = await job.open(source);
  destinationOf(job);
  const given = await job.load(input);
  let rebuilt: RebuiltModel;
  try {
    rebuilt = rebuildModel(given, { ...options, onStep: (step) => job.begin('working', step) }, job.log);
  } catch (error) {
    throw withInputName(error, input);
  }
  const { meshes, tolerance } = rebuilt;
  job.begin('working', 'measuring');
  const made = auditMade(rebuilt.result, job.log);
  const figures = figuresOf(meshes, made, tolerance);
  job.budget.reserve(figures.maxError);
  if (figures.maxError > tolerance) {
    job.log.note({
      level: 'error',
      code: 'tolerance-missed',
      message: `a vertex is ${formatBound(figures.maxError)} from the result, more than the tolerance of ${formatLength(tolerance)}`,
      entity: `at ${formatPoint(figures.worst)} mm`,
      remedy: 'Allow a larger one, or look at that place with --report.',
    });
  }
  const summary = [
    ['From the vertices', formatBound(figures.maxError)],
    ['Colours', 'planes grey, cylinders blue, cones green, spheres yellow, tori orange, splines violet'],
  ] as const;
  const model = await runStages(job, made, stagesOf(options));
  const delivered = await deliverModel(job, model, { shown: { summary, paint: byKindOfSurface } });
  return { ...delivered, ...figures, maxError: figures.maxError + delivered.bound, tolerance };
}

const VIOLET: Colour = [0.68, 0.5, 0.85];
const COLOURS: Partial<Record<Surface['kind'], Colour>> = {
  plane: [0.75, 0.76, 0.78],
  cylinder: [0.3, 0.56, 0.88],
  cone: [0.35, 0.72, 0.45],
  sphere: [0.93, 0.82, 0.3],
  torus: [0.95, 0.55, 0.25],
};

const byKindOfSurface = (model: Model): Model =>
  mapBodies(model, (body) => mapFaces(body, (face) => ({ ...face, colour: COLOURS[face.surface.kind] ?? VIOLET })));
