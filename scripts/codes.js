// The codes that --fail-on and --allow accept: those that the manual explains. test/manual.test.ts keeps it complete.
import { readdirSync, readFileSync } from 'node:fs';

export function documentedCodes() {
  const pages = readdirSync('docs').filter((name) => name.endsWith('.md') && name !== 'reference.md');
  const text = pages.map((name) => readFileSync(`docs/${name}`, 'utf8')).join('\n');
  const hyphenated = text.match(/(?<=`)[a-z][a-z\d]*(-[a-z\d]+)+(?=`)/g);
  // A single word is a code only at the head of a row or an item, in a section that lists codes.
  const sections = text
    .split(/^(?=##? )/m)
    .filter((each) => /^## .*(codes|diagnostics|defects|differences)/i.test(each));
  const firstCells = sections
    .join('')
    .match(/^\|[^|]*|^- (`[^`]+`(, )?)+/gm)
    .join();
  return [...new Set([...hyphenated, ...firstCells.match(/(?<=`)[a-z]+(?=`)/g)])];
}
