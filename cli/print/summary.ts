import type { Contents } from '../../jobs/pipeline/contents.js';
import type { JobResult } from '../../jobs/pipeline/deliver.js';
import { losesGeometry } from '../../jobs/policy/losses.js';
import { counted, formatBound, formatBytes, formatCount, formatLength, formatNumber } from '../../src/model/words.js';
import { type Row, table } from './table.js';
import { verificationRows } from './verification.js';

/**
 * The summary of a job that wrote geometry. `rows` are the command's own, and take the place of any with the same
 * label; one without text only removes it.
 */
export function summarise(result: JobResult, rows: readonly Row[] = []): string[] {
  const { input, output, bytes, contents, report } = result;
  const usual: Row[] = [
    ['Geometry', describeContents(contents)],
    ['Control points', describeControlPoints(result)],
    ['Moved', describeBound(result)],
    ...tightnessRows(result),
  ];
  const all: Row[] = [
    ...usual.filter(([label]) => !rows.some(([own]) => own === label)),
    ...rows,
    ...(result.verification ? verificationRows(result.verification) : []),
    ['Report', report ?? ''],
  ];
  return [
    `${input} → ${output ?? 'nothing written'} (${formatBytes(bytes)})`,
    ...table(all.filter(([, text]) => text)),
  ];
}

export function describeContents(contents: Contents): string {
  const { parts, instances, solids, sheets, faces, curves, points, triangles } = contents;
  const counts = { part: parts > 1 ? parts : 0, instance: instances, solid: solids, sheet: sheets, face: faces };
  const listed = Object.entries({ ...counts, curve: curves, point: points, triangle: triangles });
  return listed.flatMap(([noun, count]) => (count ? [counted(count, noun)] : [])).join(', ') || 'none';
}

function describeControlPoints({ controlPoints: { before, after } }: JobResult): string {
  if (before === 0) return after ? formatCount(after) : '';
  if (before === after) return `${formatCount(after)}, as before`;
  const change = Math.abs(after / before - 1) * 100;
  const percent = change < 1 ? 'under 1' : Math.floor(change);
  return `${formatCount(before)} → ${formatCount(after)} (${percent}% ${after < before ? 'fewer' : 'more'})`;
}

/** A bound says nothing of geometry that is gone, such as the faces of a solid of which only the edges were written. */
export function describeBound({
  bound,
  sampled,
  diagnostics,
}: Pick<JobResult, 'bound' | 'sampled' | 'diagnostics'>): string {
  const moved = sampled ? `about ${formatBound(bound)} (sampled)` : `at most ${formatBound(bound)} (guaranteed)`;
  if (!diagnostics.some(losesGeometry)) return bound === 0 ? 'nothing' : moved;
  return `some geometry was left out; the rest ${bound === 0 ? 'is in place' : `moved ${moved}`}`;
}

/** Below these, in millimetres and degrees, a figure is the rounding of the file's numbers. */
const NEGLIGIBLE = { gap: 1e-7, angle: 1e-3 };

function tightnessRows({ tightness }: JobResult): Row[] {
  if (!tightness) return [];
  const { gap, tangency } = tightness;
  const length = (value: number): string => (value < NEGLIGIBLE.gap ? '0 mm' : formatLength(value));
  const angle = (value: number): string => `${value < NEGLIGIBLE.angle ? 0 : formatNumber(value, 2)}°`;
  return [
    ['Widest gap', `${length(gap.before)} → ${length(gap.after)}`],
    ['Worst tangency', tangency ? `${angle(tangency.before)} → ${angle(tangency.after)}` : ''],
  ];
}
