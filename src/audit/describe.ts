import { DEGREE } from '../math/interval.js';
import { best } from '../math/series.js';
import { scale as scaled } from '../math/vector.js';
import { formatLength, formatPoint } from '../model/words.js';
import type { BodyChange } from './audit.js';
import type { Regression } from './regressions.js';

/** Each kind in words, the gravest first. */
const PHRASES: Record<Regression['kind'], (size: number, millimetres: number) => string> = {
  'inside-out': () => 'its faces pointing inwards',
  'open-edge': () => 'an open edge',
  'unbounded-face': () => 'a face whose loops bound nothing',
  'flipped-face': () => 'a face that points the wrong way',
  'non-manifold-edge': () => 'an edge of more than two faces',
  'changed-volume': () => 'another volume',
  'folded-face': () => 'a face that folds over itself',
  'edge-gap': (size, millimetres) => `an edge ${formatLength(size * millimetres)} from its face`,
  'vertex-gap': (size, millimetres) => `an edge ${formatLength(size * millimetres)} from its vertex`,
  'lost-tangency': (size) => `a crease of ${Number((size / DEGREE).toPrecision(2))}° between tangent faces`,
  sliver: () => 'a sliver face',
  'tiny-edge': () => 'a tiny edge',
};

const RANKS = Object.keys(PHRASES);

/** The largest regression of the gravest kind. */
export function worstOf(regressions: readonly Regression[]): Regression {
  const { kind } = best(regressions, (each) => -RANKS.indexOf(each.kind));
  return best(
    regressions.filter((each) => each.kind === kind),
    ({ size = 0 }) => size,
  );
}

/** Whether the body is no longer what its kind promises, as opposed to being hard to work with. */
export const isBroken = ({ kind }: Regression): boolean => RANKS.indexOf(kind) < RANKS.indexOf('folded-face');

export function nameOfBody({ now, part }: BodyChange): string {
  const name = now.name ?? part;
  return name ? `the ${now.kind} "${name}"` : `a ${now.kind}`;
}

/** As in "an open edge at (1, 2, 3) mm", in the part's own coordinates. `unit` is the model's, in millimetres. */
export function describeRegression({ kind, size = 0, place }: Regression, { scale }: BodyChange, unit: number): string {
  const where = kind === 'inside-out' || kind === 'changed-volume' ? '' : ` at ${formatPoint(scaled(place, unit))} mm`;
  return PHRASES[kind](size, scale) + where;
}
