import { scale } from '../../math/vector.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log } from '../../model/diagnostics.js';
import { inherit } from '../../model/flatten.js';
import type { Body, Face, Model, Sheet, Solid } from '../../model/model.js';
import { mapParts } from '../../model/rebuild.js';
import { facesOf, largestScales } from '../../model/walk.js';
import { counted, formatLength, formatPoint } from '../../model/words.js';
import { duplicateFaces } from '../defects/duplicates.js';
import { withBorder } from '../trimming/rectangular-face.js';
import { closingTolerances, findGaps, type Gap } from './gaps.js';
import { type Joined, joinFaces, PASSES, sizeOfFaces } from './join.js';
import { assembleBodies } from './shells.js';

// Sewing pairs open edges that lie together (match.ts) and makes each pair one edge (stitch.ts), in passes from a tight
// tolerance to the full one (join.ts). It then splits edges at T-junctions and does the same again. Connected faces are turned to
// agree and become solids or sheets (shells.ts), and what stays open is reported (gaps.ts). No surface moves, and
// no hole is dragged shut (holes.ts).

export interface Sewn extends Pick<Joined, 'widest'> {
  readonly bodies: (Solid | Sheet)[];
  /** The runs of edges that stay open. */
  readonly gaps: Gap[];
}

/** Joins faces whose edges lie within `tolerance` of each other into oriented shells, and closed shells into solids. */
export function sewFaces(loose: readonly Face[], tolerance: number): Sewn {
  const bordered = loose.map((face) => withBorder(face, PASSES[0] * tolerance));
  const { faces, widest } = joinFaces(bordered, tolerance);
  return { bodies: assembleBodies(faces, Math.max(widest, PASSES[0] * tolerance)), gaps: findGaps(faces), widest };
}

/**
 * Without a tolerance, gaps up to this fraction of a part's size are closed: exporters leave them, and designers do
 * not.
 */
const USUAL_GAP = 1e-4;

/** More gaps than this are only counted. */
const GAPS_LISTED = 20;

/**
 * Sews the sheets of each part together, across gaps up to `tolerance` millimetres as placed. Solids stay as they are. The
 * accuracy is raised to the widest gap closed.
 */
export function sewModel(model: Model, options: { readonly tolerance?: number } = {}, log: Log = new Log()): Model {
  const { millimetres } = model.unit;
  const scales = largestScales(model);
  let [widest, moved] = [0, 0];
  const gaps: OpenGap[] = [];
  const sewn = mapParts(model, (part) => {
    const sheets = part.bodies.filter(({ kind }) => kind === 'sheet');
    if (sheets.length === 0) return part;
    const faces = sheets.flatMap(looseFaces).map((face) => withBorder(face, model.accuracy));
    const factor = sheets.reduce((most, sheet) => Math.max(most, scales.get(sheet) as number), 0);
    const tolerance = options.tolerance
      ? options.tolerance / factor
      : Math.max(model.accuracy, USUAL_GAP * sizeOfFaces(faces));
    const result = sewFaces(faces, tolerance);
    noteDuplicates(faces, PASSES[1] * tolerance, millimetres, log);
    const closing = closingTolerances(faces, result.gaps, tolerance, factor);
    widest = Math.max(widest, result.widest);
    moved = Math.max(moved, factor * result.widest);
    for (const gap of result.gaps) {
      const tangled = gap.narrow && (gap.width as number) <= tolerance;
      gaps.push({ ...gap, width: gap.width && factor * gap.width, closedBy: closing.get(gap), tangled });
    }
    const solids = result.bodies.filter(({ kind }) => kind === 'solid').length;
    if (solids > 0)
      log.note({ level: 'info', code: 'sewn', message: 'loose faces were sewn into a solid', count: solids });
    const name = sheets.length === 1 ? sheets[0].name : undefined;
    return {
      ...part,
      bodies: [
        ...part.bodies.filter(({ kind }) => kind !== 'sheet'),
        ...result.bodies.map((body) => ({ ...body, name })),
      ],
    };
  });
  log.moved(moved, 'sampled');
  reportGaps(gaps, millimetres, log);
  return withAccuracy(sewn, widest, log);
}

/** A face takes along what it had from its sheet; the name only if it was the sheet's one face. */
export function looseFaces(sheet: Body): Face[] {
  const faces = facesOf(sheet);
  const outer = faces.length === 1 ? sheet : { ...sheet, name: undefined };
  return faces.map((face) => ({ ...face, ...inherit(outer, face), entity: face.entity ?? sheet.entity }));
}

function noteDuplicates(faces: readonly Face[], reach: number, millimetres: number, log: Log): void {
  for (const { place } of duplicateFaces(faces, reach, reach)) {
    log.note({
      level: 'warning',
      code: 'duplicate-face',
      message: 'a face lies on another, so its area or volume counts twice',
      entity: `at ${formatPoint(scale(place, millimetres))}`,
      remedy: 'Drop such faces with `loftsman heal`.',
    });
  }
}

/** Lengths are in millimetres as placed. The place is in the part's own coordinates. */
interface OpenGap extends Gap {
  /** A tolerance that closes it. */
  readonly closedBy?: number;
  /** It is within the tolerance, but its edges do not pair up. */
  readonly tangled: boolean;
}

const FILL = 'If it should be closed, use `loftsman heal --fill-holes`.';

function describeGap({ width, narrow, closedBy, tangled }: OpenGap): [what: string, remedy: string] {
  if (width === undefined) return ['an open border', FILL];
  const gap = `a gap ${formatLength(width)} wide`;
  if (closedBy !== undefined) return [gap, `Pass --tol ${closedBy} to close it.`];
  if (tangled) return ['a run of edges that lie together but do not pair up', 'Try `loftsman heal`.'];
  return narrow ? [`${gap} that sewing cannot close`, FILL] : ['a hole or border', FILL];
}

function reportGaps(gaps: readonly OpenGap[], millimetres: number, log: Log): void {
  for (const gap of gaps.slice(0, GAPS_LISTED)) {
    const [what, remedy] = describeGap(gap);
    log.note({
      level: 'warning',
      code: 'open-gap',
      message: `${what} remains at ${formatPoint(scale(gap.place, millimetres))} mm, along ${counted(gap.edges, 'edge')}`,
      entity: gap.entity === undefined ? undefined : `entity ${gap.entity}`,
      remedy,
    });
  }
  const count = gaps.length - GAPS_LISTED;
  if (count > 0) log.note({ level: 'warning', code: 'open-gap', message: 'further gaps or holes remain', count });
}
