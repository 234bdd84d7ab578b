import type { UvFace } from '../src/brep/trimming/uv-face.js';
import type { Box } from '../src/math/box.js';
import { DEGREE } from '../src/math/interval.js';
import { subtract } from '../src/math/vector.js';
import type { Attributes, Edge, Instance, Mesh, Part, Points, Property } from '../src/model/model.js';
import { splineIn } from '../src/model/walk.js';
import { formatColour, formatCount, formatNumber } from '../src/model/words.js';
import { type Basis, basisSize, distinctKnots } from '../src/nurbs/basis.js';
import { basesOf } from '../src/nurbs/nurbs.js';
import type { Curve } from '../src/shapes/curve.js';
import type { Surface } from '../src/shapes/surface.js';
import type { Item, Row } from './page-data.js';

// What the page says of a thing that is picked. `unit` is the model's, in millimetres.

export type Description = Pick<Item, 'title' | 'rows' | 'entities' | 'colour' | 'transparency'>;

export function describeFace(face: UvFace, body: Attributes, unit: number): Description {
  const edges = new Set(face.loops.flatMap(({ coedges }) => coedges.map(({ edge }) => edge)));
  return described('Face', face, body, [
    ...geometryRows(face.surface, 'surface', unit),
    ['Holes', face.loops.length > 1 ? formatCount(face.loops.length - 1) : ''],
    ['Edges', formatCount(edges.size)],
  ]);
}

export const describeCurve = (edge: Edge, body: Attributes, unit: number): Description =>
  described('Curve', edge, body, geometryRows(edge.curve, 'curve', unit));

export function describeMesh(body: Mesh | Points): Description {
  const points: Row = ['Points', formatCount(body.positions.length / 3)];
  if (body.kind === 'points') return described('Points', body, body, [points]);
  return described('Mesh', body, body, [['Triangles', formatCount(body.triangles.length / 3)], points]);
}

/** The rows that have something to say. */
export const filled = (rows: readonly (readonly [string, string | undefined])[]): Row[] =>
  rows.filter((row): row is Row => Boolean(row[1]));

const propertyRows = (properties: readonly Property[] = []): Row[] =>
  properties.map(({ name, value, unit }) => [name, unit ? `${value} ${unit}` : String(value)]);

/** What a parts list says of the part, beside its name. */
export const productRows = ({ number, revision, description, material, density, properties }: Part): Row[] =>
  filled([
    ['Number', number],
    ['Revision', revision],
    ['Description', description],
    ['Material', material],
    ['Density', density ? `${formatNumber(density, 6)} kg/m³` : ''],
    ...propertyRows(properties),
  ]);

export const instanceRows = ({ name, id, properties }: Instance): Row[] =>
  filled([['Name', name], ['Id', id], ...propertyRows(properties)]);

/** Such as `100 × 60 × 40 mm`. A side under a nanometre is rounding. */
export function formatSize({ min, max }: Box): string {
  const sides = subtract(max, min).map((side) => formatNumber(Number(side.toFixed(6)), 4));
  return `${sides.join(' × ')} mm`;
}

function described(title: string, own: Attributes, body: Attributes, geometry: readonly Row[]): Description {
  const { name = body.name, entity = body.entity, layers = body.layers } = own;
  const { colour = body.colour, transparency = body.transparency } = own;
  const rows: Row[] = [
    ['Name', name ?? ''],
    ['Source entity', entity === undefined ? '' : `#${entity}`],
    ...geometry,
    ['Colour', colour ? formatColour(colour) : ''],
    ['Layers', layers?.join(', ') ?? ''],
  ];
  const entities = [own.entity ?? [], own.absorbed ?? []].flat();
  return { title, rows: filled(rows), entities, colour, transparency };
}

const LENGTHS = {
  radius: 'Radius',
  majorRadius: 'Major radius',
  minorRadius: 'Minor radius',
  xRadius: 'Radius x',
  yRadius: 'Radius y',
  focalLength: 'Focal length',
  distance: 'Offset',
};

function geometryRows(geometry: Curve | Surface, noun: string, unit: number): Row[] {
  const spline = splineIn(geometry);
  const type = geometry.kind === 'nurbs' ? `${geometry.weights ? 'rational ' : ''}B-spline ${noun}` : geometry.kind;
  const rows: Row[] = [['Type', type]];
  for (const [key, value] of Object.entries(geometry)) {
    if (key in LENGTHS) rows.push([LENGTHS[key as keyof typeof LENGTHS], `${formatNumber(value * unit, 6)} mm`]);
  }
  if (geometry.kind === 'cone') rows.push(['Half angle', `${formatNumber(geometry.halfAngle / DEGREE, 5)}°`]);
  if (!spline) return rows;
  const bases = basesOf(spline);
  return [
    ...rows,
    ['Degree', bases.map(({ degree }) => degree).join(' × ')],
    ['Control points', bases.map(basisSize).join(' × ')],
    ...bases.map((basis, i): Row => [bases.length > 1 ? `Knots in ${'uv'[i]}` : 'Knots', listKnots(basis)]),
  ];
}

const LISTED_KNOTS = 40;

/** Such as `0 ×4, 0.5, 1 ×4`. */
function listKnots(basis: Basis): string {
  const knots = distinctKnots(basis).map(
    ({ value, multiplicity }) => `${Number(value.toPrecision(5))}${multiplicity > 1 ? `\u00a0×${multiplicity}` : ''}`,
  );
  if (knots.length <= LISTED_KNOTS) return knots.join(', ');
  return [
    ...knots.slice(0, LISTED_KNOTS - 2),
    `… ${formatCount(knots.length - LISTED_KNOTS + 1)} more …`,
    knots.at(-1),
  ].join(', ');
}
