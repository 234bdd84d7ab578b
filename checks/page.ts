// Opens reports in Chromium and uses each control. No page may log an error, ask the network, or run a name.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { readModel } from '../converters/index.js';
import { type Report, renderReport } from '../report/report.js';
import { modelOf, sheetOf, wireOf } from '../src/model/topology.js';
import { cylinder } from '../test/brep/solids.js';
import { faceOn, heightField } from '../test/compare/plates.js';
import { segments } from '../test/shapes/samples.js';
import { CHROMIUM, launchChromium } from './support/browsers.js';
import { CORPUS } from './support/corpus.js';
import { scratch } from './support/scratch.js';
import { available } from './support/verdicts.js';

const HOSTILE = '</script><img src=x onerror="document.title=1"><!--';

if (!available(CHROMIUM, 'Chromium', 'the check of the page')) process.exit();
const browser = await launchChromium();

async function visit(title: string, report: Report, use: (page: Page) => Promise<void>): Promise<void> {
  const path = join(scratch, 'page.html');
  writeFileSync(path, await renderReport(report));
  const page = await browser.newPage({ viewport: { width: 1280, height: 680 } });
  const faults: string[] = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.isNavigationRequest() || faults.push(`a request for ${request.url()}`));
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector('body[data-frames]');
  await use(page);
  assert.deepEqual(faults, []);
  assert(
    await page.evaluate(
      'document.documentElement.scrollWidth <= innerWidth && document.documentElement.scrollHeight <= innerHeight',
    ),
  );
  await page.close();
  console.log(`ok ${title}`);
}

/** Only the canvas is looked at: a control that changes nothing but itself does not pass. */
async function expectRedraw(page: Page, what: string, act: () => Promise<unknown>): Promise<void> {
  const picture = (): Promise<Buffer> => page.screenshot({ clip: { x: 240, y: 130, width: 640, height: 370 } });
  const before = await picture();
  const frames = await page.getAttribute('body', 'data-frames');
  await act();
  await page.waitForSelector(`body:not([data-frames="${frames}"])`);
  assert(!before.equals(await picture()), `${what} changed nothing`);
}

async function press(page: Page, ...names: string[]): Promise<void> {
  for (const name of names)
    await expectRedraw(page, name, () => page.getByRole('button', { name, exact: true }).click());
}

async function expectText(page: Page, selector: string, pattern: RegExp): Promise<void> {
  assert.match(await page.locator(selector).first().innerText(), pattern);
}

const wavy = (lift: number) =>
  modelOf([
    sheetOf([
      { ...faceOn(heightField(6, (i, j) => Math.sin(i) * Math.cos(j) + (i === 4 && j === 4 ? lift : 0))), entity: 57 },
    ]),
  ]);

try {
  await visit(
    'a spline against its original',
    { name: 'b', model: wavy(0.05), original: { name: 'a', model: wavy(0) }, tolerance: 0.01 },
    async (page) => {
      await expectText(page, 'header', /Deviation 0\.0[12]\d+ mm, beyond 0\.01 mm/);
      await expectText(page, '.legend', /Deviation mm · tolerance 0\.01/);
      await expectText(page, '.worst', /0\.0[12]\d+ mm/);
      await press(
        page,
        'Side by side',
        'Before',
        'Colours',
        'Zebra',
        'Gaussian',
        'Mean',
        'Control nets',
        'Combs',
        'Top',
      );
      await expectRedraw(page, 'the slider', () => page.getByRole('slider').fill('2'));
      await expectRedraw(page, 'a click', () => page.locator('canvas').click());
      await expectText(page, '.selection', /#57.*B-spline surface.*3 × 3.*9 × 9.*Knots in u\s+0.×4, 1, 2/s);
      await expectRedraw(page, 'a drag', async () => {
        await page.mouse.down();
        await page.mouse.move(700, 250);
        await page.mouse.up();
      });
      await expectRedraw(page, 'the wheel', () => page.mouse.wheel(0, -400));
      await press(page, 'Fit');
    },
  );

  const assembly = await readModel(readFileSync(join(CORPUS, 'step/occt-as1-assembly.step')));
  await visit('an assembly', { name: 'as1', model: assembly }, async (page) => {
    await expectRedraw(page, 'hiding a part', () => page.getByRole('checkbox', { name: 'plate' }).uncheck());
    await press(page, 'Edges', 'Continuity');
    await expectText(page, '.legend', /G0 sharp [1-9]/);
  });

  const points = { positions: Float64Array.of(3, 0, 1, 3, 0, 3), residuals: Float64Array.of(0.1, 0.25) };
  await visit('a fit', { name: 'fit', model: modelOf([wireOf([segments[6]])]), points }, async (page) => {
    await expectText(page, 'header', /Largest residual 0\.25 mm/);
    await expectText(page, '.plots', /Curvature.*Residual/s);
    await press(page, 'Points', 'Combs');
  });

  const diagnostics = [{ level: 'warning', code: HOSTILE, message: HOSTILE, count: 1 } as const];
  const model = modelOf([{ ...cylinder(2, 3), name: HOSTILE, layers: [HOSTILE] }], undefined, HOSTILE);
  await visit(
    'names that look like markup',
    { name: `</title>${HOSTILE}`, model, diagnostics, summary: [[HOSTILE, HOSTILE]] },
    async (page) => {
      await page.locator('canvas').click();
      for (const selector of ['h1', '.tree', '.selection', '.diagnostic'])
        assert((await page.locator(selector).innerText()).includes(HOSTILE), selector);
      assert.equal(await page.title(), `</title>${HOSTILE} · Loftsman`);
      assert.equal(await page.locator('img').count(), 0);
    },
  );
} finally {
  await browser.close();
}
