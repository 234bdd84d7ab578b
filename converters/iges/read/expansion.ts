import { best } from '../../../src/math/series.js';
import { type Deck, DIRECTORY_LINES } from '../syntax/deck.js';
import type { Entity } from '../syntax/entity.js';
import type { Graph } from './graph.js';
import { showsOthers } from './instances.js';
import { isConverted } from './left-out.js';

/** Spline surfaces, and lists of vertices and of edges, are read once for all that point to them from one place. */
const SHARED = new Set([114, 128, 502, 504]);

/** Whether reading the entity reads its children anew. What a group or an instance points to is read only once. */
function readsChildren(entity: Entity): boolean {
  return [308, 504, 508].includes(entity.type) || (isConverted(entity) && !showsOthers(entity));
}

/**
 * Refuses a file whose pointers expand too far, before any of it is built: a chain of entities that each point to the
 * next twice expands to billions. This is an estimate, and the deck counts again as it decodes.
 */
export function checkExpansion(deck: Deck, graph: Graph): void {
  /** The lines that are read for an entity and all that it is made of. */
  const expanded = new Float64Array(deck.end);
  const isPart = new Uint8Array(deck.end);
  const wholes = graph.bottomUp().filter((number) => readsChildren(deck.entity(number)));
  const ownLines = (number: number): number => DIRECTORY_LINES + deck.lineCount(number);
  for (const number of wholes) {
    const isPlaced = deck.entity(number).directory('matrix') !== 0;
    let lines = ownLines(number);
    for (const child of graph.childrenOf(number)) {
      const { type } = deck.entity(child);
      if (type === 308 || (SHARED.has(type) && !isPlaced)) continue;
      lines += expanded[child] || ownLines(child);
      isPart[child] = 1;
    }
    expanded[number] = lines;
  }
  try {
    deck.checkLinesRead(wholes.reduce((sum, number) => (isPart[number] ? sum : sum + expanded[number]), 0));
  } catch (error) {
    throw deck.entity(best(wholes, (whole) => expanded[whole])).blame(error);
  }
}
