// Makes the package's two entries: index.ts and portable.ts, with each function wrapped in its guard.
import { resolve } from 'node:path';
import { describing } from './describe.js';

const OPERATIONS = 'jobs/guards/operations.ts';

/** The schemas, and for each entry its exports: a function with its signature, and anything else without. */
export function describeEntries() {
  return describing(['index.ts', OPERATIONS], (describer) => {
    const operations = new Map(describer.fieldsOf(describer.exportsOf(OPERATIONS)[0].type()));
    const signatureOf = (name, call) => {
      const options = operations.has(name) && describer.fieldsOf(operations.get(name));
      const optionsOf = options && Object.fromEntries(options.map(([key, type]) => [key, describer.optionsOf(type)]));
      return { ...describer.signatureOf(call), optionsOf: optionsOf || undefined };
    };
    const all = describer
      .exportsOf('index.ts')
      .filter(({ isValue }) => isValue)
      .map(({ name, call }) => ({ name, signature: call && signatureOf(name, call) }));
    const portable = new Set(describer.exportsOf('portable.ts').map(({ name }) => name));
    return {
      schemas: describer.schemas,
      portable: all.filter(({ name }) => portable.has(name)),
      index: all.filter(({ name }) => !portable.has(name)),
    };
  });
}

/** Whether the function takes one shape and then only numbers, as `curvePoint` does. */
function evaluates({ parameters, async }, schemas) {
  const [shape, ...rest] = parameters.map(([, id, optional]) => (optional ? {} : schemas[id]));
  return !async && shape?.name && !shape.closed && rest.length > 0 && rest.every(({ is }) => is === 'number');
}

function exportText(entry, { name, signature }, schemas) {
  if (!signature) return `export { ${name} } from './${entry}.ts';`;
  const guarding = `/* @__PURE__ */ guard('${name}', bare.${name}, ${JSON.stringify(signature)}, schemas`;
  if (!evaluates(signature, schemas)) return `export const ${name} = ${guarding});`;
  // The general guard would double the time of a point on a curve. A call that fails is repeated under it.
  const numbers = signature.parameters.slice(1).map((_, i) => `n${i}`);
  const sound = numbers.map((each) => `typeof ${each} === 'number' && !Number.isNaN(${each})`).join(' && ');
  return `
    const ${name}Recent = { accepted: undefined };
    const ${name}Guarded = ${guarding}, ${name}Recent);
    export function ${name}(shape, ${numbers}) {
      if (shape && shape === ${name}Recent.accepted && ${sound})
        try { return bare.${name}(shape, ${numbers}); } catch {}
      return ${name}Guarded(shape, ${numbers});
    }`;
}

function entryText(entry, { schemas, [entry]: exports }) {
  return [
    `import * as bare from './${entry}.ts';`,
    "import { guard } from './jobs/guards/guard.ts';",
    "import schemas from 'guarded:schemas';",
    entry === 'index' ? "export * from 'guarded:portable';" : '',
    ...exports.map((each) => exportText(entry, each, schemas)),
  ].join('\n');
}

/** An esbuild plugin that serves the entries as `guarded:index` and `guarded:portable`. */
export function guardedEntries() {
  const described = describeEntries();
  return {
    name: 'guarded-entries',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^guarded:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'guarded' }));
      onLoad({ filter: /./, namespace: 'guarded' }, ({ path }) => ({
        contents:
          path === 'schemas'
            ? `export default JSON.parse(${JSON.stringify(JSON.stringify(described.schemas))});`
            : entryText(path, described),
        resolveDir: resolve(),
      }));
    },
  };
}
