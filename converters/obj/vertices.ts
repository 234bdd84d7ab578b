import { packPoints, pointAt } from '../../src/math/vector.js';
import type { ControlNet } from '../../src/nurbs/nurbs.js';
import { malformed } from '../shared/reading.js';
import type { Words } from '../shared/text/words.js';

/** A vertex's number may be followed by those of a texture point and a normal. */
const SLASH = 47;

/** The `v` or the `vp` statements so far. A weight is not multiplied in. */
export class Vertices {
  readonly positions: number[] = [];
  /** Whether any has further numbers, which are its colour. */
  coloured = false;
  readonly #weights = new Map<number, number>();

  /** A damaged vertex keeps its number as NaN, so that the later ones keep theirs. */
  add(words: Words, dimension: 2 | 3): void {
    const at = this.positions.push(Number.NaN, Number.NaN, Number.NaN) - 3;
    const x = words.number();
    const y = dimension === 3 || words.more() ? words.number() : 0;
    const z = dimension === 3 ? words.number() : 0;
    const rest = words.numbers();
    if (rest.length === 1) this.#weights.set(at / 3, rest[0]);
    this.coloured ||= rest.length > 1;
    this.positions[at] = x;
    this.positions[at + 1] = y;
    this.positions[at + 2] = z;
  }

  /** The indices, from 0, of the vertices that the rest of the line names. */
  named(words: Words): number[] {
    return words.numbers(SLASH).map((number) => {
      const index = number < 0 ? this.positions.length / 3 + number : number - 1;
      if (Number.isInteger(index) && Number.isFinite(this.positions[3 * index + 2])) return index;
      throw malformed(
        Number.isNaN(this.positions[3 * index]) ? 'it uses a damaged vertex' : `there is no vertex ${number}`,
      );
    });
  }

  net(words: Words, rational: boolean): ControlNet {
    const indices = this.named(words);
    return {
      controlPoints: packPoints(indices.map((i) => pointAt(this.positions, i))),
      weights: rational ? Float64Array.from(indices, (i) => this.#weights.get(i) ?? 1) : undefined,
    };
  }
}
