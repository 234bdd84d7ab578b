import { expect, test } from 'vitest';
import { partCusps } from '../../src/brep/cusps.js';
import { edgeAlong } from '../../src/brep/edge.js';
import { frame, WORLD } from '../../src/math/frame.js';
import { lineSegment } from '../../src/shapes/curve.js';

const [tip, top, corner] = [0, 1, 2].map((i) => ({ point: [Math.min(i, 1), i % 2, 0] }));

/** The horn between the x axis and a quarter of the unit circle that stands on it, which is too large by `overlap`. */
function horn(overlap) {
  const arc = edgeAlong({ kind: 'circle', frame: frame([0, 1, 0]), radius: 1 + overlap }, tip, top, 0.01);
  const line = (start, end) => ({ edge: { ...lineSegment(start.point, end.point), start, end }, forward: true });
  const coedges = [line(tip, corner), line(corner, top), { edge: arc, forward: false }];
  return [{ surface: { kind: 'plane', frame: WORLD }, sameSense: true, loops: [{ coedges }] }];
}

test('an arc that crosses its neighbour at a cusp is shrunk to just clear it', () => {
  const { result, bound } = partCusps(horn(1e-7), 1e-4);
  const { radius } = result[0].loops[0].coedges[2].edge.curve;
  expect(radius).toBeLessThan(1);
  expect(radius).toBeCloseTo(1, 7);
  expect(bound).toBeCloseTo(1 + 1e-7 - radius, 14);
  expect(partCusps(result, 1e-4).result).toBe(result);
});

test.each([0, -1e-7, 1e-3])('one that overlaps by %d stays', (overlap) => {
  const faces = horn(overlap);
  expect(partCusps(faces, 1e-4).result).toBe(faces);
});
