import { LoftsmanError } from '../../../src/error.js';
import type { Log } from '../../../src/model/diagnostics.js';
import { FORMATS } from '../../formats.js';
import type { Format, ReadOptions } from '../format.js';
import { checkLimit } from '../limits.js';
import { plainBytes } from './encoding.js';
import { foreignContent, foreignName } from './foreign.js';
import { findFormat } from './names.js';
import { stemOf } from './paths.js';
import type { Archive } from './unpack.js';

/** A file as a reader or a patcher wants it. */
export interface Input {
  readonly format: Format;
  /** Unpacked, and without what an editor wrapped round the text. */
  readonly bytes: Uint8Array;
  /** The options given, with the other files of its archive as its siblings. */
  readonly options: ReadOptions;
  /** The other models of the archive that it came in, less those that a reader has opened so far. */
  readonly unread?: ReadonlySet<string>;
}

/** How much of a file is looked at to tell its format: room for a mail or a licence above the header. */
const HEAD_BYTES = 1 << 16;
/** Mail and web servers compress what is compressed already, but an archive can also hold itself. */
const MAX_WRAPPINGS = 3;

export async function prepareInput(bytes: Uint8Array, options: ReadOptions, log: Log, wrappings = 0): Promise<Input> {
  checkLimit('size', bytes.length, options.limits);
  const gzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const zipped =
    bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5) && bytes[3] === bytes[2] + 1;
  if ((!gzipped && !zipped) || wrappings === MAX_WRAPPINGS) {
    const plain = plainBytes(bytes, log);
    return { format: identify(plain, options.name ?? '', log), bytes: plain, options };
  }
  const { gunzip, openZip } = await import('./unpack.js');
  if (gzipped) return prepareInput(gunzip(bytes, options.limits), options, log, wrappings + 1);
  const archive = openZip(bytes, options.limits);
  const packaged = FORMATS.find(({ zipEntry }) => zipEntry && archive.paths.includes(zipEntry));
  if (packaged) return { format: packaged, bytes, options };
  const name = mainFile(archive, options.name ?? '');
  const unread = new Set(modelsIn(archive).filter((path) => path !== name));
  const openSibling = (path: string): Uint8Array => {
    const found = siblingIn(archive, name, path);
    unread.delete(found);
    return archive.open(found);
  };
  const input = await prepareInput(archive.open(name), { ...options, name, openSibling }, log, wrappings + 1);
  for (const path of input.unread ?? []) unread.add(path);
  return { ...input, unread };
}

/** Call it once the input has been read. */
export function noteUnread({ unread = new Set() }: Input, log: Log): void {
  const [message, remedy] = ['another model in the archive was not read', 'Unpack it to convert them all.'];
  for (const entity of unread) log.note({ level: 'warning', code: 'archive-unread', message, entity, remedy });
}

/** The content decides. The name only settles a doubt, or picks the reader that can best say what is wrong. */
function identify(bytes: Uint8Array, name: string, log: Log): Format {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, HEAD_BYTES));
  if (bytes.length <= HEAD_BYTES && head.trim() === '') {
    throw new LoftsmanError('empty-file', 'the file is empty', { remedy: 'Export or copy it again.' });
  }
  const foreign = foreignContent(head);
  if (foreign) throw foreign;
  const named = name.includes('.') ? findFormat(name) : undefined;
  const found = [named, ...FORMATS].find((format) => format?.recognise?.(head, bytes.length));
  if (found && named && !found.extensions.some((extension) => named.extensions.includes(extension))) {
    const message = `the file is named as ${named.title} but holds ${found.title}, and was read as that`;
    log.note({ level: 'info', code: 'wrong-extension', message });
  }
  if (found) return found;
  const native = foreignName([name], head);
  if (native) throw native;
  if (named?.reader) return named;
  throw new LoftsmanError('unknown-format', 'this is no format that Loftsman reads', {
    remedy: 'Export it as STEP or IGES; `loftsman formats` lists the others.',
  });
}

const modelsIn = ({ paths }: Archive): string[] =>
  paths.filter((path) => findFormat(path)?.reader && !/\.(txt|xml|json|xlsx)$/i.test(path));

/** The only model in the archive, or the one named as the archive is, or the root that ISO 10303-21 prescribes. */
function mainFile(archive: Archive, archiveName: string): string {
  const [{ paths }, models] = [archive, modelsIn(archive)];
  const foreign = foreignName([archiveName, ...(models.length === 0 ? paths : [])]);
  if (foreign) throw foreign;
  const candidates =
    [models, paths.filter((path) => /\.(xml|json)$/i.test(path))].find(({ length }) => length > 0) ?? paths;
  const stems = [stemOf(archiveName).toLowerCase(), 'iso-10303'];
  const named = candidates.filter((path) => stems.includes(stemOf(path).toLowerCase()));
  if (candidates.length === 1 || named.length === 1) return named[0] ?? candidates[0];
  if (paths.length === 0) throw new LoftsmanError('empty-file', 'the archive is empty', { remedy: 'Pack it again.' });
  const listed = `${candidates.slice(0, 5).join(', ')}${candidates.length > 5 ? ' and more' : ''}`;
  throw new LoftsmanError('ambiguous-archive', `the archive holds several files: ${listed}`, {
    remedy: 'Unpack it, or name it after the one to read.',
  });
}

function siblingIn({ paths }: Archive, main: string, path: string): string {
  const wanted = (
    main.slice(0, main.lastIndexOf('/') + 1) + path.replaceAll('\\', '/').replace(/^\.\//, '')
  ).toLowerCase();
  const found = paths.find((each) => each.toLowerCase() === wanted);
  if (found) return found;
  throw new LoftsmanError('missing-file', `"${path}" is not in the archive`, { remedy: 'Pack it with the others.' });
}
