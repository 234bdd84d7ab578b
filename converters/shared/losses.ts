import { unpackPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Attributes, Body, Edge, Model } from '../../src/model/model.js';
import { bodiesOf, edgesOf, edgesOfFaces, facesOf, partsOf } from '../../src/model/walk.js';
import { planeNear } from './outlines.js';

/** What a model has beside its shape. `topology` is which faces share an edge, and which of them enclose a solid. */
export type Feature =
  | 'names'
  | 'body names'
  | 'face names'
  | 'control characters'
  | 'colours'
  | 'transparency'
  | 'layers'
  | 'further layers'
  | 'visibility'
  | 'assembly'
  | 'topology';

export const ALL_BUT_NAMES: readonly Feature[] = [
  'colours',
  'transparency',
  'layers',
  'visibility',
  'assembly',
  'topology',
];

export const ALL_ATTRIBUTES: readonly Feature[] = ['names', 'colours', 'transparency', 'layers', 'visibility'];

const LOSSES: Record<Feature, readonly [code: string, what: string, has: (thing: Attributes | Body) => unknown]> = {
  names: ['names-dropped', 'holds no names', (thing) => thing.name],
  'body names': ['names-dropped', 'names only parts', (thing) => !('bodies' in thing) && thing.name],
  'face names': ['names-dropped', 'holds no names of faces', (thing) => 'surface' in thing && thing.name],
  'control characters': [
    'renamed',
    'cannot hold most control characters, so they were replaced in names',
    ({ name = '', layers = [] }) => /(?![\t\n\r])\p{Cc}/u.test(name + layers.join('')),
  ],
  colours: ['colours-dropped', 'holds no colours', (thing) => thing.colour],
  transparency: ['transparency-dropped', 'holds no transparency', (thing) => thing.transparency],
  layers: ['layers-dropped', 'holds no layers', (thing) => thing.layers?.length],
  'further layers': ['layers-dropped', 'puts a thing on its first layer only', (thing) => thing.layers?.[1]],
  visibility: ['hidden-shown', 'cannot hide anything, so what was hidden shows', (thing) => thing.hidden],
  assembly: ['assembly-flattened', 'holds no assembly, so each instance is a copy', (thing) => 'placement' in thing],
  topology: [
    'topology-dropped',
    'holds no solids or shells, so their faces are loose; --sew joins them again on reading',
    (thing) => 'shells' in thing && (thing.kind === 'solid' || facesOf(thing).length > 1),
  ],
};

/** Notes each of `features` that the model has, as something that the format with this `title` loses. */
export function noteLosses(model: Model, title: string, features: readonly Feature[], log: Log): void {
  const parts = partsOf(model);
  // The name of a lone part lives on as the file's.
  const things = [
    ...(parts.length === 1 ? [{ ...parts[0], name: undefined }] : parts),
    ...parts.flatMap((part) => part.instances),
    ...bodiesOf(model).flatMap((body) => [body, ...facesOf(body), ...edgesOf(body)]),
  ];
  noteLossesOf(things, title, features, log);
}

/** Each edge that bounds a face. */
export const faceEdgesOf = (model: Model): Edge[] => bodiesOf(model).flatMap((body) => edgesOfFaces(facesOf(body)));

/** Each edge of a wire that has several. */
export const chainedEdgesOf = (model: Model): Edge[] =>
  bodiesOf(model).flatMap((body) => (body.kind === 'wire' && body.edges.length > 1 ? body.edges : []));

/** As `noteLosses`, for some things only. `title` then says which, as in `on the edges of faces, X3D`. */
export function noteLossesOf(
  things: readonly (Attributes | Body)[],
  title: string,
  features: readonly Feature[],
  log: Log,
): void {
  for (const feature of features) {
    const [code, what, has] = LOSSES[feature];
    const count = things.filter(has).length;
    if (count > 0) log.note({ level: 'warning', code, message: `${title} ${what}`, count });
  }
}

const KINDS: Record<Body['kind'], string> = {
  solid: 'solids',
  sheet: 'surfaces',
  wire: 'curves',
  points: 'points',
  mesh: 'meshes',
};

/** Notes a body that the format with this `title` has no place for. */
export function noteLeftOut(body: Body, title: string, log: Log): void {
  log.note({
    level: 'error',
    code: 'geometry-dropped',
    message: `${title} holds no ${KINDS[body.kind]}, so they were left out`,
    entity: body.name,
    remedy: `Write STEP or JSON to keep them, or pass --drop-body ${body.kind} to do without.`,
  });
}

/** Notes the faces of which a format for drawings keeps only the edges. For a flat sheet that loses no geometry. */
export function noteOutlined(model: Model, title: string, log: Log): void {
  for (const body of bodiesOf(model)) {
    const faces = facesOf(body);
    const flat =
      body.kind === 'sheet' &&
      faces.every(
        ({ surface }) =>
          surface.kind === 'plane' ||
          (surface.kind === 'nurbs' && planeNear(unpackPoints(surface.controlPoints), 0).depth <= model.accuracy),
      );
    if (faces.length === 0) continue;
    log.note({
      level: flat ? 'warning' : 'error',
      code: flat ? 'faces-outlined' : 'geometry-dropped',
      message: `${title} holds no ${flat ? 'faces' : KINDS[body.kind]}, so only their edges were written`,
      count: flat ? faces.length : 1,
      remedy: flat ? undefined : 'Write STEP or JSON to keep them.',
    });
  }
}
