import type { Input } from '../converters/index.js';
import { writeToMemory } from '../converters/write-to-memory.js';
import { measureInMillimetres } from '../src/compare/measures.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Body, Model } from '../src/model/model.js';
import { mapParts } from '../src/model/rebuild.js';
import { bodiesOf, facesOf, occurrences } from '../src/model/walk.js';
import type { ExchangeFile, Reading } from './opencascade/readings.js';

/** A file to verify, and our reading of it. */
export interface Subject {
  /** With its name as the user gave it, and the other files that it refers to. */
  readonly input: Input & {
    readonly name: string;
    readonly siblings: ReadonlyMap<string, Uint8Array>;
    readonly arranged?: boolean;
  };
  readonly model: Model;
}

export const USE_COMPARE = 'Use `loftsman compare`, which measures meshes and points too.';

const isExact = ({ kind }: Body): boolean => kind !== 'mesh' && kind !== 'points';

export const hasExactGeometry = ({ model }: Subject): boolean => bodiesOf(model).some(isExact);

/** The file itself, where OpenCascade can read it as it is meant. Otherwise its stand-in. */
export async function exchangeFile(subject: Subject, log: Log): Promise<ExchangeFile> {
  if (!bodiesOf(subject.model).every(isExact)) {
    const message = 'OpenCascade does not check meshes or points';
    log.note({ level: 'warning', code: 'verify-partial', message, remedy: USE_COMPARE });
  }
  return asItIs(subject.input) ?? standIn(subject, obstacleTo(subject.input) as string, log);
}

function obstacleTo({ format, siblings, arranged, options }: Subject['input']): string | undefined {
  if (format.name !== 'step' && format.name !== 'iges') return `cannot read ${format.title}`;
  if (siblings.size > 0) return 'is not given the files that a file names';
  if (arranged) return 'cannot select, move or merge parts';
  return options.unit ? 'knows nothing of --in-unit' : undefined;
}

/** The file's own bytes, if OpenCascade can read them as they are meant. */
export const asItIs = (input: Subject['input']): ExchangeFile | undefined =>
  obstacleTo(input) ? undefined : { bytes: input.bytes, format: input.format.name === 'step' ? 'step' : 'iges' };

/** The model with only the bodies that are `wanted`. It is the same model if all are. */
export const keepBodies = (model: Model, wanted: (body: Body) => boolean): Model =>
  bodiesOf(model).every(wanted) ? model : mapParts(model, (part) => ({ ...part, bodies: part.bodies.filter(wanted) }));

/** Our reading of the file, written as STEP. A check of that is blind to faults in our reader, so it is reported. */
export async function standIn({ input, model }: Subject, obstacle: string, log: Log): Promise<ExchangeFile> {
  const message = `OpenCascade ${obstacle}, so it checked Loftsman's reading of ${input.options.name}, written as STEP`;
  log.note({ level: 'warning', code: 'verify-indirect', message });
  return { bytes: await writeToMemory(model, 'step'), format: 'step' };
}

/** Our own counts and measures of what OpenCascade will look at. */
export function readingOf({ model }: Subject): Reading {
  const exact = keepBodies(model, isExact);
  let [solids, faces] = [0, 0];
  for (const { part } of occurrences(exact)) {
    for (const body of part.bodies) {
      solids += Number(body.kind === 'solid');
      faces += facesOf(body).length;
    }
  }
  const { area, volume, length } = measureInMillimetres(exact);
  return { solids, faces, area, volume, length };
}
