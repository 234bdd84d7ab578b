import { TINY } from '../audit/audit.js';
import { sliverWidth } from '../brep/defects/slivers.js';
import { edgeUses } from '../brep/edge-uses.js';
import { findGaps } from '../brep/sew/gaps.js';
import { scale, type Vec3 } from '../math/vector.js';
import type { Log } from '../model/diagnostics.js';
import type { Face } from '../model/model.js';
import { formatPoint } from '../model/words.js';
import { pointAlong, roughLength } from '../shapes/curve.js';
import { closingDistance } from './close-gaps.js';
import { looseEdges } from './loose-edges.js';
import type { Terms } from './repair.js';
import type { HealingStep } from './steps.js';

const LOOK = 'Look at that place with `loftsman view`.';
const WIDER = 'Pass a larger --tol.';

/**
 * Reports what is still wrong with faces that were healed together: as an error if healing was asked to mend it, and else as a warning.
 * One unit is `millimetres` in the part, and `factor` millimetres as placed.
 */
export function noteRemaining(
  faces: readonly Face[],
  { tolerance, gap, sliver }: Terms,
  { skip = [], fillHoles = false }: { readonly skip?: readonly HealingStep[]; readonly fillHoles?: boolean },
  { factor, millimetres }: { readonly factor: number; readonly millimetres: number },
  log: Log,
): void {
  const note = (asked: boolean, message: string, place: Vec3, remedy: string): void =>
    log.note({
      level: asked ? 'error' : 'warning',
      code: asked ? 'not-healed' : 'defect-left',
      message,
      entity: `at ${formatPoint(scale(place, millimetres))}`,
      remedy,
    });
  const wants = (step: HealingStep): boolean => !skip.includes(step);
  for (const { width = Infinity, narrow, place } of wants('sew') || fillHoles ? findGaps(faces) : []) {
    if (narrow && width <= tolerance) note(true, 'open edges lie together but do not pair up', place, LOOK);
    else if (fillHoles) note(true, 'no face was found that closes a hole', place, LOOK);
    else if (narrow)
      note(true, 'a gap that is wider than the tolerance stays open', place, `${WIDER} Or pass --fill-holes.`);
    else note(false, 'a hole or border stays open', place, 'If it should be closed, pass --fill-holes.');
  }
  const all = wants('gaps') ? looseEdges(faces, gap) : [];
  // An edge cannot settle while one of its vertices belongs to a gap that may not be closed.
  const held = new Set(
    all.flatMap((loose) => (closingDistance(loose) > tolerance ? [loose.edge.start, loose.edge.end] : [])),
  );
  for (const loose of all) {
    if (held.has(loose.edge.start) || held.has(loose.edge.end))
      note(false, 'an edge stays off its faces, which do not meet within the tolerance', loose.place, WIDER);
    else
      note(
        true,
        'an edge could not be brought onto its faces',
        loose.place,
        'Pass a larger --tol, or allow a wider --gap.',
      );
  }
  const uses = edgeUses(faces);
  for (const [edge, [a, b, third]] of wants('sew') ? uses : []) {
    if (third) note(false, 'more than two faces meet in an edge', pointAlong(edge, 1 / 2), LOOK);
    else if (a.forward === b?.forward) note(true, 'faces cannot agree on their outside', pointAlong(edge, 1 / 2), LOOK);
  }
  if (!wants('slivers')) return;
  // What kernels can still hold, and cannot go without opening a gap, is a feature of the part.
  const limit = Math.min(sliver, tolerance);
  const noteSmall = (what: string, size: number, place: Vec3): void => {
    if (factor * size < TINY) note(true, `${what} could not be removed`, place, LOOK);
    else note(false, `${what} stays, since its neighbours do not meet without it`, place, LOOK);
  };
  for (const face of faces) {
    const width = sliverWidth(face, limit);
    if (width !== undefined) noteSmall('a sliver', width, pointAlong(face.loops[0].coedges[0].edge, 1 / 2));
  }
  for (const edge of uses.keys())
    if (roughLength(edge) < limit) noteSmall('a tiny edge', roughLength(edge), edge.start.point);
}
