import {
  addScaled,
  cross,
  dot,
  lerp,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { type Chain, chord, gapCount, isEnd, pointCount } from '../points.js';

/**
 * `bessel` takes the parabola through three points and `circle` the circle; they differ only at the ends. `akima` looks
 * at five, and keeps straight runs straight. The NURBS Book, §9.3.1; Lockyer, §3.1.2.
 */
export type TangentMethod = 'circle' | 'bessel' | 'akima';

const ESTIMATES: Record<TangentMethod, (chain: Chain, index: number) => Vec3> = {
  circle: (chain, index) =>
    threePoint(chain, index, (way, next) => subtract(scale(way, 2 * dot(way, normalize(next))), normalize(next))),
  bessel: (chain, index) => threePoint(chain, index, (way, next) => subtract(scale(way, 2), next)),
  akima,
};

/** A unit tangent for each point: the chain's own where it has one, else an estimate. */
export function estimateTangents(chain: Chain, method: TangentMethod = 'circle'): Float64Array {
  const tangents = new Float64Array(chain.points.length);
  for (let index = 0; index < pointCount(chain); index++) {
    const tangent = givenTangent(chain, index) ?? ESTIMATES[pointCount(chain) > 2 ? method : 'akima'](chain, index);
    // Where the chain doubles back on itself the estimates cancel.
    const [x, y, z] = normalize(norm(tangent) > 0 ? tangent : chord(chain, Math.min(index, gapCount(chain) - 1)));
    [tangents[3 * index], tangents[3 * index + 1], tangents[3 * index + 2]] = [x, y, z];
  }
  return tangents;
}

export function givenTangent({ tangents }: Chain, index: number): Vec3 | undefined {
  const tangent = tangents && pointAt(tangents, index);
  return tangent && norm(tangent) > 0 ? tangent : undefined;
}

/** `atEnd` makes an end's tangent from the direction of its chord and the derivative at the next point. */
function threePoint(chain: Chain, index: number, atEnd: (way: Vec3, next: Vec3) => Vec3): Vec3 {
  if (isEnd(chain, index)) {
    const [gap, next] = index === 0 ? [0, 1] : [index - 1, index - 1];
    return atEnd(normalize(chord(chain, gap)), threePoint(chain, next, atEnd));
  }
  const [before, after] = [chord(chain, index - 1), chord(chain, index)];
  return lerp(normalize(before), normalize(after), norm(before) / (norm(before) + norm(after)));
}

/** Cross products below this fraction of the chords' own product are the rounding of a straight run. */
const STRAIGHT = 1e-12;

/** Equations 9.29, 9.31 and 9.33. */
function akima(chain: Chain, index: number): Vec3 {
  const last = gapCount(chain) - 1;
  const leg = (gap: number): Vec3 => {
    if (chain.closed || (gap >= 0 && gap <= last)) return chord(chain, gap);
    if (last === 0) return chord(chain, 0);
    const inward = gap < 0 ? 1 : -1;
    return addScaled(scale(leg(gap + inward), 2), leg(gap + 2 * inward), -1);
  };
  const [before, after] = [leg(index - 1), leg(index)];
  const [behind, ahead] = [norm(cross(leg(index - 2), before)), norm(cross(after, leg(index + 1)))];
  const straight = behind + ahead <= STRAIGHT * norm(before) * norm(after);
  return lerp(before, after, straight ? 1 / 2 : behind / (behind + ahead));
}
