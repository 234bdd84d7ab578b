// Follows names through the .d.ts files that tsc writes, in which each statement begins at the start of a line.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Declaration {
  readonly name: string;
  /** With the comments of its members. */
  readonly text: string;
  /** Its own doc comment, without the stars. */
  readonly comment: string;
  readonly file: string;
  /** The declaration that this one exports under another name. */
  readonly original?: Declaration;
}

/** A name that a module imports or passes on. `*` stands for all the exports of `file`. */
interface Link {
  readonly name: string;
  readonly original: string;
  readonly file: string;
}

interface Module {
  readonly declarations: readonly Declaration[];
  readonly links: readonly Link[];
}

const DECLARED = /^(?:export )?(?:declare )?((?:function|const|class|type|interface) (\w+).*)/s;
const LINKED = /^(?:import|export) (?:type )?(?:\{(.*)\}|(\*)) from '(\..*)\.js'/s;

const proseOf = (comment: string): string =>
  comment
    .replace(/^\/\*\*|\*\/\s*$/g, '')
    .replace(/^ \* ?/gm, '')
    .trim();

export const withoutComments = (text: string): string => text.replace(/^ *\/\*\*.*?\*\/\n/gms, '');

const modules = new Map<string, Module>();

function moduleAt(file: string): Module {
  const known = modules.get(file);
  if (known) return known;
  const statements = readFileSync(file, 'utf8').split(/\n(?=[a-z/])/);
  const declarations = statements.flatMap((statement, i) => {
    const [, text, name] = DECLARED.exec(statement.trim()) ?? [];
    const comment = statements[i - 1]?.startsWith('/**') ? proseOf(statements[i - 1]) : '';
    return text ? [{ name, text, comment, file }] : [];
  });
  const links = statements.flatMap((statement) => {
    const [, names, star, path] = LINKED.exec(statement) ?? [];
    return (path ? ((star ?? names).match(/[^,\s][^,]*/g) ?? []) : []).map((entry) => {
      const [original, name = original] = entry.replace(/^\s*(type )?|\s*$/g, '').split(' as ');
      return { name, original, file: join(dirname(file), `${path}.d.ts`) };
    });
  });
  modules.set(file, { declarations, links });
  return { declarations, links };
}

/** What `name` means in `file`: one declaration, a function's overloads, or nothing for a global. */
function resolve(name: string, file: string): Declaration[] {
  const { declarations, links } = moduleAt(file);
  const link = links.find((each) => each.name === name);
  return link ? resolve(link.original, link.file) : declarations.filter((each) => each.name === name);
}

/** What a module that only passes names on exports. */
export function exportsOf(file: string): Declaration[] {
  return moduleAt(file).links.flatMap((link) => {
    const found = link.name === '*' ? exportsOf(link.file) : resolve(link.original, link.file);
    if (found.length === 0) throw new Error(`${link.name} is declared in a form that is not understood`);
    return found.map((each) => (link.name === link.original ? each : renamed(each, link.name)));
  });
}

const renamed = (declaration: Declaration, name: string): Declaration => ({
  ...declaration,
  name,
  text: declaration.text.replace(declaration.name, name),
  original: declaration,
});

export const isSame = (a: Declaration, b: Declaration): boolean => (a.original ?? a) === (b.original ?? b);

/** The types that a declaration names. */
export function mentionedBy({ text, file }: Declaration): Declaration[] {
  const names = withoutComments(text).match(/\b[A-Z]\w*|(?<=typeof )\w+/g) ?? [];
  return [...new Set(names)].flatMap((name) => resolve(name, file));
}

/** These declarations, and all the types that they mention at any remove. */
export function reachedFrom(start: readonly Declaration[]): Declaration[] {
  const reached = new Set(start);
  for (const declaration of reached) for (const found of mentionedBy(declaration)) reached.add(found);
  return [...reached];
}
