import type { Fineness } from '../src/brep/tessellate/curve.js';
import { DEFAULT_CHORD_FRACTION, DEFAULT_FACET_RADIANS } from '../src/brep/tessellate/tessellate.js';
import { RESOLUTION } from '../src/compare/deviation.js';
import { locatorOf } from '../src/compare/locate.js';
import { measureInMillimetres } from '../src/compare/measures.js';
import { namePath } from '../src/compare/place.js';
import { type Box, diagonal } from '../src/math/box.js';
import { groupBy } from '../src/math/partition.js';
import { compose, largestStretch, scaling, type Transform, transformPoint } from '../src/math/transform.js';
import { scale, type Vec3 } from '../src/math/vector.js';
import type { Log } from '../src/model/diagnostics.js';
import { inherit } from '../src/model/flatten.js';
import type { Attributes, Body, Model, Part } from '../src/model/model.js';
import { bodiesOf, facesOf, type Occurrence, occurrences } from '../src/model/walk.js';
import { counted } from '../src/model/words.js';
import { instanceRows, productRows } from './describe.js';
import { boxOfModel } from './extent.js';
import type { Placed, Row, Scene, Shape, TreeNode } from './page-data.js';
import { type Drawing, drawBodies } from './shapes.js';

/** Another model to measure from, and the largest distance to it. */
export interface Against {
  readonly model: Model;
  readonly largest: number;
  readonly tolerance?: number;
}

/** Where two faces do not meet, at the first instance of their part. In millimetres. */
export interface PlacedGap {
  readonly width: number;
  readonly point: Vec3;
  /** Of the two faces. */
  readonly entities: readonly (number | undefined)[];
  readonly path: readonly string[];
  /** The index of its node in the tree, and the number of its edge in that node's shape. */
  readonly node: number;
  readonly edge: number;
}

/** A part at its first instance. */
export interface PlacedPart {
  /** In the scene's `parts`. */
  readonly index: number;
  /** From the part's coordinates to the assembly's, in millimetres. */
  readonly toWorld: Transform;
  readonly path: readonly string[];
}

export interface DrawnModel {
  readonly scene: Scene;
  readonly box: Box;
  readonly gaps: readonly PlacedGap[];
  readonly places: ReadonlyMap<Part, PlacedPart>;
}

interface DrawnPart extends PlacedPart {
  readonly groups: readonly Group[];
}

interface Group {
  readonly name: string;
  readonly hidden?: boolean;
  readonly number: number;
  readonly drawing: Drawing;
}

/** The model's tree and shapes, and its gaps. A part is drawn once, however often it is placed. */
export function sceneOf(name: string, model: Model, log: Log, against?: Against): DrawnModel {
  const unit = model.unit.millimetres;
  const box = boxOfModel(model);
  const fineness = finenessFor(model, diagonal(box), against);
  const measure = against && measurer(against, diagonal(box));
  const [shapes, parts, tree, gaps]: [Shape[], Row[][], TreeNode[], PlacedGap[]] = [[], [], [], []];
  const drawn = new Map<Part, DrawnPart>();
  const drawPart = (occurrence: Occurrence, label: string, toWorld: Transform): DrawnPart => {
    const { part, placement } = occurrence;
    const stretch = unit * largestStretch(placement);
    const local = { ...fineness, chord: fineness.chord / stretch, step: fineness.step && fineness.step / stretch };
    const groups = groupBodies(part.bodies).map((bodies) => {
      const drawing = drawBodies(bodies, model, local, log);
      return { name: nameOf(bodies), hidden: bodies[0].hidden, number: shapes.push(drawing.shape) - 1, drawing };
    });
    const index = parts.push([['Name', label], ...productRows(part)]) - 1;
    const made = { index, toWorld, path: namePath(occurrence), groups };
    drawn.set(part, made);
    return made;
  };
  for (const occurrence of occurrences(model)) {
    const { part, placement, path, root } = occurrence;
    const names = namesOf(occurrence, name);
    const toWorld = compose(scaling(unit), placement);
    const known = drawn.get(part);
    const { index, groups } = known ?? drawPart(occurrence, names.name, toWorld);
    const { colour, transparency, hidden } = path.reduce(
      (outer: Attributes, step) => inherit(inherit(outer, step.part), step),
      root,
    );
    const node = { ...names, depth: path.length, part: index, hidden };
    const alone = groups.length === 1 && part.instances.length === 0;
    if (!alone) tree.push(node);
    for (const { number, drawing, ...group } of groups) {
      const placed: Placed = {
        shape: number,
        matrix: matrixOf(placement, transformPoint(toWorld, drawing.origin)),
        colour,
        transparency,
        deviations: measure?.(drawing, toWorld),
      };
      const row = alone ? node : { ...node, name: group.name, note: undefined, depth: path.length + 1 };
      tree.push({ ...row, hidden: hidden || group.hidden, placed });
      for (const { edge, join } of known ? [] : drawing.gaps) {
        gaps.push({
          width: join.gap * largestStretch(placement),
          point: transformPoint(toWorld, scale(join.at, 1 / unit)),
          entities: join.faces.map(({ entity }) => entity),
          path: namePath(occurrence),
          node: tree.length - 1,
          edge,
        });
      }
    }
  }
  return { scene: { name, shapes, tree, parts }, box, gaps, places: drawn };
}

const matrixOf = ({ x, y, z }: Transform, origin: Vec3): number[] => [...x, 0, ...y, 0, ...z, 0, ...origin, 1];

/** A root without a name goes by the file's. */
function namesOf({ part, path }: Occurrence, fileName: string): Pick<TreeNode, 'name' | 'note' | 'instance'> {
  const instance = path.at(-1);
  const name = part.name || instance?.name || (instance ? 'Part' : fileName);
  const others = new Set([instance?.name || instance?.id, part.number].filter((other) => other && other !== name));
  return { name, note: [...others].join(' · ') || undefined, instance: instance && instanceRows(instance) };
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
function finenessFor(model: Model, size: number, against: Against | undefined): Fineness {
  return {
    chord: (DEFAULT_CHORD_FRACTION * size) / 2 || RESOLUTION,
    angle: DEFAULT_FACET_RADIANS * (hasManyFaces(model) ? 2 : 1),
    step: against && against.largest > RESOLUTION ? mapStep(model) : undefined,
  };
}

export const hasManyFaces = (model: Model): boolean =>
  bodiesOf(model).reduce((sum, body) => sum + facesOf(body).length, 0) > MANY_FACES;

function mapStep(model: Model): number | undefined {
  const { area, length } = measureInMillimetres(model);
  return Math.max(Math.sqrt(area / MAP_POINTS.faces), length / MAP_POINTS.curves) || undefined;
}

/** Two sheets of one model are hardly ever nearer than this fraction of its size, so a foot this near is the nearest. */
const THINNEST = 1e-4;
/** No colour on the legend tells apart distances below this fraction of the largest. */
const SHADE = 0.01;

function measurer(
  against: Against,
  size: number,
): ((drawing: Drawing, toWorld: Transform) => Float32Array) | undefined {
  if (against.largest <= RESOLUTION) return undefined;
  const locate = locatorOf(against.model);
  const near = Math.max(SHADE * against.largest, Math.min(against.largest, THINNEST * size));
  // A distance that is only an upper bound must not be painted as beyond the tolerance.
  const enough = Math.max(Math.min(near, (against.tolerance ?? Infinity) / 2), RESOLUTION);
  return (drawing, toWorld) =>
    Float32Array.from(drawing.exact(), (point) => locate(transformPoint(toWorld, point), enough));
}
