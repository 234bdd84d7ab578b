import { basename } from 'node:path';
import { loadPointFile, pointModel } from '../../converters/points/read.js';
import { markedCorners } from '../../converters/points/run.js';
import { convertUnit } from '../../src/brep/transform.js';
import { DEFAULT_TOLERANCE } from '../../src/construct/built.js';
import { type Joined, joinSegments } from '../../src/construct/outlines/chaining.js';
import type { Outline } from '../../src/construct/outlines/panels.js';
import { pointsOn } from '../../src/construct/sections/sample-section.js';
import { LoftsmanError } from '../../src/error.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { largest } from '../../src/math/series.js';
import { norm, packPoints } from '../../src/math/vector.js';
import type { Model } from '../../src/model/model.js';
import { DEFAULT_ACCURACY, type Unit } from '../../src/model/units.js';
import { formatLength } from '../../src/model/words.js';
import { checkRange } from '../fit/range.js';
import { blaming } from '../pipeline/failure.js';
import { type Job, nameOf, type Source } from '../pipeline/job.js';
import { type CurveOptions, curvesIn, type FileCurve, type InputCurve } from './input-curves.js';

/** The curves of all inputs, in the unit of the first. */
export interface InputGeometry {
  /** Each wire or run of points, as the files have them. */
  readonly inputCurves: readonly InputCurve[];
  /** The same, joined within each file where one ends at the next. */
  readonly chains: readonly InputCurve[];
  /** The inputs themselves. */
  readonly models: readonly Model[];
  /** Whether any curve was drawn through a run of points. */
  readonly tabulated: boolean;
  readonly unit: Unit;
  /** Points nearer than this count as one. */
  readonly accuracy: number;
  /** The one given, if any. */
  readonly tolerance?: number;
  /** The one given, or else the default. */
  readonly allowance: number;
}

export interface InputGeometryOptions extends Omit<CurveOptions, 'marks'> {
  /** The most by which the construction enlarges the curves, and with them their gaps. At least 1. */
  readonly magnification: number;
}

/** Ends within this fraction of a drawing's size are meant to meet: it is the rounding of seven printed digits. */
const PRINTED_GAP = 1e-6;
/**
 * A construction's rounding stays below this fraction of its coordinates. It counts only far out, as on a survey grid.
 */
const COORDINATE_ROUNDING = 64 * Number.EPSILON;

export async function readInputGeometry(
  job: Job,
  sources: readonly Source[],
  options: InputGeometryOptions,
): Promise<InputGeometry> {
  const loaded: Loaded[] = [];
  for (const source of sources) loaded.push(await load(job, source));
  const models = loaded.map(({ model }) => convertUnit(model, loaded[0].model.unit));
  const { unit } = models[0];
  const tolerance = job.options.tolerance ? job.options.tolerance / unit.millimetres : undefined;
  const inputs = models.map((model, input) => {
    const file = nameOf(sources[input]);
    try {
      const found = curvesIn(model, { ...options, marks: loaded[input].marks }, job.log);
      return joined(found, { file: basename(file), input }, tolerance ?? 0, options.magnification);
    } catch (error) {
      throw error instanceof LoftsmanError ? error.at({ file }) : error;
    }
  });
  const accuracy = Math.max(DEFAULT_ACCURACY / unit.millimetres, ...inputs.map((each) => each.accuracy));
  if (inputs.every(({ size }) => size <= accuracy)) {
    const reason = `there are only points, or curves smaller than ${formatLength(accuracy * unit.millimetres)}`;
    throw new LoftsmanError('too-few-curves', reason, {
      file: nameOf(sources[0]),
      remedy: 'Give curves, and check their unit.',
    });
  }
  return {
    inputCurves: inputs.flatMap(({ inputCurves }) => inputCurves),
    chains: inputs.flatMap(({ chains }) => chains),
    models,
    tabulated: inputs.some(({ tabulated }) => tabulated),
    unit,
    accuracy,
    tolerance,
    allowance: tolerance ?? DEFAULT_TOLERANCE / unit.millimetres,
  };
}

interface Loaded extends Pick<CurveOptions, 'marks'> {
  readonly model: Model;
}

/** A model has no place for marked corners, so a point file is read for itself. */
async function load(job: Job, source: Source): Promise<Loaded> {
  const input = await job.open(source);
  if (input.format.name !== 'points') return { model: await job.load(input) };
  const file = await blaming(input.name, () => loadPointFile(input.bytes, input.options, job.log));
  job.begin('working');
  if (file.runs.some(({ tangents, weights }) => tangents || weights)) {
    const message = "the points' tangents or weights have no part in these curves";
    job.log.note({ level: 'warning', code: 'columns-unused', message, remedy: 'Run fit on them first.' });
  }
  const marks = file.runs.some(({ corners }) => corners) ? file.runs.map((run) => markedCorners(run) ?? []) : undefined;
  return { model: pointModel(file, input.options, job.log), marks };
}

/** One input's curves, each on its own and chained. Gaps, size and accuracy are as they will be once magnified. */
function joined(
  found: readonly FileCurve[],
  { file, input }: { readonly file: string; readonly input: number },
  tolerance: number,
  magnification: number,
): Pick<InputGeometry, 'inputCurves' | 'chains' | 'accuracy' | 'tabulated'> & { readonly size: number } {
  const segments = found.flatMap(({ outline }) => outline);
  const box = boxOf(packPoints(pointsOn(segments)));
  checkRange(packPoints([box.min, box.max]), magnification);
  // A table of points that stops short of its start, as a blunt airfoil does, means to.
  const tabulated = found.some((curve) => curve.tabulated);
  const reach = tabulated ? 0 : tolerance / magnification;
  const join = (loose: Outline): Joined => joinSegments(loose, PRINTED_GAP * diagonal(box), reach);
  const [all, each] = [join(segments), found.map(({ outline }) => join(outline))];
  const inputCurveOf = (outline: Outline, gap: number, index: number, count: number): InputCurve => {
    const title = count === found.length && found[index].name ? ` ("${found[index].name}")` : '';
    return {
      name: count === 1 ? file : `curve ${index + 1}${title} of ${file}`,
      input,
      outline,
      gap: magnification * gap,
    };
  };
  const drawn = largest(found.map(({ gap }) => gap));
  const left = largest([all, ...each].map((one) => one.left));
  return {
    inputCurves: each.map(({ outlines, gap }, i) => inputCurveOf(outlines.flat(), found[i].gap + gap, i, found.length)),
    chains: all.outlines.map((outline, i) => inputCurveOf(outline, drawn + all.gap, i, all.outlines.length)),
    accuracy: magnification * Math.max(2 * left, COORDINATE_ROUNDING * Math.max(norm(box.min), norm(box.max))),
    tabulated,
    size: magnification * diagonal(box),
  };
}
