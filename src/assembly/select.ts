import { badArgument, LoftsmanError } from '../error.js';
import { Log } from '../model/diagnostics.js';
import type { Attributes, Body, Edge, Instance, Model, Part } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { bodiesOf, edgesOf, facesOf, occurrences, partsOf } from '../model/walk.js';
import { counted, formatCount } from '../model/words.js';

/** What to keep of a model. All the conditions must hold. In a name, `*` stands for any text. */
export interface SelectOptions {
  /** Keeps only the parts with one of these names or numbers, with all that they hold. */
  readonly part?: string | readonly string[];
  readonly dropPart?: string | readonly string[];
  /** Keeps only what is on one of these layers, or in a part or an instance that is. */
  readonly layer?: string | readonly string[];
  readonly dropLayer?: string | readonly string[];
  /** Keeps only bodies of these kinds. */
  readonly body?: readonly Body['kind'][];
  readonly dropBody?: readonly Body['kind'][];
  /** Keeps only what is shown, or only what is hidden. */
  readonly visibility?: 'shown' | 'hidden';
}

/**
 * The model with only what the options keep, each thing in its place. Sheets and wires are selected face by face and
 * edge by edge. A solid is never cut open: it stays whole if any of its faces is kept. Throws if nothing is left.
 *
 * ```ts
 * const fasteners = selectModel(model, { part: ['bolt*', 'nut*'] });
 * ```
 */
export function selectModel(model: Model, options: SelectOptions, log: Log = new Log()): Model {
  const filter = new Filter(options);
  if (!filter.selects) return model;
  const roots = model.roots.flatMap((root) => filter.part(root, filter.outermost) ?? []);
  const selected = { ...model, roots };
  const unmatched = unmatchedNames(model, options);
  const left = placedBodyCount(selected);
  if (left === 0) {
    const { message = 'nothing is left of it after the selection', remedy = 'Select more.' } = unmatched[0] ?? {};
    throw new LoftsmanError('nothing-selected', message, { remedy });
  }
  for (const note of unmatched) log.note({ level: 'warning', code: 'no-match', ...note });
  const message = `kept ${formatCount(left)} of ${counted(placedBodyCount(model), 'body', 'bodies')}, as placed`;
  log.note({ level: 'info', code: 'selected', message });
  return selected;
}

function placedBodyCount(model: Model): number {
  let count = 0;
  for (const { part } of occurrences(model)) count += part.bodies.length;
  return count;
}

const listOf = (names: string | readonly string[] | undefined): readonly string[] =>
  typeof names === 'string' ? [names] : (names ?? []);

