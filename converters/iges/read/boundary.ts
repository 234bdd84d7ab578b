import { pointOn, topologyOf } from '../../../src/brep/pcurves/surface-topology.js';
import type { Boundary } from '../../../src/brep/trimming/boundary.js';
import type { Transform } from '../../../src/math/transform.js';
import { distance, type Vec3 } from '../../../src/math/vector.js';
import { pointAlong, roughLength, type Segment } from '../../../src/shapes/curve.js';
import { projectToCurve } from '../../../src/shapes/project-curve.js';
import { projectToSurface } from '../../../src/shapes/project-surface.js';
import type { Surface } from '../../../src/shapes/surface.js';
import type { Entity } from '../syntax/entity.js';
import { readCurve, straightPieces } from './geometry/curves.js';
import { type BaseSurface, readPcurve } from './geometry/surfaces.js';
import { boundaryMembers } from './parameters.js';
import { placementOf } from './placement.js';
import type { DeckReading } from './reading.js';

/** By preference code. The codes of 141 and 142 are the other way round. */
const PREFERENCES: Readonly<Record<number, Readonly<Record<number, Boundary['prefer']>>>> = {
  141: { 1: 'space', 2: 'parameters' },
  142: { 1: 'parameters', 2: 'space' },
};

/** A boundary (141), a curve on a surface (142), the rim of a plane (108), or any closed curve in space. */
export function readBoundary(at: Entity, reading: DeckReading, on: BaseSurface, outer: Transform): Boundary {
  const placement = placementOf(at, reading, outer);
  if (at.type === 108) return { space: readCurve(at.child(5), reading, placement) };
  if (!(at.type in PREFERENCES)) return { space: readCurve(at, reading, outer) };
  const inSpace = at.type === 141 || at.optionalChild(4) !== undefined;
  const pointers = at.type === 141 ? boundaryMembers(at).flatMap((member) => member.pcurves) : [3];
  const pcurves = pointers.flatMap((index) => at.optionalChild(index) ?? []);
  if (!inSpace && pcurves.length === 0) throw at.error('it has neither a curve in space nor one in parameters');
  const parameters = pcurves.flatMap((curve) => readPcurve(curve, reading, on));
  if (!inSpace) return { parameters: parameters.flatMap(straightPieces) };
  const space = readCurve(at, reading, outer);
  if (parameters.length === 0 || space.length === 0) return { space, parameters };
  if (!pcurvesDisagree(parameters, space, on.surface)) {
    return { space, parameters, prefer: PREFERENCES[at.type][at.real(at.type === 141 ? 2 : 5)] };
  }
  reading.repaired(at, 'trim-curve-ignored', 'a curve in parameters is far from its curve in space, and was ignored');
  return { space };
}

/** Two forms of a boundary that are further apart than this fraction of its length are not the same curve at all. */
const GROSS_FRACTION = 0.01;

/** Whether the p-curves miss a curve in space that lies on the surface: exporters differ on surfaces' parameters. */
function pcurvesDisagree(parameters: readonly Segment[], space: readonly Segment[], surface: Surface): boolean {
  const reach = GROSS_FRACTION * space.reduce((sum, segment) => sum + roughLength(segment), 0);
  const topology = topologyOf(surface);
  const middles = space.map((segment) => pointAlong(segment, 1 / 2));
  const isNear = (point: Vec3): boolean =>
    middles.some((middle) => distance(point, middle) <= reach) ||
    space.some(({ curve, range }) => projectToCurve(curve, point, range).distance <= reach);
  const outliers = parameters.filter((pcurve) => !isNear(pointOn(topology, pointAlong(pcurve, 1 / 2))));
  // A seam may be drawn in parameters alone, so a few outliers prove nothing.
  if (2 * outliers.length <= parameters.length) return false;
  return middles.every((middle) => projectToSurface(surface, middle).distance <= reach);
}
