import { extname, resolve } from 'node:path';
import { FORMATS } from '../../converters/formats.js';
import { findFormat } from '../../converters/index.js';
import type { Format, Sink } from '../../converters/shared/format.js';
import { badArgument, LoftsmanError } from '../../src/error.js';
import type { InputOptions, Job } from '../pipeline/job.js';
import { STANDARD } from './read-file.js';
import { checkWritable } from './write-file.js';

export interface DestinationOptions extends InputOptions {
  /** A path, `-` for standard output, or a function that takes the bytes. */
  readonly output?: string | Sink;
  /** The output's format, by name or extension. By default that of the path, or failing that the input's. */
  readonly to?: string;
  /** Allows the input to be replaced, and is the output where none is given. */
  readonly inPlace?: boolean;
  /** Does all the work, but writes no output. */
  readonly dryRun?: boolean;
  /** The path of an HTML page that shows the result against the input. */
  readonly report?: string;
}

export interface Destination {
  readonly format: Format;
  /** Absent in a dry run. */
  readonly target?: string | Sink;
  /** The output's path, if it has one. */
  readonly path?: string;
  /** Whether that is the path of an input. */
  readonly replacing: boolean;
}

/** Where the job's output goes, and as what. Call it once the inputs are open: it refuses early what would fail late. */
export function destinationOf(job: Job<DestinationOptions>): Destination {
  const { inPlace, dryRun, report, to } = job.options;
  const [input] = job.inputs;
  const output = job.options.output ?? (inPlace && input && job.hasRead(input.name) ? input.name : undefined);
  if (output === undefined && !dryRun) throw badArgument('no output is named', 'Add -o FILE.');
  const path = typeof output === 'string' && output !== STANDARD ? output : undefined;
  const replacing = inPlace === true && path !== undefined && job.hasRead(path);
  if (path !== undefined && !dryRun) {
    if (replacing) checkWritable(path);
    else job.checkOutput(path, 'Choose another name, or pass --in-place to replace it.');
  }
  if (report !== undefined) job.checkOutput(report);
  if (report !== undefined && typeof output === 'string' && resolve(report) === resolve(output))
    throw new LoftsmanError('output-clash', 'the output and the report would both be written here', {
      file: report,
      remedy: 'Give the report another name.',
    });
  const named = to ?? (path === undefined || replacing ? undefined : extname(path) && path);
  const format = writableFormat(named ?? input?.format.name, path);
  return { format, path, replacing, target: dryRun ? undefined : output };
}

/** The format with this name or extension, or of a file with this name. */
export function writableFormat(name: string | undefined, file?: string): Format {
  const format = name ? findFormat(name) : undefined;
  if (format?.writer) return format;
  const names = FORMATS.filter(({ writer }) => writer).map((each) => each.name);
  const unknown = name ? `"${extname(name) || name}" is no format that Loftsman writes` : 'no format is named';
  throw new LoftsmanError('unknown-format', format ? `${format.title} can be read but not written` : unknown, {
    file,
    remedy: `Use an extension, or --to, out of ${names.join(', ')}.`,
  });
}

/** The formats of a round trip, each of which must be both written and read. */
export function stopsOf(names: readonly string[] | undefined): Format[] {
  if (!Array.isArray(names) || names.length === 0)
    throw badArgument('no format to pass through is named', 'Add --via iges, for one.');
  return names.map((name) => {
    const format = writableFormat(name);
    if (format.reader) return format;
    const reason = `${format.title} can be written but not read, so no trip returns from it`;
    throw new LoftsmanError('unknown-format', reason, { remedy: 'Leave it out of --via.' });
  });
}
