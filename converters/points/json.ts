import { parseUnit } from '../../src/model/units.js';
import { malformed, type Reading } from '../shared/reading.js';
import { roleOf } from './columns.js';
import { type PointFile, type PointRun, ROLES, RunBuilder } from './run.js';

const SHAPES = 'Write [[x, y, z], …], [{"x": …, "y": …}, …], or a list of such lists for several curves.';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Reads a list of points or a list of such lists, bare or as the `points` of an object that may also give `tangents`,
 * `weights` and a `unit`. An object of `x`, `y` and `z` lists will do too.
 */
export function readJsonPoints(text: string, reading: Reading): PointFile {
  const root = parse(text);
  const { points = root, tangents, weights, unit, units = unit } = isRecord(root) ? root : {};
  const list = isRecord(points) ? fromColumns(points) : points;
  if (!Array.isArray(list)) throw malformed('it holds no list of points', { remedy: SHAPES });
  const nested = Array.isArray(list[0]) && typeof list[0][0] === 'object' && list[0][0] !== null;
  const beside = (values: unknown, run: number): unknown => (nested && Array.isArray(values) ? values[run] : values);
  const runs = (nested ? list : [list]).map((run, i) =>
    readRun(run, beside(tangents, i), beside(weights, i), nested ? `list ${i + 1}, ` : '', reading),
  );
  return {
    runs: runs.filter((run) => run.points.length > 0),
    unit: typeof units === 'string' ? parseUnit(units) : undefined,
  };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw malformed(`it is not valid JSON (${(error as Error).message})`, { remedy: 'Export it again.' });
  }
}

function fromColumns(columns: Record<string, unknown>): unknown[] | undefined {
  const lists = Object.entries(columns).filter(
    (entry): entry is [string, unknown[]] => Array.isArray(entry[1]) && !!roleOf(entry[0]),
  );
  const count = Math.max(0, ...lists.map(([, values]) => values.length));
  if (count === 0) return undefined;
  return Array.from({ length: count }, (_, i) =>
    Object.fromEntries(lists.map(([name, values]) => [name, values[i] ?? null])),
  );
}

function readRun(points: unknown, tangents: unknown, weights: unknown, where: string, reading: Reading): PointRun {
  if (!Array.isArray(points))
    throw malformed('this is no list of points', { place: where.slice(0, -2), remedy: SHAPES });
  const [directions, pulls] = Object.entries({ tangents, weights }).map(([name, list]): unknown[] => {
    if (list === undefined || (Array.isArray(list) && list.length === points.length)) return list ?? [];
    throw malformed(`the ${name} are not a list of ${points.length}, one for each point`);
  });
  const run = new RunBuilder();
  for (const [i, point] of points.entries()) {
    const values = valuesOf(point);
    if (directions[i]) values.splice(3, 3, ...valuesOf(directions[i]).slice(0, 3));
    const weight = values[6] ?? pulls[i];
    const exact = typeof weight === 'string' && /^inf(?:inity)?$/i.test(weight);
    values[6] = exact ? Infinity : weight;
    if (typeof values[7] === 'boolean') values[7] = Number(values[7]);
    const sound = values.every((value, k) =>
      value === undefined ? k >= 2 : Number.isFinite(value) || (k === 6 && exact),
    );
    const details = { place: `${where}point ${i + 1}`, remedy: 'Mend it, or pass --skip-bad to go on without it.' };
    if (!sound) reading.damaged(malformed('it is not two or three finite numbers', details));
    else if (Number(values[6] ?? 1) < 0) reading.damaged(malformed('its weight is negative', details));
    else run.add(values as (number | undefined)[]);
    if (Array.isArray(point) && point.length > 3) reading.ignore('what follows z in a point', details.place);
  }
  return run.build();
}

/** In the order of `ROLES`. */
function valuesOf(point: unknown): unknown[] {
  if (Array.isArray(point)) return ROLES.map((_, k) => (k < 3 ? point[k] : undefined));
  const named = isRecord(point) ? Object.entries(point).map(([name, value]) => [roleOf(name), value] as const) : [];
  return ROLES.map((role) => named.find(([each]) => each === role)?.[1]);
}
