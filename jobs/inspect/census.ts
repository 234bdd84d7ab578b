import { groupBy } from '../../src/math/partition.js';
import type { Attributes, Instance, Model, Part, ProductData } from '../../src/model/model.js';
import { isCollapsed } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf, partsOf, splineIn } from '../../src/model/walk.js';
import { formatColour } from '../../src/model/words.js';
import { basisSize } from '../../src/nurbs/basis.js';
import { basesOf, controlPointCount, isSurface, type Nurbs } from '../../src/nurbs/nurbs.js';
import type { Curve } from '../../src/shapes/curve.js';
import type { Surface } from '../../src/shapes/surface.js';
import { type Contents, contentsOf } from '../pipeline/contents.js';

export interface SplineOutline {
  readonly kind: 'curve' | 'surface';
  /** The record of the first face or edge that uses it. */
  readonly entity?: number;
  readonly controlPoints: number;
  /** One figure for a curve, and two for a surface. */
  readonly size: readonly number[];
  readonly degree: readonly number[];
  readonly rational: boolean;
}

/** What a model is made of. Each thing counts once, however often it is placed. */
export interface Census {
  /** How many faces lie on each kind of surface. */
  readonly surfaces: Readonly<Record<string, number>>;
  /** How many edges and free curves lie on each kind of curve. */
  readonly curves: Readonly<Record<string, number>>;
  readonly splines: {
    readonly count: number;
    readonly rational: number;
    readonly maxDegree: number;
    readonly controlPoints: number;
    readonly heaviest: readonly SplineOutline[];
  };
  /** As `#rrggbb`. */
  readonly colours: readonly string[];
  readonly layers: readonly string[];
}

const HEAVIEST_LISTED = 5;

export function censusOf(model: Model): Census {
  const [surfaces, curves]: Record<string, number>[] = [{}, {}];
  const splines = new Map<Nurbs, number | undefined>();
  const [colours, layers] = [new Set<Attributes['colour']>(), new Set<string>()];
  const label = (thing: Attributes): void => {
    colours.add(thing.colour);
    for (const layer of thing.layers ?? []) layers.add(layer);
  };
  const enter = (kinds: Record<string, number>, geometry: Curve | Surface, user: Attributes): void => {
    kinds[geometry.kind] = (kinds[geometry.kind] ?? 0) + 1;
    const spline = splineIn(geometry);
    if (spline && !splines.has(spline)) splines.set(spline, user.entity);
    label(user);
  };
  for (const part of partsOf(model)) [part, ...part.instances, ...part.bodies].forEach(label);
  for (const body of bodiesOf(model)) {
    for (const face of facesOf(body)) enter(surfaces, face.surface, face);
    for (const edge of edgesOf(body)) if (!isCollapsed(edge)) enter(curves, edge.curve, edge);
  }
  const hex = [...colours].flatMap((colour) => (colour ? [formatColour(colour)] : []));
  return { surfaces, curves, splines: weigh(splines), colours: [...new Set(hex)], layers: [...layers] };
}

function weigh(users: ReadonlyMap<Nurbs, number | undefined>): Census['splines'] {
  const splines = [...users.keys()].sort((a, b) => controlPointCount(b) - controlPointCount(a));
  return {
    count: splines.length,
    rational: splines.filter(({ weights }) => weights).length,
    maxDegree: splines.flatMap(basesOf).reduce((most, { degree }) => Math.max(most, degree), 0),
    controlPoints: splines.reduce((sum, spline) => sum + controlPointCount(spline), 0),
    heaviest: splines.slice(0, HEAVIEST_LISTED).map((spline) => ({
      kind: isSurface(spline) ? 'surface' : 'curve',
      entity: users.get(spline),
      controlPoints: controlPointCount(spline),
      size: basesOf(spline).map(basisSize),
      degree: basesOf(spline).map(({ degree }) => degree),
      rational: spline.weights !== undefined,
    })),
  };
}

export interface PartOutline extends ProductData {
  readonly name?: string;
  /** Of its own bodies. */
  readonly contents: Contents;
  /** The parts that it places, by their places in the list of parts, and how often. */
  readonly holds: readonly { readonly part: number; readonly count: number }[];
  /** Those of its instances that have an id, a name or properties. `part` is as in `holds`. */
  readonly instances?: readonly (Pick<Instance, 'id' | 'name' | 'properties'> & { readonly part: number })[];
}

/** The assembly as a flat list, which stays small however often its parts are placed. */
export function outlineOf(model: Model): { parts: PartOutline[]; roots: number[] } {
  const places = new Map(partsOf(model).map((part, i) => [part, i]));
  const placeOf = (part: Part): number => places.get(part) as number;
  const parts = [...places.keys()].map(({ name, bodies, instances, ...data }) => ({
    name,
    ...productDataOf(data),
    contents: contentsOf({ ...model, roots: [{ bodies, instances: [] }] }),
    holds: [...groupBy(instances, ({ part }) => placeOf(part))].map(([part, all]) => ({ part, count: all.length })),
    instances: instances.flatMap(({ id, name, properties, part }) =>
      id || name || properties ? [{ part: placeOf(part), id, name, properties }] : [],
    ),
  }));
  return { parts, roots: model.roots.map(placeOf) };
}

function productDataOf({ number, description, revision, material, density, properties }: ProductData): ProductData {
  return { number, description, revision, material, density, properties };
}
