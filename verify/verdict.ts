import { counted, formatCount, formatLength, formatNumber, formatPoint } from '../src/model/words.js';
import type { Examination, Findings, Reading, SampledDistance } from './opencascade/readings.js';

/** One thing that was checked. */
export interface Check {
  /** Stable, for programs to test. A check that fails is also a diagnostic with this code. */
  readonly code: string;
  readonly ok: boolean;
  /** What was found, in words that follow the name of who found it. */
  readonly message: string;
  /** Absent from OpenCascade's checks. */
  readonly by?: 'Loftsman';
}

export interface Verification extends Omit<Examination, 'size'> {
  /** `unchecked` is a crash, a hang or a file that OpenCascade cannot be given. It is never a pass. */
  readonly verdict: 'passed' | 'failed' | 'unchecked';
  readonly checks: readonly Check[];
  /** Our reading of the file. */
  readonly ours?: Reading;
}

export interface Expectations {
  /** How far the file may be from the original, in millimetres. */
  readonly tolerance: number;
  /** Whether the file's form holds no solids, so that the original's are not missed. */
  readonly facesOnly?: boolean;
}

/** Two integrations of one area, volume or length may differ by this fraction. */
const MEASURE_FRACTION = 1e-3;

/** Two readings of one surface may differ by this fraction of the model's size: files print as few as seven digits. */
export const DISTANCE_FRACTION = 1e-6;

/** How far surfaces and edges may be from the original's, in millimetres. */
export function allowedFor({ original, size }: Examination, tolerance: number): { surfaces: number; edges: number } {
  const surfaces = tolerance + DISTANCE_FRACTION * size;
  // Where an edge and its faces disagree, either may be taken for the truth, so the gap may go either way.
  return { surfaces, edges: surfaces + 2 * (original?.findings.tolerance ?? 0) };
}

/** The checks that the examination allows. Each is listed, passed or not. */
export function checksOf(examination: Examination, ours: Reading, expected: Expectations): Check[] {
  const { findings, original, size } = examination;
  if (!findings) return [agreement(examination, ours, 'the file')];
  const checks = [validity(findings, original?.findings, size)];
  if (original) {
    const allowed = allowedFor(examination, expected.tolerance);
    const before = expected.facesOnly ? { ...original.findings, solids: 0, volume: 0 } : original.findings;
    checks.push(
      counts(findings, before),
      ...measures(findings, before, allowed.edges, original.edgeLength),
      nearness('verify-distance', 'surfaces', original.geometry, allowed.surfaces),
      nearness('verify-edges', 'edges', original.edges, allowed.edges),
    );
  }
  return [...checks, agreement(examination, ours, 'the file')];
}

const contents = ({ solids, faces, length }: Reading): string =>
  [solids && counted(solids, 'solid'), faces && counted(faces, 'face'), length && `${formatLength(length)} of curves`]
    .filter(Boolean)
    .join(', ') || 'no faces or curves';

/** OpenCascade calls any gap valid once it has widened its tolerance enough. This fraction of the model's size is too much. */
const GAP_FRACTION = 0.01;

/** A flaw that the original had too is not the fault of whatever made the file. */
function validity(now: Findings, before: Findings | undefined, size: number): Check {
  const [code, reads] = ['verify-invalid', `reads ${contents(now)}`];
  if (now.tolerance > Math.max(GAP_FRACTION * size, 2 * (before?.tolerance ?? 0)))
    return { code, ok: false, message: `${reads}, but only by bridging a gap of ${formatLength(now.tolerance)}` };
  if (now.valid) return { code, ok: true, message: `${reads}, all valid` };
  const flaw = now.invalidFaces ? counted(now.invalidFaces, 'invalid face') : 'an invalid shell or solid';
  const ok = before !== undefined && !before.valid && now.invalidFaces <= before.invalidFaces;
  return { code, ok, message: `${reads}, with ${flaw}${ok ? ', no more than in the original' : ''}` };
}

