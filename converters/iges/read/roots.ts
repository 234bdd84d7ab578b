import { decodeName, PROPERTY } from '../conventions.js';
import { type Entity, USE } from '../syntax/entity.js';
import { checkExpansion } from './expansion.js';
import { Graph } from './graph.js';
import { showsOthers } from './instances.js';
import { isAuxiliary, isConverted, leftOut } from './left-out.js';
import { childrenOf } from './parameters.js';
import { isProductProperty } from './product-data.js';
import { type DeckReading, tolerating } from './reading.js';

/**
 * The entities that nothing else is made of. Exporters get the status field wrong in both directions, so pointers
 * decide. On the way, this reports what is not converted and collects the names of the levels.
 */
export function findRoots(reading: DeckReading): Entity[] {
  const { deck } = reading;
  const graph = new Graph(deck.end);
  const candidates: number[] = [];
  const unconverted: Entity[] = [];
  for (const entity of deck.entities()) {
    if (isConverted(entity)) candidates.push(entity.number);
    else if (Number.isNaN(entity.type)) reading.attempt(() => refuseDirectory(entity));
    else if (!tolerating(() => isAuxiliary(entity))) unconverted.push(entity);
    const children = tolerating(() => (entity === unconverted.at(-1) ? partsOfUnconverted : childrenOf)(entity)) ?? [];
    graph.add(children);
    if (!showsOthers(entity)) noteSubordinated(children, reading);
    if (entity.type === 406 && entity.form === PROPERTY.levelName) nameLevel(entity, reading);
  }
  checkExpansion(deck, graph);
  for (const entity of unconverted) {
    const note = leftOut(entity);
    // The notes of a dimension are counted as that dimension, and the properties of a drawing as that drawing.
    const isDetail = graph.isHeld(entity.number) && (note.code === 'annotation-dropped' || entity.type === 406);
    if (isDetail) continue;
    if (isProductProperty(entity)) reading.unreadProperties.add(entity.number);
    else reading.log.note(note);
  }
  const roots = candidates.filter((number) => !graph.isHeld(number));
  for (let number = 1; number < deck.end; number += 2) if (!graph.isHeld(number)) graph.reach(number);
  for (const { number } of unconverted) graph.reach(number);
  // What is still out of reach is held only by a cycle of pointers. Reading it will say so.
  return [...roots, ...candidates.filter((number) => graph.reach(number))].map((number) => deck.entity(number));
}

function noteSubordinated(children: readonly number[], { deck, log }: DeckReading): void {
  for (const number of children) {
    const child = deck.has(number) ? deck.entity(number) : undefined;
    if (!child || child.dependent || child.use !== USE.geometry || !isConverted(child)) continue;
    const message = 'geometry that is marked as standing alone is converted only as part of what is built on it';
    log.note({ level: 'info', code: 'held-back', message, entity: child.title });
  }
}

function refuseDirectory(entity: Entity): never {
  throw entity.error('its directory entry does not start with a type number', 'bad-syntax');
}

function nameLevel(property: Entity, reading: DeckReading): void {
  const found = tolerating(() => ({ level: property.real(2), name: decodeName(property.text(3)) }));
  if (!found) reading.warn(property, 'attribute-dropped', "a level's name is left out, since it is damaged");
  else if (found.name) reading.levelNames.set(found.level, found.name);
}

/**
 * What a dimension, a view or a CSG solid is made of. Their layouts are not known here, so this is each entity whose
 * number stands among the parameters and that does not claim to be free-standing geometry.
 */
function partsOfUnconverted(entity: Entity): number[] {
  if (entity.type === 402 || entity.type === 406) return [];
  const { deck } = entity;
  const isPart = ({ dependent, use }: Entity): boolean => dependent || use !== USE.geometry;
  return entity.fields.values
    .slice(1)
    .filter((value) => deck.has(value) && value !== entity.number && isPart(deck.entity(value)));
}
