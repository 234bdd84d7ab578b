import { compose, IDENTITY, type Transform } from '../../src/math/transform.js';
import { Log } from '../../src/model/diagnostics.js';
import { once } from '../../src/model/rebuild.js';
import type { StoredSpline } from '../../src/model/stored-spline.js';
import { splinesOf } from '../../src/model/walk.js';
import { domain } from '../../src/nurbs/basis.js';
import type { Nurbs } from '../../src/nurbs/nurbs.js';
import type { Surface } from '../../src/shapes/surface.js';
import type { PatchableFile, ReadOptions } from '../shared/format.js';
import { nameDecoder } from '../shared/text/code-page.js';
import { readSplineCurve, readSplineSurface, statedRange } from './read/geometry/splines.js';
import { readDeck } from './read/model.js';
import { boundaryMembers, loopMembers } from './read/parameters.js';
import { placementOf } from './read/placement.js';
import { DeckReading, type SplineWatcher, tolerating } from './read/reading.js';
import { rewriteDeck } from './rewrite.js';
import { fitsAByte } from './syntax/columns.js';
import { Deck } from './syntax/deck.js';
import { type Entity, USE } from './syntax/entity.js';

/** Where a p-curve lies: on one known surface, or `null` if on several or on one that warps it. */
type Trims = NonNullable<StoredSpline['trims']>['on'] | null;

/** One use that the reader made of a spline record. */
interface SplineUse {
  readonly spline: Nurbs;
  readonly placement: Transform;
  /** The surface of the face that it bounds. */
  readonly surface?: Surface;
}

/** The reader's diagnostics that still apply when every record is kept. */
const STILL_TRUE = /^(damaged-entity|unit-)/;

export function patchIges(bytes: Uint8Array, options: ReadOptions, log: Log): PatchableFile {
  const deck = new Deck(bytes, nameDecoder(options, log, bytes), options.limits);
  const usesOf = once((_: number): SplineUse[] => []);
  const trims = new Map<number, Trims>();
  let under: Surface | undefined;
  const watcher: SplineWatcher = {
    placed: ({ number }, spline, placement) => usesOf(number).push({ spline, placement, surface: under }),
    trims: (curve, surface, parameters) => markTrims(curve, reading, trims, surface, parameters),
    lyingOn: (surface, read) => {
      under = surface;
      try {
        return read();
      } finally {
        under = undefined;
      }
    },
  };
  const reading: DeckReading = new DeckReading(deck, options, new Log(), watcher);
  const model = readDeck(reading);
  for (const note of reading.log.diagnostics) if (STILL_TRUE.test(note.code)) log.note(note);
  if (![...deck.cards.wideLetters.values()].every(fitsAByte)) {
    const message = 'letters that take one column but several bytes are written as question marks';
    log.note({ level: 'warning', code: 'letters-replaced', message, remedy: 'Convert the file to IGES first.' });
  }
  const inModel = new Set(splinesOf(model));
  const [parametric, anchors] = [pcurveEntities(deck), cutDirectrices(deck)];
  const describe = (entity: Entity, spline: Nurbs): StoredSpline => {
    const { number, title } = entity;
    const placed = usesOf(number);
    const uses = placed.filter((use) => inModel.has(use.spline));
    const stored = { entity: title, spline, millimetres: model.unit.millimetres };
    if (parametric.has(number) || (entity.type === 126 && entity.use === USE.parametric)) {
      return { ...stored, uses: [], trims: { on: (uses.length === 0 && trims.get(number)) || undefined } };
    }
    const liesOn = placed.flatMap(({ surface, placement }) => (surface ? [{ surface, placement }] : []));
    const feeds = anchors.has(number) || placed.some((use) => !use.surface && !inModel.has(use.spline));
    return { ...stored, uses, liesOn, feeds };
  };
  const records = new Map<StoredSpline, number>();
  for (const entity of deck.entities()) {
    const spline = storedSpline(entity, options);
    if (spline) records.set(describe(entity, spline), entity.number);
  }
  return {
    model,
    splines: [...records.keys()],
    write: (replacements, accuracy, sink) => {
      const byNumber = new Map([...replacements].map(([stored, spline]) => [records.get(stored) as number, spline]));
      rewriteDeck(deck, byNumber, accuracy && accuracy / model.unit.millimetres, sink, log);
    },
  };
}

/** A damaged record that the model does without is left as it is. */
function storedSpline(entity: Entity, { limits }: ReadOptions): Nurbs | undefined {
  const read = { 126: readSplineCurve, 128: readSplineSurface }[entity.type];
  return read && tolerating(() => read(entity, limits));
}

const membersOf = (composite: Entity): Entity[] => (composite.type === 102 ? composite.children(1) : []);

function markTrims(
  curve: Entity,
  reading: DeckReading,
  trims: Map<number, Trims>,
  surface: Surface,
  outer: Transform | undefined,
): void {
  reading.within(curve, () => {
    const parameters = outer && compose(outer, placementOf(curve, reading, IDENTITY));
    const isElsewhere = trims.has(curve.number) && trims.get(curve.number)?.surface !== surface;
    trims.set(curve.number, parameters && !isElsewhere ? { surface, parameters } : null);
    for (const member of membersOf(curve)) markTrims(member, reading, trims, surface, parameters);
  });
}

/** A tabulated cylinder (122) is swept from the start of its directrix. Within a spline, that point must not move. */
function cutDirectrices(deck: Deck): Set<number> {
  const found = new Set<number>();
  for (const entity of deck.entities()) {
    tolerating(() => {
      const directrix = entity.type === 122 ? entity.child(1) : undefined;
      const curve = directrix?.type === 126 && readSplineCurve(directrix);
      if (curve && statedRange(directrix, curve)[0] > domain(curve)[0]) found.add(directrix.number);
    });
  }
  return found;
}

/** By type, the parameters that point to p-curves. */
const PCURVE_POINTERS: Readonly<Record<number, (at: Entity) => readonly number[]>> = {
  141: (at) => boundaryMembers(at).flatMap(({ pcurves }) => pcurves),
  142: () => [3],
  508: (at) => loopMembers(at).flatMap(({ pcurves }) => pcurves),
};

/** Every p-curve, whether the model uses it or not. */
function pcurveEntities(deck: Deck): Set<number> {
  const found = new Set<number>();
  for (const entity of deck.entities()) {
    tolerating(() => {
      for (const index of PCURVE_POINTERS[entity.type]?.(entity) ?? []) found.add(entity.real(index));
    });
  }
  // A set's iterator goes on to what is added meanwhile.
  for (const number of found) {
    if (deck.has(number))
      for (const member of tolerating(() => membersOf(deck.entity(number))) ?? []) found.add(member.number);
  }
  return found;
}
