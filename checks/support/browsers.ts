import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

function findProgram(...names: string[]): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const CHROMIUM: string | undefined = findProgram('chromium', 'google-chrome');
export const FIREFOX: string | undefined = findProgram('firefox-esr', 'firefox');

/** Only a guard against hangs: a browser shares the cores with the other checks, and draws without a graphics card. */
export const PATIENCE_MILLISECONDS = 180_000;

export const launchChromium = (): Promise<Browser> =>
  chromium.launch({ executablePath: CHROMIUM, args: ['--enable-unsafe-swiftshader'], timeout: PATIENCE_MILLISECONDS });
