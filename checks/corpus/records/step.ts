import type { Basis, Records, Spline } from './splines.js';

/** Without comments, without white space outside strings, and without line breaks. */
export const compactStep = (text: string): string =>
  text.replace(/'[^']*'|\/\*.*?\*\/|\s+/gs, (match) => (match[0] === "'" ? match.replace(/[\r\n]/g, '') : ''));

/** Gives a record without its strings. */
type Lookup = (id: string | number) => string;

/** What cleaning may rewrite: splines, their points, and the file's stated accuracy. */
const REWRITTEN = /^(\(.*)?(B_SPLINE_|CARTESIAN_POINT|UNCERTAINTY_MEASURE|(QUASI_)?UNIFORM_|BEZIER_)/;

export function stepRecords(text: string): Records {
  const matches = compactStep(text).matchAll(/#(\d+)=((?:'[^']*'|[^';]+)*);/g);
  const all = new Map(Array.from(matches, ([, id, record]) => [Number(id), record]));
  const lookup: Lookup = (id) => all.get(Number(id))?.replace(/'[^']*'/g, '') ?? '';
  const units = lengthUnits(all.values(), lookup);
  const records: Records = { splines: new Map(), others: new Map() };
  for (const [id, record] of all) {
    if (!REWRITTEN.test(record)) records.others.set(id, record);
    if (!/B_SPLINE_(CURVE|SURFACE)_WITH_KNOTS\(/.test(record)) continue;
    if (units.length > 1) throw new Error('its splines are in several units');
    const spline = splineOf(lookup(id), lookup, units[0] ?? 1);
    if (spline.net[0].length === 4) records.splines.set(id, spline);
  }
  return records;
}

const PREFIXES: Record<string, number> = { MICRO: 1e-3, MILLI: 1, CENTI: 10, KILO: 1e6 };

/** The distinct units of the file's contexts, in millimetres. */
function lengthUnits(records: Iterable<string>, lookup: Lookup): number[] {
  const millimetres = (unit: string): number => {
    const measure = /CONVERSION_BASED_UNIT\(,#(\d+)/.exec(unit);
    if (!measure) return PREFIXES[/SI_UNIT\(\.(\w+)\./.exec(unit)?.[1] ?? ''] ?? 1000;
    const [, factor, base] = /\(([-+\d.E]+)\)?,#(\d+)/i.exec(lookup(measure[1])) ?? [];
    return Number(factor) * millimetres(lookup(base ?? 0));
  };
  const units = [...records]
    .flatMap((record) => /GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([^)]*)/.exec(record)?.[1].match(/\d+/g) ?? [])
    .map(lookup)
    .filter((unit) => unit.includes('LENGTH_UNIT'));
  return [...new Set(units.map((unit) => Number(millimetres(unit).toPrecision(9))))];
}

/** The numbers and lists among the attributes, of a simple record or of all parts of a complex one. References are numbers. */
// biome-ignore lint/suspicious/noExplicitAny: what each attribute is follows from its place
function numericAttributes(record: string): any[] {
  const tokens = record.replace(/\.[A-Z_]+\.|[A-Z_][A-Z_\d]*(?=\()/g, '').match(/[()]|[-+]?[\d.]+(E[-+]?\d+)?/gi) ?? [];
  const open: unknown[][] = [[]];
  for (const token of tokens) {
    if (token === '(') open.push([]);
    else {
      const value = token === ')' ? open.pop() : Number(token);
      open.at(-1)?.push(value);
    }
  }
  return open[0].flat(record[0] === '(' ? 2 : 1);
}

function basisOf(degree: number, multiplicities: number[], values: number[]): Basis {
  return { degree, knots: values.flatMap((knot, i) => new Array(multiplicities[i]).fill(knot)) };
}

function splineOf(record: string, lookup: Lookup, unit: number): Spline {
  const netOf = (points: number[], weights?: number[]): number[][] =>
    points.map((id, i) => [...numericAttributes(lookup(id))[0].map((x: number) => x * unit), weights?.[i] ?? 1]);
  if (!record.includes('B_SPLINE_SURFACE')) {
    const [degree, points, multiplicities, knots, weights] = numericAttributes(record);
    return { bases: [basisOf(degree, multiplicities, knots)], net: netOf(points, weights) };
  }
  const [uDegree, vDegree, points, uMultiplicities, vMultiplicities, uKnots, vKnots, weights] =
    numericAttributes(record);
  return {
    bases: [basisOf(uDegree, uMultiplicities, uKnots), basisOf(vDegree, vMultiplicities, vKnots)],
    net: netOf(points.flat(), weights?.flat()),
  };
}