/** More is no loss: faces get split at seams and kinks, and sewn into solids. */
function counts(now: Reading, before: Reading): Check {
  const ok = now.solids >= before.solids && now.faces >= before.faces;
  const message = ok ? 'misses no solid or face of the original' : `reads ${contents(before)} in the original`;
  return { code: 'verify-count', ok, message: ok ? message : `${message}, but ${contents(now)} here` };
}

const UNITS = { area: 'mm²', volume: 'mm³', length: 'mm' } as const;
type Measure = keyof typeof UNITS;

const quantity = (reading: Reading, key: Measure): string => `${formatNumber(reading[key], 6)} ${UNITS[key]}`;

const doubtOf = ({ doubt }: Findings, key: Measure): number => (key === 'length' ? 0 : (doubt?.[key] ?? 0));

/** Volumes are comparable only where both readings close the same number of solids. */
const comparable = (a: Reading, b: Reading): Measure[] =>
  (['area', 'volume', 'length'] as const).filter(
    (key) => (a[key] || b[key]) && (key !== 'volume' || a.solids === b.solids),
  );

/** A move of `reach` may shift each boundary by that much: the area by it times the edges, the volume times the area. */
function measures(now: Findings, before: Findings, reach: number, edgeLength: number): Check[] {
  const boundary = { area: edgeLength, volume: before.area, length: CURVE_TURNING };
  return comparable(now, before).map((key) => {
    const change = now[key] - before[key];
    const ok =
      Math.abs(change) <=
      MEASURE_FRACTION * Math.abs(before[key]) + reach * boundary[key] + doubtOf(now, key) + doubtOf(before, key);
    return {
      code: `verify-${key}`,
      ok,
      message: `finds the ${key} ${quantity(now, key)}, ${changeOf(change, before[key])}`,
    };
  });
}

/** A curve that moves sideways grows by the move times the angle that it turns through: allow for a few turns. */
const CURVE_TURNING = 20;

function changeOf(change: number, before: number): string {
  if (before === 0) return 'where the original has none';
  const percent = Math.abs((100 * change) / before);
  // Smaller differences are the integration's own.
  if (percent < 1e-3) return 'as in the original';
  return `${formatNumber(percent, 2)}% ${change < 0 ? 'less' : 'more'} than in the original`;
}

function nearness(code: string, what: string, { distance, samples, at }: SampledDistance, allowed: number): Check {
  const sampled = `sampled at ${formatCount(samples)} points`;
  if (distance <= allowed) {
    const how = distance ? `within ${formatLength(distance)} of the original's` : "on the original's";
    return { code, ok: true, message: `finds the ${what} ${how} (${sampled})` };
  }
  const where = `${formatLength(distance)} from the original's at ${formatPoint(at ?? [])}`;
  return { code, ok: false, message: `finds the ${what} ${where}, where ${formatLength(allowed)} is allowed` };
}

/** Whether the two readers take a file for the same thing. */
export function agreement(examination: Examination, ours: Reading, file: 'the file' | 'the original'): Check {
  const { findings: theirs, fromOurs: apart, size } = examination;
  const code = file === 'the file' ? 'verify-readers-differ' : 'verify-original-differs';
  if (!theirs) return { code, ok: false, message: `finds no geometry in ${file}` };
  const differences = comparable(theirs, ours)
    .filter(
      (key) => !(Math.abs(theirs[key] - ours[key]) <= MEASURE_FRACTION * Math.abs(ours[key]) + doubtOf(theirs, key)),
    )
    .map((key) => `${key} ${quantity(theirs, key)} against ${quantity(ours, key)}`);
  if (theirs.solids < ours.solids || theirs.faces < ours.faces)
    differences.unshift(`${contents(theirs)} against ${contents(ours)}`);
  if (apart && apart.distance > 2 * theirs.tolerance + DISTANCE_FRACTION * size)
    differences.push(`${formatLength(apart.distance)} apart at ${formatPoint(apart.at ?? [])}`);
  const ok = differences.length === 0;
  const how = ok ? 'as Loftsman does' : `otherwise than Loftsman: ${differences.join('; ')}`;
  return { code, ok, message: `reads ${file} ${how}` };
}
