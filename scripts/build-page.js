// Bundles the HTML report's script and style into strings, so that a page needs no other file.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

export async function buildPage() {
  const { outputFiles } = await build({
    entryPoints: ['report/page/main.ts', 'report/page/page.css'],
    outdir: 'page',
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome100', 'firefox115', 'safari16.4'],
    logLevel: 'warning',
  });
  const text = (ending) => JSON.stringify(outputFiles.find(({ path }) => path.endsWith(ending)).text);
  const bundle = `export const SCRIPT = ${text('.js')};\nexport const STYLE = ${text('.css')};\n`;
  writeFileSync('report/page-bundle.js', bundle);
}
