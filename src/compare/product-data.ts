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
  return inWords([
    ...changesOfParts(pairs, identity, identity),
    // STEP needs an id for each instance, so one that is gained was made up.
    ...changesOfParts(pairs, ids, ids).filter((change) => !change.startsWith('gained')),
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
  return statementChanges(first, second, properties, properties);
}

/** What is lost, changed or gained among the statements of each part. Nothing if they are the same. */
export function statementChanges(
  first: Model,
  second: Model,
  ofFirst: (part: Part) => readonly Statement[],
  ofSecond: (part: Part) => readonly Statement[],
): string | false {
  return inWords(changesOfParts(pairParts(first, second), ofFirst, ofSecond));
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

function changesOfParts(
  pairs: readonly PartPair[],
  ofFirst: (part: Part) => readonly Statement[],
  ofSecond: (part: Part) => readonly Statement[],
): string[] {
  return pairs.flatMap(([before, after]) => {
    const name = quoted((before ?? after)?.name);
    return changesBetween(before ? ofFirst(before) : [], after ? ofSecond(after) : [], name ? ` of ${name}` : '');
  });
}

function changesBetween(before: readonly Statement[], after: readonly Statement[], owner: string): string[] {
  const gained = groupBy(without(after, before), ({ label }) => label);
  const lost = without(before, after).map(({ label, value }) => {
    const now = gained.get(label)?.shift();
    return now ? `${label}${owner}: ${value} → ${now.value}` : `lost ${label}${owner}: ${value}`;
  });
  return [...lost, ...[...gained.values()].flat().map(({ label, value }) => `gained ${label}${owner}: ${value}`)];
}

/** Each of `others` cancels one equal statement. */
function without(statements: readonly Statement[], others: readonly Statement[]): Statement[] {
  const keyOf = ({ label, value }: Statement): string => `${label}\0${value}`;
  const unused = groupBy(others, keyOf);
  return statements.filter((statement) => !unused.get(keyOf(statement))?.pop());
}
