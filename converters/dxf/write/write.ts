import { convertUnit, transformBody } from '../../../src/brep/transform.js';
import { IDENTITY } from '../../../src/math/transform.js';
import { unpackPoints } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { inherit, placedBodies } from '../../../src/model/flatten.js';
import type { Colour, Model, Part } from '../../../src/model/model.js';
import { MILLIMETRE } from '../../../src/model/units.js';
import { partsOf } from '../../../src/model/walk.js';
import type { Sink, WriteOptions } from '../../shared/format.js';
import { type Feature, noteLosses, noteOutlined } from '../../shared/losses.js';
import { type DrawnBody, outlinesOf } from '../../shared/outlines.js';
import { withoutShear } from '../../shared/placements.js';
import { Allowance } from '../../shared/writing.js';
import { indexedColour, nearestIndex, packColour } from '../colours.js';
import { RELEASES, UNIT_LENGTHS } from '../conventions.js';
import { cuttingEntities } from './cutting.js';
import { type DxfContent, writeDocument } from './document.js';
import { type Entity, facets, insert, point } from './entities.js';
import { exactEntities } from './exact.js';
import { GroupWriter } from './group-writer.js';
import { SymbolNames } from './names.js';

// Writing DXF. A model's curves and the edges of its faces become entities, either exactly (exact.ts) or as tangent arcs
// for cutting (cutting.ts). document.ts adds the tables and objects that AutoCAD requires.

/** In millimetres: finer than a laser or a router cuts. */
const DEFAULT_ARC_TOLERANCE = 0.01;

export function writeDxf(source: Model, sink: Sink, options: WriteOptions, log: Log): void {
  const model = UNIT_LENGTHS.includes(source.unit.millimetres) ? source : convertUnit(source, MILLIMETRE);
  const out = new GroupWriter(sink, RELEASES[options.dxfVersion ?? '2013']);
  const arcs = options.arcs || out.r12;
  const allowance = arcs
    ? new Allowance(model, options, log, DEFAULT_ARC_TOLERANCE)
    : Allowance.forInstances(model, options, log);
  const draw = (bodies: readonly DrawnBody[]): Entity[] => {
    const outlines = bodies.flatMap((body) => outlinesOf(body, allowance));
    const curves = arcs
      ? cuttingEntities(outlines, allowance, !out.r12, log)
      : outlines.flatMap(({ segments, attributes }) =>
          exactEntities(segments, allowance).map((entity) => ({ ...entity, attributes })),
        );
    return [...curves, ...bodies.flatMap(discreteEntities)];
  };
  // Cutting programs do not look into blocks, and contours can only be joined where they really are.
  const content = arcs
    ? { blocks: new Map(), entities: draw([...placedBodies(model)]) }
    : withBlocks(withoutShear(model, options, log), draw, log);
  const entities = [content.entities, ...content.blocks.values()].flat();
  writeDocument(out, { ...content, unit: model.unit, layers: layersOf(entities, new SymbolNames(out.r12, log)) });
  allowance.report();
  noteOutlined(model, 'DXF', log);
  noteLimits(model, entities, out, arcs, log);
}

function discreteEntities({ body, placement, attributes }: DrawnBody): Entity[] {
  if (!('positions' in body)) return [];
  const placed = transformBody(body, placement, 0) as typeof body;
  const entities = placed.kind === 'mesh' ? facets(placed) : unpackPoints(placed.positions).map(point);
  return entities.map((entity) => ({ ...entity, attributes }));
}

function withBlocks(
  model: Model,
  draw: (bodies: DrawnBody[]) => Entity[],
  log: Log,
): Pick<DxfContent, 'blocks' | 'entities'> {
  const table = new SymbolNames(false, log);
  const placed = new Set(partsOf(model).flatMap((part) => part.instances.map((instance) => instance.part)));
  const names = new Map([...placed].map((part, i) => [part, table.take(part.name || `Block${i + 1}`)]));
  // A part's colour and layer go on each INSERT of its block, unless the instance overrides them.
  const entitiesOf = (part: Part, look = {}): Entity[] => [
    ...draw(part.bodies.map((body) => ({ body, placement: IDENTITY, attributes: inherit(look, body) }))),
    ...part.instances.map((instance) => ({
      ...insert(names.get(instance.part) as string, instance.placement),
      attributes: inherit(inherit(look, instance.part), instance),
    })),
  ];
  const blocks = new Map([...names].map(([part, name]) => [name, entitiesOf(part)]));
  return { blocks, entities: model.roots.flatMap((root) => entitiesOf(root, root)) };
}

/** A layer takes the colour that all on it share, as cutting programs choose their tool by it. */
function layersOf(entities: readonly Entity[], table: SymbolNames): DxfContent['layers'] {
  const colours = new Map<string, Colour | undefined>([['0', undefined]]);
  for (const { attributes: { layers, colour } = {} } of entities) {
    const layer = layers?.[0] ?? '0';
    colours.set(layer, !colours.has(layer) || String(colours.get(layer)) === String(colour) ? colour : undefined);
  }
  return new Map([...colours].map(([layer, colour]) => [layer, { name: table.take(layer), colour }]));
}

function noteLimits(
  model: Model,
  entities: readonly Entity[],
  { r12, release }: GroupWriter,
  flat: boolean,
  log: Log,
): void {
  const old = release <= RELEASES[2000];
  const lost: Feature[] = flat ? ['names', 'assembly'] : ['body names'];
  noteLosses(
    model,
    'This DXF',
    [...lost, 'further layers', ...(old ? (['transparency'] as const) : []), ...(r12 ? (['visibility'] as const) : [])],
    log,
  );
  const colours = new Set(entities.map(({ attributes }) => attributes?.colour));
  if (
    old &&
    [...colours].some(
      (colour) => colour && packColour(colour) !== packColour(indexedColour(nearestIndex(colour)) ?? [0, 0, 0]),
    )
  ) {
    log.note({
      level: 'warning',
      code: 'colours-rounded',
      message: 'DXF before 2004 has 255 colours, and the nearest were taken',
    });
  }
  if (r12 && model.unit.millimetres !== 1) {
    const message = `R12 records no unit, and the numbers are in ${model.unit.name}`;
    log.note({
      level: 'warning',
      code: 'unit-unrecorded',
      message,
      remedy: 'Pass --unit mm if the machine expects that.',
    });
  }
}
