import type { PartOutline, SplineOutline } from '../../jobs/inspect/census.js';
import type { ContinuityReport, JoinOutline } from '../../jobs/inspect/continuity.js';
import type { InspectResult } from '../../jobs/inspect.js';
import type { Defect } from '../../src/brep/defects/defects.js';
import type { Measures } from '../../src/brep/measure/measure.js';
import type { ListedDefect } from '../../src/compare/defect-list.js';
import { groupBy } from '../../src/math/partition.js';
import { subtract } from '../../src/math/vector.js';
import type { Property } from '../../src/model/model.js';
import { counted, formatBytes, formatCount, formatLength, formatNumber, formatPoint } from '../../src/model/words.js';
import { bomLines } from './bom.js';
import { describeContents } from './summary.js';
import { type Row, section, table } from './table.js';

/** A longer list is cut off, unless `--all` is given. */
const LISTED = { parts: 40, data: 20, faces: 4, edges: 10, labels: 8 };

/** How a file's records are referred to. */
type Naming = (entity: number | undefined) => string;

export function describeInspection(result: InspectResult, all = false): string[] {
  const { input, bytes, title, version, exporter, unit, unitSource, splines, measures, defects, continuity } = result;
  const naming: Naming = (entity) =>
    entity === undefined ? '' : `${result.format === 'step' ? '#' : 'entity '}${entity}`;
  const most = (kind: keyof typeof LISTED): number => (all ? Infinity : LISTED[kind]);
  const heading = `${input} (${formatBytes(bytes)})`;
  const more: Row[] = [
    ...section(
      'Each defect',
      (result.defectList ?? []).map((each) => describeCase(each, naming)),
    ),
    ['Marks', result.markDefects ?? ''],
    ...section('PMI', pmiLines(result, naming, most('faces'))),
    ...section('Continuity', continuity ? continuityLines(continuity, naming, most('edges')) : []),
  ];
  const laidOut = (rows: readonly Row[]): string[] => table(rows.filter(([, text]) => text));
  if (result.bom) return [heading, ...bomLines(result.bom), ...laidOut([['CSV', result.csv ?? ''], ...more])];
  const rows: Row[] = [
    ['Format', [title, version].filter(Boolean).join(' ')],
    ['Exporter', exporter ?? ''],
    ['Author', [result.author, result.organisation].filter(Boolean).join(', ')],
    ['Unit', `${unit} (${unitSource ? `from ${unitSource}` : 'the file states none'})`],
    ['Accuracy', formatLength(result.accuracy)],
    ['Geometry', describeContents(result.contents)],
    ['Surfaces', describeKinds(result.surfaces)],
    ['Curves', describeKinds(result.curves)],
    ['Colours', cut(result.colours, most('labels')).join(', ')],
    ['Layers', cut(result.layers, most('labels')).join(', ')],
    ...(measures ? measureRows(measures) : []),
    ['Splines', splines.count ? describeSplines(splines) : ''],
    ...section(
      'Heaviest',
      splines.heaviest.map((spline) => describeSpline(spline, naming)),
    ),
    ...section(
      'Defects',
      defects?.length === 0 ? ['none found'] : (defects ?? []).map((each) => describeDefect(each, naming)),
    ),
    ...more,
    ...section('Tree', cut(treeLines(result), most('parts'))),
    ...section(
      'Data',
      cut(
        result.parts.toReversed().flatMap((part) => dataLines(part, all)),
        most('data'),
      ),
    ),
  ];
  return [heading, ...laidOut(rows)];
}

const cut = (items: readonly string[], most: number): readonly string[] =>
  items.length > most
    ? [...items.slice(0, most), `and ${formatCount(items.length - most)} more (--all lists them)`]
    : items;

const describeKinds = (kinds: Readonly<Record<string, number>>): string =>
  Object.entries(kinds)
    .sort(([, a], [, b]) => b - a)
    .map(([kind, count]) => counted(count, kind === 'nurbs' ? 'spline' : kind, kind === 'torus' ? 'tori' : undefined))
    .join(', ');

function measureRows({ area, volume, length, centroid, box }: Measures): Row[] {
  const quantity = (value: number, unit: string): string => (value ? `${formatNumber(value, 7)} ${unit}` : '');
  const size = subtract(box.max, box.min).map((side) => formatNumber(side, 5));
  return [
    ['Box', `${size.join(' × ')} mm, from ${formatPoint(box.min)} to ${formatPoint(box.max)}`],
    ['Area', quantity(area, 'mm²')],
    ['Volume', quantity(volume, 'mm³')],
    ['Curve length', quantity(length, 'mm')],
    ['Centroid', formatPoint(centroid)],
  ];
}

function describeSplines({ count, rational, maxDegree, controlPoints }: InspectResult['splines']): string {
  const weighted = rational ? formatCount(rational) : 'none';
  return `${formatCount(count)} with ${counted(controlPoints, 'control point')}, up to degree ${maxDegree}, ${weighted} rational`;
}

function describeSpline(
  { kind, entity, controlPoints, size, degree, rational }: SplineOutline,
  naming: Naming,
): string {
  const net = kind === 'surface' ? ` (${size.join(' × ')})` : '';
  const user = entity === undefined ? '' : ` under ${kind === 'surface' ? 'face' : 'edge'} ${naming(entity)}`;
  return `${counted(controlPoints, 'point')}${net}: ${rational ? 'rational ' : ''}${kind} of degree ${degree.join(' × ')}${user}`;
}

