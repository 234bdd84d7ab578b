import { transformBody } from '../../../src/brep/transform.js';
import { width } from '../../../src/math/interval.js';
import { groupBy } from '../../../src/math/partition.js';
import { unpackPoints } from '../../../src/math/vector.js';
import { joinMeshes } from '../../../src/mesh/indexed.js';
import { lookOf } from '../../../src/model/flatten.js';
import type { Body, Face, Mesh, Points, Shell } from '../../../src/model/model.js';
import { flipFace, sheetOf, wireOf } from '../../../src/model/topology.js';
import { linesThrough } from '../../shared/polyline.js';
import { type Entity, mainTypeOf } from '../syntax/entity.js';
import type { StepFile } from '../syntax/step-file.js';
import { looseFace } from './bounded-surfaces.js';
import { checkExpansion } from './expansion.js';
import { CURVES, curveOf, isComposite, piecesOf } from './geometry/curves.js';
import { frameOf, positionOf } from './geometry/placement.js';
import { SURFACES } from './geometry/surfaces.js';
import { isGeometry } from './leftovers.js';
import { listsOf, mergeMeshes, Tessellations } from './meshes.js';
import { ITEM_USAGE } from './product/products.js';
import { type Decoders, decoderOf, rows, type Scope, unsupported } from './scope.js';
import { attributesOf, inheritStyle, nameOf, type Style, type Styles } from './styles.js';
import { Topology } from './topology.js';

/** Reads the items of one representation as bodies. */
export class Bodies {
  readonly scope: Scope;
  readonly styles: Styles;
  readonly topology: Topology;
  readonly tessellations: Tessellations;

  constructor(scope: Scope, styles: Styles) {
    this.scope = scope;
    this.styles = styles;
    this.topology = new Topology(scope, styles);
    this.tessellations = new Tessellations(scope);
  }

  /** The bodies in the list at value `i`. */
  inList(owner: Entity, i: number, inherited?: Style, wanted?: (record: number) => boolean): Body[] {
    const read = (list: Entity, k: number): Body[] => {
      const record = list.target(k);
      return wanted?.(record) === false ? [] : this.of(owner.file, record, inherited);
    };
    return gatherPoints(owner.list(i).flatMap((list, k) => this.scope.attempt(() => read(list, k)) ?? []));
  }

  /** The bodies of one item. One that is no geometry stays unvisited, to be reported with its like. */
  of(file: StepFile, record: number, inherited?: Style): Body[] {
    const { names } = file.kindOf(record);
    if (!decoderOf(ITEMS, names) && !isGeometry(mainTypeOf(names))) return [];
    const at = file.entity(record);
    if (!decoderOf(ITEMS, names)) throw unsupported(at);
    checkExpansion(file, record, this.scope.reading.options.limits);
    return this.scope.decode(ITEMS, at, 'a shape', {
      bodies: this,
      style: inheritStyle(inherited, this.styles.of(record)),
    });
  }

  /** `complete` is false if faces had to be left out. */
  shell(at: Entity): Shell & { readonly complete: boolean } {
    const style = this.styles.of(at.record);
    const oriented = at.type.startsWith('ORIENTED_');
    const inner = oriented ? at.entity(2) : at;
    if (!/^(CLOSED_SHELL|OPEN_SHELL|CONNECTED_FACE_(SUB_)?SET)$/.test(inner.type)) {
      throw inner.damage('bad-value', 'it stands where a shell is needed');
    }
    const inherited = inheritStyle(style, this.styles.of(inner.record));
    const read = inner
      .list(1)
      .map((list, i) => this.scope.attempt(() => this.topology.face(list.entity(i), inherited)));
    const faces = read.filter((face) => face !== undefined);
    return { faces: oriented && !at.flag(3) ? faces.map(flipFace) : faces, complete: faces.length === read.length };
  }
}

/** What an item is read with, and the style that it has or inherits. */
interface Item {
  readonly bodies: Bodies;
  readonly style?: Style;
}

