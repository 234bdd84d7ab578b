import { clamp, width } from '../../src/math/interval.js';
import type { Anchor, Carried, CarriedLoss, CarriedStyle, Fingerprint } from '../../src/model/carried.js';
import type { Level } from '../../src/model/diagnostics.js';
import type {
  Attributes,
  Body,
  Coedge,
  Colour,
  Edge,
  Face,
  Instance,
  Loop,
  Mesh,
  Model,
  Part,
  Points,
  Property,
  Provenance,
  Sheet,
  Shell,
  Solid,
  Vertex,
  Wire,
} from '../../src/model/model.js';
import type { Unit } from '../../src/model/units.js';
import { isAngular, type Segment } from '../../src/shapes/curve.js';
import {
  type Codec,
  checked,
  exactly,
  type Fields,
  flag,
  list,
  optional,
  positive,
  real,
  record,
  reference,
  scalar,
  storedAs,
  text,
  union,
  whole,
} from './codec.js';
import { aCurve, aSurface, curve, placement, points, range, surface, vector } from './geometry.js';

// Version 1 of the stored model. A field may be added if a reader can do without it; any other change is a new version.

const fraction = storedAs(real, (value) => clamp(value, [0, 1]), Number);

const attributes: Fields<Attributes> = {
  name: optional(text),
  colour: optional(list(fraction, 3) as Codec<Colour>),
  transparency: optional(fraction),
  layers: optional(list(text)),
  hidden: optional(flag),
  entity: optional(whole),
  absorbed: optional(list(whole)),
};

/** In radians: far more turns than any edge makes, and few enough to walk along. */
const MAX_SWEEP = 1000;
const bounded = <Value extends Segment>(codec: Codec<Value>): Codec<Value> =>
  checked(codec, (each) => !isAngular(each.curve) || width(each.range) < MAX_SWEEP, 'the range goes round too often');

const segment: Fields<Segment> = { curve: aCurve, range };
const aVertex = reference<Vertex>('vertices');
const anEdge = reference<Edge>('edges');
const coedge = record<Coedge>({ edge: anEdge, forward: flag, pcurve: optional(bounded(record(segment))) });
const loop = record<Loop>({ outer: optional(flag), coedges: list(coedge) });
const shells = list(record<Shell>({ faces: list(reference<Face>('faces')) }));

const triangles = storedAs(
  list(
    list(
      checked(whole, (corner) => corner < 2 ** 32, 'there is no such position'),
      3,
    ),
  ),
  (rows): Uint32Array => Uint32Array.from(rows.flat()),
  (corners) => Array.from({ length: corners.length / 3 }, (_, i) => Array.from(corners.subarray(3 * i, 3 * i + 3))),
);

const mesh = checked(
  record<Mesh>({
    kind: exactly('mesh'),
    ...attributes,
    positions: points,
    normals: optional(points),
    triangles,
    faces: optional(list(record({ entity: optional(whole), count: whole }))),
  }),
  ({ positions, normals = positions, triangles }) =>
    normals.length === positions.length && triangles.every((corner) => 3 * corner < positions.length),
  'the triangles or the normals do not match the positions',
);

const properties = optional(list(record<Property>({ name: text, value: scalar, unit: optional(text) })));

const instance = record<Instance>({
  ...attributes,
  id: optional(text),
  properties,
  part: reference('parts'),
  placement,
});

const unit = record<Unit>({ name: text, millimetres: positive });

const loss = record<CarriedLoss>({
  level: checked(text, (level) => level === 'info' || level === 'warning', 'no such level') as Codec<Level>,
  code: text,
  message: text,
  count: whole,
  entity: optional(text),
  remedy: optional(text),
});

const carried = record<Carried>({
  schema: text,
  description: list(text),
  records: text,
  context: optional(whole),
  unit: optional(unit),
  anchors: list(
    record<Anchor>({ id: whole, role: text, entity: optional(whole), part: optional(whole), point: optional(vector) }),
  ),
  styles: list(record<CarriedStyle>({ entity: whole, assignments: list(whole), look: text })),
  fingerprints: list(
    record<Fingerprint>({
      entity: whole,
      figures: list(real),
      landmarks: list(record({ entity: whole, point: vector })),
    }),
  ),
  losses: list(loss),
});

/** In the order in which they are read: an entry refers only to earlier tables, or to earlier entries of its own. */
export const TABLES: Readonly<Record<string, Codec<unknown>>> = {
  curves: curve,
  surfaces: surface,
  vertices: storedAs(
    vector,
    (point): Vertex => ({ point }),
    ({ point }) => point,
  ),
  edges: bounded(record<Edge>({ ...attributes, ...segment, start: aVertex, end: aVertex })),
  faces: record<Face>({ ...attributes, surface: aSurface, sameSense: flag, loops: list(loop) }),
  bodies: union<Body>({
    solid: record<Solid>({ kind: exactly('solid'), ...attributes, shells }),
    sheet: record<Sheet>({ kind: exactly('sheet'), ...attributes, shells }),
    wire: record<Wire>({ kind: exactly('wire'), ...attributes, edges: list(anEdge) }),
    points: record<Points>({ kind: exactly('points'), ...attributes, positions: points }),
    mesh,
  }),
  carried,
  parts: record<Part>({
    ...attributes,
    number: optional(text),
    description: optional(text),
    revision: optional(text),
    material: optional(text),
    density: optional(positive),
    properties,
    bodies: list(reference<Body>('bodies')),
    instances: list(instance),
    carried: optional(reference<Carried>('carried')),
    moved: optional(placement),
    stated: optional(
      record<NonNullable<Part['stated']>>({ volume: optional(real), area: optional(real), centroid: optional(vector) }),
    ),
  }),
};

export const VERSION = 1;

/** All of the file but its tables. */
export const HEAD: Codec<Model & { format: string; version: number }> = record({
  format: exactly<string>('loftsman'),
  version: exactly<number>(VERSION),
  unit,
  accuracy: positive,
  provenance: optional(
    record<Provenance>({ format: text, version: optional(text), exporter: optional(text), unitSource: optional(text) }),
  ),
  author: optional(text),
  organisation: optional(text),
  roots: list(reference<Part>('parts')),
});

/** What docs/model.schema.json holds. */
export function modelSchema(): object {
  const head = HEAD.schema as { properties: object };
  const tables = Object.entries(TABLES).map(([name, { schema }]) => [name, { type: 'array', items: schema }]);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: `Loftsman model, version ${VERSION}`,
    description: 'json.md, beside this file, says what the fields mean.',
    ...head,
    properties: { ...head.properties, ...Object.fromEntries(tables) },
  };
}
