import type { Fineness } from '../src/brep/tessellate/curve.js';
import { DEFAULT_CHORD_FRACTION, DEFAULT_FACET_RADIANS } from '../src/brep/tessellate/tessellate.js';
import { RESOLUTION } from '../src/compare/deviation.js';
import { locatorOf } from '../src/compare/locate.js';
import { measureInMillimetres } from '../src/compare/measures.js';
import { diagonal } from '../src/math/box.js';
import { groupBy } from '../src/math/partition.js';
import { compose, largestStretch, scaling, type Transform, transformPoint } from '../src/math/transform.js';
import type { Log } from '../src/model/diagnostics.js';
import { inherit } from '../src/model/flatten.js';
import type { Attributes, Body, Model, Part } from '../src/model/model.js';
import { bodiesOf, facesOf, occurrences } from '../src/model/walk.js';
import { counted } from '../src/model/words.js';
import type { Placed, Scene, Shape, TreeNode } from './page-data.js';
import { type Drawing, drawBodies } from './shapes.js';

/** Another model to measure from, and the largest distance to it. */
export interface Against {
  readonly model: Model;
  readonly largest: number;
}

interface Group {
  readonly name: string;
  readonly hidden?: boolean;
  readonly number: number;
  readonly drawing: Drawing;
}

/** The model's tree and shapes. A part is drawn once, however often it is placed. */
export function sceneOf(name: string, model: Model, log: Log, against?: Against): Scene {
  const fineness = finenessFor(model, against);
  const measure = against && measurer(against, model);
  const shapes: Shape[] = [];
  const groups = new Map<Part, Group[]>();
  const tree: TreeNode[] = [];
  for (const { part, placement, path, root } of occurrences(model)) {
    const stretch = model.unit.millimetres * largestStretch(placement);
    const local = { ...fineness, chord: fineness.chord / stretch, step: fineness.step && fineness.step / stretch };
    const own =
      groups.get(part) ??
      groupBodies(part.bodies).map((bodies) => {
        const drawing = drawBodies(bodies, model, local, log);
        return { name: nameOf(bodies), hidden: bodies[0].hidden, number: shapes.push(drawing.shape) - 1, drawing };
      });
    groups.set(part, own);
    const { colour, transparency, hidden } = path.reduce(
      (outer: Attributes, step) => inherit(inherit(outer, step.part), step),
      root,
    );
    const toWorld = compose(scaling(model.unit.millimetres), placement);
    const place = ({ number, drawing }: Group): Placed => ({
      shape: number,
      matrix: [
        ...[placement.x, placement.y, placement.z].flatMap((axis) => [...axis, 0]),
        ...transformPoint(toWorld, drawing.origin),
        1,
      ],
      colour,
      transparency,
      deviations: measure?.(drawing, toWorld),
    });
    const node = {
      name: part.name || path.at(-1)?.name || (path.length > 0 ? 'Part' : name),
      depth: path.length,
      hidden,
    };
    if (own.length === 1 && part.instances.length === 0)
      tree.push({ ...node, hidden: hidden || own[0].hidden, placed: place(own[0]) });
    else
      tree.push(
        node,
        ...own.map((group) => ({
          name: group.name,
          depth: path.length + 1,
          hidden: hidden || group.hidden,
          placed: place(group),
        })),
      );
  }
  return { name, shapes, tree };
}

/** A part with more bodies than this, such as loose faces, has one row for all of a kind. */
const LISTED_BODIES = 24;

function groupBodies(bodies: readonly Body[]): Body[][] {
  if (bodies.length <= LISTED_BODIES) return bodies.map((body) => [body]);
  return [...groupBy(bodies, (body) => `${body.kind} ${Boolean(body.hidden)}`).values()];
}

const NOUNS = { solid: 'solid', sheet: 'sheet', wire: 'curve', points: 'point set', mesh: 'mesh' };

function nameOf(bodies: readonly Body[]): string {
  const [{ kind, name, entity }] = bodies;
  if (bodies.length > 1) return counted(bodies.length, NOUNS[kind], kind === 'mesh' ? 'meshes' : undefined);
  return name || (entity === undefined ? NOUNS[kind] : `${NOUNS[kind]} #${entity}`);
}

/** Above this many faces, each is so small on the screen that it may be drawn with half the points each way. */
const MANY_FACES = 3000;
/** About how many points a map of deviations has, over faces or along curves. */
const MAP_POINTS = { faces: 12_000, curves: 2000 };

/** In millimetres. */
function finenessFor(model: Model, against: Against | undefined): Fineness {
  const { box, area, length } = measureInMillimetres(model);
  const faces = bodiesOf(model).reduce((sum, body) => sum + facesOf(body).length, 0);
  const step = Math.max(Math.sqrt(area / MAP_POINTS.faces), length / MAP_POINTS.curves);
  return {
    chord: (DEFAULT_CHORD_FRACTION * diagonal(box)) / 2 || RESOLUTION,
    angle: DEFAULT_FACET_RADIANS * (faces > MANY_FACES ? 2 : 1),
    step: against && against.largest > RESOLUTION && step > 0 ? step : undefined,
  };
}

/** Two sheets of one model are hardly ever nearer than this share of its size, so a foot this near is the nearest. */
const THINNEST = 1e-4;
/** No colour on the legend tells apart distances below this share of the largest. */
const SHADE = 0.01;

function measurer(
  against: Against,
  model: Model,
): ((drawing: Drawing, toWorld: Transform) => Float32Array) | undefined {
  if (against.largest <= RESOLUTION) return undefined;
  const locate = locatorOf(against.model);
  const size = diagonal(measureInMillimetres(model).box);
  const enough = Math.max(SHADE * against.largest, Math.min(against.largest, THINNEST * size));
  return (drawing, toWorld) =>
    Float32Array.from(drawing.exact(), (point) => locate(transformPoint(toWorld, point), enough));
}
