// `--arcs` on a drawing of many simple cubics, as a whole process.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../checks/support/scratch.js';
import { describeRun, loftsman } from './support/processes.js';

const COUNT = 10_000;
const ROW = 100;

/** Arches and S-bends of about 10 mm, no two alike. */
function cubic(i: number): string {
  const [x, y] = [12 * (i % ROW), 12 * Math.floor(i / ROW)];
  return `<path d="M${x} ${y}c3 ${4 + 2 * Math.sin(i)} 7 ${5 * Math.cos(1.7 * i)} 10 0" fill="none" stroke="black"/>`;
}

const input = join(scratch, 'cubics.svg');
const paths = Array.from({ length: COUNT }, (_, i) => cubic(i)).join('\n');
writeFileSync(
  input,
  `<svg xmlns="http://www.w3.org/2000/svg" width="1200mm" height="1200mm" viewBox="0 0 1200 1200">${paths}</svg>`,
);

const output = join(scratch, 'out.dxf');
const splines = await loftsman('convert', input, '-o', output);
const arcs = await loftsman('convert', input, '-o', output, '--arcs', '--tol', '0.01');
console.log(`${COUNT} cubics to DXF: as splines ${describeRun(splines)}; as arcs within 0.01 mm ${describeRun(arcs)}`);
