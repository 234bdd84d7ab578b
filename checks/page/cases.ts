import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { readModel } from '../../converters/index.js';
import { compareModels } from '../../src/compare/compare.js';
import { modelOf } from '../../src/model/topology.js';
import { block, cylinder } from '../../test/brep/solids.js';
import { fitWithStray, LONG_NAME, leakyCan, looseFaces, screwRack, studded, wavy } from '../../test/report/models.js';
import type { Case } from './visit.js';

export const BUMP: Case = {
  name: 'a spline beyond its tolerance',
  report: { name: 'b', model: wavy(0.05), original: { name: 'a', model: wavy(0) }, tolerance: 0.01 },
  async use(visit) {
    const { page } = visit;
    await visit.expectText('header', /Deviation 0\.0[12]\d+ mm, beyond 0\.01 mm/);
    await visit.expectText('.legend', /Deviation mm · tolerance 0\.01.*beyond/s);
    await visit.expectText('.ring', /0\.0[12]\d+ mm/);
    assert((await visit.pixels('red')) > 100, 'what is beyond the tolerance is not red');
    await visit.press('Side by side', 'Before', 'Colours', 'Zebra', 'Gaussian', 'Mean', 'Control nets', 'Combs', 'Top');
    await visit.expectRedraw('the slider', () => page.getByRole('slider').fill('2'));
    await visit.expectRedraw('a click', () => page.locator('canvas').click());
    await visit.expectText('.selection', /#57.*B-spline surface.*3 × 3.*9 × 9.*Knots in u\s+0.×4, 1, 2/s);
    await visit.drag();
    await visit.expectRedraw('the wheel', () => page.mouse.wheel(0, -400));
    await visit.press('Fit');
  },
};

const underside: Case = {
  name: 'a pass whose worst place is on the underside',
  report: { name: 'b', model: studded(1.009), original: { name: 'a', model: studded(1) }, tolerance: 0.01 },
  glides: true,
  async use(visit) {
    const { page } = visit;
    await visit.expectText('.legend', /tolerance 0\.01/);
    await page.waitForSelector('.ring[data-sight=blocked]');
    const clickRing = (): Promise<void> => page.locator('.ring').first().click();
    await visit.expectRedraw('the ring', clickRing);
    await visit.expectCloseUp();
    assert.equal(await visit.pixels('red'), 0, 'a pass is painted red');
    const closeUp = await visit.pixels('any');
    await visit.redraws(clickRing);
    await visit.expectCloseUp();
    await visit.press('Side by side');
    assert.equal(await page.locator('.ring:visible').count(), 2);
    await visit.press('After');
    await visit.expectCloseUp();
    assert(Math.abs((await visit.pixels('any')) / closeUp - 1) < 0.01, 'the close-up was not kept');
    assert.doesNotMatch(await visit.text('body'), /Nothing was|e-\d\d/);
  },
};

const hole = { min: [19, 14, -2], max: [21, 16, -1] } as const;
const regions: Case = {
  name: 'a changed region',
  report: {
    name: 'b',
    model: studded(2),
    original: { name: 'a', model: studded(1) },
    comparison: {
      ...compareModels(studded(1), studded(2)),
      regions: [
        {
          change: 'added',
          distance: 1,
          point: [20, 15, -2],
          box: hole,
          before: [],
          after: [{ kind: 'face', path: [] }],
        },
      ],
    },
  },
  async use(visit) {
    await visit.press(/^Added, 1 mm/);
    await visit.expectCloseUp();
  },
};

const loose: Case = {
  name: 'loose faces',
  report: { name: 'loose', model: looseFaces() },
  async use(visit) {
    await visit.press('Continuity');
    await visit.expectText('.legend', /Gaps are not measured: the faces are loose/);
    assert.doesNotMatch(await visit.text('.legend'), /Gap 0/);
    await visit.expectRedraw('a list of defects', () => visit.page.getByText('Open edge').first().click());
    await visit.press(/^Open edge/);
    await visit.expectCloseUp();
  },
};

const gap: Case = {
  name: 'a gap inside another body',
  report: { name: 'can', model: modelOf([leakyCan(0.2), block([-5, -5, -3], [5, 5, 6])]) },
  async use(visit) {
    await visit.press('Continuity');
    await visit.expectText('.legend', /G0 sharp 14\s+Gap 1/);
    await visit.press(/^0\.2 mm/);
    await visit.expectCloseUp();
    await visit.expectText('.selection', /Gap\s+0\.2 mm\s+Angle\s+90°/);
    assert((await visit.pixels('orange')) > 200, 'the edge is not to be seen');
    await visit.type('Escape');
  },
};

const stray: Case = {
  name: 'a flat fit with a stray point',
  report: fitWithStray(),
  async use(visit) {
    const { page } = visit;
    await visit.expectText('.plots', /Residual/);
    await visit.expectText('.ring', /25 mm, line 22/);
    await visit.press(/^25 mm, line 22\s*point 20/);
    await visit.expectCloseUp();
    await visit.press('Fit');
    assert(await page.locator('.ring').isVisible(), 'Fit leaves the stray out');
    const axes = await page.locator('.triad').innerHTML();
    await visit.drag();
    await visit.type('ArrowLeft');
    assert.equal(await page.locator('.triad').innerHTML(), axes, 'the drawing has turned');
    await visit.press('Fit');
    const { x, y } = await visit.middleOf('.ring');
    await page.getByRole('button', { name: 'Colours' }).click();
    await visit.redraws(() => page.keyboard.press('Escape'));
    assert(await page.locator('.ring').isHidden());
    await visit.redraws(() => page.mouse.click(x, y));
    await visit.expectText('.ring:visible', /line 22/);
    await visit.press('Points');
  },
};

const assembly: Case = {
  name: 'a large assembly',
  report: { name: 'rack', model: screwRack() },
  async use(visit) {
    const { page } = visit;
    const rows = page.locator('.row');
    assert.equal(await rows.count(), 10);
    await visit.expectRedraw('hiding a part', () => page.getByRole('checkbox', { name: 'Row A' }).uncheck());
    await visit.press('Show all', 'Top', 'Row B');
    assert((await visit.pixels('orange')) > 1000, 'the branch is not highlighted');
    const { x, y } = await visit.middleOf('canvas');
    await visit.expectRedraw('a click', () => page.mouse.click(x, y - 15));
    await visit.expectText('.row.picked', new RegExp(`${LONG_NAME} M4x3\\s+E5 · PN-4762-3`));
    assert(
      await page.evaluate(
        `(({ top, bottom }) => top > 0 && bottom < innerHeight)(document.querySelector('.row.picked').getBoundingClientRect())`,
      ),
    );
    assert(
      await page.evaluate(
        `[...document.querySelectorAll('.name')].every((name) => name.scrollWidth <= name.clientWidth)`,
      ),
    );
    await visit.expectText(
      '.selection',
      /Number\s+PN-4762-3\s+Revision\s+B\s+Material\s+A2-70.*Torque\s+2\.9 N m.*E5/s,
    );
    await visit.type('Escape');
    await page.getByRole('searchbox').fill('m4x3');
    assert.equal(await rows.count(), 3);
    await visit.press('Isolate');
    assert.equal(await page.locator('.row input:indeterminate').count(), 2);
    await visit.expectText('.tools', /1 found/);
  },
};

const pmi: Case = {
  name: 'PMI',
  report: { name: 'bearing', model: await readModel(readFileSync('fixtures/bearing.step')) },
  async use(visit) {
    await visit.press('PMI', 'PMI');
    await visit.page.getByText('Dimensions and notes').click();
    await visit.press(/^spherical diameter 4 mm/);
    assert((await visit.pixels('orange')) > 1000, 'its face is not highlighted');
    await visit.press(/^deburr/, /^datum A/);
    await visit.expectCloseUp();
  },
};

const phone: Case = {
  name: 'a narrow screen and the keyboard',
  report: { ...BUMP.report, name: LONG_NAME.replaceAll(' ', '_') },
  width: 390,
  async use(visit) {
    await visit.press('Bottom', 'Back', 'Left');
    await visit.type('ArrowUp', 'ArrowRight', 'Shift+ArrowDown', '+', '-', 'f', '0');
  },
};

const MARKUP = '</script><img src=x onerror="document.title=1"><!--';

const markup: Case = {
  name: 'names that look like markup',
  report: {
    name: `</title>${MARKUP}`,
    model: modelOf([{ ...cylinder(2, 3), name: MARKUP, layers: [MARKUP] }], undefined, MARKUP),
    diagnostics: [{ level: 'warning', code: MARKUP, message: MARKUP, count: 1 }],
    summary: [[MARKUP, MARKUP]],
  },
  async use(visit) {
    const { page } = visit;
    await page.locator('canvas').click();
    for (const selector of ['h1', '.tree', '.selection', '.diagnostic'])
      assert((await visit.text(selector)).includes(MARKUP), selector);
    assert.equal(await page.title(), `</title>${MARKUP} · Loftsman`);
    assert.equal(await page.locator('img').count(), 0);
  },
};

export const CASES: readonly Case[] = [BUMP, underside, regions, loose, gap, stray, assembly, pmi, phone, markup];
