// Bundles portable.ts with its packages into dist/browser, so that it asks nothing of a user's bundler, or needs none.
import { build } from 'esbuild';
import { guardedEntries } from './api/entries.js';
import { writeLicences } from './licences.js';

/** The glTF package imports Node's modules for a reader of files that we do not use. Any other such import is a fault. */
const withoutGltfFiles = {
  name: 'without-gltf-files',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ importer, path }) =>
      importer.includes('@gltf-transform') ? { path, namespace: 'empty' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

const { metafile } = await build({
  entryPoints: { portable: 'guarded:portable' },
  outdir: 'dist/browser',
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2023',
  alias: { rhino3dm: './converters/rhino/rhino-in-browser.ts' },
  plugins: [guardedEntries(), withoutGltfFiles],
  metafile: true,
  logLevel: 'warning',
});
writeLicences('dist/browser/licences.txt', metafile);
