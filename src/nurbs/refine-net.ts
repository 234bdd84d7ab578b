import { type Basis, basisSize } from './basis.js';
import { type BasisChange, basisChange } from './change-basis.js';
import { type ControlNet, type Direction, isSurface, type Nurbs, nurbsCurve, nurbsSurface } from './nurbs.js';

/**
 * The same curve or surface in `target` along `direction`: a basis of its degree that holds it. This is `inBasis` done
 * on the net as it lies, in place of copies to homogeneous rows and back, which cost more than the arithmetic.
 */
export function refineNet<Shape extends Nurbs>(nurbs: Shape, direction: Direction, target: Basis): Shape {
  if (!isSurface(nurbs)) {
    const { controlPoints, weights } = mixNet(nurbs, basisChange(nurbs, target), 1, 1);
    return nurbsCurve({ degree: target.degree, knots: target.knots, controlPoints, weights }) as Shape;
  }
  const { u, v } = nurbs;
  const refined =
    direction === 'u'
      ? { u: target, v, ...mixNet(nurbs, basisChange(u, target), 1, basisSize(v)) }
      : { u, v: target, ...mixNet(nurbs, basisChange(v, target), basisSize(u), 1) };
  return nurbsSurface(refined) as Shape;
}

/** The net is `blocks` splines one after another, each with `step` points to a coefficient. */
function mixNet(net: ControlNet, { width, first, factors }: BasisChange, blocks: number, step: number): ControlNet {
  const { controlPoints: points, weights } = net;
  const count = blocks * first.length * step;
  const mixed = new Float64Array((weights ? 4 : 3) * count);
  const blockLength = points.length / (3 * blocks);
  for (let block = 0, to = 0; block < blocks; block++) {
    for (let j = 0; j < first.length; j++) {
      for (let i = 0; i < step; i++, to++) {
        let x = 0;
        let y = 0;
        let z = 0;
        let w = 0;
        for (let k = 0, from = block * blockLength + first[j] * step + i; k < width; k++, from += step) {
          const factor = weights ? factors[j * width + k] * weights[from] : factors[j * width + k];
          x += factor * points[3 * from];
          y += factor * points[3 * from + 1];
          z += factor * points[3 * from + 2];
          w += factor;
        }
        if (weights) mixed[3 * count + to] = w;
        else w = 1;
        mixed[3 * to] = x / w;
        mixed[3 * to + 1] = y / w;
        mixed[3 * to + 2] = z / w;
      }
    }
  }
  return { controlPoints: mixed.subarray(0, 3 * count), weights: weights && mixed.subarray(3 * count) };
}
