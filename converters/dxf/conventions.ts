import { type Frame, frame } from '../../src/math/frame.js';
import { cross, normalize, ORIGIN, type Vec3, Y_AXIS, Z_AXIS } from '../../src/math/vector.js';

/**
 * The length in millimetres of each unit, by its number in $INSUNITS. Number 0 is no unit, and 21 to 24 are the US
 * survey foot, inch, yard and mile.
 */
// biome-ignore format: a table
export const UNIT_LENGTHS: readonly number[] = [
  0, 25.4, 304.8, 1609344, 1, 10, 1e3, 1e6, 2.54e-5, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5, 1e12,
  1.495978707e14, 9.4607304725808e18, 3.0856775814914e19, 1200000 / 3937, 100000 / 3937, 3600000 / 3937,
  6336000000 / 3937,
];

/** The value of $ACADVER for each release. */
export const RELEASES: Readonly<Record<string, string>> = {
  r12: 'AC1009',
  r13: 'AC1012',
  r14: 'AC1014',
  2000: 'AC1015',
  2004: 'AC1018',
  2007: 'AC1021',
  2010: 'AC1024',
  2013: 'AC1027',
  2018: 'AC1032',
};

/** Group 440 has this bit where its low byte is an opacity of the entity's own. */
export const OWN_OPACITY = 0x02000000;

/** Bits of a POLYLINE's group 70. */
export const POLYLINE = { closed: 1, inSpace: 8, grid: 16, closedAcross: 32, polyface: 64 } as const;

/** Bits of a VERTEX's group 70. One of the `frame` only steers a smoothed polyline, and is not on it. */
export const VERTEX = { frame: 16, inSpace: 32, ofMesh: 64 } as const;

/** The object coordinate system of a flat entity with this normal: the DXF reference's "arbitrary axis algorithm". */
export function objectFrame(normal: Vec3): Frame {
  const z = normalize(normal);
  const nearPole = Math.abs(z[0]) < 1 / 64 && Math.abs(z[1]) < 1 / 64;
  return frame(ORIGIN, z, cross(nearPole ? Y_AXIS : Z_AXIS, z));
}
