// Writes docs/api.txt and docs/reference.md from the source. With --check it fails if either is out of date.
// api.txt leaves out comments and the paths of modules, so that only a change which a program could notice changes it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Declaration, exportsOf, isSame, reachedFrom, withoutComments } from './declarations.js';
import { grammar } from './grammar.js';
import { referenceOf } from './reference.js';

function listed(declarations: readonly Declaration[]): string[] {
  const keyOf = ({ name, text }: Declaration): string => `${name} ${text}`;
  return declarations.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)).map(({ text }) => withoutComments(text));
}

const types = mkdtempSync(join(tmpdir(), 'loftsman-types-'));
process.on('exit', () => rmSync(types, { recursive: true }));
execFileSync('npx', ['tsc', '--project', 'tsconfig.build.json', '--noCheck', '--outDir', types]);

const [all, portable] = ['index', 'portable'].map((name) => exportsOf(join(types, `${name}.d.ts`)));
const isIn = (list: readonly Declaration[], one: Declaration): boolean => list.some((each) => isSame(each, one));
const unexported = reachedFrom(all).filter((each) => !isIn(all, each));
// A constant may be reached by `typeof`, and need not be public for that.
const hidden = unexported.filter(({ text }) => !text.startsWith('const '));
if (hidden.length > 0) {
  console.error(`The exports reach ${hidden.map(({ name }) => name).join(', ')}. Export these types too.`);
  process.exitCode = 1;
}
const sections = {
  Commands: await grammar(),
  "Exports of 'loftsman' alone": listed(all.filter((each) => !isIn(portable, each))),
  "Exports of 'loftsman' and of 'loftsman/portable'": listed(portable),
  'Reached by the exports, and not exported': listed(unexported),
};
const body = Object.entries(sections).map(([title, items]) => `\n# ${title}\n\n${items.join('\n')}\n`);
const pages = {
  'docs/api.txt': `The public API. \`npm run api\` writes this file, and CI compares it.\n${body.join('')}`,
  'docs/reference.md': referenceOf(all, unexported),
};

for (const [path, text] of Object.entries(pages)) {
  if (!process.argv.includes('--check')) writeFileSync(path, text);
  else if (readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is out of date. Run \`npm run api\`, and read the difference.`);
    process.exitCode = 1;
  }
}
