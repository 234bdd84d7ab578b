import { DEGREE } from '../../../src/math/interval.js';
import { compose, rotation, scaling, translation } from '../../../src/math/transform.js';
import { negate, Z_AXIS } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Attributes, Body, Colour, Instance, Model, Part } from '../../../src/model/model.js';
import { unitOfLength } from '../../../src/model/units.js';
import type { ReadOptions } from '../../shared/format.js';
import { checkLimit } from '../../shared/limits.js';
import { gatherLoose } from '../../shared/polygons.js';
import { malformed, quoted, Reading, unitInComment } from '../../shared/reading.js';
import { decodeText } from '../../shared/text/decode.js';
import { BY_LAYER, indexedColour, unpackColour } from '../colours.js';
import { OWN_OPACITY, RELEASES, UNIT_LENGTHS } from '../conventions.js';
import { planeOf } from './curves.js';
import { bodiesOfEntity } from './entities.js';
import type { DxfRecord } from './record.js';
import { readSections, type Sections } from './sections.js';

// Reading DXF. The file's groups are gathered into records, and those into sections. Each entity of model space becomes
// a body, and each block becomes a part when an INSERT first names it.

export function readDxf(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const sections = readSections(bytes, reading);
  const { header } = sections;
  const variable = (name: string): number => header.find(9, name) + 1 || -1;
  const length = UNIT_LENGTHS[Number(header.values[variable('$INSUNITS')])];
  const unit = length ? unitOfLength(length) : unitInComment(decodeText(bytes.subarray(0, 80)));
  const release = header.textAt(variable('$ACADVER'));
  const version =
    (Object.keys(RELEASES).find((name) => RELEASES[name] === release) ?? release).toUpperCase() || undefined;
  const blocks = new BlockReader(sections, reading);
  const root = blocks.part(sections.entities);
  blocks.noteUnused();
  return reading.model(
    root,
    { format: 'dxf', version, unitSource: unit && (length ? '$INSUNITS' : 'a comment') },
    unit,
  );
}

const [FROZEN, EXTERNAL] = [1, 4];
/** Of group 370. The other negative values stand for the block's weight and for the default. */
const WEIGHT_BY_LAYER = -1;

const colourOf = (record: DxfRecord): Colour | undefined =>
  record.has(420) ? unpackColour(record.number(420)) : indexedColour(Math.abs(record.number(62)));

class BlockReader {
  readonly #sections: Sections;
  readonly #reading: Reading;
  readonly #parts = new Map<DxfRecord, Part>();
  /** The blocks being read, each inside the one before. */
  readonly #open = new Set<DxfRecord>();
  #copies = 0;

  constructor(sections: Sections, reading: Reading) {
    this.#sections = sections;
    this.#reading = reading;
  }

  part(entities: readonly DxfRecord[], name?: string): Part {
    const bodies: Body[] = [];
    const instances: Instance[] = [];
    for (const entity of entities) {
      this.#reading.attempt(entity.where, () => {
        if (entity.number(67) === 1) {
          if (entity.type !== 'VIEWPORT')
            this.#reading.ignore('what is drawn on the sheet (paper space)', entity.place);
        } else if (entity.type === 'INSERT') for (const instance of this.#inserted(entity)) instances.push(instance);
        else
          bodies.push(
            ...bodiesOfEntity(entity, this.#reading).map((body) => ({ ...body, ...this.#attributes(entity) })),
          );
      });
    }
    return { name, bodies: gatherLoose(bodies), instances };
  }

