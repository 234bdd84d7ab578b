// Healing makes sound solids of loose or faulty faces. The loose faces of a part are healed together, and each solid on
// its own. A repair is a function from faces to faces that says what it did (repair.ts), and they run in this order:
// duplicates; sewing and gaps (tighten.ts); spikes; merged faces; slivers; merged and tiny edges; holes. What is then
// still wrong is reported (remaining.ts).

import { partCusps } from '../brep/cusps.js';
import { SLIVER_WIDTH } from '../brep/defects/slivers.js';
import { sizeOfFaces } from '../brep/sew/join.js';
import { looseFaces } from '../brep/sew/sew.js';
import { assembleBodies } from '../brep/sew/shells.js';
import { withBorder } from '../brep/trimming/rectangular-face.js';
import { badArgument } from '../error.js';
import { groupBy } from '../math/partition.js';
import { best } from '../math/series.js';
import { ORIGIN, scale, type Vec3 } from '../math/vector.js';
import { withAccuracy } from '../model/accuracy.js';
import { Log } from '../model/diagnostics.js';
import type { Body, Face, Model, Part, Solid } from '../model/model.js';
import { mapParts } from '../model/rebuild.js';
import { edgesOfFaces, facesOf, largestScales } from '../model/walk.js';
import { formatPoint } from '../model/words.js';
import { gapOf } from '../normalize/gap.js';
import { removeDuplicateBodies, removeDuplicateFaces } from './duplicates.js';
import { fillHoles } from './fill-holes.js';
import { looseEdges } from './loose-edges.js';
import { mergeEdges } from './merge-edges.js';
import { mergeFaces } from './merge-faces.js';
import { noteRemaining } from './remaining.js';
import { inTurn, largestSize, type Mend, REPAIR_MESSAGES, type Repair, type RepairCode, type Terms } from './repair.js';
import { removeSlivers, removeSpikes, removeTinyEdges } from './slivers.js';
import { HEALING_STEPS, type HealingStep } from './steps.js';
import { orientFaces, tighten } from './tighten.js';

export interface HealOptions {
  /** How far any point may move, in millimetres as placed. By default, 1/2,000 of each part's size, and at least 0.01. */
  readonly tolerance?: number;
  /** How far an edge may end from its faces, in millimetres. By default 0.001, or the tolerance if that is less. */
  readonly gap?: number;
  /** Faces narrower than this many millimetres, and edges shorter, are removed. By default 0.01. */
  readonly sliver?: number;
  /** Closes openings with new faces. They are named "new face", and do not count as movement. */
  readonly fillHoles?: boolean;
  /** Repairs to leave out. */
  readonly skip?: readonly HealingStep[];
}

/** All the repairs of one kind. */
export interface RepairSummary {
  readonly code: RepairCode;
  readonly message: string;
  readonly count: number;
  /** Of the largest, in millimetres as placed: how far something moved, or how far a filled hole is across. */
  readonly size: number;
  /** Of the largest, in its part's own coordinates, in millimetres. */
  readonly place: Vec3;
}

export interface Healed {
  readonly model: Model;
  readonly repairs: readonly RepairSummary[];
}

/**
 * Mends the model's faces, and makes solids of those that close. A body that needs nothing stays the same object. The log
 * gets each kind of repair, the movement, and an error for each defect that should have been mended and was not.
 *
 * ```ts
 * const { model, repairs } = healModel(loose, { tolerance: 0.05, fillHoles: true });
 * ```
 */
export function healModel(model: Model, options: HealOptions = {}, log: Log = new Log()): Healed {
  const unknown = options.skip?.find((step) => !HEALING_STEPS.includes(step));
  if (unknown !== undefined) throw badArgument(`"${unknown}" is no repair`, `Use ${HEALING_STEPS.join(', ')}.`);
  const { millimetres } = model.unit;
  const scales = largestScales(model);
  const done: Mend[] = [];
  let [moved, widest] = [0, 0];
  const healed = mapParts(model, (part) => {
    if (part.bodies.length === 0) return part;
    const factor = part.bodies.reduce((most, body) => Math.max(most, scales.get(body) as number), 0);
    const terms = termsOf(part, options, factor, model.accuracy);
    const result = healBodies(part.bodies, terms, options);
    for (const { code, size, place } of result.mends)
      done.push({ code, size: factor * size, place: scale(place, millimetres) });
    moved = Math.max(moved, factor * result.moved);
    const ofKind = (kind: Body['kind']): Face[][] => result.bodies.filter((body) => body.kind === kind).map(facesOf);
    // A slit may run between two sheets.
    for (const faces of [...ofKind('solid'), ofKind('sheet').flat()])
      noteRemaining(faces, terms, options, { factor, millimetres }, log);
    const given = new Set(part.bodies);
    for (const body of result.bodies.filter((each) => !given.has(each))) {
      for (const { gap } of looseEdges(facesOf(body), Math.min(terms.gap, model.accuracy)))
        widest = Math.max(widest, gap);
    }
    return result.mends.length > 0 || result.regrouped
      ? { ...part, bodies: result.bodies, ...(result.reshaped && { stated: undefined }) }
      : part;
  });
  const repairs = summarise(done);
  for (const { code, message, count, place } of repairs) {
    log.note({
      level: code === 'hole-filled' ? 'warning' : 'info',
      code,
      message,
      count,
      entity: `at ${formatPoint(place)}`,
    });
  }
  log.moved(moved, 'sampled');
  return { model: withAccuracy(healed, widest, log), repairs };
}

