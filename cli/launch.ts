#!/usr/bin/env node
// The installed command. It is built as CommonJS, which starts sooner than a module does.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openPack } from './pack.js';

if (process.env.LOFTSMAN_DEBUG) {
  import(pathToFileURL(join(__dirname, 'loftsman.js')).href);
} else {
  // Left to itself, Node would give the heap back page by page.
  process.once('beforeExit', () => process.exit());
  openPack(join(__dirname, 'command.pack'), require).main(process.argv.slice(2));
}
