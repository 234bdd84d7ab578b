import { measureModel } from '../src/brep/measure/measure.js';
import { layFlat, planesOf, type SectionPlane } from '../src/brep/section/planes.js';
import { DEFAULT_SECTION_TOLERANCE, type Section, sectionModel } from '../src/brep/section/section.js';
import { LoftsmanError } from '../src/error.js';
import { largest, sum } from '../src/math/series.js';
import { distance, packPoints } from '../src/math/vector.js';
import type { Body, Model, Wire } from '../src/model/model.js';
import { edgesOf } from '../src/model/walk.js';
import { formatLength } from '../src/model/words.js';
import { arcLength } from '../src/shapes/arc-length.js';
import { pointAlong } from '../src/shapes/curve.js';
import { destinationOf } from './files/destination.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

export interface SectionFileOptions extends OutputOptions {
  /**
   * Each is an axis or a normal, and where along it to cut, in millimetres: `z=10`, `z=0,5,1in`, `x=0:100:10` from 0 to
   * 100 in steps of 10, `x/20` for 20 evenly through the model, or `1,1,0=5`.
   */
  readonly planes: readonly string[];
  /** Lays the sections in the xy plane: side by side as for a cutter, or over each other as in a body plan. */
  readonly flat?: 'apart' | 'overlaid';
}

/** One plane's section, in millimetres. */
export interface SectionFigures {
  /** Such as `z=10`. Its outlines are on the layer `z_10`. */
  readonly plane: string;
  readonly closed: number;
  readonly open: number;
  readonly points: number;
  /** Of the outlines. */
  readonly length: number;
  /** Of the solids and the closed meshes. */
  readonly area: number;
}

export interface SectionResult extends JobResult {
  readonly sections: readonly SectionFigures[];
}

/**
 * Cuts a file's model by planes, and writes the outlines in any format that holds curves.
 *
 * ```ts
 * const { sections } = await section('hull.step', { planes: ['x/20'], flat: 'apart', output: 'ribs.dxf', arcs: true });
 * ```
 */
export async function section(source: Source, options: SectionFileOptions): Promise<SectionResult> {
  const job = new Job(options);
  const input = await job.open(source);
  destinationOf(job);
  const model = await runStages(job, await job.load(input), stagesOf({ sew: options.sew }));
  const planes = planesOf(options.planes, model);
  const tolerance = job.budget.left ?? DEFAULT_SECTION_TOLERANCE;
  const cut = sectionModel(
    model,
    planes.map(({ frame }) => frame),
    { tolerance },
    job.log,
  );
  const sections = cut.map((each, i) => figuresOf(each, planes[i], model.unit.millimetres));
  const missed = sections.filter(({ closed, open, points }) => closed + open + points === 0);
  if (missed.length === sections.length) throw nothingCut(model, input.name);
  for (const { plane } of missed)
    job.log.note({ level: 'warning', code: 'plane-missed', message: 'a plane cuts nothing', entity: plane });
  const laid = options.flat ? layFlat(cut, options.flat) : cut;
  const bodies = laid.flatMap((each, i) => bodiesOfSection(each, layerOf(planes[i])));
  const roots = [{ name: model.roots[0].name, bodies, instances: [] }];
  const drawing: Model = { roots, unit: model.unit, accuracy: Math.max(model.accuracy, widestJoint(bodies)) };
  const result = await deliverModel(job, await runStages(job, drawing, stagesOf({ ...options, sew: false })));
  return { ...result, sections };
}

/** DXF allows no equals sign in the name of a layer. */
const layerOf = ({ name }: SectionPlane): string => name.replace(/[=,]/g, '_');

const isClosed = ({ edges }: Wire): boolean => edges[0].start === edges[edges.length - 1].end;

function figuresOf({ outlines, points, area }: Section, { name }: SectionPlane, millimetres: number): SectionFigures {
  const closed = outlines.filter(isClosed).length;
  const length = millimetres * sum(outlines.flatMap(({ edges }) => edges.map((edge) => arcLength(edge).total)));
  return {
    plane: name,
    closed,
    open: outlines.length - closed,
    points: points.length,
    length,
    area: area * millimetres ** 2,
  };
}

function bodiesOfSection({ outlines, points }: Section, layer: string): Body[] {
  const marks: Body[] = points.length > 0 ? [{ kind: 'points', positions: packPoints(points) }] : [];
  // A drawing has no use for names, and would report each one as lost.
  return [...outlines, ...marks].map((body) => ({ ...body, name: undefined, layers: [layer] }));
}

/** How far any curve ends from its vertex. */
function widestJoint(bodies: readonly Body[]): number {
  const gaps = bodies
    .flatMap(edgesOf)
    .flatMap((edge) => [edge.start, edge.end].map(({ point }, end) => distance(point, pointAlong(edge, end))));
  return largest([0, ...gaps]);
}

function nothingCut(model: Model, file: string): LoftsmanError {
  const { min, max } = measureModel(model).box;
  const length = (value: number): string => formatLength(value * model.unit.millimetres);
  const ranges = [...'xyz'].map((axis, i) => `${axis} from ${length(min[i])} to ${length(max[i])}`);
  return new LoftsmanError('nothing-to-write', 'no plane cuts the model', {
    file,
    remedy: `It has ${ranges.join(', ')}.`,
  });
}
