// Prints the tables of docs/published-tables.md: our figures beside those that Zhang, Lockyer and Liu publish.
import {
  CIRCLE_TABLES,
  circleErrors,
  halfTorus,
  SPIRAL_TABLE,
  spiralError,
  twistErrors,
} from '../test/fit/lockyer-tables.js';
import { METHODS, TABLE_1, TABLE_2, TABLE_3, zhangError } from '../test/fit/zhang-tables.js';
import { ANGLE_TABLE, fittedAngle } from '../test/patches/liu-tables.js';

function print(title: string, headings: readonly string[], rows: readonly (readonly unknown[])[]): void {
  const lines = [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`### ${title}\n\n${lines.join('\n')}\n`);
}

/** Errors below this are rounding, on both sides. */
const EXACT = 1e-13;

function pair(ours: number, theirs: number, write: (value: number) => string): string {
  const text = `${write(ours)} / ${write(theirs)}`;
  return Math.abs(ours - theirs) <= 0.01 * theirs + EXACT ? text : `**${text}**`;
}

const exponential = (value: number): string => value.toExponential(3);
const fixed =
  (digits: number) =>
  (value: number): string =>
    value.toFixed(digits);

const ZHANG = [
  ["Zhang's Table 1: a cubic, evenly sampled", TABLE_1],
  ["Zhang's Table 2: the cubic, unevenly sampled", TABLE_2],
  ["Zhang's Table 3: an ellipse", TABLE_3],
] as const;
for (const [i, [title, table]] of ZHANG.entries()) {
  const rows = table.map((figures, row) => [
    i === 2 ? row / 20 : row + 1,
    ...figures.map((theirs, k) => pair(zhangError(i + 1, row, METHODS[k]), theirs, exponential)),
  ]);
  print(title, [i === 2 ? 'σ' : 'K', ...METHODS.slice(0, table[0].length)], rows);
}

print(
  "Lockyer's Tables 4.2 and 4.3: a half circle, evenly and exponentially sampled",
  ['Parameters', 'Speeds', '4.2 position', '4.2 curvature, %', '4.3 position', '4.3 curvature, %'],
  CIRCLE_TABLES.map(([method, speeds, ...theirs]) => [
    method,
    speeds,
    ...circleErrors(method, speeds).map((ours, k) => pair(ours, Number(theirs[k]), fixed(k % 2 ? 3 : 6))),
  ]),
);

print(
  "Lockyer's Table C1, case (a): twists on a torus",
  ['Twists', 'Error at the middle of a corner cell'],
  Object.entries({ adini: 0.000956038, improved: 0.000181146 }).map(([method, theirs]) => [
    method,
    pair(Math.max(...twistErrors(halfTorus, method)), theirs, fixed(9)),
  ]),
);

print(
  "Lockyer's Table 5.4: spirals, with points at constant projected distance",
  ['End curvature', 'Points', 'Curvature error, %', 'With one point fewer'],
  SPIRAL_TABLE.map(([curvature, count, ...theirs]) => [
    curvature,
    count,
    ...theirs.map((figure, fewer) => pair(spiralError(curvature, count - fewer), figure, fixed(3))),
  ]),
);

print(
  "Liu's Tables 3.1, 3.2 and 5.1: the largest angle between patches, in degrees",
  ['Mesh', '`--equal-normals`', 'Angle'],
  ANGLE_TABLE.map(([samples, count, theirs]) => [
    samples ? `Torus, ${samples} × ${samples}` : 'Icosahedron',
    count,
    pair(fittedAngle(samples, count), theirs, (angle) => angle.toPrecision(3)),
  ]),
);
