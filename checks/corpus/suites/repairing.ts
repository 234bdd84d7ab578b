// The commands that make a solid of something less. Each gets what OpenCascade makes of a solid, and must find it again.
import { heal as healFile, rebuild as rebuildFile } from 'loftsman';
import { type Facts, factsOf, occt, runOcct } from '../../support/occt.js';
import { faultIf } from '../../support/verdicts.js';
import { type CorpusFile, succeeded } from '../corpus-file.js';
import { distanceFaults, labelled, RESHAPED_FRACTION, shapeFaults } from '../faults.js';
import type { Suite } from '../suite.js';

/** With fewer faces, a missing one leaves too little to go by. */
const FEWEST_FACES = 6;

const isLoneSolid = ({ valid, solids, volume, faces }: Facts): boolean =>
  valid && solids === 1 && volume > 0 && faces >= FEWEST_FACES;

function solidFaults(was: Facts, now: Facts, fraction: number, mostFaces: number): string[] {
  if (now.solids !== 1 || !now.valid) return [`${now.solids} solids, ${now.valid ? 'valid' : 'not valid'}`];
  return [
    ...shapeFaults(was, now, fraction),
    ...faultIf(now.faces > mostFaces, `${was.faces} faces became ${now.faces}`),
  ];
}

/** In millimetres. A smaller part has features that the tolerance would swallow. */
const HEALING = { tolerance: 0.05, smallestPart: 20 };
const HEALED_FRACTION = 0.005;
/** A shifted face that is tangent to its neighbour cannot meet it exactly, so this fraction of the edges may stay loose. */
const LEFT_LOOSE = 0.1;

async function healingFaults(file: CorpusFile, damage: string, mostFaces: number): Promise<string[]> {
  const [spoilt, output] = [file.outputPath(`${damage}.igs`), file.outputPath(`${damage}.step`)];
  await runOcct(['spoil', file.path, spoilt, damage]);
  await succeeded(healFile(spoilt, { output, tolerance: HEALING.tolerance, fillHoles: true, jobs: 1 }));
  const [before, after] = [await occt('gaps', [file.path]), await occt('gaps', [output])];
  const allowed = 2 * before.looseEdges + (damage === 'shifted' ? LEFT_LOOSE * before.edges : 0);
  return [
    ...solidFaults(await file.facts(), await factsOf(output), HEALED_FRACTION, mostFaces),
    ...faultIf(after.looseEdges > allowed, `${after.looseEdges} of ${after.edges} edges are loose`),
  ];
}

export const heal: Suite = {
  holds: 'its solid is healed from loose faces with one missing, some doubled or some shifted',
  formats: ['step'],
  kilobytes: 110,
  takes: isLoneSolid,
  async faultsOf(file) {
    if ((await occt('size', [file.path])).diagonal < HEALING.smallestPart) return undefined;
    // Writing IGES may split a closed face in two.
    const mostFaces = 2 * (await file.facts()).faces;
    const faults: string[] = [];
    for (const damage of ['missing', 'doubled', 'shifted'])
      faults.push(...(await labelled(damage, () => healingFaults(file, damage, mostFaces))));
    return faults;
  },
};

/** The mesh is within this fraction of the part's size. The tolerance is twice that, and the solid may be four times as far. */
const SAG_FRACTION = 2e-4;
const MOST_FACES = 60;

export const rebuild: Suite = {
  holds: "its solid is rebuilt from OpenCascade's mesh, in about as many faces",
  formats: ['step'],
  kilobytes: 110,
  takes: (facts) => isLoneSolid(facts) && facts.faces <= MOST_FACES,
  async faultsOf(file) {
    const [was, { diagonal }] = [await file.facts(), await occt('size', [file.path])];
    const sag = Number((SAG_FRACTION * diagonal).toPrecision(1));
    const [mesh, output] = [file.outputPath('mesh.stl'), file.outputPath('rebuilt.step')];
    await runOcct(['mesh', file.path, mesh, String(sag)]);
    await succeeded(rebuildFile(mesh, { output, tolerance: 2 * sag, jobs: 1 }));
    const faults = solidFaults(was, await factsOf(output), RESHAPED_FRACTION, Math.ceil(1.5 * was.faces) + 4);
    if (faults.length > 0) return faults;
    const { widestGap } = await occt('gaps', [output]);
    return [
      // A mesh has none of the file's free curves, which the distance would count.
      ...(was.freeLength > 0 ? [] : await distanceFaults(file, output, 4 * sag)),
      ...faultIf(widestGap > 2 * sag, `a gap of ${widestGap} mm`),
    ];
  },
};
