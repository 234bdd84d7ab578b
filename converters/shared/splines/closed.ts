import { along, divide } from '../../../src/math/interval.js';
import { distance, type Vec3 } from '../../../src/math/vector.js';
import { basisSize, domain } from '../../../src/nurbs/basis.js';
import { nurbsSurfacePoint } from '../../../src/nurbs/evaluate.js';
import { across, type Direction, type NurbsSurface } from '../../../src/nurbs/nurbs.js';

/** Opposite borders of a surface that is itself narrower than the resolution meet only within this fraction of its width. */
const CLOSED_FRACTION = 1e-3;

/** Whether the two borders at the ends of `direction` coincide, which is what the closed flags of STEP and IGES say. */
export function isClosedAlong(surface: NurbsSurface, direction: Direction, resolution: number): boolean {
  const [range, other] = [domain(surface[direction]), surface[across(direction)]];
  const pointAt = (own: number, t: number): Vec3 =>
    direction === 'u' ? nurbsSurfacePoint(surface, own, t) : nurbsSurfacePoint(surface, t, own);
  const gapAt = (t: number): number => distance(pointAt(range[0], t), pointAt(range[1], t));
  const middle = along(domain(other), 1 / 2);
  const gap = gapAt(middle);
  if (gap > resolution) return false;
  const width = distance(pointAt(range[0], middle), pointAt(along(range, 1 / 2), middle));
  return (
    gap <= CLOSED_FRACTION * width && divide(domain(other), 2 * basisSize(other)).every((t) => gapAt(t) <= resolution)
  );
}
