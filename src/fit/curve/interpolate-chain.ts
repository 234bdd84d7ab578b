import { badArgument } from '../../error.js';
import { cyclic, indexRange } from '../../math/indices.js';
import { sum } from '../../math/series.js';
import { dot, normalize, ORIGIN, scale, type Vec3 } from '../../math/vector.js';
import { nurbsCurveDerivatives } from '../../nurbs/evaluate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { splineCurve } from '../../nurbs/spline.js';
import { collocate } from '../collocate.js';
import { checkedDegree } from '../goal.js';
import type { KnotMethod } from '../knots.js';
import { arcLengths, type Parameterisation, type ParameterMethod } from '../parameters/parameters.js';
import { givenTangent } from '../parameters/tangents.js';
import { type Chain, type ChainOptions, chordLengths, isEnd, pointCount } from '../points.js';

/**
 * How long the derivative along a given tangent is. `local` takes the parameter method's own figure, or else the
 * neighbouring chords over their intervals. `chord` and `arc` take the whole length. `orthogonal` makes the speed
 * stationary at both ends. `given` takes the tangents as derivatives. Lockyer, §2.3 and §3.1.5.
 */
export type SpeedMethod = 'local' | 'chord' | 'arc' | 'orthogonal' | 'given';

export interface InterpolationOptions extends Omit<ChainOptions, 'weights'> {
  /** 3 by default. It falls where the points are too few. */
  readonly degree?: number;
  /** A method, or the values from 0 to 1. `auto`, the default, tries several methods and takes the fairest curve. */
  readonly parameters?: ParameterMethod | 'auto' | ArrayLike<number>;
  /** `natural` by default, or `averaged` if there are tangents between the ends. */
  readonly knots?: KnotMethod;
  /** With `ends`, the other tangents only inform the parameters. By default all are met. */
  readonly tangentsAt?: 'all' | 'ends';
  readonly speeds?: SpeedMethod;
  /** Give an end that has no tangent no second derivative, as a draughtsman's spline has none. */
  readonly relaxedEnds?: boolean;
}

export type Sites = Omit<Parameterisation, 'method'>;

/** The curve that passes through each point of the chain at its parameter, and along the tangents that are held. */
export function interpolateChain(chain: Chain, at: Sites, options: InterpolationOptions): NurbsCurve {
  const { speeds = 'local', tangentsAt = 'all' } = options;
  const held = (index: number): boolean => tangentsAt === 'all' || isEnd(chain, index);
  const directed = chain.tangents
    ? indexRange(0, pointCount(chain) - 1).filter((i) => held(i) && givenTangent(chain, i))
    : [];
  const speedAt = speedRule(chain, at, speeds);
  const derivatives = new Map<number, Vec3>();
  for (const index of directed) {
    const tangent = givenTangent(chain, index) as Vec3;
    derivatives.set(index, speeds === 'given' ? tangent : scale(normalize(tangent), speedAt(index)));
  }
  const through = (wanted: ReadonlyMap<number, Vec3>): NurbsCurve => hermite(chain, at.parameters, wanted, options);
  return speeds === 'orthogonal' ? withSteadyEnds(chain, derivatives, through) : through(derivatives);
}

function hermite(
  chain: Chain,
  parameters: Float64Array,
  derivatives: ReadonlyMap<number, Vec3>,
  options: InterpolationOptions,
): NurbsCurve {
  const [count, degree] = [pointCount(chain), checkedDegree(options.degree)];
  const relaxed = options.relaxedEnds && !chain.closed ? [0, count - 1].filter((end) => !derivatives.has(end)) : [];
  const sites = new Float64Array(count + derivatives.size + relaxed.length);
  if (degree === 1 && sites.length > count) throw badArgument('a curve of degree 1 can meet nothing but points');
  const [values, orders] = [new Float64Array(3 * sites.length), new Uint8Array(sites.length)];
  for (let index = 0, row = 0; index < count; index++) {
    const derivative = derivatives.get(index) ?? (relaxed.includes(index) ? ORIGIN : undefined);
    const [valueRow, otherRow] = derivative && parameters[index] === 1 ? [row + 1, row] : [row, row + 1];
    for (let axis = 0; axis < 3; axis++) values[3 * valueRow + axis] = chain.points[3 * index + axis];
    sites[row++] = parameters[index];
    if (!derivative) continue;
    values.set(derivative, 3 * otherRow);
    orders[otherRow] = derivatives.has(index) ? 1 : 2;
    sites[row++] = parameters[index];
  }
  const inner = [...derivatives.keys()].some((index) => !isEnd(chain, index));
  const knots = options.knots ?? (inner ? 'averaged' : 'natural');
  return splineCurve(collocate({ sites, orders, degree, closed: chain.closed, knots }, values));
}

function speedRule(chain: Chain, { parameters, speeds }: Sites, method: SpeedMethod): (index: number) => number {
  if (method === 'chord' || method === 'arc') {
    const whole = sum(method === 'arc' ? arcLengths(chain) : chordLengths(chain));
    return () => whole;
  }
  const lengths = chordLengths(chain);
  const { leaving, arriving } = speeds ?? { leaving: lengths, arriving: lengths };
  return (index) => {
    const behind = cyclic(index - 1, lengths.length);
    const out = leaving[index] / (parameters[index + 1] - parameters[index]);
    const into = arriving[behind] / (parameters[behind + 1] - parameters[behind]);
    return isEnd(chain, index) ? (index === 0 ? out : into) : (out + into) / 2;
  };
}

/**
 * The curve whose end derivatives are scaled to be orthogonal to its second derivatives there. Those are linear in the
 * two factors, so three trial curves settle them (Lockyer, equations 3.36 and 3.37). A factor that would turn the
 * tangent round is not used.
 */
function withSteadyEnds(
  chain: Chain,
  derivatives: ReadonlyMap<number, Vec3>,
  through: (derivatives: ReadonlyMap<number, Vec3>) => NurbsCurve,
): NurbsCurve {
  const last = pointCount(chain) - 1;
  const [head, tail] = [derivatives.get(0), derivatives.get(last)];
  if (chain.closed || !head || !tail) throw badArgument('orthogonal speeds need an open curve with both end tangents');
  const scaled = (a: number, b: number): NurbsCurve =>
    through(new Map(derivatives).set(0, scale(head, a)).set(last, scale(tail, b)));
  const [base, byHead, byTail] = [scaled(0, 0), scaled(1, 0), scaled(0, 1)].map((curve) =>
    [head, tail].map((way, t) => dot(way, nurbsCurveDerivatives(curve, t, 2)[2])),
  );
  const [[p, r], [q, s]] = [byHead, byTail].map((trial) => [trial[0] - base[0], trial[1] - base[1]]);
  const [a, b] = [(q * base[1] - s * base[0]) / (p * s - q * r), (r * base[0] - p * base[1]) / (p * s - q * r)];
  return a > 0 && b > 0 && a + b < Infinity ? scaled(a, b) : scaled(1, 1);
}
