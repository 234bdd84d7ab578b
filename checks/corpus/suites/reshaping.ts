// The commands that change a shape within a tolerance.
import { writeFileSync } from 'node:fs';
import { clean as cleanFile, normalize as normalizeFile } from 'loftsman';
import { factsOf, occt } from '../../support/occt.js';
import { drift, faultIf } from '../../support/verdicts.js';
import { type CorpusFile, succeeded } from '../corpus-file.js';
import { distanceFaults, RESHAPED_FRACTION, shapeFaults, soundnessFaults, validityFaults } from '../faults.js';
import { readRecords } from '../records/records.js';
import { controlPointsOf, listForOcct, sampledDistance } from '../records/splines.js';
import { EXCHANGE_FORMATS, hasSoundFaces, hasValidSplines, isSound, SPLINE_RICH, type Suite } from '../suite.js';

/** The fraction of a part's size that is put down to rounding when a distance is held against its bound. */
const ROUNDING_FRACTION = 1e-9;

function cleaning(wideGap: boolean): Suite['faultsOf'] {
  return async (file, count) => {
    const before = readRecords(file.path);
    if (controlPointsOf(before.splines) < SPLINE_RICH) return undefined;
    const [tolerance, output] = [await file.tolerance(), file.outputPath(`clean.${file.extension}`)];
    const gap = wideGap ? tolerance : undefined;
    const { bound } = await succeeded(cleanFile(file.path, { output, tolerance, gap, jobs: 1 }));
    const after = readRecords(output);
    count('control points before', controlPointsOf(before.splines));
    count('control points after', controlPointsOf(after.splines));
    const moved = [...before.splines].reduce((most, [id, spline]) => {
      const cleaned = after.splines.get(id);
      return Math.max(most, cleaned ? sampledDistance(spline, cleaned) : Infinity);
    }, 0);
    const rounding = ROUNDING_FRACTION * (await occt('size', [file.path])).diagonal;
    const changed = [...before.others].filter(([id, record]) => after.others.get(id) !== record);
    return [
      ...faultIf(!(moved <= bound + rounding && bound <= tolerance), `moved ${moved} mm, bound ${bound}`),
      ...faultIf(changed.length > 0, `${changed.length} other records changed, such as ${changed[0]?.[0]}`),
      ...(await reshapedFaults(file, output, { keepsGaps: !wideGap, splitsEdges: false })),
    ];
  };
}

async function reshapedFaults(
  file: CorpusFile,
  output: string,
  { keepsGaps = true, splitsEdges = true } = {},
): Promise<string[]> {
  const was = await file.facts();
  if (keepsGaps && hasValidSplines(was)) return soundnessFaults(file, output, splitsEdges);
  if (!isSound(was)) return [];
  const now = await factsOf(output);
  return [...shapeFaults(was, now, RESHAPED_FRACTION), ...validityFaults(was, now)];
}

export const clean: Suite = {
  holds: 'cleaning keeps within its bound, leaves other records as they are, and opens no gap',
  formats: EXCHANGE_FORMATS,
  kilobytes: 320,
  takes: () => true,
  // A fraction of what OpenCascade's knot removal leaves, by the suite `clean-by-opencascade`.
  ceilings: { 'control points after': 0.85 * 127_584 },
  faultsOf: cleaning(false),
};

export const cleanLoosely: Suite = {
  ...clean,
  holds: 'cleaning with a gap as wide as the tolerance keeps within its bound',
  onRequest: true,
  ceilings: { 'control points after': 0.71 * 127_584 },
  faultsOf: cleaning(true),
};

export const cleanByOpenCascade: Suite = {
  holds: "OpenCascade's knot removal runs on the same splines, held to the same tolerance",
  formats: EXCHANGE_FORMATS,
  takes: () => true,
  onRequest: true,
  peer: true,
  async faultsOf(file, count) {
    const { splines } = readRecords(file.path);
    if (controlPointsOf(splines) < SPLINE_RICH) return undefined;
    const list = file.outputPath('splines.txt');
    writeFileSync(list, listForOcct(splines));
    count('control points before', controlPointsOf(splines));
    count('control points after', (await occt('knots', [list, await file.tolerance()])).controlPoints);
    return [];
  },
};

