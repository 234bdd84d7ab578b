import { type Box, EMPTY_BOX, uniteBoxes } from '../../math/box.js';
import { centroid } from '../../math/principal-axes.js';
import { integrate } from '../../math/quadrature.js';
import { sum } from '../../math/series.js';
import { IDENTITY, type Transform, transformPoint, uniformScale } from '../../math/transform.js';
import { addScaled, cross, dot, norm, ORIGIN, pointAt, scale, subtract, type Vec3 } from '../../math/vector.js';
import { openSides } from '../../mesh/indexed.js';
import type { Body, Mesh, Model } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { occurrences, splineIn } from '../../model/walk.js';
import { curveBreaks, curveDerivatives, type Segment, samplesPerPiece } from '../../shapes/curve.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { bakeBody } from '../bake.js';
import { type UvFace, withClosedUvLoops } from '../trimming/uv-face.js';
import { type Extent, extentOf } from './extent.js';
import { type Integrand, integrateFace, isRefinedBy } from './integrate.js';

// Area, volume and centroid are integrals over the trimmed faces (integrate.ts); the volume follows from the divergence
// theorem. The box is found from samples, whose extremes are then refined (extent.ts).

/** In the model's unit. */
export interface Measures {
  /** Of faces and meshes. */
  readonly area: number;
  /** Of solids and closed meshes; negative if they face inwards. */
  readonly volume: number;
  /** Of free curves. */
  readonly length: number;
  /** Of the volume if there is any, else of the area, else of the free curves. */
  readonly centroid: Vec3;
  readonly box: Box;
}

/** An amount of length, area or volume, and where its middle is. */
interface Mass {
  readonly amount: number;
  readonly centre: Vec3;
}

interface Masses {
  readonly length: Mass;
  readonly area: Mass;
  readonly volume: Mass;
}

const NOTHING: Mass = { amount: 0, centre: ORIGIN };
const NO_MASSES: Masses = { length: NOTHING, area: NOTHING, volume: NOTHING };

/** The volume that closed faces enclose, to a few digits. */
export function enclosedVolume(faces: readonly UvFace[]): number {
  const apex = apexOf(faces);
  return sum(faces.map((face) => momentsOf(face, apex, 1).volume));
}

/** The whole model as it is placed, by Gauss quadrature over the trimmed faces. Each part is integrated once. */
export function measureModel(model: Model): Measures {
  const measureBody = (body: Body): { masses: Masses; extent: Extent } => {
    const uvFaces = withClosedUvLoops(body, model.accuracy);
    return { masses: massOfBody(body, uvFaces), extent: extentOf(body, uvFaces) };
  };
  const measured = once(measureBody);
  let total = NO_MASSES;
  let box = EMPTY_BOX;
  for (const { part, placement } of occurrences(model)) {
    const factor = uniformScale(placement);
    for (const body of part.bodies) {
      const { masses, extent } = factor
        ? measured(body)
        : measureBody(bakeBody(body, placement, model.accuracy).result);
      const map = factor ? placement : IDENTITY;
      const plus = (key: keyof Masses, power: number): Mass =>
        addMass(total[key], placeMass(masses[key], map, (factor ?? 1) ** power));
      total = { length: plus('length', 1), area: plus('area', 2), volume: plus('volume', 3) };
      box = uniteBoxes(box, extent(map));
    }
  }
  return summarise(total, box);
}

/** The same measures with every length multiplied by `factor`. */
export const scaleMeasures = ({ area, volume, length, centroid, box }: Measures, factor: number): Measures => ({
  area: area * factor ** 2,
  volume: volume * factor ** 3,
  length: length * factor,
  centroid: scale(centroid, factor),
  box: { min: scale(box.min, factor), max: scale(box.max, factor) },
});

function summarise({ length, area, volume }: Masses, box: Box): Measures {
  const { centre } = [volume, area].find(({ amount }) => amount !== 0) ?? length;
  return { area: area.amount, volume: volume.amount, length: length.amount, centroid: centre, box };
}

const placeMass = ({ amount, centre }: Mass, map: Transform, factor: number): Mass => ({
  amount: amount * factor,
  centre: transformPoint(map, centre),
});

function addMass(a: Mass, b: Mass): Mass {
  const amount = a.amount + b.amount;
  return amount === 0
    ? NOTHING
    : { amount, centre: addScaled(a.centre, subtract(b.centre, a.centre), b.amount / amount) };
}

function massOfBody(body: Body, uvFaces: readonly UvFace[]): Masses {
  switch (body.kind) {
    case 'solid':
      return massOfFaces(uvFaces);
    case 'sheet':
      return { ...NO_MASSES, area: massOfFaces(uvFaces).area };
    case 'mesh':
      return massOfMesh(body);
    case 'wire':
      return { ...NO_MASSES, length: body.edges.map(massOfSegment).reduce(addMass, NOTHING) };
    case 'points':
      return NO_MASSES;
  }
}

