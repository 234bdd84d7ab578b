// The corpus: real files from many systems, which are not ours to ship. corpus/sources.tsv says where each comes from.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const CORPUS: string = resolve(process.env.LOFTSMAN_CORPUS ?? '../shared/corpus');

export const hasCorpus: boolean = existsSync(CORPUS);
if (!hasCorpus && process.env.LOFTSMAN_CORPUS) throw new Error(`LOFTSMAN_CORPUS names ${CORPUS}, which does not exist`);

/** Goes by the list and not by the folder, so that a file that is missing fails a check and is not passed over. */
export function corpusFiles(folder: string): string[] {
  const rows = readFileSync(new URL('../corpus/sources.tsv', import.meta.url), 'utf8').split('\n');
  const names = rows.map((row) => row.split('\t')[0]).filter((name) => dirname(name) === folder);
  return names.sort().map((name) => join(CORPUS, name));
}
