// What Loftsman writes, held against ISO's EXPRESS schemas and the rules of STEP and IGES that no schema states.
// The schemas may not be shipped, so they and the two programs that apply them are looked for beside the corpus.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from '../../support/corpus.js';
import { labelled } from '../faults.js';
import { EXCHANGE_FORMATS, type Suite } from '../suite.js';
import { looseFaces } from './converting.js';

const PYTHON = '/usr/bin/python3';
const EXPRESS_CHECK = join(CORPUS, '../tools/express-check');
const EXCHANGE_LINT = join(CORPUS, '../tools/exchange-lint');
const schemaPath = (schema: number): string => join(CORPUS, `../schemas/ap${schema}.exp`);
const SCHEMAS = [214, 242] as const;

/** Each kind of fault that a program prints, without its file, record and count. */
function findings(program: string, ...paths: string[]): string[] {
  const { stdout, stderr, status } = spawnSync(PYTHON, [program, ...paths], { encoding: 'utf8' });
  if (status !== 0 && !stdout) throw new Error(`${program} failed: ${stderr}`);
  return stdout.split('\n').flatMap((line) => (line ? line.replace(/^\S+: \S+ | \(\d+x\)$/g, '') : []));
}

export const strict: Suite = {
  holds: 'as AP214, AP242 and both kinds of IGES it breaks no rule',
  formats: EXCHANGE_FORMATS,
  kilobytes: 90,
  takes: ({ valid }) => valid,
  missing: () => [PYTHON, EXPRESS_CHECK, EXCHANGE_LINT, ...SCHEMAS.map(schemaPath)].find((path) => !existsSync(path)),
  async faultsOf(file) {
    // A shell that is open or in pieces in the input cannot be otherwise in the output.
    const isInherited = (fault: string): boolean =>
      /shell|edge used/.test(fault) && findings(EXCHANGE_LINT, file.path).includes(fault);
    const lint = (path: string): string[] => findings(EXCHANGE_LINT, path).filter((fault) => !isInherited(fault));
    const faults = [
      await labelled('IGES solids', async () => lint(await file.converted('solids.igs', { igesMode: 'solids' }))),
      await labelled('IGES faces', async () => lint(await looseFaces(file))),
    ];
    for (const stepSchema of SCHEMAS) {
      const output = await file.converted(`ap${stepSchema}.step`, { stepSchema });
      const check = async (): Promise<string[]> => [
        ...lint(output),
        ...findings(EXPRESS_CHECK, schemaPath(stepSchema), output),
      ];
      faults.push(await labelled(`AP${stepSchema}`, check));
    }
    return faults.flat();
  },
};
