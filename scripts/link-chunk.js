import { transform } from 'esbuild';

// esbuild starts each such statement on a line of its own. Its chunks form no cycles, and ours export no variable that
// changes, so an import can be a parameter, which V8 reads with no check and folds into optimised code.
const IMPORT = /^import (?:([^"]+?) from )?"([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;
const LATE_IMPORT = /\bimport\("([^"]+)"\)/g;

/** A chunk by its file's name, less the extension; a package by its own. */
const loading = (path) => `$load(${JSON.stringify(path.replace(/^\.\/(.+)\.js$/, '$1'))})`;

/** Each local name of a clause such as `a, { b as c }`, with what it is of `module`. */
function bindingsOf(clause, module) {
  if (clause.startsWith('* as ')) return [[clause.slice('* as '.length), module]];
  const [, first, named = ''] = /^([\w$]+)?,? ?(?:\{([^}]*)\})?$/.exec(clause);
  const pairs = [...`${first ? `default as ${first},` : ''}${named}`.matchAll(/([\w$]+)(?: as ([\w$]+))?/g)];
  return pairs.map(([, name, local = name]) => [local, `${module}.${name}`]);
}

/** ASCII needs no decoding at each start. esbuild escapes strings, but leaves regular expressions as they are. */
const spelt = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A module of esbuild's making as the function that cli/pack.ts calls, since Node saves bytecode only for scripts. */
export async function linkChunk(module) {
  const imports = [...module.matchAll(IMPORT)];
  const loads = imports.map(([, , path], i) => `const $from${i} = ${loading(path)};`);
  const bindings = imports.flatMap(([, clause = ''], i) => bindingsOf(clause, `$from${i}`));
  const body = module
    .replace(IMPORT, '')
    .replace(LATE_IMPORT, (_, path) => `Promise.resolve().then(() => ${loading(path)})`)
    .replace(EXPORT, (_, names) => `return {${names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1')}};`);
  const script = `(function ($load, $require, $meta) {
    "use strict";
    ${loads.join('')}
    return (function (require, importMeta, ${bindings.map(([local]) => local)}) {
      ${body}
      return {};
    })($require, $meta, ${bindings.map(([, value]) => value)});
  })`;
  const { code } = await transform(script, { minifyWhitespace: true, lineLimit: 500, legalComments: 'none' });
  return code.replace(/[\u0080-\uffff]/g, spelt);
}
