import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Outputs that do not change with the date let OpenCascade's answers be cached.
process.env.SOURCE_DATE_EPOCH ??= '0';

/** A folder that is removed on exit. With KEEP=1 it stays, and its path is printed. */
export const scratch: string = mkdtempSync(join(tmpdir(), 'loftsman-check-'));
process.on('exit', () => (process.env.KEEP ? console.log(scratch) : rmSync(scratch, { recursive: true })));
