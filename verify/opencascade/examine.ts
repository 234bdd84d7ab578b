import { createHash } from 'node:crypto';
import { diagonal, EMPTY_BOX, uniteBoxes } from '../../src/math/box.js';
import { distance } from '../../src/math/vector.js';
import { farthest, type Gauge, Locator } from './distance.js';
import { type Piece, Pieces } from './evaluators.js';
import { findingsOf } from './facts.js';
import { type Kernel, Session } from './kernel.js';
import type { Examination, ExchangeFile, Findings, Question, SampledDistance, Step } from './readings.js';
import { readShape } from './shape.js';

/** A file as OpenCascade has read it. */
interface OpenFile {
  readonly findings: (thorough: boolean) => Findings;
  readonly geometry: readonly Piece[];
  readonly edges: () => readonly Piece[];
}

/** A question names a file and its original. */
const OPEN_FILES = 2;

/**
 * Answers questions with OpenCascade. Reading and measuring are most of that work, so the last files stay open: for a
 * second look, for the next leg of a round trip, and for an original that was opened while the job was still at work.
 */
export class Workbench {
  readonly #kernel: Kernel;
  /** By the hash of their bytes, the last used last. */
  readonly #open = new Map<string, { readonly session: Session; readonly file: OpenFile | undefined }>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Reads and measures a file that a question will name. */
  prepare(file: ExchangeFile): void {
    this.#read(file)?.findings(false);
  }

  /** All that OpenCascade has to say of a file: by itself, against `ours`, our reading of it, and against an original. */
  examine(
    { file, original, tolerance, thorough = false }: Omit<Question, 'model'>,
    ours: Gauge,
    begin: (step: Step) => void,
  ): Examination {
    // The original comes first, since it is the one that is likely to be open.
    if (original) begin('reading the original');
    const before = original && this.#read(original);
    begin('reading the file');
    const now = this.#read(file);
    if (!now) return { size: 0 };
    begin('checking and measuring');
    const [findings, findingsBefore] = [now.findings(thorough), before?.findings(thorough)];
    begin('sampling distances');
    const size = diagonal(now.geometry.reduce((all, { box }) => uniteBoxes(all, box), EMPTY_BOX));
    const alone: Examination = { findings, size, fromOurs: farthest(now.geometry, ours) };
    if (!before || !findingsBefore) return alone;
    return {
      ...alone,
      original: {
        findings: findingsBefore,
        geometry: bothWays(now.geometry, before.geometry, tolerance),
        edges: bothWays(now.edges(), before.edges(), tolerance),
        edgeLength: before.edges().reduce((sum, edge) => sum + chordLength(edge), 0),
      },
    };
  }

  #read(file: ExchangeFile): OpenFile | undefined {
    const key = createHash('sha256').update(file.bytes).digest('hex');
    const known = this.#open.get(key);
    this.#open.delete(key);
    for (const [old, { session }] of [...this.#open].slice(0, 1 - OPEN_FILES)) {
      session.end();
      this.#open.delete(old);
    }
    const session = known?.session ?? new Session(this.#kernel);
    const opened = known ?? { session, file: openFile(session, file) };
    this.#open.set(key, opened);
    return opened.file;
  }
}

function openFile(session: Session, file: ExchangeFile): OpenFile | undefined {
  const shape = readShape(session, file);
  if (!shape) return undefined;
  const pieces = new Pieces(session);
  let edges: Piece[] | undefined;
  return {
    findings: findingsOf(session, shape),
    geometry: pieces.geometry(shape),
    edges: () => {
      edges ??= pieces.edges(shape);
      return edges;
    },
  };
}

function chordLength({ us, point }: Piece): number {
  const points = us.map((u) => point(u, 0));
  return points.slice(1).reduce((sum, next, i) => sum + distance(points[i], next), 0);
}

function bothWays(a: readonly Piece[], b: readonly Piece[], tolerance: number): SampledDistance {
  const oneWay = (from: readonly Piece[], to: readonly Piece[]): SampledDistance =>
    farthest(
      from.filter(({ artificial }) => !artificial),
      new Locator(to, tolerance),
    );
  const [there, back] = [oneWay(a, b), oneWay(b, a)];
  return { ...(there.distance >= back.distance ? there : back), samples: there.samples + back.samples };
}
