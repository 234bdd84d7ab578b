import { findDefects } from '../src/brep/defects/defects.js';
import { type Nearness, proveNear } from '../src/compare/compare.js';
import { measureInMillimetres } from '../src/compare/measures.js';
import { describePlace } from '../src/compare/place.js';
import { diagonal } from '../src/math/box.js';
import { sum } from '../src/math/series.js';
import { placedBodies } from '../src/model/flatten.js';
import type { Model } from '../src/model/model.js';
import { formatBound, formatLength } from '../src/model/words.js';
import type { Examination } from './opencascade/readings.js';
import { keepBodies } from './subject.js';
import { allowedFor, type Check, DISTANCE_FRACTION } from './verdict.js';

// OpenCascade's samples can fall either side of a narrow gap, and its reader turns faces round without a word. So
// Loftsman also lays its own readings of the two files over each other.

export interface Overlay extends Nearness {
  /** What was to be proven, in millimetres. */
  readonly limit: number;
  /** Set if the job had cause to turn faces over. */
  readonly mayTurn?: boolean;
}

export function overlayOf(file: Model, original: Model, tolerance: number): Overlay {
  const limit = tolerance + DISTANCE_FRACTION * diagonal(measureInMillimetres(file).box);
  const [before, now] = [original, file].map((model) => keepBodies(model, ({ kind }) => kind !== 'points'));
  const nearness = proveNear(before, now, limit);
  return { ...nearness, limit, mayTurn: nearness.flips !== false && wasMended(original, file) };
}

/** Sewing and healing turn faces so that they agree with their neighbours. */
function wasMended(original: Model, file: Model): boolean {
  const [before, now] = [original, file].map((model) => [...placedBodies(model)].map(({ body }) => body));
  const [shells, solids] = [
    [before, now].map((bodies) => sum(bodies.map((body) => ('shells' in body ? body.shells.length : 0)))),
    [before, now].map((bodies) => bodies.filter(({ kind }) => kind === 'solid').length),
  ];
  const flippedIn = (model: Model): number =>
    findDefects(model).find(({ code }) => code === 'flipped-face')?.count ?? 0;
  return (
    shells[1] < shells[0] ||
    solids[1] > solids[0] ||
    flippedIn(file) < flippedIn(original) ||
    measureInMillimetres(original).volume < 0
  );
}

/** `checks` are OpenCascade's. A distance that it has already failed is not failed twice. */
export function ownChecks(
  { furthest, isProven, limit, flips, mayTurn }: Overlay,
  examination: Examination,
  tolerance: number,
  checks: readonly Check[],
): Check[] {
  const allowed = allowedFor(examination, tolerance).edges;
  const found: Omit<Check, 'by'>[] = [];
  if (!furthest || furthest.distance <= allowed) {
    const message = isProven
      ? `proves that no point is further off than ${formatBound(limit)}`
      : 'finds no gap, slit or other change at its own samples';
    found.push({ code: 'verify-distance', ok: true, message });
  } else if (checks.every(({ ok, code }) => ok || (code !== 'verify-distance' && code !== 'verify-edges'))) {
    const excess = `${formatLength(furthest.distance)} apart, where ${formatLength(allowed)} is allowed`;
    found.push({ code: 'verify-distance', ok: false, message: `finds the two ${excess}: ${describePlace(furthest)}` });
  }
  if (flips && !mayTurn) found.push({ code: 'verify-orientation', ok: false, message: `finds that ${flips}` });
  return found.map((check) => ({ ...check, by: 'Loftsman' }));
}