/** Volume by the divergence theorem: each area element is the base of a cone from a point near the faces. */
function massOfFaces(faces: readonly UvFace[]): Masses {
  if (faces.length === 0) return NO_MASSES;
  const apex = apexOf(faces);
  const all = faces.map((face) => convergedMoments(face, apex));
  const mass = (amount: 'area' | 'volume', moment: 'areaMoment' | 'volumeMoment'): Mass => {
    const total = sum(all.map((moments) => moments[amount]));
    return total
      ? { amount: total, centre: all.reduce((centre, moments) => addScaled(centre, moments[moment], 1 / total), apex) }
      : NOTHING;
  };
  return { length: NOTHING, area: mass('area', 'areaMoment'), volume: mass('volume', 'volumeMoment') };
}

function apexOf(faces: readonly UvFace[]): Vec3 {
  const middles = faces.map(({ surface, region }) =>
    surfacePoint(surface, (region.u[0] + region.u[1]) / 2, (region.v[0] + region.v[1]) / 2),
  );
  return centroid(middles);
}

/** The moments are about the apex. */
interface Moments {
  area: number;
  volume: number;
  areaMoment: Vec3;
  volumeMoment: Vec3;
}

/**
 * A spline's area element may be far from a polynomial. Its pieces are halved until the area changes by less than this
 * fraction.
 */
const CONVERGED = 1e-5;
const MAX_REFINEMENT = 32;

function convergedMoments(face: UvFace, apex: Vec3): Moments {
  let moments = momentsOf(face, apex, 1);
  for (let refinement = 2; splineIn(face.surface) && refinement <= MAX_REFINEMENT; refinement *= 2) {
    if (!isRefinedBy(face, refinement)) break;
    const rougher = moments;
    moments = momentsOf(face, apex, refinement);
    if (Math.abs(moments.area - rougher.area) <= CONVERGED * Math.abs(moments.area)) break;
  }
  return moments;
}

function momentsOf(face: UvFace, apex: Vec3, refinement: number): Moments {
  const [area, volume] = [new Float64Array(4), new Float64Array(4)];
  const gather: Integrand = (point, normal, weight) => {
    const arm = subtract(point, apex);
    const base = weight * norm(normal);
    const cone = (weight * dot(arm, normal)) / 3;
    for (let axis = 0; axis < 3; axis++) {
      area[axis] += base * arm[axis];
      volume[axis] += (3 / 4) * cone * arm[axis];
    }
    area[3] += base;
    volume[3] += cone;
  };
  integrateFace(face, gather, refinement);
  return { area: area[3], volume: volume[3], areaMoment: pointAt(area, 0), volumeMoment: pointAt(volume, 0) };
}

function massOfMesh(mesh: Mesh): Masses {
  const { positions, triangles } = mesh;
  const apex = pointAt(positions, 0);
  let [area, volume, volumeMoment] = [NOTHING, 0, ORIGIN];
  for (let at = 0; at < triangles.length; at += 3) {
    const a = pointAt(positions, triangles[at]);
    const [b, c] = [1, 2].map((corner) => subtract(pointAt(positions, triangles[at + corner]), a));
    const [normal, centre] = [cross(b, c), addScaled(addScaled(a, b, 1 / 3), c, 1 / 3)];
    const cone = dot(subtract(a, apex), normal) / 6;
    area = addMass(area, { amount: norm(normal) / 2, centre });
    volume += cone;
    volumeMoment = addScaled(volumeMoment, subtract(centre, apex), (3 / 4) * cone);
  }
  if (volume === 0 || openSides(mesh).length > 0) return { ...NO_MASSES, area };
  return { length: NOTHING, area, volume: { amount: volume, centre: addScaled(apex, volumeMoment, 1 / volume) } };
}

/** Speed is no polynomial, so a curve gets this many nodes for each that its degree would need. */
const LENGTH_NODES = 4;

function massOfSegment(segment: Segment): Mass {
  const breaks = curveBreaks(segment);
  const over = (value: (point: Vec3) => number): number => {
    const weighted = (t: number): number => {
      const [point, tangent] = curveDerivatives(segment.curve, t, 1);
      return value(point) * norm(tangent);
    };
    const nodes = LENGTH_NODES * samplesPerPiece(segment.curve);
    return sum(breaks.slice(1).map((end, i) => integrate(weighted, [breaks[i], end], nodes)));
  };
  const amount = over(() => 1);
  return amount
    ? { amount, centre: scale([over(([x]) => x), over(([, y]) => y), over(([, , z]) => z)], 1 / amount) }
    : NOTHING;
}
