// Cleans an assembly that is spread over several files, each where it lies.
import { dirname } from 'node:path';
import { patchInput } from '../../converters/index.js';
import { badArgument } from '../../src/error.js';
import { largest, sum } from '../../src/math/series.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { largestScales } from '../../src/model/walk.js';
import type { CleanFileOptions } from '../clean.js';
import { siblingPath } from '../files/read-file.js';
import { realPath } from '../files/system.js';
import { checkWritable } from '../files/write-file.js';
import { contentsOf } from '../pipeline/contents.js';
import type { JobResult } from '../pipeline/deliver.js';
import { blaming } from '../pipeline/failure.js';
import { Job, type JobInput } from '../pipeline/job.js';
import { cleanInPlace } from './in-place.js';

/** `whole` is the model of all the files. Each that has splines is replaced by itself, once it has passed its checks. */
export async function cleanPartFiles(job: Job<CleanFileOptions>, main: JobInput, whole: Model): Promise<JobResult> {
  const { options, log } = job;
  if (options.report !== undefined)
    throw badArgument('one report cannot show several files that are replaced', 'Use -o, or leave --report out.');
  // Two names may lead to one file, which must not spend the tolerance twice.
  const parts = [...main.siblings.keys()].map((name) => siblingPath(dirname(main.name), name));
  const paths = [...new Set([realPath(main.name), ...parts])];
  if (!options.dryRun) paths.forEach(checkWritable);
  // A file does not know at what size the assembly shows it.
  const scale = Math.max(1, largest([...largestScales(whole).values()]) / whole.unit.millimetres);
  const own = { ...options, output: undefined, tolerance: options.tolerance && options.tolerance / scale };
  const results: JobResult[] = [];
  for (const path of paths) {
    const piece = new Job(own);
    const input = await piece.open(path);
    const file = input.format.patcher && (await blaming(path, () => patchInput(input, new Log())));
    if (!file?.splines.length) continue;
    const result = await cleanInPlace(piece, input, file);
    for (const note of result.diagnostics)
      log.note({ ...note, entity: [input.options.name, note.entity].filter(Boolean).join(' ') });
    results.push(result);
  }
  const total = (figure: (result: JobResult) => number): number => sum(results.map(figure));
  return {
    ...job.outcome,
    output: options.dryRun ? undefined : main.name,
    format: main.format.name,
    bytes: total(({ bytes }) => bytes),
    contents: contentsOf(whole),
    controlPoints: {
      before: total((each) => each.controlPoints.before),
      after: total((each) => each.controlPoints.after),
    },
    bound: scale * largest([0, ...results.map(({ bound }) => bound)]),
    sampled: results.some(({ sampled }) => sampled),
  };
}
