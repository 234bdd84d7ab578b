import { divide, TURN } from '../../src/math/interval.js';
import { weld } from '../../src/mesh/indexed.js';

/** Two triangles for each cell of a grid of points, without those that have no area. */
export function gridMesh(rows, columns, pointAt) {
  const points = divide([0, rows], rows).flatMap((_, i) => divide([0, columns], columns).map((_, j) => pointAt(i, j)));
  const cells = [...Array(rows * columns).keys()].map((k) => k + Math.floor(k / columns));
  const triangles = cells.flatMap((a) => [a, a + columns + 1, a + columns + 2, a, a + columns + 2, a + 1]);
  const mesh = weld(
    Float64Array.from(points.flat(), (x) => Number(x.toFixed(12))),
    Uint32Array.from(triangles),
  );
  const hasArea = (at) => new Set(mesh.triangles.subarray(at - (at % 3), at - (at % 3) + 3)).size === 3;
  return { ...mesh, triangles: mesh.triangles.filter((_, at) => hasArea(at)) };
}

/** A profile of (radius, height), turned about z. */
export const turnedMesh = (profile, sides) =>
  gridMesh(sides, profile.length - 1, (i, j) => {
    const [radius, height] = profile[j];
    return [radius * Math.cos((TURN * i) / sides), radius * Math.sin((TURN * i) / sides), height];
  });

export const arc = ([x, y], radius, angles, steps) =>
  divide(angles, steps).map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
