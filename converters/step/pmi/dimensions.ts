import type { Archive } from '../carry/archive.js';
import type { Entity } from '../syntax/entity.js';
import { figure, isMeasure, type Meaning, type Measure, measureOf, withUnit, words } from './meaning.js';

/** A size or a location. It has a nominal value with deviations or a class of fit, or else two limits. */
export function dimension(at: Entity, archive: Archive): Meaning {
  const items = archive
    .referring(at.record, /^DIMENSIONAL_CHARACTERISTIC_REPRESENTATION$/)
    .flatMap((link) => at.file.peek(link).entity(1).entities(1));
  const measures = items.filter(isMeasure).map(measureOf);
  const [least, most] = ['lower', 'upper'].map((end) => measures.find(({ name }) => name.startsWith(end)));
  const nominal = measures.find((each) => each !== least && each !== most);
  const ranges = archive.referring(at.record, /^PLUS_MINUS_TOLERANCE$/).map((each) => at.file.peek(each).entity(0));
  const [lower, upper] = ranges
    .filter((range) => range.is('TOLERANCE_VALUE'))
    .flatMap((range) => [range.entity(0), range.entity(1)].map(measureOf))
    .sort((a, b) => a.value - b.value);
  const fits = ranges.filter((range) => range.is('LIMITS_AND_FITS')).map((fit) => fit.text(0) + fit.text(2));
  const modifiers = [...fits, ...notesIn(items)].filter(Boolean);

  const type = typeOf(at);
  const sizes = [
    nominal && withUnit(nominal),
    lower && deviations(lower, upper, nominal),
    least && most && `from ${figure(least)} to ${withUnit(most)}`,
  ];
  const value = nominal?.value ?? (least && most && (least.value + most.value) / 2);
  return {
    kind: 'dimension',
    type,
    text: [[type, ...sizes].filter(Boolean).join(' '), ...modifiers].join(', '),
    ...(value !== undefined && { value }),
    ...(value !== undefined && least && most && { lower: least.value - value, upper: most.value - value }),
    ...(lower && { lower: lower.value, upper: upper.value }),
    ...(measures.some(({ angular }) => angular) && { angular: true }),
    datums: [],
    modifiers,
  };
}

/** The record's name says what is measured. A size has it after the shape aspect. */
function typeOf(at: Entity): string {
  if (at.is('DIMENSIONAL_SIZE_WITH_DATUM_FEATURE')) return at.text(5);
  return at.text(at.type.includes('_SIZE') ? 1 : 0).trim() || words(at.type);
}

const notesIn = (items: readonly Entity[]): string[] =>
  items
    .flatMap((item) =>
      item.is('COMPOUND_REPRESENTATION_ITEM') ? item.references().map((each) => item.file.peek(each)) : item,
    )
    .filter((item) => item.is('DESCRIPTIVE_REPRESENTATION_ITEM'))
    .map((item) => item.text(1));

function deviations(lower: Measure, upper: Measure, nominal: Measure | undefined): string {
  const size = lower.unit === nominal?.unit && upper.unit === nominal.unit ? figure : withUnit;
  const signed = (measure: Measure): string => (measure.stated > 0 ? '+' : '') + size(measure);
  return lower.value === -upper.value ? `±${size(upper)}` : `${signed(upper)}/${signed(lower)}`;
}
