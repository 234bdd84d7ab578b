import { type Frame, pointIn, toLocal } from '../../math/frame.js';
import { scaling } from '../../math/transform.js';
import { negate, type Vec3 } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { mapCoedges } from '../../model/rebuild.js';
import { edgesOfFaces } from '../../model/walk.js';
import { pointAlong } from '../../shapes/curve.js';
import { type Cone, type Surface, surfaceDomain, type Torus } from '../../shapes/surface.js';
import { type TransformedSurface, transformPcurve } from '../../shapes/transform.js';

// In a file, a cone goes on beyond its apex, and a torus that crosses its axis has an inner part. In the model, each of
// those branches is a surface of its own.

export const hasBranches = (surface: Surface): surface is Cone | Torus =>
  surface.kind === 'cone' ||
  (surface.kind === 'torus' && surface.majorRadius > 0 && surface.majorRadius < surface.minorRadius);

/** The surface's other branch, if it has one and that is where most of these points lie. */
export function otherBranch(surface: Surface, points: readonly Vec3[]): TransformedSurface | undefined {
  if (!hasBranches(surface)) return undefined;
  if (surface.kind === 'cone') return isBeyondApex(surface, points) ? beyondApex(surface) : undefined;
  return isInside(surface, points) ? innerPart(surface) : undefined;
}

/** The face on the branch of its surface that its edges lie on: the same object if it is there already. */
export function onItsBranch(face: Face): Face {
  if (!hasBranches(face.surface)) return face;
  const middles = edgesOfFaces([face]).map((edge) => pointAlong(edge, 1 / 2));
  const branch = otherBranch(face.surface, middles);
  if (!branch) return face;
  const moved = { ...face, surface: branch.surface, sameSense: face.sameSense !== branch.flipped };
  return mapCoedges(moved, ({ edge, forward, pcurve }) => [
    { edge, forward, pcurve: pcurve && transformPcurve(pcurve, branch.parameters) },
  ]);
}

/** An apex or a pole is on both branches. Rounding puts it on either, by this fraction of the surface's dimensions. */
const ROUNDED_HEIGHT = 1e-6;

const apexOf = (cone: Cone): number => surfaceDomain(cone).v[0];

function isBeyondApex(cone: Cone, points: readonly Vec3[]): boolean {
  const apex = apexOf(cone);
  const height = points.reduce((sum, point) => sum + toLocal(cone.frame, point)[2] - apex, 0);
  return height < -ROUNDED_HEIGHT * Math.abs(apex) * points.length;
}

/** The frame, turned half round about its x. */
export const upsideDown = (frame: Frame): Frame => ({ ...frame, y: negate(frame.y), z: negate(frame.z) });

function beyondApex(cone: Cone): TransformedSurface {
  const apex = apexOf(cone);
  const frame = { ...upsideDown(cone.frame), origin: pointIn(cone.frame, 0, 0, apex) };
  return {
    surface: { ...cone, frame, radius: 0 },
    parameters: { ...scaling(-1, -1, 1), origin: [Math.PI, apex, 0] },
    flipped: false,
  };
}

function isInside({ frame, majorRadius, minorRadius }: Torus, points: readonly Vec3[]): boolean {
  const offBy = (major: number): number =>
    points.reduce((sum, point) => {
      const [x, y, z] = toLocal(frame, point);
      return sum + Math.abs(Math.hypot(Math.hypot(x, y) - major, z) - minorRadius);
    }, 0);
  return offBy(-majorRadius) + ROUNDED_HEIGHT * minorRadius < offBy(majorRadius);
}

/** The torus with its major radius negated: the same points, half a turn further round and with v mirrored. */
export function innerPart(torus: Torus): TransformedSurface {
  return {
    surface: { ...torus, majorRadius: -torus.majorRadius },
    parameters: { ...scaling(1, -1, 1), origin: [Math.PI, Math.PI, 0] },
    flipped: true,
  };
}
