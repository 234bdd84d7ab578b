import { isIdentity } from '../../../src/math/transform.js';
import type { Anchor, Carried, CarriedStyle } from '../../../src/model/carried.js';
import type { Diagnostic } from '../../../src/model/diagnostics.js';
import type { Body, Part } from '../../../src/model/model.js';
import { partsOf } from '../../../src/model/walk.js';
import { decodeText } from '../../shared/text/decode.js';
import { placementAt } from '../read/geometry/placement.js';
import { lossesOf } from '../read/leftovers.js';
import { Scope } from '../read/scope.js';
import type { StepSource } from '../read/source.js';
import { leniently, unlessDamaged } from '../read/styles.js';
import { forEachReference, LINE_FEED, RETURN } from '../syntax/scan.js';
import { CARRIED, DECODED, type StepFile } from '../syntax/step-file.js';
import { AnchorFinder } from './find-anchors.js';
import { fingerprintOf } from './fingerprint.js';
import { GEOMETRIC_SET, isStatement, isStyledItem, lookKey, PRESENTATION_LISTS } from './types.js';

/** Anchors whose text is kept too: for the words in it that the model lacks, or for its units. */
const KEPT_ROLES = ['product', 'formation', 'definition', 'shape', 'usage', 'usage shape', 'context'];

/** What the parts of one file carry. The records that it takes are marked, so that they are not reported as left out. */
export function collect(
  source: StepSource,
  roots: readonly Part[],
  previews: ReadonlyMap<number, readonly Body[]>,
): Carried {
  const { file, contexts, carried } = source;
  const parts = partsOf({ roots, unit: contexts.unit, accuracy: contexts.accuracy }).filter(
    (part) => part.carried === carried,
  );
  const anchors = new AnchorFinder(source, parts, previews);
  const selection = new Selection(file, anchors);
  for (const [record, [{ role }]] of [...anchors.found]) if (KEPT_ROLES.includes(role)) selection.keep(record);
  if (contexts.main?.context !== undefined) selection.take(file.find(contexts.main.context));
  const statements = file.kinds.map(({ names }) => isStatement(names));
  for (let record = 0; record < file.count; record++) {
    if (statements[file.kindNumbers[record]] && !isBookkeeping(file, record, anchors)) selection.take(record);
  }
  const { axes, unused } = takeAxes(source, selection, anchors);
  takePresentation(file, selection);
  const { styles, subjects } = takeStyles(source, selection, anchors);
  for (const record of selection.records) file.visited[record] ||= CARRIED;

  const entities = new Map(parts.map((part) => [part.entity, part]));
  const hasShape = [...selection.records].some((record) =>
    file.isA(record, /POINT$|^COORDINATES_|^PROPERTY_DEFINITION$/),
  );
  const description = file.header('FILE_DESCRIPTION');
  return {
    schema: file.header('FILE_SCHEMA')?.text(0) ?? '',
    description: description?.isList(0) ? description.list(0).map((lines, i) => lines.text(i)) : [],
    records: selection.text(),
    ...(contexts.main && { context: contexts.main.context }),
    ...(contexts.forced && { unit: contexts.forced }),
    anchors: [...[...anchors.found.values()].flat(), ...axes],
    styles,
    fingerprints: [...(hasShape ? entities : [])].flatMap(([entity, part]) =>
      entity === undefined ? [] : fingerprintOf(part, entity, contexts.unit.millimetres),
    ),
    losses: [
      ...lossesOf(file, (record) => file.visited[record] === CARRIED),
      ...detailsLost(unused ? [...subjects, 'coordinate systems that place nothing'] : subjects),
    ],
  };
}

const detailsLost = (subjects: readonly string[]): Diagnostic[] =>
  subjects.length > 0
    ? [{ level: 'info', code: 'details-dropped', message: `left out ${subjects.join('; ')}`, count: 1 }]
    : [];

/** The records to be kept as text. */
class Selection {
  readonly records: Set<number> = new Set();
  readonly #file: StepFile;
  readonly #anchors: AnchorFinder;
  /** The text of those that are not kept as they stand. */
  readonly #shortened = new Map<number, string>();

  constructor(file: StepFile, anchors: AnchorFinder) {
    this.#file = file;
    this.#anchors = anchors;
  }

