import { type Frame, frame } from '../../../../src/math/frame.js';
import { TURN } from '../../../../src/math/interval.js';
import { IDENTITY, scaling, type Transform, transformPoint, transformVector } from '../../../../src/math/transform.js';
import { dot, norm, scale, type Vec3, Z_AXIS } from '../../../../src/math/vector.js';
import type { Surface } from '../../../../src/shapes/surface.js';
import { DEGREE, TORUS_PARAMETERS } from '../../conventions.js';
import type { Entity } from '../../syntax/entity.js';
import { placementOf } from '../placement.js';
import type { DeckReading } from '../reading.js';

/** A surface in its own coordinates, and the map from IGES's (u, v, 0) on it to ours. */
export interface Analytic {
  readonly surface: Surface;
  readonly parameters: Transform;
}

/** The planes, and the surfaces of B-rep solids, whose angles are in degrees. */
export const ANALYTIC: Readonly<Record<number, (at: Entity, reading: DeckReading) => Analytic>> = {
  108: (at) => {
    const normal = at.point(1);
    if (norm(normal) === 0) throw at.error('its normal has no length');
    const origin = scale(normal, at.real(4) / dot(normal, normal));
    return { surface: { kind: 'plane', frame: frame(origin, normal) }, parameters: IDENTITY };
  },
  190: (at, reading) => ({ surface: { kind: 'plane', frame: frameOf(at, reading, 2, 3) }, parameters: IDENTITY }),
  192: (at, reading) => ({
    surface: { kind: 'cylinder', frame: frameOf(at, reading, 2, 4), radius: radiusAt(at, 3) },
    parameters: scaling(DEGREE, 1),
  }),
  194: (at, reading) => {
    const [radius, halfAngle] = [at.real(3), at.real(4) * DEGREE];
    if (radius < 0 || !(halfAngle > 0 && halfAngle < TURN / 4)) {
      throw at.error(`a cone cannot have the radius ${radius} and the half angle ${at.real(4)}°`);
    }
    const surface: Surface = { kind: 'cone', frame: frameOf(at, reading, 2, 5), radius, halfAngle };
    return { surface, parameters: scaling(DEGREE, 1) };
  },
  196: (at, reading) => ({
    surface: { kind: 'sphere', frame: frameOf(at, reading, at.form === 1 ? 3 : undefined, 4), radius: radiusAt(at, 2) },
    parameters: scaling(DEGREE),
  }),
  198: (at, reading) => {
    const [majorRadius, minorRadius] = [radiusAt(at, 3), radiusAt(at, 4)];
    const surface: Surface = { kind: 'torus', frame: frameOf(at, reading, 2, 5), majorRadius, minorRadius };
    return { surface, parameters: TORUS_PARAMETERS };
  },
};

function radiusAt(at: Entity, index: number): number {
  if (at.real(index) > 0) return at.real(index);
  throw at.error(`its radius is ${at.real(index)}`);
}

/** Only form 1 has a reference direction. */
function frameOf(at: Entity, reading: DeckReading, axisAt: number | undefined, referenceAt: number): Frame {
  const location = at.child(1).expect(116, 'a point');
  const direction = (index: number): Vec3 => {
    const entity = at.child(index).expect(123, 'a direction');
    if (norm(entity.point(1)) === 0) throw entity.error('the direction has no length');
    return transformVector(placementOf(entity, reading, IDENTITY), entity.point(1));
  };
  return frame(
    transformPoint(placementOf(location, reading, IDENTITY), location.point(1)),
    axisAt ? direction(axisAt) : Z_AXIS,
    at.form === 1 && at.real(referenceAt) !== 0 ? direction(referenceAt) : undefined,
  );
}
