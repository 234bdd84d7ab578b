import { badArgument } from '../../error.js';
import { cyclic } from '../../math/indices.js';
import { differences, runningFractions } from '../../math/series.js';
import { norm } from '../../math/vector.js';
import { type Chain, chord, chordLengths, gapCount, isEnd, turnAt } from '../points.js';
import * as orthogonal from './orthogonal.js';
import { estimateTangents } from './tangents.js';
import { zhangIntervals } from './zhang.js';

/** The rules that give each point its parameter. docs/fitting-methods.md says what each is good for. */
export const PARAMETER_METHODS = [
  'uniform',
  'chord',
  'centripetal',
  'foley',
  'geometric',
  'harmonic',
  'arc',
  'zhang',
  'zhang-equal-ends',
  'farin',
  'circle-orthogonal',
  'orthogonal-0',
  'orthogonal-0-planar',
  'orthogonal-0-circular',
  'orthogonal-1',
  'orthogonal-2a',
  'orthogonal-2b',
  'orthogonal-2c',
] as const;

export type ParameterMethod = (typeof PARAMETER_METHODS)[number];

export interface Parameterisation {
  /** One for each point, rising from 0 to 1. A closed chain has one more, for its first point come round again. */
  readonly parameters: Float64Array;
  /** Set by the methods that have their own idea of the speed. */
  readonly speeds?: orthogonal.GapSpeeds;
  /** Not the one asked for, if that one broke down on these points. */
  readonly method: ParameterMethod;
}

type Rule = (chain: Chain) => { readonly intervals: Float64Array; readonly speeds?: orthogonal.GapSpeeds };

/** Intervals in proportion to a power of the chord. */
const power = (chain: Chain, exponent: number): Float64Array => chordLengths(chain).map((length) => length ** exponent);

/** A mean of the uniform, chord and centripetal parameters. Lockyer, §2.2.4. */
function blended(mean: (a: number, b: number, c: number) => number): Rule {
  return (chain) => {
    const [a, b, c] = [0, 1, 0.5].map((exponent) => runningFractions(power(chain, exponent)));
    return { intervals: differences(a.map((_, i) => mean(a[i], b[i], c[i]))) };
  };
}

function bySpeed(rule: orthogonal.SpeedRule): Rule {
  return (chain) => {
    const speeds = orthogonal.gapSpeeds(chain, estimateTangents(chain), rule);
    return { intervals: orthogonal.matchingIntervals(speeds, chain.closed), speeds };
  };
}

const RULES: Record<ParameterMethod, Rule> = {
  uniform: (chain) => ({ intervals: new Float64Array(gapCount(chain)).fill(1) }),
  chord: (chain) => ({ intervals: chordLengths(chain) }),
  centripetal: (chain) => ({ intervals: chordLengths(chain).map(Math.sqrt) }),
  foley: (chain) => ({ intervals: foleyIntervals(chain) }),
  geometric: blended((a, b, c) => Math.cbrt(a * b * c)),
  harmonic: blended((a, b, c) => 3 / (1 / a + 1 / b + 1 / c)),
  arc: (chain) => {
    const intervals = arcLengths(chain);
    return { intervals, speeds: { leaving: intervals, arriving: intervals } };
  },
  zhang: (chain) => ({ intervals: zhangIntervals(chain, { ends: 'compatible' }) }),
  'zhang-equal-ends': (chain) => ({ intervals: zhangIntervals(chain, { ends: 'equal' }) }),
  farin: bySpeed(orthogonal.farin),
  // Equation 3.19 is the circular rule with the tangents of the circle through each three points.
  'circle-orthogonal': (chain) => bySpeed(orthogonal.atEndsCircular)({ ...chain, tangents: undefined }),
  'orthogonal-0': bySpeed(orthogonal.atEnds),
  'orthogonal-0-planar': bySpeed(orthogonal.atEndsPlanar),
  'orthogonal-0-circular': bySpeed(orthogonal.atEndsCircular),
  'orthogonal-1': bySpeed(orthogonal.nearEnds),
  'orthogonal-2a': bySpeed(orthogonal.atThirds),
  'orthogonal-2b': bySpeed(orthogonal.alongChord),
  'orthogonal-2c': bySpeed(orthogonal.atThirdsPlanar),
};

/** Below this, an interval of the range 0 to 1 has too few digits left to build a spline on. */
const LEAST_INTERVAL = 1e-13;

/**
 * The parameters of the points. Methods that chain ratios from gap to gap can run away over long or rough data; they
 * then give way to centripetal parameters, and those to uniform ones.
 */
export function parameterise(chain: Chain, method: ParameterMethod): Parameterisation {
  if (!PARAMETER_METHODS.includes(method)) {
    throw badArgument(`"${method}" is no method for parameters`, `Use auto, ${PARAMETER_METHODS.join(', ')}.`);
  }
  const { intervals, speeds } = RULES[method](chain);
  const parameters = runningFractions(intervals);
  if (differences(parameters).every((interval) => interval > LEAST_INTERVAL)) return { parameters, speeds, method };
  return parameterise(chain, method === 'centripetal' ? 'uniform' : 'centripetal');
}

/** Chords, lengthened by the turns at their ends. Foley and Nielson's rule, with plain distances. */
function foleyIntervals(chain: Chain): Float64Array {
  const lengths = chordLengths(chain);
  return lengths.map((length, gap) => {
    const detour = (point: number, neighbour: number): number => {
      const other = lengths[cyclic(neighbour, lengths.length)];
      return (1.5 * Math.min(turnAt(chain, point), Math.PI / 2) * other) / (other + length);
    };
    return length * (1 + detour(gap, gap - 1) + detour(gap + 1, gap + 1));
  });
}

/** Each gap as an arc, with the mean radius of the circles through it and a point on either side. Lockyer, §2.2.5. */
export function arcLengths(chain: Chain): Float64Array {
  const diameterAt = (point: number): number =>
    norm(chord(chain, point - 1, point + 1)) / Math.sin(turnAt(chain, point));
  return chordLengths(chain).map((length, gap) => {
    const [first, second] = [isEnd(chain, gap) ? gap + 1 : gap, isEnd(chain, gap + 1) ? gap : gap + 1];
    const diameter = (diameterAt(first) + diameterAt(second)) / 2;
    // Points in line have an endless circle, and points that double back have none.
    return diameter > 0 && diameter < Infinity ? diameter * Math.asin(Math.min(1, length / diameter)) : length;
  });
}
