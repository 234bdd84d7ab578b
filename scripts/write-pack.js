import { writeFileSync } from 'node:fs';
import { INDEX_BYTES, MACHINE } from '../cli/pack.ts';

/** V8 copies bytecode that does not start at a multiple of this. */
const ALIGNMENT = 8;

/** Writes what cli/pack.ts reads, from each chunk's source by name, and the bytecode of some. */
export function writePack(path, sources, bytecodes = new Map()) {
  const parts = [];
  const chunks = {};
  let start = 0;
  for (const [name, text] of sources) {
    const source = Buffer.from(text.padEnd(ALIGNMENT * Math.ceil(text.length / ALIGNMENT)), 'latin1');
    const bytecode = bytecodes.get(name) ?? Buffer.alloc(0);
    chunks[name] = [start, source.length, bytecode.length];
    parts.push(source, bytecode);
    start += source.length + bytecode.length;
  }
  const index = JSON.stringify({ machine: MACHINE, chunks });
  if (index.length >= INDEX_BYTES) throw new Error(`The pack's index takes ${index.length} bytes: raise INDEX_BYTES.`);
  writeFileSync(path, Buffer.concat([Buffer.from(`${index.padEnd(INDEX_BYTES - 1)}\n`), ...parts]));
}
