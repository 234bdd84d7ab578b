import type { Model } from '../../src/model/model.js';
import type { Sink } from '../shared/format.js';
import { TextWriter } from '../shared/text/text-writer.js';
import { type Numbering, stringify } from './codec.js';
import { HEAD, TABLES, VERSION } from './version-1.js';

/** One entry a line, so that files compare well. */
export function writeJson(model: Model, sink: Sink): void {
  const tables = new Map(
    Object.keys(TABLES).map((name) => [name, { indices: new Map<unknown, number>(), lines: [] as string[] }]),
  );
  const numbering: Numbering = {
    indexOf(name: string, value: unknown): number {
      const { indices, lines } = tables.get(name) as { indices: Map<unknown, number>; lines: string[] };
      if (!indices.has(value)) {
        const line = stringify(TABLES[name].write(value, numbering));
        indices.set(value, lines.push(line) - 1);
      }
      return indices.get(value) as number;
    },
  };
  const out = new TextWriter(sink);
  out.write(stringify(HEAD.write({ ...model, format: 'loftsman', version: VERSION }, numbering)).slice(0, -1));
  for (const [name, { lines }] of tables) {
    out.write(`,\n"${name}":[`);
    for (const [i, line] of lines.entries()) out.write(`${i > 0 ? ',' : ''}\n${line}`);
    out.write(']');
  }
  out.write('}\n');
  out.flush();
}
