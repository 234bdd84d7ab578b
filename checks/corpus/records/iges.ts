import type { Records, Spline } from './splines.js';

const TYPE = { composite: 102, curve: 126, surface: 128, boundary: 141, curveOnSurface: 142, loop: 508 };

type Field = number | string;

export function igesRecords(text: string): Records {
  const lines = text.includes('\n') ? text.split(/\r?\n/) : (text.match(/.{80}/gs) ?? []);
  const [global, directory, data] = ['G', 'D', 'P'].map((letter) => lines.filter((line) => line[72] === letter));
  const header = global.map((line) => line.slice(0, 72)).join('');
  const [, comma = ',', end = ';'] = /^\s*(?:1H(.))?.(?:1H(.))?/.exec(header) ?? [];
  const unit = millimetresOf(fieldsOf(header, comma, end));
  const entities = new Map<number, number[]>();
  for (let i = 0; i < directory.length; i += 2) {
    const [first, count] = [Number(directory[i].slice(8, 16)) - 1, Number(directory[i + 1].slice(24, 32))];
    const parameters = data.slice(first, first + count).map((line) => line.slice(0, 64));
    // No field that is used as a number is a string.
    entities.set(i + 1, fieldsOf(parameters.join(''), comma, end) as number[]);
  }
  const pcurves = new Set([...entities.values()].flatMap(pcurvesOf));
  // A set visits what is added on the way, so composites within composites are reached.
  for (const id of pcurves) {
    const [type, count, ...members] = entities.get(id) ?? [];
    if (type === TYPE.composite) for (const member of members.slice(0, count)) pcurves.add(member);
  }
  const records: Records = { splines: new Map(), others: new Map() };
  for (const [id, fields] of entities) {
    if (fields[0] !== TYPE.curve && fields[0] !== TYPE.surface) records.others.set(id, fields.join());
    else if (!pcurves.has(id)) records.splines.set(id, splineOf(fields, unit));
  }
  return records;
}

function fieldsOf(text: string, comma: string, end: string): Field[] {
  const fields: Field[] = [];
  for (let at = 0; at < text.length && text[at - 1] !== end; ) {
    const [prefix = '', length = 0] = /^\s*(\d+)H/.exec(text.slice(at, at + 80)) ?? [];
    const afterString = at + prefix.length + Number(length);
    let stop = afterString;
    while (stop < text.length && text[stop] !== comma && text[stop] !== end) stop++;
    fields.push(prefix ? text.slice(at + prefix.length, afterString) : Number(text.slice(at, stop).replace(/d/i, 'e')));
    at = stop + 1;
  }
  return fields;
}

/** In millimetres, by the units flag or, where that is 3, by the unit's name. The default is inches. */
const UNITS: Record<Field, number> = { 2: 1, 4: 304.8, 6: 1000, 10: 10, MM: 1, M: 1000 };

function millimetresOf(global: readonly Field[]): number {
  const [scale, flag, name] = global.slice(12);
  return (UNITS[flag === 3 ? name : flag] ?? 25.4) / (Number(scale) || 1);
}

/** The curves in parameter space that an entity points to. */
function pcurvesOf(fields: readonly number[]): number[] {
  const found = fields[0] === TYPE.curveOnSurface ? [fields[3]] : [];
  if (fields[0] === TYPE.boundary) {
    for (let left = fields[4], at = 5; left > 0; left--, at += 3 + fields[at + 2])
      found.push(...fields.slice(at + 3, at + 3 + fields[at + 2]));
  }
  if (fields[0] === TYPE.loop) {
    for (let left = fields[1], at = 2; left > 0; left--, at += 5 + 2 * fields[at + 4])
      for (let k = 0; k < fields[at + 4]; k++) found.push(fields[at + 6 + 2 * k]);
  }
  return found;
}

function splineOf(fields: readonly number[], unit: number): Spline {
  const isCurve = fields[0] === TYPE.curve;
  const [rows, columns] = [fields[1] + 1, isCurve ? 1 : fields[2] + 1];
  const rest = fields.slice(isCurve ? 7 : 10);
  const bases = (isCurve ? [fields[2]] : [fields[3], fields[4]]).map((degree, direction) => ({
    degree,
    knots: rest.splice(0, [rows, columns][direction] + degree + 1),
  }));
  const weights = rest.splice(0, rows * columns);
  const net = weights.map((_, k) => {
    // In IGES the first direction runs fastest.
    const at = Math.floor(k / columns) + (k % columns) * rows;
    return [...rest.slice(3 * at, 3 * at + 3).map((x) => x * unit), weights[at]];
  });
  return { bases, net };
}
