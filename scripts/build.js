// Bundles the command, the library and their workers into dist/. What is imported on demand stays a separate chunk.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { buildPage } from './build-page.js';

const workers = ['cli', 'converters', 'jobs']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith('-worker.ts'));

await buildPage();
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['cli/loftsman.ts', 'index.ts', 'portable.ts', ...workers].map((path) => ({
    in: path,
    out: basename(path, '.ts'),
  })),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
// In a process of its own, since the command's rehearsal prints and sets V8's flags.
execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build-command.js'], {
  stdio: ['ignore', 'ignore', 'pipe'],
});
