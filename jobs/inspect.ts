import type { BomRow } from '../src/assembly/bom.js';
import type { Defect } from '../src/brep/defects/defects.js';
import type { Measures } from '../src/brep/measure/measure.js';
import type { ListedDefect } from '../src/compare/defect-list.js';
import type { Model, Provenance } from '../src/model/model.js';
import { noteCarriedLost } from '../src/model/product-data.js';
import { formatCount } from '../src/model/words.js';
import { type Census, censusOf, outlineOf, type PartOutline } from './inspect/census.js';
import type { ContinuityReport } from './inspect/continuity.js';
import type { PmiOutline } from './inspect/pmi.js';
import { type Contents, contentsOf } from './pipeline/contents.js';
import { type InputOptions, Job, type Outcome, type Source } from './pipeline/job.js';

export interface InspectOptions extends InputOptions {
  /** Whether to find area, volume, box and defects. By default, unless the model is huge. */
  readonly measure?: boolean;
  /** Also measures how smoothly faces meet along each shared edge. */
  readonly continuity?: boolean;
  /** Also lists every case of each defect. */
  readonly defects?: boolean;
  /** The path of a file to write with a point at each defect and a curve along each faulty edge. */
  readonly markDefects?: string;
  /** Also lists the dimensions, tolerances, datums and notes of a STEP file. */
  readonly pmi?: boolean;
  /** Also gives the bill of materials. */
  readonly bom?: boolean;
  /** Gives the bill of materials as a tree. */
  readonly indented?: boolean;
  /** The path of a file to write the bill of materials to, as CSV. */
  readonly csv?: string;
}

/** Lengths are in millimetres, whatever the file's unit. */
export interface InspectResult extends Outcome, Provenance, Census {
  /** The format's name as people write it. */
  readonly title: string;
  readonly bytes: number;
  readonly unit: string;
  readonly accuracy: number;
  readonly contents: Contents;
  /** Each part once. */
  readonly parts: readonly PartOutline[];
  /** The places in `parts` of those that no other holds. */
  readonly roots: readonly number[];
  /** Of the whole assembly as it is placed. */
  readonly measures?: Measures;
  readonly defects?: readonly Defect[];
  readonly defectList?: readonly ListedDefect[];
  /** The file of marks. Absent if there are no defects. */
  readonly markDefects?: string;
  readonly continuity?: ContinuityReport;
  readonly pmi?: readonly PmiOutline[];
  readonly bom?: readonly BomRow[];
  readonly csv?: string;
  /** As the file's header says. */
  readonly author?: string;
  readonly organisation?: string;
}

/** Measuring takes many times as long as reading. Past this many faces that is minutes, which nobody expects unasked. */
const MOST_FACES = 20_000;

/**
 * Says what is inside a file.
 *
 * ```ts
 * const { unit, contents, measures, defects } = await inspect('part.step');
 * ```
 */
export async function inspect(source: Source, options: InspectOptions = {}): Promise<InspectResult> {
  const job = new Job(options);
  const input = await job.open(source);
  const writes = options.csv !== undefined || options.markDefects !== undefined;
  if (writes) (await import('./inspect/outputs.js')).checkOutputs(job);
  const model = await job.load(input);
  const contents = contentsOf(model);
  const { measure = contents.faces <= MOST_FACES } = options;
  if (!measure && options.measure === undefined) {
    const message = `with more than ${formatCount(MOST_FACES)} faces, area, volume and defects are left out`;
    job.log.note({ level: 'info', code: 'not-measured', message, remedy: 'Pass --measure to wait for them.' });
  }
  const measured = measure ? await survey(model) : {};
  job.log.writesNothing();
  noteCarriedLost(model, job.log);
  await job.log.examine(model, measured.defects);
  const lists = { ...(await defectsAskedFor(job, model)), ...(await bomAskedFor(job, model, measure)) };
  const { diagnostics, ...outcome } = job.outcome;
  return {
    ...outcome,
    ...model.provenance,
    format: input.format.name,
    title: input.format.title,
    bytes: input.bytes.length,
    unit: model.unit.name,
    ...(options.inUnit === undefined ? {} : { unitSource: '--in-unit' }),
    accuracy: model.accuracy * model.unit.millimetres,
    author: model.author,
    organisation: model.organisation,
    contents,
    ...censusOf(model),
    ...outlineOf(model),
    ...measured,
    continuity: options.continuity ? (await import('./inspect/continuity.js')).reportContinuity(model) : undefined,
    pmi: options.pmi ? (await import('./inspect/pmi.js')).outlinePmi(model) : undefined,
    ...lists,
    diagnostics,
  };
}

async function defectsAskedFor(
  { options, log }: Job<InspectOptions>,
  model: Model,
): Promise<Pick<InspectResult, 'defectList' | 'markDefects'>> {
  const { defects, markDefects } = options;
  const marked = markDefects && (await (await import('./inspect/outputs.js')).writeMarkers(markDefects, model, log));
  return {
    defectList: defects ? (await import('../src/compare/defect-list.js')).listDefects(model) : undefined,
    markDefects: marked ? markDefects : undefined,
  };
}

async function bomAskedFor(
  { options }: Job<InspectOptions>,
  model: Model,
  measure: boolean,
): Promise<Pick<InspectResult, 'bom' | 'csv'>> {
  const { indented, csv } = options;
  if (!options.bom && !indented && csv === undefined) return {};
  const bom = (await import('../src/assembly/bom.js')).billOfMaterials(model, { indented, measure });
  if (csv !== undefined) await (await import('./inspect/outputs.js')).writeCsv(csv, bom);
  return { bom, csv };
}

async function survey(model: Model): Promise<Pick<InspectResult, 'measures' | 'defects'>> {
  const [{ measureModel, scaleMeasures }, { findDefects }] = await Promise.all([
    import('../src/brep/measure/measure.js'),
    import('../src/brep/defects/defects.js'),
  ]);
  const measures = scaleMeasures(measureModel(model), model.unit.millimetres);
  return measures.box.min[0] > measures.box.max[0] ? { defects: [] } : { measures, defects: findDefects(model) };
}