type Row = (at: Entity, item: Item) => Body[];

function shelled(kind: 'solid' | 'sheet', at: Entity, records: readonly Entity[], { bodies, style }: Item): Body[] {
  const read = records.map((shell) => bodies.shell(shell));
  const shells = read.filter(({ faces }) => faces.length > 0).map(({ faces }) => ({ faces }));
  if (shells.length === 0) return [];
  const whole = read.every(({ complete }) => complete) && !records[0].is('OPEN_SHELL');
  const name = nameOf(at) ?? nameOf(records[0]);
  return [{ kind: whole ? kind : 'sheet', shells, ...attributesOf(at, style, 'surface'), ...(name && { name }) }];
}

const solid: Row = (at, item) => shelled('solid', at, [at.entity(1), ...at.members(2)], item);

const members: Row = (at, { bodies, style }) => bodies.inList(at, 1, style);

/** A set of tessellated items may have a placement of its own. */
const repositioned: Row = (at, item) => {
  const { scope } = item.bodies;
  const placement = frameOf(at, 2, scope);
  return members(at, item).map((body) => transformBody(body, placement, scope.tolerance));
};

const oneFace = (face: Face | undefined): Body[] => (face ? [{ ...sheetOf([face]), entity: face.entity }] : []);

function endless(at: Entity, scope: Scope): Body[] {
  scope.warn('construction-dropped', 'an endless line, plane or other construction geometry was left out', at);
  return [];
}

const curve: Row = (at, { bodies: { scope }, style }) => {
  if (!isComposite(at) && width(curveOf(at, scope).range) === Infinity) return endless(at, scope);
  const pieces = piecesOf(at, scope);
  if (pieces.length > 0) return [{ ...wireOf(pieces, scope.accuracy), ...attributesOf(at, style, 'curve') }];
  scope.warn('empty-curve', 'a curve of no length was left out', at);
  return [];
};

const surface: Row = (at, { bodies: { scope }, style }) => {
  const face = looseFace(at, scope);
  return face ? oneFace({ ...face, ...attributesOf(at, style, 'surface') }) : endless(at, scope);
};

const point: Row = (at, { bodies, style }) => [
  {
    kind: 'points',
    positions: Float64Array.from(positionOf(at.file, at.record, bodies.scope)),
    ...attributesOf(at, style, 'curve'),
  },
];

/** A wire for each set or loop of edges, and a point for each loop of one vertex. */
function edgeWires(at: Entity, sets: readonly Entity[], { bodies: { topology, styles, scope }, style }: Item): Body[] {
  return sets.flatMap((set): Body[] => {
    const attributes = attributesOf(at, inheritStyle(style, styles.of(set.record)), 'curve');
    if (set.is('VERTEX_LOOP')) {
      return [{ kind: 'points', positions: Float64Array.from(topology.vertex(set, 1).point), ...attributes }];
    }
    const edges = set.list(1).map((list, i) => topology.edge(list, i).edge);
    scope.spend(at.file, edges.length);
    return edges.length > 0 ? [{ kind: 'wire', edges, ...attributes }] : [];
  });
}

/** Faces of one style become one mesh. The edges and vertices that come with them only repeat their points. */
const tessellatedShell: Row = (at, { bodies, style }) => {
  const isFace = (record: number): boolean => !at.file.isA(record, /^TESSELLATED_(CONNECTING_EDGE|EDGE|VERTEX)$/);
  const items = bodies.inList(at, 1, style, isFace);
  const pieces = items.filter((body) => body.kind === 'mesh');
  const merged = [...groupBy(pieces, lookOf).values()].map((meshes): Mesh => {
    const { name: _name, normals: _normals, ...look } = meshes[0];
    // PMI may apply to single faces.
    const isNamed = at.file.kinds.some(({ names }) => names.some((name) => ITEM_USAGE.test(name)));
    const faces = meshes.map(({ entity, triangles }) => ({ entity, count: triangles.length / 3 }));
    return {
      ...look,
      ...mergeMeshes(meshes),
      ...(isNamed && { faces }),
      name: undefined,
      ...attributesOf(at, undefined, 'surface'),
    };
  });
  return [...merged, ...items.filter((body) => body.kind !== 'mesh')];
};

