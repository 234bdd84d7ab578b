import {
  compose,
  rotation,
  scaling,
  type Transform,
  transformPoint,
  translation,
} from '../../../src/math/transform.js';
import { add, type Vec3, Z_AXIS } from '../../../src/math/vector.js';
import type { Entity } from '../syntax/entity.js';
import { isGroup } from './parameters.js';
import { readMatrix } from './placement.js';
import type { DeckReading } from './reading.js';

/** A definition, and where one entity shows it, in the coordinates of that entity's parent. */
interface Copies {
  readonly of: Entity;
  readonly placements: readonly Transform[];
}

/** The entities that show others in new places. */
export const COPIES: Readonly<Record<number, (at: Entity, reading: DeckReading, matrix: Transform) => Copies[]>> = {
  184: (at, reading, matrix) =>
    at.items(1).map((index) => {
      const own = at.optionalChild(index + at.real(1));
      return { of: at.child(index), placements: [own ? compose(matrix, readMatrix(own, reading)) : matrix] };
    }),
  // Unlike any other entity's, a subfigure instance's matrix acts before its position does.
  408: (at, _, matrix) => [
    { of: at.child(1), placements: [compose(translation(at.point(2)), compose(matrix, scaledBy(at.real(5))))] },
  ],
  412: (at, reading, matrix) => {
    const [columns, rows, corner] = [at.natural(6), at.natural(7), at.point(3)];
    const [across, up, turn] = [at.real(8), at.real(9), rotation(Z_AXIS, at.real(10))];
    const position = (i: number): Vec3 =>
      add(corner, transformPoint(turn, [Math.floor(i / rows) * across, (i % rows) * up, 0]));
    const filled = filledPositions(at, reading, columns * rows, 11);
    return [{ of: at.child(1), placements: arrayed(matrix, at.real(2), filled, position) }];
  },
  414: (at, reading, matrix) => {
    const [centre, radius, start, step] = [at.point(3), at.real(6), at.real(7), at.real(8)];
    const position = (i: number): Vec3 =>
      add(centre, [radius * Math.cos(start + i * step), radius * Math.sin(start + i * step), 0]);
    return [
      { of: at.child(1), placements: arrayed(matrix, 1, filledPositions(at, reading, at.natural(2), 9), position) },
    ];
  },
  430: (at, _, matrix) => [{ of: at.child(1), placements: [matrix] }],
};

/** Whether the entities that it points to appear as they are, and not as what it is built from. */
export const showsOthers = (entity: Entity): boolean => isGroup(entity) || entity.type === 308 || entity.type in COPIES;

/** Some exporters write a scale of zero for none. */
const scaledBy = (factor: number): Transform => scaling(factor || 1);

/** The copies differ only in their origins, and share their axes. */
function arrayed(
  matrix: Transform,
  factor: number,
  filled: readonly number[],
  position: (i: number) => Vec3,
): Transform[] {
  const { x, y, z } = compose(matrix, scaledBy(factor));
  return filled.map((i) => ({ origin: transformPoint(matrix, position(i)), x, y, z }));
}

/** The positions of an array that are filled, from zero. A list at `listAt` names those to do, or those not to. */
function filledPositions(at: Entity, reading: DeckReading, count: number, listAt: number): number[] {
  reading.willMake(count);
  const listed = new Set(at.items(listAt, 1, listAt + 2).map((index) => at.real(index) - 1));
  const wanted = at.real(listAt + 1) === 0;
  const filled: number[] = [];
  for (let i = 0; i < count; i++) if (listed.size === 0 || listed.has(i) === wanted) filled.push(i);
  return filled;
}
