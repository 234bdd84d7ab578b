import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { type Report, renderReport } from '../../report/report.js';
import { PATIENCE_MILLISECONDS } from '../support/browsers.js';
import { scratch } from '../support/scratch.js';

export const PROBE: string = readFileSync(new URL('probe.js', import.meta.url), 'utf8');

/** A report, and what a user does with it. */
export interface Case {
  readonly name: string;
  readonly report: Report;
  /** Of the window, in pixels. */
  readonly width?: number;
  /** Whether the camera glides, as it does for most users. Otherwise it is there in one frame. */
  readonly glides?: boolean;
  readonly use: (visit: Visit) => Promise<void>;
}

/** An open page. Pictures are of the canvas alone, so a control that changes nothing but itself does not pass. */
export class Visit {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  pixels(colour: 'any' | 'red' | 'orange'): Promise<number> {
    return this.page.evaluate(`picture.count('${colour}')`);
  }

  /** Does it, waits until the view is still, and tells whether the picture is new. */
  async redraws(act: () => Promise<unknown>): Promise<boolean> {
    const before = await this.page.evaluate('picture.digest()');
    await act();
    await this.settle();
    return before !== (await this.page.evaluate('picture.digest()'));
  }

  async settle(): Promise<void> {
    await this.page.evaluate(`(async () => {
      for (let frames, still = 0; still < 2; await new Promise(requestAnimationFrame)) {
        still = frames === document.body.dataset.frames ? still + 1 : 0;
        frames = document.body.dataset.frames;
      }
    })()`);
  }

  async expectRedraw(what: string, act: () => Promise<unknown>): Promise<void> {
    assert(await this.redraws(act), `${what} changed nothing`);
  }

  async press(...names: (string | RegExp)[]): Promise<void> {
    for (const name of names)
      await this.expectRedraw(String(name), () => this.page.getByRole('button', { name, exact: true }).first().click());
  }

  async type(...keys: string[]): Promise<void> {
    for (const key of keys) await this.expectRedraw(`the key ${key}`, () => this.page.keyboard.press(key));
  }

  /** Drags from the middle of the view. */
  async drag(): Promise<void> {
    const { x, y } = await this.middleOf('canvas');
    await this.expectRedraw('a drag', async () => {
      await this.page.mouse.move(x, y);
      await this.page.mouse.down();
      await this.page.mouse.move(x + 40, y - 30);
      await this.page.mouse.up();
    });
  }

  async middleOf(selector: string): Promise<{ x: number; y: number }> {
    const box = await this.page.locator(`${selector}:visible`).first().boundingBox();
    assert(box, `${selector} is not shown`);
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  /** That the ring is in the middle of the view, with no face in front of it. */
  async expectCloseUp(): Promise<void> {
    await this.page.waitForSelector('.ring[data-sight=clear]');
    const [ring, view] = [await this.middleOf('.ring'), await this.middleOf('canvas')];
    assert(Math.hypot(ring.x - view.x, ring.y - view.y) < 2, 'the ring is not in the middle');
  }

  async text(selector: string): Promise<string> {
    assert(await this.page.locator(selector).count(), `there is no ${selector}`);
    return this.page.locator(selector).first().innerText();
  }

  async expectText(selector: string, pattern: RegExp): Promise<void> {
    assert.match(await this.text(selector), pattern);
  }
}

/** No page may log an error, ask the network, or be wider than its window. With KEEP=1 a screenshot stays beside it. */
export async function faultsOfVisit(
  browser: Browser,
  { name, report, width = 1100, glides, use }: Case,
): Promise<string[]> {
  const path = join(scratch, name.replace(/\W+/g, '-'));
  writeFileSync(`${path}.html`, await renderReport(report));
  const page = await browser.newPage({ viewport: { width, height: 620 }, reducedMotion: glides ? null : 'reduce' });
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  const faults: string[] = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.isNavigationRequest() || faults.push(`a request for ${request.url()}`));
  try {
    await page.addInitScript(`${PROBE}; globalThis.picture = probe(document);`);
    await page.goto(pathToFileURL(`${path}.html`).href);
    await page.waitForSelector('body[data-frames]');
    const visit = new Visit(page);
    await visit.settle();
    await use(visit);
    if (await page.evaluate('document.documentElement.scrollWidth > innerWidth')) faults.push('it scrolls sideways');
    return faults;
  } finally {
    if (process.env.KEEP) await page.screenshot({ path: `${path}.png`, fullPage: true });
    await page.close();
  }
}
