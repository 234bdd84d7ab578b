import { groupBy } from '../math/partition.js';
import type { Instance, Model, Part, Property } from '../model/model.js';
import { partsOf } from '../model/walk.js';
import { formatCount, formatNumber } from '../model/words.js';

// What a parts list, a PDM system or a drawing says of each part, compared between two models.

/** One thing that is said of a part. A part may have several with one label. */
export interface Statement {
  readonly label: string;
  readonly value: string;
}

/** A part of the first model, and the same part in the second. Either may be missing. */
type PartPair = readonly [Part | undefined, Part | undefined];

/** How many changes a message spells out. */
export const LISTED = 3;

/** Formats print numbers to at least so many digits. */
const DIGITS = 7;

const stated = (label: string, value: string | undefined): Statement[] => (value ? [{ label, value }] : []);
const quoted = (text: string | undefined): string | undefined => text && `"${text}"`;
const instanceLabel = ({ name }: Instance): string => (name ? `instance "${name}"` : 'instance');

function propertyStatement({ name, value, unit }: Property, prefix = ''): Statement {
  const text = typeof value === 'number' ? [formatNumber(value, DIGITS), unit].filter(Boolean).join(' ') : `"${value}"`;
  return { label: `${prefix}"${name}"`, value: text };
}

/** Numbers, descriptions, revisions, instance ids, and the header's author and organisation. */
export function identityChanges(first: Model, second: Model): string | false {
  const identity = ({ number, description, revision }: Part): Statement[] => [
    ...stated('number', quoted(number)),
    ...stated('description', quoted(description)),
    ...stated('revision', quoted(revision)),
  ];
  const ids = ({ instances }: Part): Statement[] =>
    instances.flatMap((each) => stated(`${instanceLabel(each)} id`, quoted(each.id)));
  const header = ({ author, organisation }: Model): Statement[] => [
    ...stated('author', quoted(author)),
    ...stated('organisation', quoted(organisation)),
  ];
  const pairs = pairParts(first, second);
  const changes = (of: (part: Part) => Statement[]): string[] => changesOfParts(pairs, [of, of]);
  return inWords([
    ...changes(identity),
    // STEP needs an id for each instance, so one that is gained was made up.
    ...changes(ids).filter((change) => !change.startsWith('gained')),
    ...changesBetween(header(first), header(second), ''),
  ]);
}

/** Materials, densities, and the properties of parts and instances. */
export function propertyChanges(first: Model, second: Model): string | false {
  const properties = ({ material, density, properties = [], instances }: Part): Statement[] => [
    ...stated('material', quoted(material)),
    ...stated('density', density === undefined ? undefined : `${formatNumber(density, DIGITS)} kg/m³`),
    ...properties.map((each) => propertyStatement(each)),
    ...instances.flatMap(
      (instance) => instance.properties?.map((each) => propertyStatement(each, `${instanceLabel(instance)} `)) ?? [],
    ),
  ];
  return statementChanges([first, second], () => properties);
}

type Lister<Each> = (part: Part) => readonly Each[];
type Test<Each> = (before: Each, after: Each) => boolean;

/** What is lost, changed or gained among the statements of each part. One that fails `isInPlace` has moved. */
export function statementChanges<Each extends Statement>(
  [first, second]: readonly Model[],
  listerOf: (model: Model) => Lister<Each>,
  isInPlace?: Test<Each>,
): string | false {
  return inWords(changesOfParts(pairParts(first, second), [listerOf(first), listerOf(second)], isInPlace));
}

function inWords(changes: readonly string[]): string | false {
  const more = changes.length > LISTED ? `; and ${formatCount(changes.length - LISTED)} more` : '';
  return changes.length > 0 && `${changes.slice(0, LISTED).join('; ')}${more}`;
}

/** By name and number, then by either alone. A part that is the only one left on each side was renamed. */
function pairParts(first: Model, second: Model): PartPair[] {
  const pairs: PartPair[] = [];
  let [own, others] = [partsOf(first), partsOf(second)];
  const keys: ((part: Part) => unknown)[] = [
    ({ name, number }) => JSON.stringify([name, number]),
    ({ number }) => number,
    ({ name }) => name,
    () => (own.length === 1 && others.length === 1) || undefined,
  ];
  for (const keyOf of keys) {
    const waiting = groupBy(others, keyOf);
    own = own.filter((part) => {
      const twin = keyOf(part) === undefined ? undefined : waiting.get(keyOf(part))?.shift();
      if (twin) pairs.push([part, twin]);
      return !twin;
    });
    others = [...waiting.values()].flat();
  }
  return [
    ...pairs,
    ...own.map((part): PartPair => [part, undefined]),
    ...others.map((part): PartPair => [undefined, part]),
  ];
}

function changesOfParts<Each extends Statement>(
  pairs: readonly PartPair[],
  [ofFirst, ofSecond]: readonly Lister<Each>[],
  isInPlace?: Test<Each>,
): string[] {
  return pairs.flatMap(([before, after]) => {
    const name = quoted((before ?? after)?.name);
    return changesBetween(
      before ? ofFirst(before) : [],
      after ? ofSecond(after) : [],
      name ? ` of ${name}` : '',
      isInPlace,
    );
  });
}

function changesBetween<Each extends Statement>(
  before: readonly Each[],
  after: readonly Each[],
  owner: string,
  isInPlace: Test<Each> = () => true,
): string[] {
  let [lost, gained] = [before, after];
  /** Strikes out statements that have the same key in both, and gives them in pairs. */
  const match = (keyOf: (each: Each) => string, accepts: Test<Each> = () => true): Each[][] => {
    const waiting = groupBy(gained, keyOf);
    const pairs: Each[][] = [];
    lost = lost.filter((each) => {
      const others = waiting.get(keyOf(each)) ?? [];
      const at = others.findIndex((other) => accepts(each, other));
      if (at >= 0) pairs.push([each, ...others.splice(at, 1)]);
      return at < 0;
    });
    gained = [...waiting.values()].flat();
    return pairs;
  };
  const wording = ({ label, value }: Each): string => `${label}${owner}: ${value}`;
  match(wording, isInPlace);
  const moved = match(wording);
  const changed = match(({ label }) => label, isInPlace);
  return [
    ...changed.map(([old, now]) => `${wording(old)} → ${now.value}`),
    ...lost.map((each) => `lost ${wording(each)}`),
    ...moved.map(([each]) => `moved ${wording(each)}`),
    ...gained.map((each) => `gained ${wording(each)}`),
  ];
}
