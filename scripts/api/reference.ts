// Sets the exports and their doc comments as one page, under the headings of index.ts and portable.ts.
import { readFileSync } from 'node:fs';
import { type Declaration, isSame, mentionedBy } from './declarations.js';

interface Chapter {
  readonly title: string;
  readonly entries: readonly Declaration[];
}

const INTRODUCTION = `# API reference

Every export of \`loftsman\`, with its signature and its doc comment. [The library](library.md) is the guide to them.
\`npm run api\` writes this page from the source. All fields and lists are read-only; that word is left out here.
`;

const WIDTH = 120;

const isType = ({ text }: Declaration): boolean => /^(type|interface|class) /.test(text);
const headingOf = (entry: Declaration): string => (isType(entry) ? `Type ${entry.name}` : entry.name);
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const linkTo = (entry: Declaration): string => `[${entry.name}](#${anchorOf(headingOf(entry))})`;

/** A heading is a comment of one line, with a blank line on either side. */
function chaptersOf(file: string, exported: readonly Declaration[]): Chapter[] {
  const [, ...pieces] = readFileSync(file, 'utf8').split(/\n\n\/\/ (.*)\n\n/);
  return pieces.flatMap((title, i) => {
    if (i % 2 === 1) return [];
    const names = new Set(pieces[i + 1].replace(/from '.*'|\w+ as /g, '').match(/\w+/g));
    const entries = exported.filter(({ name }) => names.has(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
    return [{ title, entries: [...entries.filter((each) => !isType(each)), ...entries.filter(isType)] }];
  });
}

function wrapped(start: string, items: readonly string[]): string {
  const lines = [start];
  for (const [i, item] of items.entries()) {
    const word = `${item}${i < items.length - 1 ? ',' : '.'}`;
    const last = lines.pop() as string;
    lines.push(...(last.length + word.length < WIDTH ? [`${last} ${word}`] : [last, word]));
  }
  return lines.join('\n');
}

function entryText(entry: Declaration, listed: readonly Declaration[]): string {
  const code = entry.text
    .replace(/\breadonly |^ *#private;\n/gm, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
  const mentioned = mentionedBy(entry).flatMap((found) =>
    listed.filter((each) => each !== entry && isSame(each, found)),
  );
  return [
    `### ${headingOf(entry)}`,
    `\`\`\`typescript\n${code}\n\`\`\``,
    // The manual's own `ts` blocks are whole programs, and are run. These are fragments.
    entry.comment.replaceAll('```ts\n', '```typescript\n'),
    mentioned.length > 0 ? wrapped('See', mentioned.map(linkTo)) : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function referenceOf(exported: readonly Declaration[], unexported: readonly Declaration[]): string {
  const [node, portable] = ['index.ts', 'portable.ts'].map((file) => chaptersOf(file, exported));
  const homeless = exported.filter((each) => ![...node, ...portable].some(({ entries }) => entries.includes(each)));
  if (homeless.length > 0) throw new Error(`${homeless.map(({ name }) => name)} must stand under a heading`);
  const rest = unexported.length > 0 ? [{ title: 'Mentioned but not exported', entries: unexported }] : [];
  const contents = (chapters: readonly Chapter[]): string =>
    chapters.map(({ title }) => `- [${title}](#${anchorOf(title)})`).join('\n');
  const chapterText = ({ title, entries }: Chapter): string[] => {
    const functions = entries.filter((each) => !isType(each) && exported.includes(each));
    return [
      `## ${title}`,
      ...(functions.length > 0 ? [wrapped('Functions:', functions.map(linkTo))] : []),
      ...entries.map((entry) => entryText(entry, [...exported, ...unexported])),
    ];
  };
  return `${[
    `${INTRODUCTION}\nIn Node only:`,
    contents(node),
    'In `loftsman/portable` too, and so in browsers:',
    contents(portable),
    ...[...node, ...portable, ...rest].flatMap(chapterText),
  ].join('\n\n')}\n`;
}
