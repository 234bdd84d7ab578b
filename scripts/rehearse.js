import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { openPack } from '../cli/pack.ts';

const MODELS = ['fixtures/blade.step', 'fixtures/formats/model-v1.json'];

/**
 * Runs the commonest commands on the fixtures, and returns each chunk's bytecode. That holds only the functions that
 * ran: all of them would take longer to load than they save.
 */
export async function rehearse(pack) {
  const { main, scripts } = openPack(resolve(pack), createRequire(import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), 'loftsman-'));
  const [iges, step] = [join(folder, 'part.igs'), join(folder, 'part.step')];
  process.setMaxListeners(0);
  for (const model of MODELS) {
    await main(['convert', model, '-o', iges]);
    await main(['convert', iges, '-o', step]);
    await main(['convert', model, '-o', step]);
    await main(['convert', step, '-o', iges, '--iges-mode', 'faces']);
    await main(['convert', iges, '-o', step]);
  }
  await main(['clean', MODELS[0], '-o', step, '--tol', '0.01']);
  await main(['inspect', step]);
  rmSync(folder, { recursive: true });
  // Whether the commands work is for the tests to say.
  process.exitCode = 0;
  return new Map([...scripts].map(([name, script]) => [name, script.createCachedData()]));
}
