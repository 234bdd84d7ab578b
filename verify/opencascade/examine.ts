import { diagonal, EMPTY_BOX, uniteBoxes } from '../../src/math/box.js';
import { distance } from '../../src/math/vector.js';
import { farthest, type Gauge, Locator } from './distance.js';
import { type Piece, Pieces } from './evaluators.js';
import { findingsOf } from './facts.js';
import { type Kernel, Session } from './kernel.js';
import type { Examination, ExchangeFile, SampledDistance } from './readings.js';
import { readShape } from './shape.js';

export interface ExamineOptions {
  /** Measures to our reading of the file. */
  readonly ours: Gauge;
  readonly original?: ExchangeFile;
  readonly thorough?: boolean;
}

/** All that OpenCascade has to say of a file: by itself, against our reading of it, and against an original. */
export function examine(
  kernel: Kernel,
  file: ExchangeFile,
  { ours, original, thorough = false }: ExamineOptions,
): Examination {
  const session = new Session(kernel);
  try {
    const shape = readShape(session, file);
    if (!shape) return { size: 0 };
    const pieces = new Pieces(session);
    const geometry = pieces.geometry(shape);
    const alone: Examination = {
      findings: findingsOf(session, shape, thorough),
      size: diagonal(geometry.reduce((all, { box }) => uniteBoxes(all, box), EMPTY_BOX)),
      fromOurs: farthest(geometry, ours),
    };
    const before = original && readShape(session, original);
    if (!before) return alone;
    const [edges, edgesBefore] = [pieces.edges(shape), pieces.edges(before)];
    return {
      ...alone,
      original: {
        findings: findingsOf(session, before, thorough),
        geometry: bothWays(geometry, pieces.geometry(before)),
        edges: bothWays(edges, edgesBefore),
        edgeLength: edgesBefore.reduce((sum, edge) => sum + chordLength(edge), 0),
      },
    };
  } finally {
    session.end();
  }
}

function chordLength({ us, point }: Piece): number {
  const points = us.map((u) => point(u, 0));
  return points.slice(1).reduce((sum, next, i) => sum + distance(points[i], next), 0);
}

function bothWays(a: readonly Piece[], b: readonly Piece[]): SampledDistance {
  const oneWay = (from: readonly Piece[], to: readonly Piece[]): SampledDistance =>
    farthest(
      from.filter(({ artificial }) => !artificial),
      new Locator(to),
    );
  const [there, back] = [oneWay(a, b), oneWay(b, a)];
  return { ...(there.distance >= back.distance ? there : back), samples: there.samples + back.samples };
}
