import { compose, determinant, IDENTITY, isIdentity, type Transform } from '../../../src/math/transform.js';
import type { Entity } from '../syntax/entity.js';
import type { DeckReading } from './reading.js';

/** From the entity's own coordinates to those that `outer` leads to, through its chain of matrices. */
export function placementOf(entity: Entity, reading: DeckReading, outer: Transform): Transform {
  const pointer = entity.directory('matrix');
  if (pointer === 0) return outer;
  return compose(outer, readMatrix(entity.follow(pointer, 'its matrix field'), reading));
}

/** Type 124. A matrix may itself be placed by another, which is applied after it. */
export function readMatrix(at: Entity, reading: DeckReading): Transform {
  return reading.within(at.expect(124, 'a matrix'), () => {
    const column = (first: number): [number, number, number] => [
      at.real(first, first === 1 ? 1 : 0),
      at.real(first + 4, first === 2 ? 1 : 0),
      at.real(first + 8, first === 3 ? 1 : 0),
    ];
    const matrix = { x: column(1), y: column(2), z: column(3), origin: column(4) };
    if (determinant(matrix) === 0) throw at.error('the matrix flattens space');
    return compose(placementOf(at, reading, IDENTITY), isIdentity(matrix) ? IDENTITY : matrix);
  });
}
