import { add, cross, dot, ORIGIN, scale, type Vec3 } from './vector.js';

/**
 * The partial derivatives of a function of (u, v) at one place: `table[k][l]` is taken k times by u and l times by v.
 * A function of one variable is a table of one row.
 */
export type Derivatives<Value = Vec3> = Value[][];

export function binomial(n: number, k: number): number {
  if (k === 0 || k === n) return 1;
  let product = 1;
  for (let i = 1; i <= k; i++) product = (product * (n - k + i)) / i;
  return product;
}

/** The table of all derivatives up to total `order`. */
export function tabulate<Value>(order: number, entry: (k: number, l: number) => Value): Derivatives<Value> {
  const table: Derivatives<Value> = [];
  for (let k = 0; k <= order; k++) {
    const row: Value[] = [];
    for (let l = 0; k + l <= order; l++) row.push(entry(k, l));
    table.push(row);
  }
  return table;
}

/** Visits the terms of Leibniz's rule for derivative (k, l) of a product: one factor's (i, j), and its coefficient. */
function leibniz(k: number, l: number, term: (i: number, j: number, coefficient: number) => void): void {
  for (let i = 0; i <= k; i++) for (let j = 0; j <= l; j++) term(i, j, binomial(k, i) * binomial(l, j));
}

/** The derivatives of `numerator / denominator`. The NURBS Book, equations 4.8 and 4.20. */
export function quotientDerivatives(numerator: Derivatives, denominator: Derivatives<number>): Derivatives {
  const quotient: Derivatives = [];
  const reciprocal = 1 / denominator[0][0];
  // Leibniz's rule is written out here, since every rational derivative passes through it.
  for (let k = 0; k < numerator.length; k++) {
    quotient.push([]);
    for (let l = 0; l < numerator[k].length; l++) {
      let x = numerator[k][l][0];
      let y = numerator[k][l][1];
      let z = numerator[k][l][2];
      for (let i = 0; i <= k; i++) {
        for (let j = i === 0 ? 1 : 0; j <= l; j++) {
          const factor = binomial(k, i) * binomial(l, j) * denominator[i][j];
          const lower = quotient[k - i][l - j];
          x -= factor * lower[0];
          y -= factor * lower[1];
          z -= factor * lower[2];
        }
      }
      quotient[k].push([x * reciprocal, y * reciprocal, z * reciprocal]);
    }
  }
  return quotient;
}

/** The derivatives of `a × b`. */
export function crossDerivatives(a: Derivatives, b: Derivatives): Derivatives {
  return a.map((row, k) =>
    row.map((_, l) => {
      let sum = ORIGIN;
      leibniz(k, l, (i, j, coefficient) => {
        sum = add(sum, scale(cross(a[i][j], b[k - i][l - j]), coefficient));
      });
      return sum;
    }),
  );
}

/** The derivatives of `field / |field|`. Those of the length follow from differentiating length² = field · field. */
export function unitDerivatives(field: Derivatives): Derivatives {
  const length: Derivatives<number> = field.map(() => []);
  for (let k = 0; k < field.length; k++) {
    for (let l = 0; l < field[k].length; l++) {
      let rest = 0;
      leibniz(k, l, (i, j, coefficient) => {
        rest += coefficient * dot(field[i][j], field[k - i][l - j]);
        if (i + j > 0 && i + j < k + l) rest -= coefficient * length[i][j] * length[k - i][l - j];
      });
      length[k].push(k + l === 0 ? Math.sqrt(rest) : rest / (2 * length[0][0]));
    }
  }
  return quotientDerivatives(field, length);
}