/** Whether the text is the pattern, with any text for each `*`. */
function fits(text: string, pattern: string): boolean {
  const [first, ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return text === pattern;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.slice(at).endsWith(last);
}

const anyFits = (texts: readonly string[] = [], patterns: readonly string[]): boolean =>
  patterns.some((pattern) => texts.some((text) => fits(text.normalize(), pattern.normalize())));

const namesOf = ({ name, number }: Part): string[] => [name, number].filter((text) => text !== undefined);

const NAMES_SHOWN = 5;

function unmatchedNames(model: Model, options: SelectOptions): { message: string; remedy: string }[] {
  const parts = partsOf(model);
  const layers = (): string[] =>
    [
      ...parts.flatMap((part): Attributes[] => [part, ...part.instances]),
      ...bodiesOf(model).flatMap((body): Attributes[] => [body, ...facesOf(body), ...edgesOf(body)]),
    ].flatMap((thing) => thing.layers ?? []);
  const check = (
    noun: string,
    patterns: readonly string[],
    find: () => string[],
  ): ReturnType<typeof unmatchedNames> => {
    const names = patterns.length > 0 ? [...new Set(find())] : [];
    const missing = patterns.filter((pattern) => !anyFits(names, [pattern]));
    return missing.map((pattern) => {
      const alike = names.filter((name) => fits(name.toLowerCase(), `*${pattern.toLowerCase()}*`));
      const some = alike.length > 0 ? alike : names;
      const shown = some.slice(0, NAMES_SHOWN).map((name) => `"${name}"`);
      const remedy = `It has ${shown.join(', ') || `no named ${noun}s`}${some.length > NAMES_SHOWN ? ' and more' : ''}.`;
      return { message: `no ${noun} is called "${pattern}"`, remedy };
    });
  };
  return [
    ...check('part', [...listOf(options.part), ...listOf(options.dropPart)], () => parts.flatMap(namesOf)),
    ...check('layer', [...listOf(options.layer), ...listOf(options.dropLayer)], layers),
  ];
}

/** What a thing takes over from all that holds it. */
interface Standing {
  readonly inPart: boolean;
  readonly onLayer: boolean;
  readonly hidden: boolean;
}

const KINDS: readonly Body['kind'][] = ['solid', 'sheet', 'wire', 'points', 'mesh'];

class Filter {
  readonly selects: boolean;
  readonly outermost: Standing;
  readonly #names: Record<'part' | 'dropPart' | 'layer' | 'dropLayer', readonly string[]>;
  readonly #kinds: readonly Body['kind'][];
  readonly #visibility: SelectOptions['visibility'];
  /** A part may stand differently in each place. Where it ends with the same contents, it stays one part. */
  readonly #results = once((_: Part | Body) => new Map<string, unknown>());
  readonly #numbers = new Map<object, number>();

  constructor({ part, dropPart, layer, dropLayer, body, dropBody = [], visibility }: SelectOptions) {
    const unknown = [...(body ?? []), ...dropBody].find((kind) => !KINDS.includes(kind));
    if (unknown !== undefined) throw badArgument(`"${unknown}" is no kind of body`, `Use ${KINDS.join(', ')}.`);
    this.#names = {
      part: listOf(part),
      dropPart: listOf(dropPart),
      layer: listOf(layer),
      dropLayer: listOf(dropLayer),
    };
    this.#kinds = (body?.length ? body : KINDS).filter((kind) => !dropBody.includes(kind));
    this.#visibility = visibility;
    this.selects =
      Object.values(this.#names).flat().length > 0 || Boolean(body?.length || dropBody.length || visibility);
    this.outermost = { inPart: this.#names.part.length === 0, onLayer: this.#names.layer.length === 0, hidden: false };
  }

  /** Nothing if none of the part is kept. */
  part(part: Part, outer: Standing): Part | undefined {
    const inPart = outer.inPart || anyFits(namesOf(part), this.#names.part);
    const standing = this.#enter(part, { ...outer, inPart });
    if (!standing || anyFits(namesOf(part), this.#names.dropPart)) return undefined;
    return this.#remembered(part, JSON.stringify(standing), () => this.#contents(part, standing));
  }

  #contents(part: Part, standing: Standing): Part | undefined {
    // A part without a shape, such as a glue in the parts list, stays unless it is ruled out.
    if (part.bodies.length + part.instances.length === 0) return this.#keeps(standing) ? part : undefined;
    const bodies = part.bodies.flatMap((body) => this.#body(body, standing));
    const instances = part.instances.flatMap((instance): Instance[] => {
      const inner = this.#enter(instance, standing);
      const held = inner && this.part(instance.part, inner);
      return held ? [held === instance.part ? instance : { ...instance, part: held }] : [];
    });
    if (bodies.length + instances.length === 0) return undefined;
    const result = { ...part, stated: undefined, bodies, instances };
    const key = this.#keyOf(result);
    return key === this.#keyOf(part) ? part : this.#remembered(part, key, () => result);
  }

  #keyOf({ bodies, instances }: Part): string {
    const numberOf = (thing: object): number => {
      if (!this.#numbers.has(thing)) this.#numbers.set(thing, this.#numbers.size);
      return this.#numbers.get(thing) as number;
    };
    const things = [...bodies, ...instances.flatMap(({ part, placement }) => [part, placement])];
    return things.map(numberOf).join();
  }

  #body(body: Body, outer: Standing): readonly Body[] {
    const standing = this.#kinds.includes(body.kind) ? this.#enter(body, outer) : undefined;
    if (!standing) return [];
    const pieces: readonly Attributes[] = body.kind === 'wire' ? body.edges : facesOf(body);
    if (pieces.length === 0) return this.#keeps(standing) ? [body] : [];
    const flags = pieces.map((piece) => this.#keeps(this.#enter(piece, standing)));
    if (!flags.includes(true)) return [];
    if (!flags.includes(false) || body.kind === 'solid') return [body];
    const kept = new Set(pieces.filter((_, i) => flags[i]));
    return this.#remembered(body, flags.join(), () => piecesOf(body, kept));
  }

  /** Nothing if the thing is on a layer that is dropped. */
  #enter({ layers, hidden }: Attributes, outer: Standing): Standing | undefined {
    if (anyFits(layers, this.#names.dropLayer)) return undefined;
    const onLayer = outer.onLayer || anyFits(layers, this.#names.layer);
    return { inPart: outer.inPart, onLayer, hidden: outer.hidden || hidden === true };
  }

  #keeps(standing: Standing | undefined): boolean {
    if (!standing?.inPart || !standing.onLayer) return false;
    return this.#visibility === undefined || standing.hidden === (this.#visibility === 'hidden');
  }

  #remembered<Result>(thing: Part | Body, key: string, find: () => Result): Result {
    const results = this.#results(thing);
    if (!results.has(key)) results.set(key, find());
    return results.get(key) as Result;
  }
}

/** A wire is a chain, so it falls into one wire for each run of kept edges. */
function piecesOf(body: Body, kept: ReadonlySet<Attributes>): Body[] {
  if (body.kind === 'sheet') {
    const shells = body.shells.map(({ faces }) => ({ faces: faces.filter((face) => kept.has(face)) }));
    return [{ ...body, shells: shells.filter(({ faces }) => faces.length > 0) }];
  }
  const runs: Edge[][] = [[]];
  for (const edge of edgesOf(body)) {
    if (kept.has(edge)) runs.at(-1)?.push(edge);
    else runs.push([]);
  }
  return runs.filter((edges) => edges.length > 0).map((edges) => ({ ...body, kind: 'wire', edges }));
}