  /** Adds the record with all that it refers to, as far as the anchors. */
  take(record: number): void {
    if (!this.records.has(record) && !this.#anchors.holds(record)) this.keep(record);
  }

  /** The same for a record that may be an anchor itself. */
  keep(first: number): void {
    const file = this.#file;
    const pending = [first];
    this.records.add(first);
    for (let record = pending.pop(); record !== undefined; record = pending.pop()) {
      forEachReference(file.bytes, file.opens[record], (id) => {
        const next = file.find(id);
        if (next < 0 || this.records.has(next) || this.#anchors.holds(next)) return;
        this.records.add(next);
        pending.push(next);
      });
    }
  }

  /** Adds a record with only the members of its list at value `i` that are carried, if any are. */
  takeShortened(record: number, i: number, isCarried: (member: number) => boolean): void {
    const file = this.#file;
    const at = file.peek(record);
    const members = at.references().filter((member) => isCarried(member));
    if (members.length === 0 || this.records.has(record)) return;
    const [before, after] = [
      this.#slice(file.starts[record], at.bounds[2 * i]),
      this.#slice(at.bounds[2 * i + 1], file.end(record)),
    ];
    this.#shortened.set(record, `${before}(${members.map((member) => `#${file.ids[member]}`)})${after}`);
    this.records.add(record);
    if (at.isReference(i + 1)) this.take(at.target(i + 1));
  }

  text(): string {
    const file = this.#file;
    const lines = Array.from(
      Uint32Array.from(this.records).sort(),
      (record) => this.#shortened.get(record) ?? this.#slice(file.starts[record], file.end(record)),
    );
    return lines.join('\n');
  }

  /** A line may break anywhere, even between the bytes of one letter, and means nothing. */
  #slice(start: number, end: number): string {
    const bytes = this.#file.bytes.subarray(start, end);
    const isAscii = bytes.every((byte) => byte < 128);
    if (isAscii) return decodeText(bytes).replace(/[\r\n]/g, '');
    return this.#file.decode(bytes.filter((byte) => byte !== LINE_FEED && byte !== RETURN));
  }
}

const LINK = /^((SHAPE|PROPERTY)_DEFINITION_REPRESENTATION|(SHAPE_)?REPRESENTATION_RELATIONSHIP)$/;

/** Whether the record only ties together or styles what the model holds. The writer makes those anew. */
function isBookkeeping(file: StepFile, record: number, anchors: AnchorFinder): boolean {
  const isModel = file.isA(record, /^DRAUGHTING_MODEL$/);
  if (!isModel && !file.isA(record, LINK)) return false;
  const ignored = isModel ? /_CONTEXT$/ : /TRANSFORMATION/;
  let onlyAnchors = true;
  forEachReference(file.bytes, file.opens[record], (id) => {
    const other = file.find(id);
    onlyAnchors &&=
      other >= 0 && (anchors.found.has(other) || file.isA(other, ignored) || (isModel && isStyleOfModel(file, other)));
  });
  if (onlyAnchors) file.visited[record] = DECODED;
  return onlyAnchors;
}

function isStyleOfModel(file: StepFile, record: number): boolean {
  if (!isStyledItem(file.kindOf(record).names) || file.visited[record] !== DECODED) return false;
  const item = styledTarget(file, record);
  return item < 0 || file.visited[item] === DECODED;
}

/** The item that a styled item shows, or -1. It follows the styles, which are all that comes before it. */
function styledTarget(file: StepFile, record: number): number {
  let target = -1;
  forEachReference(file.bytes, file.opens[record], (id) => {
    const other = file.find(id);
    if (target < 0 && other >= 0 && !file.kindOf(other).names[0]?.startsWith('PRESENTATION_STYLE_')) target = other;
  });
  return target;
}

/** The coordinate systems in the parts' representations that carried records use, or that place nothing. */
function takeAxes(
  { file, reading }: StepSource,
  selection: Selection,
  anchors: AnchorFinder,
): { axes: Anchor[]; unused: boolean } {
  const axes: Anchor[] = [];
  const scope = new Scope(reading, 1, 1);
  let unused = false;
  for (const [record, entity] of anchors.axes) {
    leniently(reading.log, () => {
      if (!selection.records.has(record)) {
        if (file.visited[record] || isIdentity(placementAt(file.peek(record), scope))) return;
        unused = true;
      }
      selection.take(record);
      axes.push({ id: file.ids[record], role: 'axes', entity });
    });
  }
  return { axes, unused };
}

/** The styles, layers and visibility of carried geometry and annotations. */
function takePresentation(file: StepFile, selection: Selection): void {
  const { records } = selection;
  const isShown = (record: number): boolean => records.has(record) && !file.isA(record, /_CONTEXT$/);
  if (![...records].some((record) => !file.visited[record] && file.isA(record, /POINT$|^COORDINATES_/))) return;
  for (const record of file.recordsOf(/STYLED_ITEM$/)) if (isShown(styledTarget(file, record))) selection.take(record);
  for (const record of file.recordsOf(/^OVER_RIDING_STYLED_ITEM$/)) {
    // It may override a carried style, or style a few of an annotation's curves as a set.
    const linked = unlessDamaged(() => file.peek(record).references().slice(-2)) ?? [];
    const members = linked
      .filter((each) => file.isA(each, GEOMETRIC_SET) && !file.visited[each])
      .flatMap((set) => unlessDamaged(() => file.peek(set).references()) ?? []);
    const overridden = linked.filter((each) => file.isA(each, /STYLED_ITEM$|ANNOTATION/));
    if ([...overridden, ...members].some(isShown)) selection.take(record);
  }
  for (const [type, i] of Object.entries(PRESENTATION_LISTS)) {
    for (const record of file.recordsOf(new RegExp(`^${type}$`))) {
      unlessDamaged(() => selection.takeShortened(record, i, isShown));
    }
  }
}

/** The styles of the model's own items that say more than a colour, and what they say in words. */
function takeStyles(
  { file, styles: { rich } }: StepSource,
  selection: Selection,
  anchors: AnchorFinder,
): { styles: CarriedStyle[]; subjects: string[] } {
  const styles: CarriedStyle[] = [];
  const all = new Set<string>();
  for (const [item, { assignments, subjects, shown }] of rich) {
    if (!anchors.isItem(item)) continue;
    rich.delete(item);
    for (const record of assignments) selection.take(record);
    for (const subject of subjects) all.add(subject);
    styles.push({
      entity: file.ids[item],
      assignments: assignments.map((record) => file.ids[record]),
      look: lookKey(shown),
    });
  }
  return { styles, subjects: [...all] };
}
