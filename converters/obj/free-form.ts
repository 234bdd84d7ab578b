import { clamp, type Interval } from '../../src/math/interval.js';
import type { Body } from '../../src/model/model.js';
import type { Unit } from '../../src/model/units.js';
import { type Basis, clampedBasis, domain } from '../../src/nurbs/basis.js';
import { trim } from '../../src/nurbs/exact-edits.js';
import { type BasisInput, type ControlNet, type NurbsCurve, nurbsCurve } from '../../src/nurbs/nurbs.js';
import type { Segment } from '../../src/shapes/curve.js';
import { reverseSegment } from '../../src/shapes/transform.js';
import { checkLimit } from '../shared/limits.js';
import { malformed, type Reading } from '../shared/reading.js';
import { surfaceWithUFastest } from '../shared/splines/nets.js';
import { type Trim, trimmedSheet } from '../shared/splines/read-trims.js';
import type { Words } from '../shared/text/words.js';
import { Vertices } from './vertices.js';

/** The statements that `FreeForm` takes. */
export const FREE_FORM: ReadonlySet<string> = new Set('vp cstype deg curv curv2 surf parm trim hole end'.split(' '));

/** A `curv`, `curv2` or `surf` statement, and those after it up to `end`. */
interface Element {
  readonly keyword: string;
  readonly ranges: readonly Interval[];
  readonly net: ControlNet;
  readonly parameters: number[][];
  readonly trims: Trim[];
}

/** The statements of free-form geometry, in appendix B1 of Wavefront's manual. */
export class FreeForm {
  readonly #reading: Reading;
  readonly #unit?: Unit;
  readonly #space: Vertices;
  readonly #plane = new Vertices();
  readonly #trimCurves: (NurbsCurve | undefined)[] = [];
  #type = '';
  #rational = false;
  #degrees: number[] = [];
  #element?: Element;

  constructor(space: Vertices, reading: Reading, unit?: Unit) {
    this.#space = space;
    this.#reading = reading;
    this.#unit = unit;
  }

  get unfinished(): boolean {
    return this.#element !== undefined;
  }

  /** Takes one statement, and gives the bodies that it completes. */
  statement(keyword: string, words: Words): Body[] {
    // An element is dropped if any of its statements is damaged.
    const element = this.#element;
    this.#element = undefined;
    if (keyword === 'end') return element ? this.#finish(element) : [];
    if (keyword === 'curv' || keyword === 'curv2' || keyword === 'surf') {
      if (element)
        this.#reading.damaged(malformed(`the ${element.keyword} before this line has no "end"`, words.where));
      this.#element = this.#begin(keyword, words);
      return [];
    }
    if (keyword === 'vp') this.#plane.add(words, 2);
    else if (keyword === 'deg') this.#degrees = words.numbers();
    else if (keyword === 'cstype') {
      const first = words.word();
      this.#rational = first === 'rat';
      this.#type = this.#rational ? words.word() : first;
    } else if (keyword === 'parm' && element) {
      const axis = words.word() === 'v' ? 1 : 0;
      element.parameters[axis] = element.parameters[axis].concat(words.numbers());
    } else if (keyword === 'trim' || keyword === 'hole')
      element?.trims.push({ segments: this.#loop(words), keeps: keyword === 'trim' });
    this.#element = element;
    return [];
  }

  #begin(keyword: string, words: Words): Element {
    if (keyword === 'curv2') this.#trimCurves.push(undefined);
    const ranges = Array.from(
      { length: ['curv2', 'curv', 'surf'].indexOf(keyword) },
      (): Interval => [words.number(), words.number()],
    );
    const net = (keyword === 'curv2' ? this.#plane : this.#space).net(words, this.#rational);
    return { keyword, ranges, net, parameters: [[], []], trims: [] };
  }

  #loop(words: Words): Segment[] {
    const segments: Segment[] = [];
    while (words.more()) {
      const [from, to, number] = [words.number(), words.number(), words.number()];
      const curve = number === 0 ? undefined : this.#trimCurves.at(number < 0 ? number : number - 1);
      if (!curve) throw malformed(`there is no curv2 ${number}`);
      segments.push(piece(curve, [from, to]));
    }
    return segments;
  }

  #finish({ keyword, ranges, net, parameters, trims }: Element): Body[] {
    if (this.#type !== 'bspline' && this.#type !== 'bezier') {
      this.#reading.leaveOut(`free-form geometry of type "${this.#type}"`, undefined, 'Export it as B-splines.');
      return [];
    }
    const basis = (axis: number): BasisInput => {
      const degree = this.#degrees[axis];
      if (degree === undefined) throw malformed('no "deg" gives its degree');
      checkLimit('degree', degree, this.#reading.options.limits);
      return this.#type === 'bezier'
        ? clampedBasis(degree, parameters[axis], degree)
        : { degree, knots: parameters[axis] };
    };
    if (keyword === 'surf') {
      const whole = surfaceWithUFastest(basis(0), basis(1), net);
      const surface = trim(trim(whole, within(whole.u, ranges[0]), 'u'), within(whole.v, ranges[1]), 'v');
      return trimmedSheet(surface, trims, this.#reading, this.#unit);
    }
    const curve = nurbsCurve({ ...basis(0), ...net });
    if (keyword === 'curv') return this.#reading.wire([piece(curve, ranges[0])]);
    this.#trimCurves[this.#trimCurves.length - 1] = curve;
    return [];
  }
}

/** Exporters write 0 and 1 for all of a spline whatever its knots, so a range that misses them means all. */
function within(basis: Basis, ends: Interval): Interval {
  const [low, high] = ends.map((t) => clamp(t, domain(basis))).sort((a, b) => a - b);
  return low < high ? [low, high] : domain(basis);
}

function piece(curve: NurbsCurve, ends: Interval): Segment {
  const segment = { curve, range: within(curve, ends) };
  return ends[0] > ends[1] ? reverseSegment(segment) : segment;
}
