// Which diagnostics mean that something was left out, and what a user would call that thing.
import type { Diagnostic } from '../../src/model/diagnostics.js';

/** Losses whose code does not end in `-dropped`. */
const OTHER_LOSSES = new Set([
  'archive-unread',
  'assembly-flattened',
  'bodies-ignored',
  'colours-merged',
  'damaged-attribute',
  'damaged-entity',
  'empty-curve',
  'endless-line-cut',
  'external-file-missing',
  'face-not-meshed',
  'faces-outlined',
  'hidden-shown',
  'looks-merged',
  'not-geometry',
  'not-points',
  'outside-folder',
  'plane-moved',
  'unsupported-geometry',
  'unused-geometry',
]);

export const isLoss = ({ code, message }: Diagnostic): boolean =>
  (code.endsWith('-dropped') || OTHER_LOSSES.has(code)) && !isContent(message);

/** Whether it is geometry that was left out, and not only what goes with it. */
export const losesGeometry = (diagnostic: Diagnostic): boolean =>
  isLoss(diagnostic) && ((diagnostic.level === 'error' && !diagnostic.finding) || diagnostic.code === 'faces-outlined');

/** Codes that are told in one line, each with its subject in a few words. */
export interface KindOfLoss {
  readonly subjects: Readonly<Record<string, string>>;
  readonly ending?: string;
}

/** What goes with a shape, from the most missed to the least. Messages give record types and counts; these do not. */
export const KINDS_OF_LOSS: readonly KindOfLoss[] = [
  { subjects: { 'pmi-dropped': 'dimensions, tolerances and annotations (PMI)' } },
  { subjects: { 'annotation-dropped': 'notes and dimensions' } },
  { subjects: { 'properties-dropped': 'properties or materials', 'product-data-dropped': 'product data' } },
  { subjects: { 'construction-dropped': 'construction geometry' } },
  { subjects: { 'drawing-dropped': 'drawings or saved views' } },
  {
    subjects: {
      'names-dropped': 'names',
      'colours-dropped': 'colours',
      'transparency-dropped': 'transparency',
      'layers-dropped': 'layers',
    },
    ending: ' that the output has no place for',
  },
  { subjects: { 'entity-dropped': 'records of other kinds', 'details-dropped': 'minor details' } },
];

export const kindOfLoss = (code: string): KindOfLoss | undefined =>
  KINDS_OF_LOSS.find(({ subjects }) => Object.hasOwn(subjects, code));

export const ALSO_HOLDS = 'the file also holds';

export const isContent = (message: string): boolean => message.startsWith(ALSO_HOLDS);

/** For a job that writes nothing, and so loses nothing: what the reader passed over is just more of the file's contents. */
export function asContent(diagnostic: Diagnostic): Diagnostic {
  const { level, code, message } = diagnostic;
  if (level === 'error' || !isLoss(diagnostic) || !(kindOfLoss(code) || /left out/.test(message))) return diagnostic;
  const what = message
    .replace(/^left out | (is|are) not converted$| (was|were) left out$|, and kept .*/g, '')
    .replace(/ (was|were) left out/, ', which $1 passed over');
  return { ...diagnostic, level: 'info', message: `${ALSO_HOLDS} ${what}`, remedy: undefined };
}
