#!/usr/bin/env node
// The installed command, dist/loftsman.cjs. Node's compile cache must be on before the modules that it is to serve load.
import module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

// Node 20 has no compile cache.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();
// Left to itself, Node would give the heap back page by page.
process.once('beforeExit', () => process.exit());
import(pathToFileURL(join(__dirname, 'loftsman.js')).href);
