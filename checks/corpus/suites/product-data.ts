// What a STEP file says beside its shape.
import { readFileSync } from 'node:fs';
import { type Callout, occt, occtProgram } from '../../support/occt.js';
import { faultIf } from '../../support/verdicts.js';
import { shapeFaults } from '../faults.js';
import { compactStep } from '../records/step.js';
import type { Suite } from '../suite.js';

/** Records whose leading strings must survive. */
const WORDED =
  /=(PRODUCT|NEXT_ASSEMBLY_USAGE_OCCURRENCE|PRODUCT_DEFINITION_FORMATION|DESCRIPTIVE_REPRESENTATION_ITEM|ORGANIZATION|APPROVAL_STATUS)\w*\(((?:(?:(?:'[^']*')+|\$),?)+)/g;
/** Records of which as many must survive. */
const COUNTED =
  /[=()](DATUM|DIMENSIONAL_SIZE|DIMENSIONAL_LOCATION|PLUS_MINUS_TOLERANCE|DRAUGHTING_CALLOUT|ANNOTATION_PLANE|CAMERA_MODEL_D3|TEXT_LITERAL)(?=\()/g;
/** Printable ASCII with no backslash: other strings have several spellings. */
const PLAIN = /^[ -[\]-~]*$/;

/** How often the file makes each statement. */
function statementsIn(path: string): Map<string, number> {
  const text = compactStep(readFileSync(path, 'latin1'));
  const statements = new Map<string, number>();
  for (const [, type, strings] of text.matchAll(WORDED)) {
    for (const [string] of strings.matchAll(/(?:'[^']*')+/g)) {
      if (PLAIN.test(string) && /\w/.test(string)) statements.set(`${type} '${string.slice(1, -1).trim()}'`, 1);
    }
  }
  for (const [, type] of text.matchAll(COUNTED)) statements.set(type, (statements.get(type) ?? 0) + 1);
  return statements;
}

const CALLOUT_FRACTION = 1e-4;

const isSameCallout = (a: Callout, b: Callout): boolean =>
  a.every((value, i) => Math.abs(value - b[i]) <= CALLOUT_FRACTION * Math.abs(value));

export const data: Suite = {
  holds: 'in another unit it keeps its part numbers, properties, approvals and PMI',
  formats: ['step'],
  kilobytes: 140,
  wildKilobytes: 70,
  always: /nist-ctc-01-asme1-ap242/,
  takes: ({ valid, faces }) => valid && faces > 0,
  missing: () => (occtProgram(8) ? undefined : 'OpenCascade 8'),
  async faultsOf(file) {
    const output = await file.converted('centimetres.step', { unit: 'cm' });
    const kept = statementsIn(output);
    const lost = [...statementsIn(file.path)].filter(([statement, count]) => (kept.get(statement) ?? 0) < count);
    const [before, after] = [await occt('pmi', [file.path], 8), await occt('pmi', [output], 8)];
    return [
      ...shapeFaults(await occt('facts', [file.path], 8), await occt('facts', [output], 8)),
      ...faultIf(lost.length > 0, `lost ${lost.length} statements, such as ${lost[0]?.[0]}`),
      ...(['dimensions', 'tolerances'] as const).flatMap((kind) => {
        const gone = before[kind].filter((callout) => !after[kind].some((other) => isSameCallout(callout, other)));
        return faultIf(gone.length > 0, `${gone.length} of ${before[kind].length} ${kind} lost or changed`);
      }),
      ...(['datums', 'drawn'] as const).flatMap((kind) =>
        faultIf(after[kind] < before[kind], `${kind}: ${before[kind]} became ${after[kind]}`),
      ),
    ];
  },
};
