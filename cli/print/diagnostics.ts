import { ALSO_HOLDS, isContent, isLoss, KINDS_OF_LOSS, kindOfLoss } from '../../jobs/policy/losses.js';
import { failsByRequest } from '../../jobs/policy/policy.js';
import { groupBy } from '../../src/math/partition.js';
import type { Diagnostic } from '../../src/model/diagnostics.js';
import { formatCount, listed } from '../../src/model/words.js';

const LEVELS = ['error', 'warning', 'info'];

/** Errors come first. Within a level, the shape comes before what goes with it. */
function bySeriousness(a: Diagnostic, b: Diagnostic): number {
  const rank = (diagnostic: Diagnostic): number => {
    const kind = kindOfLoss(diagnostic.code);
    return kind ? 2 + KINDS_OF_LOSS.indexOf(kind) : Number(!isLoss(diagnostic));
  };
  return LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || rank(a) - rank(b);
}

/** Each diagnostic in full, the most serious first. */
export const detailedLines = (diagnostics: readonly Diagnostic[]): string[] =>
  diagnostics.toSorted(bySeriousness).map((each) => lineOf([each], inFull(each)));

/** As `detailedLines`, but with one line for each kind of loss. `shortened` says whether any detail was held back. */
export function briefLines(diagnostics: readonly Diagnostic[]): { lines: string[]; shortened: boolean } {
  const groups = [...groupBy(diagnostics.toSorted(bySeriousness), groupOf).values()];
  return {
    lines: groups.map((group) => lineOf(group, inBrief(group))),
    shortened: groups.some((group) => group.length > 1 || kindOfLoss(group[0].code)),
  };
}

/** Diagnostics with the same key share a line. The job's own errors never do. */
function groupOf(diagnostic: Diagnostic): unknown {
  const { level, code, message, finding } = diagnostic;
  const kind = kindOfLoss(code);
  if (level === 'error' && !finding) return diagnostic;
  if (isContent(message)) return `contents ${kind ? '' : code} ${finding}`;
  if (kind) return `${KINDS_OF_LOSS.indexOf(kind)} ${finding}`;
  return isLoss(diagnostic) ? `${code} ${level}` : diagnostic;
}

function inBrief(group: readonly Diagnostic[]): string {
  const [first] = group;
  const kind = kindOfLoss(first.code);
  if (!kind || (first.level === 'error' && !first.finding))
    return inFull(first, group.length > 1 ? `, and ${formatCount(group.length - 1)} more like it` : '');
  const each = [...new Set(group.map(({ code }) => kindOfLoss(code)?.subjects[code] ?? code))];
  // Subjects that are lists themselves would run into each other.
  const subjects = each.some((subject) => / (and|or) /.test(subject)) ? each.join('; ') : listed(each);
  if (isContent(first.message)) return `${ALSO_HOLDS} ${subjects}.`;
  const remedy = group.find((each) => each.remedy)?.remedy;
  return `left out ${subjects}${kind.ending ?? ''}.${remedy ? ` ${remedy}` : ''}`;
}

function inFull({ message, count, entity, remedy }: Diagnostic, more = ''): string {
  const cases = count === 1 ? entity : `${formatCount(count)} times${entity ? `, first ${entity}` : ''}`;
  return `${message}${cases ? ` (${cases})` : ''}${more}.${remedy ? ` ${remedy}` : ''}`;
}

function lineOf(group: readonly Diagnostic[], text: string): string {
  const [first] = group;
  const label = first.finding === 'known' ? 'known' : first.level === 'info' ? 'note' : first.level;
  const codes = [...new Set(group.map(({ code }) => code))].join(', ');
  return `${label}: ${failsByRequest(first) ? '--fail-on: ' : ''}${text} [${codes}]`;
}
