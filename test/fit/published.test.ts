import { describe, expect, test } from 'vitest';
import { CIRCLE_TABLES, circleErrors, halfTorus, SPIRAL_TABLE, spiralError, twistErrors } from './lockyer-tables.js';
import { METHODS, TABLE_1, TABLE_2, TABLE_3, zhangError } from './zhang-tables.js';

/** Errors below this are rounding, in the paper as here. */
const EXACT = 1e-13;
const agrees = (ours, theirs, fraction = 0.01) => Math.abs(ours - theirs) <= fraction * theirs + EXACT;

describe("Zhang's", () => {
  // docs/published-tables.md has both figures for each of these.
  const missed = [
    ['5 new-1', '5 new-2', '6 new-2', '7 new-2', '11 foley', '11 new-1'],
    ['5 new-1', '5 new-2', '6 new-2', '7 new-2', '9 new-1'],
    [],
  ];
  test.each([1, 2, 3])('Table %i is reproduced within 1%, but for the known cells', (table) => {
    const differing = [TABLE_1, TABLE_2, TABLE_3][table - 1].flatMap((figures, row) =>
      figures.flatMap((theirs, k) =>
        agrees(zhangError(table, row, METHODS[k]), theirs) ? [] : `${row + 1} ${METHODS[k]}`,
      ),
    );
    expect(differing).toEqual(missed[table - 1]);
  });

  test('two cells for K = 11 match once they are exchanged', () => {
    expect(agrees(zhangError(1, 10, 'foley'), TABLE_1[10][3])).toBe(true);
    expect(agrees(zhangError(1, 10, 'new-1'), TABLE_1[10][2])).toBe(true);
  });
});

describe("Lockyer's", () => {
  test.each(CIRCLE_TABLES)('Tables 4.2 and 4.3 are reproduced for %s with %s speeds', (method, speeds, ...theirs) => {
    for (const [k, ours] of circleErrors(method, speeds).entries())
      expect(Math.abs(ours / theirs[k] - 1)).toBeLessThan(0.01);
  });

  test('twist errors on the torus are reproduced to every printed digit', () => {
    for (const error of twistErrors(halfTorus, 'adini')) expect(error).toBeCloseTo(0.000956038, 8);
    for (const error of twistErrors(halfTorus, 'improved')) expect(error).toBeCloseTo(0.000181146, 8);
  });

  test('twist errors vanish on a cylinder and a cone', () => {
    for (const slope of [0, 0.5]) {
      const shape = (u, v) => [(1 + slope * v) * Math.cos(Math.PI * u), (1 + slope * v) * Math.sin(Math.PI * u), v];
      for (const method of ['adini', 'improved']) expect(Math.max(...twistErrors(shape, method))).toBeLessThan(1e-12);
    }
  });

  test('Table 5.4 is reproduced within 5% from an end curvature of 0.5 up', () => {
    for (const [curvature, count, ...theirs] of SPIRAL_TABLE.slice(2)) {
      for (const fewer of [0, 1]) expect(agrees(spiralError(curvature, count - fewer), theirs[fewer], 0.05)).toBe(true);
    }
  });
});