  /** Call it last. Names that start with `*` or `_` are AutoCAD's own: layouts, dimensions and their arrowheads. */
  noteUnused(): void {
    for (const [name, block] of this.#sections.blocks) {
      if (!this.#parts.has(block) && block.children.length > 0 && !/^[*_]|^\$(MODEL|PAPER)_SPACE/.test(name))
        this.#reading.ignore('a block that model space never inserts', block.text(2, this.#sections.encoding));
    }
  }

  /** The model holds neither dashes nor line weights. Each is the entity's own, or else its layer's. */
  #noteLineStyle(entity: DxfRecord, layer: DxfRecord | undefined): void {
    const { lineTypes, encoding } = this.#sections;
    const own = entity.text(6, encoding).toUpperCase() || 'BYLAYER';
    const lineType = own === 'BYLAYER' ? (layer?.text(6, encoding).toUpperCase() ?? '') : own;
    const dashes = lineTypes.get(lineType)?.number(73) ?? Number(!/^(CONTINUOUS|BYLAYER|BYBLOCK|)$/.test(lineType));
    if (dashes > 0) this.#reading.ignore("a curve's pattern of dashes", entity.place);
    const weight = entity.number(370, WEIGHT_BY_LAYER);
    if ((weight === WEIGHT_BY_LAYER ? (layer?.number(370) ?? 0) : weight) > 0)
      this.#reading.ignore("a curve's line weight", entity.place);
  }

  /** Layer 0 is no layer: in a block, what is on it shows as its INSERT does. */
  #attributes(entity: DxfRecord): Attributes {
    const name = entity.text(8, this.#sections.encoding) || '0';
    const layer = name === '0' && this.#open.size > 0 ? undefined : this.#sections.layers.get(name.toUpperCase());
    if (!/^(POINT|3DFACE|MESH)$/.test(entity.type)) this.#noteLineStyle(entity, layer);
    const byLayer = entity.number(62, BY_LAYER) === BY_LAYER && !entity.has(420);
    const off = layer && (layer.number(62) < 0 || layer.number(70) & FROZEN);
    const opacity = entity.number(440) & OWN_OPACITY ? (entity.number(440) & 255) / 255 : 1;
    return {
      layers: name === '0' ? undefined : [name],
      colour: byLayer ? layer && colourOf(layer) : colourOf(entity),
      transparency: 1 - opacity || undefined,
      hidden: off || entity.number(60) === 1 ? true : undefined,
    };
  }

  /** One instance, or one for each place in an array. */
  #inserted(insert: DxfRecord): Instance[] {
    if (insert.children.length > 0) this.#reading.ignore('text', insert.place);
    const name = insert.text(2, this.#sections.encoding);
    const block = this.#sections.blocks.get(name.toUpperCase());
    if (!block) throw malformed(`there is no block ${quoted(name)}`);
    if (block.number(70) & EXTERNAL)
      this.#reading.leaveOut(`the external drawing ${quoted(name)}`, insert.place, 'Bind it first.');
    const part = this.#block(block, name);
    if (part.bodies.length + part.instances.length === 0) return [];
    // Exporters write 0 for a scale that they do not use, and AutoCAD reads it as 1.
    const [x, y, z] = [41, 42, 43].map((code) => insert.number(code) || 1);
    const sized = compose(scaling(x, y, z), translation(negate(block.point(10))));
    const placed = compose(planeOf(insert), {
      ...rotation(Z_AXIS, insert.number(50) * DEGREE),
      origin: insert.point(10),
    });
    const [columns, rows] = [70, 71].map((code) => Math.max(1, Math.floor(insert.number(code))));
    this.#copies += columns * rows - 1;
    checkLimit('count', this.#copies, this.#reading.options.limits);
    const attributes = this.#attributes(insert);
    return Array.from({ length: columns * rows }, (_, i) => {
      const cell = translation([(i % columns) * insert.number(44), Math.floor(i / columns) * insert.number(45), 0]);
      return { ...attributes, part, placement: compose(placed, compose(cell, sized)) };
    });
  }

  #block(block: DxfRecord, name: string): Part {
    const known = this.#parts.get(block);
    if (known) return known;
    if (this.#open.has(block)) throw malformed(`block ${quoted(name)} holds itself`);
    checkLimit('nesting', this.#open.add(block).size, this.#reading.options.limits);
    const part = this.part(block.children, name);
    this.#open.delete(block);
    this.#parts.set(block, part);
    return part;
  }
}
