// Bundles the command, the library and their workers into dist/. What is imported on demand stays a separate chunk.
import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { guardedEntries } from './api/entries.js';
import { buildPage } from './build-page.js';
import { documentedCodes } from './codes.js';

const workers = readdirSync('jobs', { recursive: true })
  .map((path) => join('jobs', path))
  .filter((path) => path.endsWith('-worker.ts'));

await buildPage();
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: [
    ...['index', 'portable'].map((name) => ({ in: `guarded:${name}`, out: name })),
    ...['cli/loftsman.ts', ...workers].map((path) => ({ in: path, out: basename(path, '.ts') })),
  ],
  plugins: [guardedEntries()],
  define: { DOCUMENTED_CODES: JSON.stringify(documentedCodes()) },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
await build({ entryPoints: ['cli/launch.ts'], outfile: 'dist/loftsman.cjs', bundle: true, platform: 'node' });
