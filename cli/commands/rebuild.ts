import type { Command } from 'commander';
import { type RebuildResult, rebuild } from '../../jobs/rebuild.js';
import { counted, formatBound, formatCount, formatLength, formatNumber } from '../../src/model/words.js';
import { addExamples, addInputOptions, addOutputOptions, numberValue, toleranceOption } from '../options.js';
import { summarise } from '../print/summary.js';
import { runOnFiles } from '../run-files.js';

const KINDS = ['plane', 'cylinder', 'cone', 'sphere', 'torus', 'nurbs'] as const;

function describeFaces({ faces }: RebuildResult): string {
  const inWords = (kind: (typeof KINDS)[number], count: number): string =>
    kind === 'torus' && count > 1 ? `${formatCount(count)} tori` : counted(count, kind === 'nurbs' ? 'spline' : kind);
  return KINDS.flatMap((kind) => (faces[kind] ? inWords(kind, faces[kind]) : [])).join(', ');
}

function describe(result: RebuildResult): string[] {
  const { maxError, tolerance, distance, widestGap, largestAngle } = result;
  return summarise(result, [
    ['Faces', describeFaces(result)],
    ['From the vertices', `at most ${formatBound(maxError)}, of ${formatLength(tolerance)} allowed`],
    ['Mesh to solid', `${formatBound(distance.fromMesh)} (sampled)`],
    ['Solid to mesh', `${formatBound(distance.toMesh)} (sampled)`],
    ['Widest gap', formatBound(widestGap)],
    ['Largest angle', largestAngle === undefined ? '' : `${formatNumber(largestAngle, 2)}° at a smooth join (sampled)`],
    ...(result.bound === 0 ? [['Moved', ''] as const] : []),
  ]);
}

export function define(command: Command): void {
  command
    .description('Makes a solid of a mesh, with planes, holes and fillets where it has them, and splines elsewhere.')
    .addOption(toleranceOption("how far a vertex may be from the result (default: by the mesh's own error)"))
    .option('--crease <degrees>', 'triangles that turn by more than this are not one face (default: 35)', numberValue);
  addOutputOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: rebuild, describe });
  addExamples(command, [
    'rebuild part.stl -o part.step --tol 0.05',
    'rebuild scan.ply -o scan.step --tol 0.2 --report scan.html',
  ]);
}