const FORMS = {
  raised: { degree: 7, domain: [0, 1] },
  lowered: { degree: 2 },
  bezier: { bezier: true },
  split: { split: true },
  unclamped: { unclamp: true },
  uniform: { uniform: true },
  measured: { arcLength: true },
} as const;

export const normalize: Suite = {
  holds: 'normalize opens no gap, whatever the form',
  formats: EXCHANGE_FORMATS,
  kilobytes: 115,
  onRequest: true,
  takes: hasValidSplines,
  async faultsOf(file) {
    const faults: string[] = [];
    for (const [name, form] of Object.entries(FORMS)) {
      const output = file.outputPath(`${name}.${file.extension}`);
      const found = await succeeded(
        normalizeFile(file.path, { ...form, output, tolerance: await file.tolerance(), jobs: 1 }),
      ).then(
        () => reshapedFaults(file, output),
        (error: Error) => [error.message],
      );
      faults.push(...found.map((fault) => `${name}: ${fault}`));
    }
    return faults;
  },
};

export const nurbs: Suite = {
  holds: '--nurbs keeps its area and volume, and keeps it valid',
  formats: ['step'],
  kilobytes: 115,
  takes: hasSoundFaces,
  async faultsOf(file) {
    const [was, now] = [await file.facts(), await factsOf(await file.converted('nurbs.step', { nurbs: true }))];
    return [...shapeFaults(was, now), ...validityFaults(was, now)];
  },
};

export const cubic: Suite = {
  holds: 'as polynomial cubics it is within the tolerance, and no gap opens',
  formats: EXCHANGE_FORMATS,
  kilobytes: 90,
  takes: isSound,
  async faultsOf(file) {
    const limits = { nurbs: true, nonRational: true, maxDegree: 3, tolerance: await file.tolerance() };
    const output = await file.converted(`cubic.${file.extension}`, limits);
    const { rational, maxDegree } = await factsOf(output);
    return [
      ...(await reshapedFaults(file, output)),
      ...faultIf(rational > 0 || maxDegree > 3, `${rational} rational splines, degree ${maxDegree}`),
      ...(await distanceFaults(file, output, limits.tolerance)),
    ];
  },
};

export const simplify: Suite = {
  holds: '--simplify opens no gap',
  formats: EXCHANGE_FORMATS,
  kilobytes: 260,
  takes: hasValidSplines,
  async faultsOf(file) {
    const options = { simplify: true, tolerance: await file.tolerance() };
    return reshapedFaults(file, await file.converted(`simple.${file.extension}`, options));
  },
};

export const analytic: Suite = {
  holds: "--simplify makes most splines of NIST's parts analytic",
  formats: ['step'],
  names: /^rhino-nist/,
  kilobytes: 260,
  takes: () => true,
  async faultsOf(file, count) {
    const output = await file.converted('simple.step', { simplify: true, tolerance: await file.tolerance() });
    const [was, now] = [await file.facts(), await factsOf(output)];
    const [before, after] = [was, now].map(({ splineCurves, splineSurfaces }) => splineCurves + splineSurfaces);
    count('splines before', before);
    count('splines after', after);
    return [
      ...shapeFaults(was, now, RESHAPED_FRACTION),
      ...validityFaults(was, now),
      ...drift('volume', was.volume, now.volume),
      ...faultIf(after >= before / 2, `${after} of ${before} splines are left`),
    ];
  },
};

export const parasolid: Suite = {
  holds: '--target parasolid opens no gap',
  formats: EXCHANGE_FORMATS,
  kilobytes: 160,
  takes: hasValidSplines,
  async faultsOf(file) {
    const options = { target: 'parasolid', tolerance: await file.tolerance() } as const;
    return reshapedFaults(file, await file.converted(`parasolid.${file.extension}`, options));
  },
};
