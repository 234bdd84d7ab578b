import { type Defect, type Finding, findingsIn } from '../brep/defects/defects.js';
import { DEGREE } from '../math/interval.js';
import { groupBy } from '../math/partition.js';
import { transformPoint } from '../math/transform.js';
import { packPoints, scale, type Vec3 } from '../math/vector.js';
import { placedBodies } from '../model/flatten.js';
import type { Body, Colour, Model } from '../model/model.js';
import { mapParts } from '../model/rebuild.js';
import { wireOf } from '../model/topology.js';
import { namePath } from './place.js';

/** One case of a defect. A part that is placed several times has its defects listed once, at its first instance. */
export interface ListedDefect {
  readonly code: Defect['code'];
  /** The width of a gap, the length of a tiny edge or the angle of a kink. */
  readonly size?: Defect['worst'];
  /** In the coordinates of the whole assembly, in millimetres. */
  readonly point: Vec3;
  /** The names from the root down to its part. */
  readonly path: readonly string[];
  /** The number of the face's or edge's record in the file. */
  readonly entity?: number;
}

/** Every case of what `findDefects` counts, grouped by code. */
export function listDefects(model: Model): ListedDefect[] {
  const { millimetres } = model.unit;
  const listed: ListedDefect[] = [];
  const seen = new Set<Body>();
  const sizeOf = ({ code, size }: Finding): Defect['worst'] => {
    if (size === undefined) return undefined;
    return code === 'kink' ? { value: size / DEGREE, unit: 'degrees' } : { value: size * millimetres, unit: 'mm' };
  };
  for (const { body, placement, occurrence } of placedBodies(model)) {
    if (seen.has(body)) continue;
    seen.add(body);
    const path = namePath(occurrence);
    for (const finding of findingsIn(body, model)) {
      const point = scale(transformPoint(placement, finding.place), millimetres);
      listed.push({ code: finding.code, size: sizeOf(finding), point, path, entity: finding.entity });
    }
  }
  return [...groupBy(listed, ({ code }) => code).values()].flat();
}

const RED: Colour = [1, 0, 0];

/**
 * The model's defects as geometry to lay over it in a CAD system: the same assembly, with a point at each defect and a
 * curve along each faulty edge. Each is red, and has the defect's code as its name and its layer.
 */
export function defectMarkers(model: Model): Model {
  const markersOf = (body: Body): Body[] =>
    [...groupBy(findingsIn(body, model), ({ code }) => code)].flatMap(([code, findings]): Body[] => {
      const label = { name: code, layers: [code], colour: RED };
      const curves = findings.flatMap(({ edge }) =>
        edge ? [{ ...wireOf([{ curve: edge.curve, range: edge.range }], model.accuracy), ...label }] : [],
      );
      return [{ kind: 'points', positions: packPoints(findings.map(({ place }) => place)), ...label }, ...curves];
    });
  const { roots, unit, accuracy } = mapParts(model, ({ name, bodies, instances }) => ({
    name,
    bodies: bodies.flatMap(markersOf),
    instances: instances
      .filter(({ part }) => part.bodies.length + part.instances.length > 0)
      .map(({ name, part, placement }) => ({ name, part, placement })),
  }));
  return { roots, unit, accuracy };
}
