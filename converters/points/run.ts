import { pickRows } from '../../src/math/indices.js';
import type { Unit } from '../../src/model/units.js';

/** Points that a file lists together: one curve, one row of a grid, or a whole scan. */
export interface PointRun {
  /** x, y, z triples. */
  readonly points: Float64Array;
  /** Triples; zero where a row gives none. */
  readonly tangents?: Float64Array;
  /** The curve passes through a point of infinite weight. */
  readonly weights?: Float64Array;
  /** 1 for each point that is marked as a corner, and else 0. */
  readonly corners?: Float64Array;
  /** The line of the file that each point is on. */
  readonly lines?: Int32Array;
}

export interface PointFile {
  readonly runs: readonly PointRun[];
  /** If the file states one. */
  readonly unit?: Unit;
}

export const ROLES = ['x', 'y', 'z', 'tx', 'ty', 'tz', 'weight', 'corner'] as const;

/** What a column may mean. */
export type Role = (typeof ROLES)[number];

/** Collects rows into a run. */
export class RunBuilder {
  readonly #points: number[] = [];
  readonly #tangents: number[] = [];
  readonly #weights: number[] = [];
  readonly #corners: number[] = [];
  readonly #lines: number[] = [];

  /** `values` are in the order of `ROLES`; those that the row lacks are undefined. */
  add(values: readonly (number | undefined)[], line?: number): void {
    const [x = 0, y = 0, z = 0, tx, ty, tz, weight, corner] = values;
    const index = this.count;
    if ((tx ?? ty ?? tz) !== undefined) {
      while (this.#tangents.length < 3 * index) this.#tangents.push(0);
      this.#tangents.push(tx ?? 0, ty ?? 0, tz ?? 0);
    }
    if (weight !== undefined) {
      while (this.#weights.length < index) this.#weights.push(1);
      this.#weights.push(weight);
    }
    if (corner !== undefined) {
      while (this.#corners.length < index) this.#corners.push(0);
      this.#corners.push(corner);
    }
    this.addPoint(x, y, z, line);
  }

  addPoint(x: number, y: number, z: number, line?: number): void {
    this.#points.push(x, y, z);
    if (line !== undefined) this.#lines.push(line);
  }

  get count(): number {
    return this.#points.length / 3;
  }

  build(): PointRun {
    const padded = (values: number[], length: number, rest: number): Float64Array | undefined => {
      if (values.length === 0) return undefined;
      const all = new Float64Array(length).fill(rest);
      all.set(values);
      return all;
    };
    return {
      points: new Float64Array(this.#points),
      tangents: padded(this.#tangents, 3 * this.count, 0),
      weights: padded(this.#weights, this.count, 1),
      corners: padded(this.#corners, this.count, 0),
      lines: this.#lines.length > 0 ? new Int32Array(this.#lines) : undefined,
    };
  }
}

/** The runs as one. */
export function concatenate(runs: readonly PointRun[]): PointRun {
  if (runs.length === 1) return runs[0];
  const all = new RunBuilder();
  for (const { points, tangents, weights, corners, lines } of runs) {
    for (let i = 0, at = 0; at < points.length; i++, at += 3) {
      const [x, y, z] = [points[at], points[at + 1], points[at + 2]];
      all.add(
        [x, y, z, tangents?.[at], tangents?.[at + 1], tangents?.[at + 2], weights?.[i], corners?.[i]],
        lines?.[i],
      );
    }
  }
  return all.build();
}

/** The run of these points only, in this order. */
export function pickPoints(
  { points, tangents, weights, corners, lines }: PointRun,
  indices: ArrayLike<number>,
): PointRun {
  return {
    points: pickRows(points, indices, 3),
    tangents: tangents && pickRows(tangents, indices, 3),
    weights: weights && pickRows(weights, indices, 1),
    corners: corners && pickRows(corners, indices, 1),
    lines: lines && Int32Array.from(indices, (index) => lines[index]),
  };
}

/** The indices of the points that are marked as corners, if the run has a column for that. */
export const markedCorners = ({ corners }: PointRun): number[] | undefined =>
  corners && [...corners.keys()].filter((i) => corners[i]);
