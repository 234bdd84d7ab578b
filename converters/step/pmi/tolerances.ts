import type { Archive } from '../carry/archive.js';
import { nameOf } from '../read/styles.js';
import type { Entity } from '../syntax/entity.js';
import { isGroup, isLink, type Value } from '../syntax/tree.js';
import { type Meaning, measureOf, withUnit, words } from './meaning.js';

/** Parts of a tolerance's record that end in a further measure, with the word for it. */
const FURTHER_MEASURES: Readonly<Record<string, string>> = {
  UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE: 'displaced by',
  GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT: 'per',
  GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE: 'at most',
};

/** A geometric tolerance, as its feature control frame reads. */
export function tolerance(at: Entity, archive: Archive): Meaning {
  const own = at.names.find((name) => /^(?!GEOMETRIC_|MODIFIED_|UNEQUALLY_)\w+_TOLERANCE$/.test(name));
  const type = own ? words(own).replace(' tolerance', '') : 'geometric';
  const [width] = entitiesIn(valuesOf(at, archive, 'GEOMETRIC_TOLERANCE').slice(2, 3), archive).map(measureOf);
  const datums = entitiesIn(valuesOf(at, archive, 'GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE').filter(isGroup), archive)
    .sort((a, b) => (a.is('DATUM_REFERENCE') ? a.real(0) - b.real(0) : 0))
    .flatMap((each) => (each.is('DATUM_SYSTEM') ? each.entities(4) : [each]))
    .map((each) => compartment(each, archive));
  const modifiers = modifiersOf(at, archive);
  const frame = [type, 'tolerance', width && withUnit(width), datums.length > 0 && `to ${datums.join(' | ')}`];
  const name = nameOf(at);
  return {
    kind: 'tolerance',
    type,
    ...(name && { name }),
    text: [frame.filter(Boolean).join(' '), ...modifiers].join(', '),
    ...(width && { value: width.value }),
    datums,
    modifiers,
  };
}

function modifiersOf(at: Entity, archive: Archive): string[] {
  const { file } = archive;
  const zones = archive.referring(at.record, /^TOLERANCE_ZONE$/);
  const forms = zones.map((zone) => file.peek(zone).entity(5).text(0)).filter((form) => /cylind|spher/i.test(form));
  const flags = (archive.tree(at.record) ?? []).filter(({ type }) => /MODIFIE/.test(type)).flatMap(enumerationsIn);
  const projections = zones
    .flatMap((zone) => archive.referring(zone, /^PROJECTED_ZONE_DEFINITION$/))
    .map((each) => `projected ${withUnit(measureOf(file.peek(each).entity(3)))}`);
  const further = Object.entries(FURTHER_MEASURES).flatMap(([part, word]) =>
    entitiesIn(at.is(part) ? valuesOf(at, archive, part).slice(-1) : [], archive).map(
      (measure) => `${word} ${withUnit(measureOf(measure))}`,
    ),
  );
  return [...new Set([...forms, ...flags, ...projections, ...further])];
}

/** One compartment of the frame, such as `B (maximum material requirement)`, or `A-B` for a common datum. */
function compartment(at: Entity, archive: Archive): string {
  if (!at.type.startsWith('DATUM_REFERENCE_')) return at.entity(1).text(4);
  const modified = (letters: string, reference: Entity): string => {
    const modifiers = valuesOf(reference, archive).slice(5).flatMap(enumerationsIn);
    return modifiers.length > 0 ? `${letters} (${modifiers.join(', ')})` : letters;
  };
  const letters = entitiesIn(valuesOf(at, archive).slice(4, 5), archive).map((base) =>
    base.is('DATUM_REFERENCE_ELEMENT') ? modified(base.entity(4).text(4), base) : base.text(4),
  );
  return modified(letters.join('-'), at);
}

/** The values of one part of a complex instance; for a simple record, all of them. */
function valuesOf({ record }: Entity, archive: Archive, part?: string): readonly Value[] {
  const tree = archive.tree(record) ?? [];
  return (tree.length === 1 ? tree[0] : tree.find(({ type }) => type === part))?.members ?? [];
}

const entitiesIn = (values: readonly Value[], archive: Archive): Entity[] =>
  values.flatMap((value) => {
    if (isGroup(value)) return entitiesIn(value.members, archive);
    return isLink(value) && value.record >= 0 ? [archive.file.peek(value.record)] : [];
  });

function enumerationsIn(value: Value): string[] {
  if (isGroup(value)) return value.members.flatMap(enumerationsIn);
  return typeof value === 'string' && /^\.\w\w+\.$/.test(value) ? [words(value)] : [];
}
