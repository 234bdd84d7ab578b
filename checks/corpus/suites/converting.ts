// Conversions between STEP and IGES, which should change no shape.
import { factsOf, occt, runOcct } from '../../support/occt.js';
import { drift, faultIf } from '../../support/verdicts.js';
import type { CorpusFile } from '../corpus-file.js';
import { distanceFaults, labelled, nameFaults, shapeFaults, validityFaults } from '../faults.js';
import { EXCHANGE_FORMATS, hasSoundFaces, hasValidSolids, isSound, type Suite } from '../suite.js';

/** IGES states colours as percentages, so each channel may be off by one. */
const isSameColour = (a: string, b: string): boolean =>
  [1, 3, 5].every((at) => Math.abs(channel(a, at) - channel(b, at)) <= 1);

const channel = (hex: string, at: number): number => Number.parseInt(hex.slice(at, at + 2), 16);

async function colourFaults(file: CorpusFile, output: string): Promise<string[]> {
  const [was, now] = [await occt('labels', [file.path]), await occt('labels', [output])];
  const lost = Object.keys(was.colours).filter(
    (hex) => !Object.keys(now.colours).some((kept) => isSameColour(hex, kept)),
  );
  return lost.map((hex) => `lost the colour ${hex}`);
}

/** A file may move by this fraction of its size, or by twice the tolerance that OpenCascade gives it as it reads. */
const MOVED_FRACTION = 1e-5;

type Converter = (source: string, name: string) => Promise<string>;

async function roundTripFaults(file: CorpusFile, convert: Converter): Promise<string[]> {
  const { diagonal, maxTolerance } = await occt('size', [file.path]);
  const allowed = Math.max(2 * maxTolerance, MOVED_FRACTION * diagonal);
  const faultsOf = async (output: string): Promise<string[]> => {
    const shape = shapeFaults(await file.facts(), await factsOf(output));
    return [
      ...(shape.length > 0 ? shape : await distanceFaults(file, output, allowed)),
      ...(await colourFaults(file, output)),
      ...(file.format === 'step' && output.endsWith('.step') ? await nameFaults(file, output) : []),
    ];
  };
  const there = await convert(file.path, file.format === 'step' ? 'there.igs' : 'there.step');
  return [
    ...(await labelled('there', () => faultsOf(there))),
    ...(await labelled('back', async () => faultsOf(await convert(there, `back.${file.extension}`)))),
  ];
}

export const convert: Suite = {
  holds: 'it goes to the other format and back with its shape, names and colours',
  formats: EXCHANGE_FORMATS,
  kilobytes: 170,
  wildKilobytes: 100,
  takes: isSound,
  faultsOf: (file) => roundTripFaults(file, (source, name) => file.converted(name, {}, source)),
};

export const convertByOpenCascade: Suite = {
  ...convert,
  holds: "it survives the same round trip through OpenCascade's own converter",
  onRequest: true,
  peer: true,
  faultsOf: (file) =>
    roundTripFaults(file, async (source, name) => {
      const output = file.outputPath(`peer-${name}`);
      await runOcct(['convert', source, output]);
      return output;
    }),
};

const SCHEMAS = [203, 214, 242] as const;

export const step: Suite = {
  holds: 'a copy in STEP has the same shapes and names, and as many faces of each colour',
  formats: ['step'],
  kilobytes: 140,
  takes: isSound,
  async faultsOf(file) {
    // The schemas take turns.
    const stepSchema = SCHEMAS[file.name.length % SCHEMAS.length];
    const copy = await file.converted(`ap${stepSchema}.step`, { stepSchema });
    const [was, now] = [await file.facts(), await factsOf(copy)];
    const [before, after] = [await occt('labels', [file.path]), await occt('labels', [copy])];
    return [
      ...(['solids', 'faces', 'invalidFaces', 'area', 'volume', 'freeLength'] as const).flatMap((figure) =>
        drift(figure, was[figure], now[figure]),
      ),
      ...Object.entries(before.colours).flatMap(([hex, faces]) =>
        drift(`faces in ${hex}`, faces, after.colours[hex] ?? 0),
      ),
      ...(await nameFaults(file, copy)),
    ];
  },
};

export const looseFaces = (file: CorpusFile): Promise<string> => file.converted('faces.igs', { igesMode: 'faces' });

export const faces: Suite = {
  holds: 'as trimmed surfaces in IGES it keeps its area, with no invalid face',
  formats: ['step'],
  kilobytes: 160,
  takes: hasSoundFaces,
  async faultsOf(file) {
    return shapeFaults({ ...(await file.facts()), solids: 0 }, await factsOf(await looseFaces(file)));
  },
};

export const sew: Suite = {
  holds: 'its solids come back when they are written as loose faces and sewn',
  formats: EXCHANGE_FORMATS,
  kilobytes: 160,
  takes: hasValidSolids,
  async faultsOf(file) {
    const sewn = await file.converted('sewn.step', { sew: true }, await looseFaces(file));
    const [was, now] = [await file.facts(), await factsOf(sewn)];
    return [...shapeFaults(was, now), ...validityFaults(was, now)];
  },
};

export const sewExported: Suite = {
  holds: "another system's loose faces sew into valid solids",
  formats: ['iges'],
  names: /^(occt-as1|occt-cube-faces|solidworks-impeller)\.igs$/,
  kilobytes: 700,
  takes: () => true,
  async faultsOf(file) {
    const now = await factsOf(await file.converted('exported.step', { sew: true }));
    return faultIf(!hasValidSolids(now), `${now.solids} solids, ${now.invalidFaces} invalid faces`);
  },
};
