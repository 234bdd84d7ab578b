// Whether time and memory grow faster than the input. Each command runs on a plate with many holes and on many plates with
// one, each at two sizes. `--nurbs` stands for the audit. Carried records are measured on real parts.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../checks/support/scratch.js';
import { writeModel } from '../converters/index.js';
import { frame } from '../src/math/frame.js';
import type { Body, Face } from '../src/model/model.js';
import { modelOf } from '../src/model/topology.js';
import { facesOf } from '../src/model/walk.js';
import { block, loopOf, ring, solidOf } from '../test/brep/solids.js';
import { describeRun, loftsman, type Run } from './support/processes.js';
import { MEGABYTES, tiledStep } from './support/tiled.js';

const HOLES = 3 * MEGABYTES;
const [PITCH, RADIUS, THICKNESS] = [10, 3, 4];

/** A plate with so many rows of so many holes, and its corner at (`x`, `y`). */
function plate(rows: number, columns: number, x = 0, y = 0): Body {
  const [bottom, top, ...sides] = facesOf(block([x, y, 0], [x + PITCH * columns, y + PITCH * rows, THICKNESS]));
  const holes = Array.from({ length: rows * columns }, (_, i) => {
    const at = frame([x + PITCH * ((i % columns) + 1 / 2), y + PITCH * (Math.floor(i / columns) + 1 / 2), 0]);
    return { at, low: ring(at, 0, RADIUS), high: ring(at, THICKNESS, RADIUS) };
  });
  const bores = holes.map(
    ({ at, low, high }): Face => ({
      surface: { kind: 'cylinder', frame: at, radius: RADIUS },
      sameSense: false,
      loops: [loopOf(high, true), loopOf(low, false)],
    }),
  );
  return solidOf([
    { ...bottom, loops: [...bottom.loops, ...holes.map(({ low }) => loopOf(low, true))] },
    { ...top, loops: [...top.loops, ...holes.map(({ high }) => loopOf(high, false))] },
    ...sides,
    ...bores,
  ]);
}

const COLUMNS = 30;
const SHAPES: Readonly<Record<string, (holes: number) => Body[]>> = {
  'one solid': (holes) => [plate(holes / COLUMNS, COLUMNS)],
  'many solids': (holes) =>
    Array.from({ length: holes }, (_, i) =>
      plate(1, 1, 2 * PITCH * (i % COLUMNS), 2 * PITCH * Math.floor(i / COLUMNS)),
    ),
};

async function written(bodies: readonly Body[], name: string, format: string): Promise<string> {
  const path = join(scratch, name);
  await writeModel(modelOf(bodies), format, (chunk) => appendFileSync(path, chunk), {
    igesMode: 'faces',
    tolerance: 0.05,
  });
  return path;
}

const output = join(scratch, 'out.step');

function report(label: string, [one, ten]: readonly Run[]): void {
  const [time, memory] = [ten.seconds / one.seconds, ten.peakMegabytes / one.peakMegabytes];
  console.log(`${label}: ${describeRun(one)}, then ${describeRun(ten)}`);
  console.log(`  ${time.toFixed(1)} times the time, and ${memory.toFixed(1)} times the memory`);
}

const COMMANDS = [
  ['heal', 'igs', 'heal', '--tol', '0.05'],
  ['section', 'step', 'section', '--plane', 'z/3'],
  ['rebuild', 'stl', 'rebuild', '--tol', '0.1'],
  ['the audit', 'step', 'convert', '--nurbs'],
];
for (const [shape, bodiesWith] of Object.entries(SHAPES)) {
  for (const [label, format, command, ...flags] of COMMANDS) {
    const runs: Run[] = [];
    for (const holes of [HOLES, 10 * HOLES]) {
      const input = await written(bodiesWith(holes), `${label}-${shape}-${holes}.${format}`, format);
      runs.push(await loftsman(command, input, '-o', output, ...flags));
    }
    report(`${label}, ${shape}, ${HOLES} holes`, runs);
  }
}

const copies: Run[] = [];
for (const megabytes of [MEGABYTES / 10, MEGABYTES])
  copies.push(await loftsman('convert', tiledStep(megabytes), '-o', output, '--unit', 'cm'));
report(`carried records, ${MEGABYTES / 10} MB`, copies);
