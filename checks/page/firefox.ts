// Playwright drives only its own build of Firefox. So the installed one opens a page from this process, which frames the
// report, uses it, and posts back what it saw.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { type Report, renderReport } from '../../report/report.js';
import { PATIENCE_MILLISECONDS } from '../support/browsers.js';
import { scratch } from '../support/scratch.js';
import { PROBE } from './visit.js';

const USER = readFileSync(new URL('firefox-user.js', import.meta.url), 'utf8');

/** What firefox-user.js saw. */
export interface Seen {
  readonly errors: readonly string[];
  readonly text: string;
  /** Absent if this Firefox has no WebGL 2. */
  readonly picture?: { readonly drawn: number; readonly red: number; readonly flew: boolean };
}

export async function openInFirefox(firefox: string, report: Report): Promise<Seen> {
  const pages: Record<string, string> = {
    '/': `<!doctype html><body><script>${PROBE}</script><script type="module">${USER}</script>`,
    '/report': await renderReport(report),
  };
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('seen', JSON.parse(await text(request)));
    response.setHeader('content-type', 'text/html; charset=utf-8').end(pages[request.url ?? ''] ?? '');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const profile = mkdtempSync(join(scratch, 'firefox-'));
  writeFileSync(join(profile, 'user.js'), 'user_pref("webgl.force-enabled", true);');
  // Offline, it still reaches this machine, and asks no other for updates.
  const browser = spawn(firefox, ['--headless', '--no-remote', '--offline', '--profile', profile, url], {
    stdio: 'ignore',
    // With no display, Mesa draws in software through EGL.
    env: { ...process.env, MOZ_WEBGL_FORCE_EGL: '1', EGL_PLATFORM: 'surfaceless' },
  });
  const closed = once(browser, 'close');
  try {
    return (await once(server, 'seen', { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) }))[0];
  } finally {
    browser.kill();
    await closed;
    server.close().closeAllConnections();
  }
}
