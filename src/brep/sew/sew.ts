import { boxOf, diagonal } from '../../math/box.js';
import { packPoints, scale } from '../../math/vector.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log } from '../../model/diagnostics.js';
import { inherit } from '../../model/flatten.js';
import type { Body, Face, Model, Sheet, Solid } from '../../model/model.js';
import { mapParts } from '../../model/rebuild.js';
import { edgesOfFaces, facesOf, largestScales } from '../../model/walk.js';
import { counted, formatLength, formatPoint } from '../../model/words.js';
import { pointAlong } from '../../shapes/curve.js';
import { openUses } from '../edge-uses.js';
import { withBorder } from '../trimming/rectangular-face.js';
import { findGaps, type Gap } from './gaps.js';
import { matchEdges } from './match.js';
import { assembleBodies } from './shells.js';
import { dropPinchedEdges, furthestShift, type Origins, splitAtJunctions, stitch } from './stitch.js';

// Sewing pairs open edges that lie together (match.ts) and makes each pair one edge (stitch.ts), in passes from a tight
// tolerance to the full one. It then splits edges at T-junctions and does the same again. Connected faces are turned to
// agree and become solids or sheets (shells.ts), and what stays open is reported (gaps.ts). No surface moves.

export interface Sewn {
  readonly bodies: (Solid | Sheet)[];
  /** The runs of edges that stay open. */
  readonly gaps: Gap[];
  /** The widest gap that was closed, at samples. No surface moves, but an edge or vertex gives way to one this far off. */
  readonly widest: number;
}

/** Tight fits are sewn first, so that the full tolerance cannot swallow a small feature that had its own neighbours. */
const PASSES = [1e-3, 1e-2, 1e-1, 1];

/** Joins faces whose edges lie within `tolerance` of each other into oriented shells, and closed shells into solids. */
export function sewFaces(loose: readonly Face[], tolerance: number): Sewn {
  let faces: readonly Face[] = loose.map((face) => withBorder(face, PASSES[0] * tolerance));
  let widest = 0;
  const origins: Origins = new Map();
  const join = (open: readonly Face[], reach: number): readonly Face[] => {
    const matches = matchEdges(open, reach);
    widest = matches.reduce((gap, match) => Math.max(gap, match.gap), widest);
    return dropPinchedEdges(stitch(open, matches, origins), reach);
  };
  // No edge is cut while it might still be matched whole.
  for (const cutting of [false, true]) {
    for (const reach of PASSES.map((fraction) => fraction * tolerance)) {
      if (openUses(faces).length > 0) faces = join(cutting ? splitAtJunctions(faces, reach, tolerance) : faces, reach);
    }
  }
  const bodies = assembleBodies(faces, Math.max(widest, PASSES[0] * tolerance));
  return { bodies, gaps: findGaps(faces), widest: Math.max(widest, furthestShift(origins)) };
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
  const gaps: Gap[] = [];
  const sewn = mapParts(model, (part) => {
    const sheets = part.bodies.filter(({ kind }) => kind === 'sheet');
    if (sheets.length === 0) return part;
    const faces = sheets.flatMap(looseFaces);
    const factor = sheets.reduce((most, sheet) => Math.max(most, scales.get(sheet) as number), 0);
    const tolerance = options.tolerance ? options.tolerance / factor : undefined;
    const result = sewFaces(faces, tolerance ?? Math.max(model.accuracy, USUAL_GAP * sizeOf(faces, model.accuracy)));
    widest = Math.max(widest, result.widest);
    moved = Math.max(moved, factor * result.widest);
    for (const gap of result.gaps) gaps.push({ ...gap, width: gap.width && factor * gap.width });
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
function looseFaces(sheet: Body): Face[] {
  const faces = facesOf(sheet);
  const outer = faces.length === 1 ? sheet : { ...sheet, name: undefined };
  return faces.map((face) => ({ ...face, ...inherit(outer, face), entity: face.entity ?? sheet.entity }));
}

function sizeOf(faces: readonly Face[], accuracy: number): number {
  const edges = edgesOfFaces(faces.map((face) => withBorder(face, accuracy)));
  return diagonal(boxOf(packPoints(edges.flatMap((edge) => [pointAlong(edge, 0), pointAlong(edge, 1 / 2)]))));
}

/** The gaps' widths are in millimetres as placed, and their places in their part's own coordinates. */
function reportGaps(gaps: readonly Gap[], millimetres: number, log: Log): void {
  const remedy = 'If it should close, pass a --tol above its width.';
  for (const { edges, width: size, place, entity } of gaps.slice(0, GAPS_LISTED)) {
    const what = size === undefined ? 'an open border' : `a gap ${formatLength(size)} wide`;
    const message = `${what} remains at ${formatPoint(scale(place, millimetres))} mm, along ${counted(edges, 'edge')}`;
    log.note({
      level: 'warning',
      code: 'open-gap',
      message,
      entity: entity === undefined ? undefined : `entity ${entity}`,
      remedy,
    });
  }
  const count = gaps.length - GAPS_LISTED;
  if (count > 0) log.note({ level: 'warning', code: 'open-gap', message: 'further gaps remain', count, remedy });
}