function describeDefect({ message, count, worst, place, entity }: Defect, naming: Naming): string {
  const example = worst ? `worst ${formatNumber(worst.value)}${worst.unit === 'mm' ? ' mm' : '°'}` : 'one';
  return `${message}: ${formatCount(count)}; ${example} at ${formatPoint(place)} ${naming(entity)}`.trimEnd();
}

function describeCase({ code, size, point, path, entity }: ListedDefect, naming: Naming): string {
  const amount = size && `of ${formatNumber(size.value)}${size.unit === 'mm' ? ' mm' : '°'}`;
  const part = path.length > 0 && `in ${path.join(' / ')}`;
  return [code, amount, `at ${formatPoint(point)}`, naming(entity), part].filter(Boolean).join(' ');
}

const describeProperty = ({ name, value, unit }: Property): string => `${name} = ${value}${unit ? ` ${unit}` : ''}`;

/** What the file says of a part beside its name. Its instances are listed if they have properties, or if `all` are asked for. */
function dataLines(part: PartOutline, all: boolean): string[] {
  const { name, number, revision, description, material, density, properties = [], instances = [] } = part;
  const facts = [
    number && `number ${number}`,
    revision && `revision ${revision}`,
    description && description !== name && `"${description}"`,
    material,
    density && `${formatNumber(density, 6)} kg/m³`,
  ].filter(Boolean);
  const details = [
    ...properties.map(describeProperty),
    ...instances
      .filter((instance) => all || instance.properties)
      .map((each) =>
        [
          ['instance', each.id, each.name].filter(Boolean).join(' '),
          ...(each.properties ?? []).map(describeProperty),
        ].join(', '),
      ),
  ];
  if (facts.length + details.length === 0) return [];
  return [`${name || '(unnamed)'}: ${facts.join(', ')}`.trimEnd(), ...details.map((line) => `  ${line}`)];
}

const PMI_ORDER = ['datum', 'dimension', 'tolerance', 'note'];

function pmiLines({ pmi, parts }: InspectResult, naming: Naming, most: number): string[] {
  if (!pmi?.length) return pmi ? ['none'] : [];
  const ordered = pmi.toSorted((a, b) => PMI_ORDER.indexOf(a.kind) - PMI_ORDER.indexOf(b.kind));
  return [...groupBy(ordered, ({ part }) => part)].flatMap(([part, all]) => [
    `${parts[part].name || '(unnamed)'}:`,
    ...all.map(({ kind, text, entities }) => {
      const more = entities.length > most ? ` and ${formatCount(entities.length - most)} more` : '';
      const on = entities.length > 0 ? `, on ${entities.slice(0, most).map(naming).join(', ')}${more}` : '';
      return `  ${kind === 'note' ? `drawn note "${text}"` : text}${on}`;
    }),
  ]);
}

const GRADES = { G2: 'curvature-continuous (G2)', G1: 'tangent (G1)', G0: 'sharp (G0)', gap: 'with a gap' } as const;

/** Gaps come first, then sharp edges from the slightest up: those were most likely meant to be smooth. */
function continuityLines({ grades, edges }: ContinuityReport, naming: Naming, most: number): readonly string[] {
  if (edges.length === 0) return ['no edge is shared; sew loose faces first, with `convert --sew`'];
  const counts = Object.entries(GRADES).flatMap(([grade, words]) => {
    const count = grades[grade as JoinOutline['grade']];
    return count ? [`${formatCount(count)} ${words}`] : [];
  });
  const rank = ({ grade }: JoinOutline): number => ['gap', 'G0', 'G1', 'G2'].indexOf(grade);
  const urgency = ({ grade, gap, angle, curvatureJump }: JoinOutline): number =>
    grade === 'gap' ? gap : grade === 'G0' ? -angle : curvatureJump;
  const lines = edges
    .toSorted((a, b) => rank(a) - rank(b) || urgency(b) - urgency(a))
    .map(({ grade, gap, angle, curvatureJump, at, edge }) => {
      const figures = `gap ${formatLength(gap)}, angle ${formatNumber(angle)}°, curvature jump ${formatNumber(curvatureJump)}/mm`;
      return `${grade}: ${figures} at ${formatPoint(at)} ${naming(edge)}`.trimEnd();
    });
  return [`${counted(edges.length, 'shared edge')}, sampled: ${counts.join(', ')}`, ...cut(lines, most)];
}

/** A sub-assembly is opened only where it first comes, so the tree is never longer than the file. */
function treeLines({ parts, roots }: InspectResult): string[] {
  const lines: string[] = [];
  const opened = new Set<number>();
  const draw = (part: number, count: number, branch: string, indent: string): void => {
    const { name, contents, holds } = parts[part];
    const own = describeContents(contents);
    const again = opened.has(part) && holds.length > 0;
    const details = again ? ', as above' : own === 'none' ? '' : `: ${own}`;
    lines.push(`${branch}${count > 1 ? `${formatCount(count)} × ` : ''}${name || '(unnamed)'}${details}`);
    opened.add(part);
    for (const [i, held] of again ? [] : holds.entries()) {
      const last = i === holds.length - 1;
      draw(held.part, held.count, `${indent}${last ? '└─ ' : '├─ '}`, `${indent}${last ? '   ' : '│  '}`);
    }
  };
  for (const root of roots) draw(root, 1, '', '');
  return lines;
}
