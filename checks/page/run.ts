// Uses each control of the page in Chromium, and opens it in Firefox. A pattern as the argument chooses among the cases.
import { CHROMIUM, FIREFOX, launchChromium } from '../support/browsers.js';
import { available, expectNoFaults, faultIf } from '../support/verdicts.js';
import { BUMP, CASES } from './cases.js';
import { openInFirefox } from './firefox.js';
import { faultsOfVisit } from './visit.js';

const wanted = new RegExp(process.argv[2] ?? '');
const cases = CASES.filter(({ name }) => wanted.test(name));

if (wanted.test('Firefox') && available(FIREFOX, 'Firefox', 'the page in Firefox')) {
  await expectNoFaults('pages that work in Firefox', [BUMP], async ({ report }) => {
    const { errors, text, picture } = await openInFirefox(FIREFOX as string, report);
    const faults = [...errors, ...faultIf(!/beyond 0\.01 mm/.test(text), `it reads ${text}`)];
    if (!available(picture, 'WebGL 2 there', 'drawing in Firefox') || !picture) return faults;
    return [
      ...faults,
      ...faultIf(!(picture.red > 100 && picture.drawn > 10 * picture.red && picture.flew), JSON.stringify(picture)),
    ];
  });
}

if (cases.length > 0 && available(CHROMIUM, 'Chromium', 'the page in Chromium')) {
  const browser = await launchChromium();
  await expectNoFaults('pages that work in Chromium', cases, (each) => faultsOfVisit(browser, each));
  await browser.close();
}
