// A volume mesher is a stern judge of a solid: it fails wherever the meshes of two faces cross or leave a hole.
import { execFile, spawnSync } from 'node:child_process';
import { clean } from 'loftsman';
import { occt } from '../../support/occt.js';
import { faultIf } from '../../support/verdicts.js';
import { succeeded } from '../corpus-file.js';
import { EXCHANGE_FORMATS, hasValidSolids, hasValidSplines, type Suite } from '../suite.js';

/** Elements are at most this fraction of the part's size. */
const ELEMENT_FRACTION = 1 / 30;
const TIMEOUT_MILLISECONDS = 300_000;

/** Nothing if gmsh fills every solid with tetrahedra; else the first thing that it complains of. */
function complaintOf(path: string, size: number, output: string): Promise<string | undefined> {
  const flags = ['-3', '-nt', '1', '-clmax', String(size), '-o', output];
  return new Promise((resolve) => {
    execFile(
      'gmsh',
      [path, ...flags],
      { timeout: TIMEOUT_MILLISECONDS, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => {
        const complaint = /^(Error\s*:.*|Warning\s*: No elements in volume.*)$/m.exec(stdout + stderr)?.[0];
        resolve(complaint ?? (error ? `gmsh ended with ${error.signal ?? error.code}` : undefined));
      },
    );
  });
}

export const volumeMesh: Suite = {
  holds: 'gmsh fills each cleaned solid with tetrahedra, if it fills the original',
  formats: EXCHANGE_FORMATS,
  onRequest: true,
  missing: () => (spawnSync('gmsh', ['-version']).error ? 'gmsh' : undefined),
  takes: (facts) => hasValidSolids(facts) && hasValidSplines(facts),
  async faultsOf(file) {
    const size = ELEMENT_FRACTION * (await occt('size', [file.path])).diagonal;
    const [output, mesh] = [`meshable.${file.extension}`, 'volume.msh'].map((name) => file.outputPath(name));
    if (await complaintOf(file.path, size, mesh)) return undefined;
    await succeeded(clean(file.path, { output, tolerance: await file.tolerance(), jobs: 1 }));
    const complaint = await complaintOf(output, size, mesh);
    return faultIf(complaint !== undefined, `${complaint}`);
  },
};
