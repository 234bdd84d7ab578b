import type { Log } from '../../../../src/model/diagnostics.js';
import type { Attributes, Body, Colour, Instance, Model, Part } from '../../../../src/model/model.js';
import { mapEdges, mapFaces, mapParts, once } from '../../../../src/model/rebuild.js';
import { edgesOf, facesOf, partsOf } from '../../../../src/model/walk.js';
import type { StepSource } from '../source.js';
import { leniently, type Style, type StyleInContext, shownAs } from '../styles.js';
import { type Products, RecordLinks } from './products.js';

/** A style that holds at the end of one path through the assembly. Both are given by ids, as the model has them. */
interface Override {
  readonly style: Style;
  readonly item: number;
  /** The instances on the path, in any order. */
  readonly path: readonly number[];
  readonly entity: string;
}

/** Stops a damaged chain of SPECIFIED_HIGHER_USAGE_OCCURRENCEs. No real assembly is this deep. */
const LONGEST_PATH = 1000;

/** Gives instances the styles that hold for them alone. A part is copied only where it must look different inside. */
export class Overrides {
  readonly #all: Override[] = [];
  readonly #byInstance = new RecordLinks();
  readonly #applied = new Set<Override>();

  constructor({ file, products, styles, reading: { log } }: StepSource) {
    for (const each of styles.inContext) {
      leniently(log, () => {
        const path = pathOf(each, products).map((record) => file.ids[record]);
        const item = each.styled.target(2);
        if (path.length === 0) return styles.add(item, each.style);
        for (const id of path) this.#byInstance.add(id, this.#all.length);
        this.#all.push({ style: each.style, item: file.ids[item], path, entity: `#${each.styled.id}` });
      });
    }
  }

  /** The instance, with the style of each path that starts at it. */
  apply(instance: Instance): Instance {
    return this.#byInstance.of(instance.entity ?? -1).reduce((styled, number) => {
      const override = this.#all[number];
      const changed = follow(styled, override.path, override);
      if (changed) this.#applied.add(override);
      return changed ?? styled;
    }, instance);
  }

  reportUnused(log: Log): void {
    for (const { entity } of this.#all.filter((override) => !this.#applied.has(override))) {
      const message = 'a style for a place that the assembly does not have was left out';
      log.note({ level: 'warning', code: 'style-dropped', message, entity });
    }
  }
}

function pathOf({ styled: { file }, context }: StyleInContext, { placed, owners }: Products): number[] {
  const steps = new Set(context.flatMap((record) => [record, ...placed.of(record), ...owners.of(record)]));
  const isHigher = (record: number): boolean => file.isA(record, /^SPECIFIED_HIGHER_USAGE/);
  for (const record of steps) {
    if (!isHigher(record) || steps.size > LONGEST_PATH) continue;
    const higher = file.entity(record);
    steps.add(higher.target(6)).add(higher.target(7));
  }
  return [...steps].filter((record) => file.isA(record, /USAGE|^MAPPED_ITEM$/) && !isHigher(record));
}

/** The instance with the style applied; or nothing, if the path does not lead down from it. */
function follow(instance: Instance, path: readonly number[], override: Override): Instance | undefined {
  const { part } = instance;
  const rest = path.filter((id) => id !== instance.entity);
  if (rest.length === 0) {
    const { item, style } = override;
    const isInside = part.bodies.some((body) =>
      [...(part.bodies.length > 1 ? [body] : []), ...facesOf(body), ...edgesOf(body)].some(
        ({ entity }) => entity === item,
      ),
    );
    if (!isInside) return { ...instance, ...shownAs(style, 'surface') };
    return { ...instance, part: { ...part, bodies: part.bodies.map((body) => restyled(body, override)) } };
  }
  const next = part.instances.findIndex(({ entity }) => rest.includes(entity ?? -1));
  const inner = next < 0 ? undefined : follow(part.instances[next], rest, override);
  return inner && { ...instance, part: { ...part, instances: part.instances.with(next, inner) } };
}

function restyled(body: Body, { item, style }: Override): Body {
  const shown = <Thing extends Attributes>(thing: Thing, drawn: 'surface' | 'curve'): Thing =>
    thing.entity === item ? { ...thing, ...shownAs(style, drawn) } : thing;
  const faces = mapFaces(shown(body, body.kind === 'wire' ? 'curve' : 'surface'), (face) => shown(face, 'surface'));
  return mapEdges(faces, (edge) => shown(edge, 'curve'));
}

/**
 * In STEP a part is coloured through its solids, and an instance's colour beats theirs. In the model it beats only the
 * part's, so where the two differ, a colour that all of a part's bodies share moves up to the part.
 */
export function withPartColours(model: Model): Model {
  const colourOf = once(({ bodies }: Part): Colour | undefined => {
    const [first, ...others] = bodies.filter(isShaded).map(({ colour }) => colour);
    return others.every((other) => `${other}` === `${first}`) ? first : undefined;
  });
  const beaten = partsOf(model)
    .flatMap(({ instances }) => instances)
    .filter(({ part, colour }) => colour && colourOf(part) && `${colour}` !== `${colourOf(part)}`);
  const lists = new Set(beaten.map(({ part }) => part.bodies));
  if (lists.size === 0) return model;
  return mapParts(model, (part) => {
    if (!lists.has(part.bodies)) return part;
    const bodies = part.bodies.map((body) => (isShaded(body) ? { ...body, colour: undefined } : body));
    return { ...part, colour: colourOf(part), bodies };
  });
}

const isShaded = ({ kind }: Body): boolean => kind !== 'wire' && kind !== 'points';
