// Bundles cli/main.ts into dist/command.pack, and cli/launch.ts, which starts it. Runs under tsx.
import { basename } from 'node:path';
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { writeLicences } from './licences.js';
import { linkChunk } from './link-chunk.js';
import { rehearse } from './rehearse.js';
import { writePack } from './write-pack.js';

const PACK = 'dist/command.pack';

/** Every start needs the first, and a script cannot load the others, which are modules only. */
const BUNDLED = ['commander', 'delaunator', 'robust-predicates', '@kninnug/constrainautor'];

/** Commander asks for this at once, for a feature that we do not use. */
const lateChildProcess = {
  name: 'late-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { path, namespace: 'late' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'late' }, () => ({
      contents: 'exports.spawn = (...args) => require("child_process").spawn(...args);',
    }));
  },
};

await build({ entryPoints: ['cli/launch.ts'], outfile: 'dist/loftsman.cjs', bundle: true, platform: 'node' });
const { outputFiles, metafile } = await build({
  entryPoints: ['cli/main.ts'],
  outdir: 'dist',
  write: false,
  bundle: true,
  splitting: true,
  chunkNames: '[hash]',
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  platform: 'node',
  format: 'esm',
  target: 'node20',
  define: { 'import.meta.url': 'importMeta.url' },
  minifyIdentifiers: true,
  minifySyntax: true,
  plugins: [lateChildProcess],
  metafile: true,
  logLevel: 'warning',
});
writeLicences('dist/command.licences.txt', metafile);

const linked = outputFiles.map(async ({ path, text }) => [basename(path, '.js'), await linkChunk(text)]);
const sources = new Map(await Promise.all(linked));
writePack(PACK, sources);
writePack(PACK, sources, await rehearse(PACK));