const mesh: Row = (at, { bodies, style }) => [
  { ...bodies.tessellations.mesh(at), ...attributesOf(at, style, 'surface') },
];

const polylines: Row = (at, { bodies, style }) =>
  listsOf(at, 2)
    .map((numbers) => linesThrough(unpackPoints(bodies.tessellations.positions(at, numbers))))
    .filter((lines) => lines.length > 0)
    .map((lines) => ({ ...wireOf(lines, bodies.scope.accuracy), ...attributesOf(at, style, 'curve') }));

const ITEMS: Decoders<Body[], Item> = {
  ...rows(['BREP_WITH_VOIDS', 'FACETED_BREP', 'MANIFOLD_SOLID_BREP'], solid),
  ...rows<Row>(['SHELL_BASED_SURFACE_MODEL', 'FACE_BASED_SURFACE_MODEL'], (at, item) =>
    shelled('sheet', at, at.members(1), item),
  ),
  ...rows<Row>(['OPEN_SHELL', 'CLOSED_SHELL', 'CONNECTED_FACE_SET'], (at, item) => shelled('sheet', at, [at], item)),
  ...rows<Row>(['ADVANCED_FACE', 'FACE_SURFACE'], (at, { bodies, style }) => oneFace(bodies.topology.face(at, style))),
  EDGE_BASED_WIREFRAME_MODEL: (at, item) => edgeWires(at, at.members(1), item),
  SHELL_BASED_WIREFRAME_MODEL: (at, item) =>
    edgeWires(
      at,
      at.members(1).flatMap((shell) => (shell.is('VERTEX_SHELL') ? [shell.entity(1)] : shell.members(1))),
      item,
    ),
  EDGE_CURVE: (at, { bodies, style }) => [
    { kind: 'wire', edges: [bodies.topology.edgeCurve(at).edge], ...attributesOf(at, style, 'curve') },
  ],
  ...rows(['GEOMETRIC_CURVE_SET', 'GEOMETRIC_SET'], members),
  TESSELLATED_GEOMETRIC_SET: (at, item) => (at.is('REPOSITIONED_TESSELLATED_ITEM') ? repositioned : members)(at, item),
  ...rows(Object.keys(CURVES), curve),
  ...rows(Object.keys(SURFACES), surface),
  ...rows(['CARTESIAN_POINT', 'VERTEX_POINT'], point),
  ...rows(['TESSELLATED_SOLID', 'TESSELLATED_SHELL'], tessellatedShell),
  ...rows(
    ['TRIANGULATED_FACE', 'COMPLEX_TRIANGULATED_FACE', 'TRIANGULATED_SURFACE_SET', 'COMPLEX_TRIANGULATED_SURFACE_SET'],
    mesh,
  ),
  TESSELLATED_CURVE_SET: polylines,
  TESSELLATED_POINT_SET: (at, { bodies, style }) => [
    { kind: 'points', positions: bodies.tessellations.positions(at, at.reals(2)), ...attributesOf(at, style, 'curve') },
  ],
};

/** Points that follow one another and look alike become one body. */
function gatherPoints(bodies: readonly Body[]): Body[] {
  const look = (body: Body | undefined): string | undefined =>
    body?.kind === 'points' ? lookOf(body) + body.name : undefined;
  const runs: Body[][] = [];
  for (const [i, body] of bodies.entries()) {
    if (body.kind === 'points' && look(body) === look(bodies[i - 1])) runs[runs.length - 1].push(body);
    else runs.push([body]);
  }
  return runs.map((run) => {
    if (run[0].kind !== 'points' || run.length === 1) return run[0];
    return { ...run[0], positions: joinMeshes(run as Points[]).positions };
  });
}
