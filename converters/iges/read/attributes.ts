import { clamp } from '../../../src/math/interval.js';
import { IDENTITY } from '../../../src/math/transform.js';
import type { Attributes, Colour } from '../../../src/model/model.js';
import { decodeName, GENERIC, hasAttributes, PALETTE, PROPERTY } from '../conventions.js';
import type { Entity } from '../syntax/entity.js';
import { propertiesOf } from './parameters.js';
import type { DeckReading } from './reading.js';

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** What the directory and the entity's properties say of it. Only what is set has a key. */
export function attributesOf(entity: Entity, reading: DeckReading): Attributes {
  const attributes: Writable<Attributes> = { entity: entity.number };
  const properties = propertiesOf(entity);
  const name = decodeName(properties.find(({ form }) => form === PROPERTY.name)?.text(2)) ?? labelOf(entity);
  const colour = colourOf(entity, reading);
  const transparency = genericData(properties, GENERIC.transparency)?.real(5);
  const layers = layersOf(entity, reading);
  if (name) attributes.name = name;
  if (colour) attributes.colour = colour;
  if (transparency !== undefined) attributes.transparency = clamp(transparency, [0, 1]);
  if (layers) attributes.layers = layers;
  if (entity.blanked) attributes.hidden = true;
  return attributes;
}

/** The things with their owner's attributes, where they have none of their own. */
export function inheriting<Thing extends Attributes>(things: Thing[], owner: Attributes): Thing[] {
  const addsNothing = !hasAttributes(owner) && things.every(({ entity }) => entity !== undefined);
  return addsNothing ? things : things.map((thing) => Object.assign({}, owner, thing));
}

/** The generic data property of this name with one value, which is parameter 5. */
export function genericData(properties: readonly Entity[], name: string): Entity | undefined {
  return properties.find(
    (property) => property.form === PROPERTY.generic && property.text(2) === name && property.real(3) === 1,
  );
}

function labelOf(entity: Entity): string {
  const { label } = entity;
  return label && entity.directory('subscript') > 0 ? `${label}(${entity.directory('subscript')})` : label;
}

/** A directory field that is negative points to a definition. One that points nowhere costs no geometry. */
function definition(entity: Entity, field: 'colour' | 'level', type: number, reading: DeckReading): Entity | undefined {
  const pointer = -entity.directory(field);
  if (reading.deck.has(pointer) && reading.deck.entity(pointer).type === type) return reading.deck.entity(pointer);
  reading.warn(entity, 'attribute-dropped', `a ${field} is left out, since its definition is missing`);
  return undefined;
}

export function colourOf(entity: Entity, reading: DeckReading): Colour | undefined {
  const number = entity.directory('colour');
  if (!(number < 0)) return number > 0 ? PALETTE[number - 1] : undefined;
  const defined = definition(entity, 'colour', 314, reading);
  return defined && reading.shared(definedColour, defined, IDENTITY);
}

/** Type 314 holds percentages. Fifteen digits undo the rounding of scaling them. */
function definedColour(at: Entity): Colour {
  const channel = (index: number): number => Number(clamp(at.real(index) / 100, [0, 1]).toPrecision(15));
  return [channel(1), channel(2), channel(3)];
}

function layersOf(entity: Entity, reading: DeckReading): readonly string[] | undefined {
  const level = entity.directory('level');
  if (!level) return undefined;
  const list = level < 0 ? definition(entity, 'level', 406, reading) : undefined;
  const levels = level > 0 ? [level] : list?.items(1).map((index) => list.real(index));
  return levels?.map((number) => reading.levelNames.get(number) ?? String(number));
}
