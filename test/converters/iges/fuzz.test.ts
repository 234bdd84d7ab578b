import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patchIges } from '../../../converters/iges/patch.js';
import { LoftsmanError } from '../../../src/error.js';
import { Log } from '../../../src/model/diagnostics.js';
import { bytesOf, deck, header, read } from './decks.js';
import { SEEDS } from './seeds.js';

const CASES = Number(process.env.FUZZ_CASES ?? 400);

/** A coarse resolution keeps the curves that must be approximated cheap. */
const GLOBAL = header({ resolution: '1.E-2' });
const ODD = ['0', '1', '2', '-1', '99', '.5', '1E9', '1E99', '-1E308', '1E-99', '1E-320', '', 'x', '5H', ';'];

const pick = (list, which) => list[which % list.length];
const anyPointer = (entities, which) => 2 * (which % entities.length) + 1;

/** Entities are changed before they are laid out, so that the change gets past the columns. */
function changeEntity(entities, [sort, where, which]) {
  const at = where % entities.length;
  const fields = entities[at].data.replace(/;$/, '').split(',');
  const index = 1 + (Math.floor(where / entities.length) % (fields.length - 1));
  const changed = (change) => entities.with(at, { ...entities[at], ...change });
  const withField = (value) => changed({ data: fields.with(index, value).join() });
  if (sort < 5) return withField(pick(ODD, which));
  if (sort < 8) return withField(pick(fields.slice(1), which));
  if (sort < 11) return withField(anyPointer(entities, which));
  if (sort < 13) return withField(-fields[index] * (which % 2 ? 1 : -1.001));
  if (sort < 14) return changed({ data: fields.with(0, Number.parseInt(pick(entities, which).data, 10)).join() });
  if (sort < 15) return changed({ form: pick([0, 1, 2, 7, 9, 12, 15, 27], which) });
  return changed({ [pick(['matrix', 'colour', 'level'], where)]: anyPointer(entities, which) * (where % 3 ? -1 : 1) });
}

/** Then the text may be cut short, have any byte changed, or lose or repeat a line. */
function changeText(text, [sort, where, which]) {
  const at = where % text.length;
  if (sort === 0) return text.slice(0, at);
  if (sort < 4) return text.slice(0, at) + String.fromCharCode(which % 256) + text.slice(at + (which % 3));
  return sort < 5 ? text.slice(0, at) + text.slice(at + pick([81, -81, 162], which)) : text;
}

const change = (sorts) => fc.tuple(fc.nat(sorts - 1), fc.nat(), fc.nat());
const mutants = fc
  .tuple(
    fc.oneof(fc.constantFrom(...SEEDS.foreign), fc.constantFrom(...SEEDS.ours)),
    fc.array(change(16), { minLength: 1, maxLength: 2 }),
    change(25),
  )
  .map(([seed, changes, last]) => changeText(deck(changes.reduce(changeEntity, seed), GLOBAL), last));

function allFinite(value, seen = new Set()) {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object' || seen.has(value)) return true;
  seen.add(value);
  return Object.values(value).every((member) => allFinite(member, seen));
}

test('every seed is sound', () => {
  for (const seed of [...SEEDS.foreign, ...SEEDS.ours]) expect(allFinite(read(deck(seed, GLOBAL)))).toBe(true);
});

test('a damaged file is refused in plain words, or gives a model of finite numbers', { timeout: 200 * CASES }, () => {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.noBias(mutants), fc.boolean(), fc.boolean(), (text, skipBad, patching) => {
    try {
      const file = patching ? patchIges(bytesOf(text), { skipBad }, new Log()) : { model: read(text, { skipBad }) };
      file.write?.(new Map(file.splines.map((stored) => [stored, stored.spline])), 0.1, () => {});
      outcomes.read++;
      return allFinite(file.model);
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
      outcomes.refused++;
      return !/undefined|\[object/.test(error.message);
    }
  });
  fc.assert(property, { numRuns: CASES, endOnFailure: true });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(CASES / 5);
});
