// What OpenCascade finds worse in an output than in its input.
import { type Facts, factsOf, occt } from '../support/occt.js';
import { drift, faultIf } from '../support/verdicts.js';
import type { CorpusFile } from './corpus-file.js';

/** Lost solids, new invalid faces, and an area, length or volume that has changed by more than `fraction`. */
export function shapeFaults(was: Facts, now: Facts, fraction?: number): string[] {
  const sameSolids = was.valid && was.solids > 0 && now.solids === was.solids;
  return [
    ...faultIf(now.solids < was.solids, `${was.solids} solids became ${now.solids}`),
    ...faultIf(now.invalidFaces > was.invalidFaces, `${now.invalidFaces} invalid faces`),
    ...(was.faces > 0
      ? drift('area', was.area, now.area, fraction)
      : drift('length', was.freeLength, now.freeLength, fraction)),
    ...(sameSolids ? drift('volume', was.volume, now.volume, fraction) : []),
  ];
}

/** For a fault between faces: one within a face is among the shape's faults. */
export const validityFaults = (was: Facts, now: Facts): string[] =>
  faultIf(was.valid && !now.valid && now.invalidFaces === 0, 'not valid');

export async function distanceFaults(file: CorpusFile, output: string, allowed: number): Promise<string[]> {
  const { deviation } = await occt('deviation', [file.path, output, allowed]);
  return faultIf(deviation > allowed, `moved ${deviation.toPrecision(4)} mm, ${allowed.toPrecision(2)} allowed`);
}

/** In millimetres: CAD systems join faces across this. */
const JOINED_GAP = 1e-3;
/** Gaps are sampled, so that the same one may be found this much wider. */
const GAP_SCATTER = 1.05;
/** How much a change of shape within the tolerance may change an area or a volume. */
export const RESHAPED_FRACTION = 0.01;

/** After a change of shape: the same solids, still valid, with no wider gap and no more loose edges. */
export async function soundnessFaults(file: CorpusFile, output: string, splitsEdges: boolean): Promise<string[]> {
  const [was, now] = [await file.facts(), await factsOf(output)];
  const [before, after] = [await occt('gaps', [file.path]), await occt('gaps', [output])];
  const wider = after.widestGap > GAP_SCATTER * Math.max(before.widestGap, JOINED_GAP);
  const more = after.looseEdges > (splitsEdges ? 2 : 1) * before.looseEdges;
  return [
    ...shapeFaults(was, now, RESHAPED_FRACTION),
    ...validityFaults(was, now),
    ...faultIf(
      wider || more,
      `${before.looseEdges} loose edges up to ${before.widestGap} mm became ${after.looseEdges} up to ${after.widestGap}`,
    ),
  ];
}

/** OpenCascade names what the file left unnamed after its kind of shape. */
const INVENTED_NAME = /^(COMPOUND|COMPSOLID|SOLID|SHELL|FACE|WIRE|EDGE|VERTEX|ASSEMBLY|NONE)$/;

export async function nameFaults(file: CorpusFile, output: string): Promise<string[]> {
  const [was, now] = [await occt('labels', [file.path]), await occt('labels', [output])];
  const lost = was.names.filter((name) => /\w/.test(name) && !INVENTED_NAME.test(name) && !now.names.includes(name));
  return lost.map((name) => `lost the name ${name}`);
}

/** Puts `label` before each of the faults, and before what is thrown. */
export async function labelled(label: string, faultsOf: () => Promise<string[]>): Promise<string[]> {
  const faults = await faultsOf().catch((error: Error) => [error.message]);
  return faults.map((fault) => `${label}: ${fault}`);
}
