import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tessellateModel } from '../../src/brep/tessellate/tessellate.js';
import { transformBody } from '../../src/brep/transform.js';
import { alignModel, describeAlignment, findAlignment } from '../../src/compare/align/align.js';
import { compareModels } from '../../src/compare/compare.js';
import { WORLD } from '../../src/math/frame.js';
import { compose, rotation, translation } from '../../src/math/transform.js';
import { distance } from '../../src/math/vector.js';
import { mapBodies } from '../../src/model/rebuild.js';
import { modelOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { anyPoint, between } from '../arbitraries.js';
import { block, cone, loopOf, ring, solidOf } from '../brep/solids.js';
import { faceOn, heightField, sheetModel } from './plates.js';

/** A plate of 100 × 60 × 10 with through holes given as [x, y, radius]. Their walls are records 1, 2 and so on. */
function drilled(...holes) {
  const [bottom, top, ...sides] = facesOf(block([0, 0, 0], [100, 60, 10]));
  const rims = holes.map(([x, y, radius]) => [0, 10].map((z) => ring({ ...WORLD, origin: [x, y, 0] }, z, radius)));
  const walls = rims.map(([low, high], i) => ({
    surface: { kind: 'cylinder', frame: low.curve.frame, radius: low.curve.radius },
    sameSense: false,
    loops: [loopOf(low, false), loopOf(high, true)],
    entity: i + 1,
  }));
  const pierced = (face, end) => ({
    ...face,
    loops: [...face.loops, ...rims.map((rim) => loopOf(rim[end], end === 0))],
  });
  return modelOf([solidOf([pierced(bottom, 0), pierced(top, 1), ...sides, ...walls])]);
}

const FIRST = drilled([15, 15, 3], [85, 15, 3], [40, 40, 6]);
const SECOND = drilled([15, 15, 3.25], [85.8, 15, 3], [40, 40, 6], [15, 45, 2]);
const summary = ({ change, distance, before, after }) => [
  change,
  Number(distance.toFixed(3)),
  ...[before, after].map((items) => items.flatMap(({ entity }) => entity ?? [])),
];

describe('changed regions', () => {
  test('a hole added, one moved and one widened are three, though they share two faces', () => {
    const { regions } = compareModels(FIRST, SECOND);
    expect(regions.map(summary)).toEqual([
      ['added', 5, [], [4]],
      ['moved', 0.8, [2], [2]],
      ['moved', 0.25, [1], [1]],
    ]);
    expect(distance(regions[0].box.min, [13, 43, 0])).toBeLessThan(0.1);
    expect(distance(regions[0].box.max, [17, 47, 10])).toBeLessThan(0.1);
    expect(compareModels(SECOND, FIRST).regions[0].change).toBe('removed');
  });

  test('only what is beyond the tolerance is one', () => {
    expect(compareModels(FIRST, SECOND, { tolerance: 0.3 }).regions).toHaveLength(2);
  });

  test('two dents in one face are two, each with its own depth', () => {
    const dented = heightField(14, (i, j) => (j !== 8 ? 0 : i === 3 ? 0.9 : i === 13 ? 0.09 : 0));
    const flat = heightField(14, () => 0);
    expect(compareModels(sheetModel(faceOn(flat)), sheetModel(faceOn(dented))).regions.map(summary)).toEqual([
      ['moved', 0.4, [], []],
      ['moved', 0.04, [], []],
    ]);
  });
});

describe('alignment', () => {
  const moved = (model, motion) => mapBodies(model, (body) => transformBody(body, motion, 1e-7));
  const anyMotion = fc
    .tuple(anyPoint, anyPoint, between(0.1, Math.PI))
    .map(([shift, [x, y], angle]) => compose(translation(shift.map((each) => 50 * each)), rotation([x, y, 1], angle)));
  const errorOf = ({ motion }, truth) =>
    Math.max(...['origin', 'x', 'y', 'z'].map((key) => distance(motion[key], truth[key])));

  test('finds the motion of a revised part, which the changes do not pull aside', () => {
    const property = fc.property(anyMotion, (motion) => {
      const second = moved(SECOND, motion);
      const alignment = findAlignment(FIRST, second);
      expect(errorOf(alignment, motion)).toBeLessThan(1e-7);
      expect(compareModels(FIRST, alignModel(second, alignment)).regions).toHaveLength(3);
    });
    fc.assert(property, { numRuns: 3, endOnFailure: true });
  });

  test('lays a mesh on the part that it was made from', () => {
    const motion = compose(translation([300, -20, 7]), rotation([1, 2, 3], 2));
    const mesh = moved(tessellateModel(FIRST, { chord: 0.01 }), motion);
    expect(errorOf(findAlignment(FIRST, mesh), motion)).toBeLessThan(0.01);
  });

  test('does not turn a symmetric part that was only shifted', () => {
    for (const body of [block([0, 0, 0], [5, 5, 5]), cone(2, 6)]) {
      const model = modelOf([body]);
      expect(describeAlignment(findAlignment(model, moved(model, translation([500, 0, 0]))))).toBe(
        'moved by (500, 0, 0) mm',
      );
    }
  });

  test('says how a part was turned', () => {
    const turned = moved(FIRST, rotation([0, 1, 0], Math.PI / 2));
    expect(describeAlignment(findAlignment(FIRST, turned))).toBe('turned by 90° about (0, 1, 0)');
    expect(describeAlignment(findAlignment(FIRST, FIRST))).toBe('in the same place');
  });
});
