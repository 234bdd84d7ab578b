import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addExamples } from './options.js';
import { emit, STDERR, STDOUT, type Stream, safe } from './print/terminal.js';

type Row = readonly [summary: string, load: () => Promise<{ define: (command: Command) => void }>];

const COMMANDS: Record<string, Row> = {
  inspect: ['say what is inside a file', () => import('./commands/inspect.js')],
  convert: ['convert to another format', () => import('./commands/convert.js')],
  clean: ['make splines as light as a tolerance allows', () => import('./commands/clean.js')],
  normalize: ['change the degrees and knots of splines', () => import('./commands/normalize.js')],
  heal: ['make sound solids of loose or faulty faces', () => import('./commands/heal.js')],
  verify: ['have OpenCascade check a file', () => import('./commands/verify.js')],
  compare: ['measure how two files differ', () => import('./commands/compare.js')],
  roundtrip: ['convert through other formats and back, and compare', () => import('./commands/roundtrip.js')],
  fit: ['pass a curve or surface through points or a mesh', () => import('./commands/fit.js')],
  rebuild: ['make a solid with few faces of a mesh', () => import('./commands/rebuild.js')],
  build: ['make a surface from curves', () => import('./commands/build.js')],
  merge: ['make one assembly of several files', () => import('./commands/merge.js')],
  split: ['write each part of an assembly to a file', () => import('./commands/split.js')],
  section: ['cut by planes, and write the outlines', () => import('./commands/section.js')],
  view: ['write a page that shows a file in 3D', () => import('./commands/view.js')],
  formats: ['list the formats that are read and written', () => import('./commands/formats.js')],
};

/** Commander repeats the words that it does not know, and a file's name may be one of them. */
const printer =
  (stream: Stream): ((text: string) => void) =>
  (text) =>
    emit(stream, text.split('\n').map(safe).join('\n'));

/** The command line's grammar. Start-up time counts, so only the commands that are `wanted` get loaded and defined. */
export async function programOf(wanted: (command: string) => boolean): Promise<Command> {
  const program = new Command('loftsman')
    .description('Converts, cleans and fits NURBS geometry, and says by how much it changed the shape.')
    .version(manifest.version)
    .configureOutput({ writeOut: printer(STDOUT), writeErr: printer(STDERR) })
    .exitOverride();
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (wanted(name)) (await load()).define(command);
  }
  return addExamples(program, ['clean part.step -o part.igs --tol 0.01 --verify', 'convert --help']);
}
