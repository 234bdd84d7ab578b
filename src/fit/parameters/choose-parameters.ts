import { badArgument } from '../../error.js';
import { indexRange } from '../../math/indices.js';
import { differences, indexOfLargest } from '../../math/series.js';
import { type InterpolationOptions, interpolateChain, type Sites } from '../curve/interpolate-chain.js';
import { type Chain, chordLengths, gapCount, pointCount, subchain } from '../points.js';
import { unfairness } from './fairness.js';
import { type ParameterMethod, parameterise } from './parameters.js';

/** The first wins a tie. */
const CANDIDATES: readonly ParameterMethod[] = ['chord', 'centripetal', 'arc', 'foley', 'uniform'];
/** These carry their errors on from gap to gap, so they are candidates only where the whole chain is tried. */
const CHAINED_CANDIDATES: readonly ParameterMethod[] = ['orthogonal-1', 'zhang'];
/** Candidates are tried on no more points than this. */
export const TRIAL_POINTS = 400;
/** Figures that differ by less than this, or this fraction, are a tie. */
const TIE = 1e-3;

/** The parameters that the options give or name; by default, those under which the curve is fairest. */
export function chooseParameters(chain: Chain, options: InterpolationOptions): Sites & { method?: ParameterMethod } {
  const { parameters = 'auto' } = options;
  if (parameters === 'auto') return parameterise(chain, fairestMethod(chain, options));
  if (typeof parameters === 'string') return parameterise(chain, parameters);
  return { parameters: checkedParameters(parameters, chain) };
}

export function checkedParameters(parameters: ArrayLike<number>, chain: Chain): Float64Array {
  const values = Float64Array.from(parameters);
  const needed = gapCount(chain) + 1;
  const rising = values[0] === 0 && values.at(-1) === 1 && differences(values).every((interval) => interval > 0);
  if (rising && values.length === needed) return values;
  throw badArgument(`the parameters must be ${needed} numbers that rise from 0 to 1`);
}

/** The method that gives the fairest curve on a chain of `count` points. */
export function fairest(count: number, unfairnessUnder: (method: ParameterMethod) => number): ParameterMethod {
  let best = { method: CANDIDATES[0], figure: Infinity };
  for (const method of count > TRIAL_POINTS ? CANDIDATES : [...CANDIDATES, ...CHAINED_CANDIDATES]) {
    const figure = unfairnessUnder(method);
    if (figure < best.figure * (1 - TIE) - TIE) best = { method, figure };
  }
  return best.method;
}

function fairestMethod(whole: Chain, { degree }: InterpolationOptions): ParameterMethod {
  if (pointCount(whole) === 2) return CANDIDATES[0];
  const chain = hardestStretch(whole);
  return fairest(pointCount(whole), (method) =>
    unfairness(interpolateChain(chain, parameterise(chain, method), { degree })),
  );
}

/** The points round the most sudden change of spacing, which is where the methods differ. */
function hardestStretch(chain: Chain): Chain {
  const count = pointCount(chain);
  if (count <= TRIAL_POINTS) return chain;
  const middle = indexOfLargest(differences(chordLengths(chain).map(Math.log)).map(Math.abs));
  const first = Math.max(0, Math.min(middle - TRIAL_POINTS / 2, count - TRIAL_POINTS));
  return subchain(chain, indexRange(first, first + TRIAL_POINTS - 1), false);
}
