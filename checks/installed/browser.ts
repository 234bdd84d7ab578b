// Bundles page.js in the project named, with no setting for Loftsman's sake, and has it convert a file in Chromium.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { CHROMIUM, launchChromium, PATIENCE_MILLISECONDS } from '../support/browsers.js';
import { available } from '../support/verdicts.js';

/** Of fixtures/blade.step, by native OpenCascade. */
const BLADE = { volume: 8732.772, area: 7140.758 };

if (!available(CHROMIUM, 'Chromium', 'the portable part in a browser')) process.exit();
const [project] = process.argv.slice(2);
await build({ absWorkingDir: project, entryPoints: ['page.js'], bundle: true, format: 'esm', outfile: 'bundle.js' });

const browser = await launchChromium();
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  // The page's every request is answered from the project's folder.
  await page.route('**', (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname !== '/') return route.fulfill({ path: join(project, pathname) });
    return route.fulfill({ contentType: 'text/html', body: '<script type="module" src="bundle.js"></script>' });
  });
  await page.goto('http://page.invalid/');
  const step = JSON.stringify(readFileSync('fixtures/blade.step', 'utf8'));
  const convert = async (format: string): Promise<void> => {
    const { bound, volume } = await page.evaluate<Record<string, number>>(`convert(${step}, '${format}')`);
    assert(bound > 0 && Math.abs(volume - BLADE.volume) <= bound * BLADE.area, `${format}: a volume of ${volume}`);
    console.log(`ok STEP to ${format} in Chromium: a volume of ${volume.toFixed(1)} mm³`);
  };
  await convert('iges');
  await convert('stpz');
  assert.equal(
    await page.evaluate(`import('./node_modules/loftsman/dist/browser/portable.js').then((it) => typeof it.readModel)`),
    'function',
  );
  await assert.rejects(convert('3dm'), /Add a script tag for rhino3dm\.js/);
  await page.addScriptTag({ url: 'node_modules/rhino3dm/rhino3dm.js' });
  await convert('3dm');
} finally {
  await browser.close();
}
