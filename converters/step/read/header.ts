import type { Provenance } from '../../../src/model/model.js';
import type { Protocol } from '../schema/schema.js';
import type { StepFile } from '../syntax/step-file.js';

const PROTOCOLS: readonly (readonly [RegExp, Protocol])[] = [
  [/AP242/i, 242],
  [/AUTOMOTIVE_DESIGN/i, 214],
  [/CONFIG_CONTROL|AP203/i, 203],
];

/** The application protocol that a FILE_SCHEMA names. */
export const protocolOf = (schema: string): Protocol | undefined =>
  PROTOCOLS.find(([pattern]) => pattern.test(schema))?.[1];

export function provenanceOf(file: StepFile): Provenance {
  const schema = file.header('FILE_SCHEMA')?.text(0);
  const protocol = protocolOf(schema ?? '');
  const names = file.header('FILE_NAME');
  const exporters = [5, 4].map((i) => names?.text(i).trim()).filter((name) => name && !/^unknown$/i.test(name));
  return {
    format: 'step',
    version: protocol ? `AP${protocol}` : schema,
    exporter: [...new Set(exporters)].join(', ') || undefined,
  };
}
