import { constants } from 'node:buffer';
import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { readBytes, siblingPath } from '../../jobs/files/read-file.js';
import { inspect } from '../../jobs/inspect.js';
import { scratch } from './scratch.js';

/** A file of this size that takes no room on the disk. */
function sparse(size) {
  const path = scratch({ 'huge.step': '' }).at('huge.step');
  fs.truncateSync(path, size);
  return path;
}

test('a file that this Node cannot hold, or that is past the limit, is refused before it is read', async () => {
  const [huge, large] = [sparse(5 * 2 ** 30), sparse(3 * 2 ** 30)];
  const { maxRSS } = process.resourceUsage();
  const code = constants.MAX_LENGTH > 5 * 2 ** 30 ? 'limit-exceeded' : 'too-large';
  await expect(inspect(huge)).rejects.toMatchObject({ code, details: { file: huge } });
  await expect(inspect(large, { limits: { size: 1e9 } })).rejects.toThrow(`${large}: the size in bytes is 3221225472`);
  // In kilobytes: reading either would have taken gigabytes.
  expect(process.resourceUsage().maxRSS - maxRSS).toBeLessThan(1e5);
});

test.skipIf(process.platform === 'win32')('a stream without end is read no further than the limit', () => {
  expect(() => readBytes('/dev/zero', { size: 3e6 })).toThrow(/is \d{7}, above the limit of 3000000/);
});

test('a file may name only plain files within its own folder', () => {
  const { at } = scratch({ 'top/parts/bolt.step': '', 'top/..odd.step': '', 'other.step': '' });
  fs.symlinkSync(at('other.step'), at('top/link.step'));
  expect(siblingPath(at('top'), 'parts\\bolt.step')).toBe(fs.realpathSync(at('top/parts/bolt.step')));
  expect(siblingPath(at('top'), '..odd.step')).toBe(fs.realpathSync(at('top/..odd.step')));
  for (const name of ['../other.step', at('other.step'), 'link.step'])
    expect(() => siblingPath(at('top'), name)).toThrow("outside the main file's folder");
  expect(() => siblingPath(at('top'), 'parts')).toThrow('not a plain file');
  expect(() => siblingPath(at('top'), 'gone.step')).toThrow('no such file');
});