function termsOf(part: Part, options: HealOptions, factor: number, accuracy: number): Terms {
  const { sliver = SLIVER_WIDTH } = options;
  const size = (): number =>
    factor * sizeOfFaces(part.bodies.flatMap(facesOf).map((face) => withBorder(face, accuracy)));
  const tolerance = options.tolerance ?? Math.max(SLIVER_WIDTH, DEFAULT_FRACTION * size());
  const annotated = new Set(part.carried?.anchors.flatMap(({ entity }) => entity ?? []));
  const gap = Math.max(gapOf({ ...options, tolerance }), COINCIDENT);
  return { tolerance: tolerance / factor, gap: gap / factor, sliver: sliver / factor, annotated };
}

/** Of a part's size: above the gaps that surface modellers leave, and below its features. */
const DEFAULT_FRACTION = 1 / 2000;
/** Even a gap of zero allows this many millimetres, for the rounding of a file's numbers. */
const COINCIDENT = 1e-7;

function repairsOf({ skip = [], fillHoles: filling }: HealOptions): Repair[] {
  const wants = (step: HealingStep): boolean => !skip.includes(step);
  const when = (wanted: boolean | undefined, ...repairs: Repair[]): Repair[] => (wanted ? repairs : []);
  return [
    ...when(wants('duplicates'), removeDuplicateFaces),
    (faces, terms) => tighten(faces, terms, { sew: wants('sew'), gaps: wants('gaps') }),
    ...when(wants('slivers'), removeSpikes),
    ...when(wants('sew') || filling, orientFaces),
    // Merging is exact, so it has the first chance at a sliver.
    ...when(wants('merge'), mergeFaces),
    ...when(wants('slivers'), removeSlivers),
    ...when(wants('merge'), mergeEdges),
    ...when(wants('slivers'), removeTinyEdges),
    ...when(filling, fillHoles),
  ];
}

interface HealedBodies {
  readonly bodies: readonly Body[];
  readonly mends: readonly Mend[];
  readonly moved: number;
  /** Whether any body is new. */
  readonly regrouped: boolean;
  /** Whether the area or volume that the exporter stated no longer holds. */
  readonly reshaped: boolean;
}

function healBodies(given: readonly Body[], terms: Terms, options: HealOptions): HealedBodies {
  const mends: Mend[] = [];
  let moved = 0;
  const healFaces = (loose: readonly Face[]): readonly Face[] => {
    const bordered = loose.map((face) => withBorder(face, terms.gap / 10));
    const result = inTurn(bordered, terms, repairsOf(options));
    for (const mend of result.mends) mends.push(mend);
    if (result.faces === bordered) return loose;
    const parted = partCusps(result.faces, terms.gap / 10);
    moved = Math.max(moved, result.moved + parted.bound);
    return parted.result;
  };
  const healSolid = (solid: Solid): Body[] => {
    const before = facesOf(solid);
    const faces = healFaces(before);
    const made = options.skip?.includes('sew') && faces === before ? [solid] : assembleBodies(faces, terms.gap);
    const kept = new Set(before);
    const isSame =
      made.length === 1 &&
      made[0].kind === 'solid' &&
      faces === before &&
      facesOf(made[0]).every((face) => kept.has(face));
    if (isSame) return [solid];
    const place = edgesOfFaces(before)[0]?.start.point ?? ORIGIN;
    if (faces === before && made[0].kind === 'solid') mends.push({ code: 'face-turned', size: 0, place });
    return made.map((body) => ({ ...solid, ...body }));
  };
  const healSheets = (sheets: readonly Body[]): readonly Body[] => {
    const loose = sheets.flatMap(looseFaces);
    const faces = healFaces(loose);
    const made = assembleBodies(faces, terms.gap);
    if (faces === loose && made.every(({ kind }) => kind === 'sheet')) return sheets;
    return made.map((body) => (sheets.length === 1 ? { ...sheets[0], ...body } : body));
  };
  const bodies = [
    ...given.flatMap((body) => (body.kind === 'solid' ? healSolid(body) : body.kind === 'sheet' ? [] : [body])),
    ...healSheets(given.filter(({ kind }) => kind === 'sheet')),
  ];
  const unique = options.skip?.includes('duplicates')
    ? { kept: bodies, mends: [] }
    : removeDuplicateBodies(bodies, { ...terms, tolerance: Math.max(0, terms.tolerance - moved) });
  const all = [...mends, ...unique.mends];
  const known = new Set(given);
  return {
    bodies: unique.kept,
    mends: all,
    moved: moved + largestSize(unique.mends),
    regrouped: unique.kept.some((body) => !known.has(body)),
    reshaped: all.some(({ code }) => code !== 'faces-merged' && code !== 'edges-merged'),
  };
}

function summarise(mends: readonly Mend[]): RepairSummary[] {
  const kinds = groupBy(mends, ({ code }) => code);
  return (Object.keys(REPAIR_MESSAGES) as RepairCode[]).flatMap((code) => {
    const all = kinds.get(code);
    return all ? [{ ...best(all, ({ size }) => size), message: REPAIR_MESSAGES[code], count: all.length }] : [];
  });
}
