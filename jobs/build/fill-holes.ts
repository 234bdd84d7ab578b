import { bakeBody } from '../../src/brep/bake.js';
import { type EdgeUse, openUses } from '../../src/brep/edge-uses.js';
import { sewFaces } from '../../src/brep/sew/sew.js';
import { flat, together } from '../../src/construct/outlines/panels.js';
import { planeOf } from '../../src/construct/sections/sample-section.js';
import { DEGREE } from '../../src/math/interval.js';
import { groupBy } from '../../src/math/partition.js';
import { largest } from '../../src/math/series.js';
import { scale, unpackPoints, type Vec3 } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import { placedBodies } from '../../src/model/flatten.js';
import { endOf, startOf } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { counted, formatNumber } from '../../src/model/words.js';
import { type HoleSide, tangentFill } from '../../src/patches/tangent-fill.js';
import { curvePoint } from '../../src/shapes/curve.js';
import { surfaceNormal } from '../../src/shapes/evaluate-surface.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import type { Construction } from './construction.js';
import type { InputGeometry } from './input-geometry.js';

/** The patch comes within this fraction of the tolerance if it can, so that its edges lie well within the usual gap. */
const AIM = 0.25;

/**
 * Patches for the holes in the inputs' faces, each tangent to the faces that run smoothly into it. Undefined if there
 * are curves to fill instead, or no such faces.
 */
export function fillTangentially({ models, accuracy, allowance }: InputGeometry, log: Log): Construction | undefined {
  const placed = models.flatMap((model) => [...placedBodies(model)]);
  if (placed.some(({ body }) => body.kind === 'wire' || body.kind === 'points')) return undefined;
  const loose = placed.flatMap(({ body, placement }) =>
    body.kind === 'sheet' ? facesOf(bakeBody(body, placement, accuracy).result) : [],
  );
  const borders = loopsOf(openUses(sewFaces(loose, allowance).bodies.flatMap(facesOf)));
  const patches = borders.flatMap((border) => {
    const sides = border.toReversed().map(sideOf);
    const patch = tangentFill([sides], { tolerance: AIM * allowance });
    return patch?.tangent.length ? [{ ...patch, outline: sides.map(({ segment }) => segment) }] : [];
  });
  if (patches.length === 0) return undefined;
  const count = (lists: readonly (readonly unknown[])[]): number => lists.flat().length;
  const [curves, tangent] = [count(patches.map((each) => each.outline)), count(patches.map((each) => each.tangent))];
  const angle = formatNumber(largest(patches.map((each) => each.angle)) / DEGREE, 2);
  const message = `the fill meets its faces within ${angle}° along ${tangent} of its ${counted(curves, 'edge')}`;
  log.note({ level: 'info', code: 'fill-tangent', message });
  if (patches.length < borders.length) {
    const left = 'a border that no face runs smoothly into, such as the outside of a sheet, was not filled';
    log.note({ level: 'info', code: 'border-left', message: left, count: borders.length - patches.length });
  }
  const isFlat = ({ surface }: (typeof patches)[number]): boolean =>
    (planeOf(unpackPoints(surface.controlPoints))?.deviation ?? Infinity) <= accuracy;
  return {
    panels: {
      ...together(patches.filter(isFlat).map(({ outline }) => flat(outline))),
      trimmed: patches.filter((each) => !isFlat(each)),
    },
    curves,
    gap: 0,
    error: largest(patches.map(({ gap }) => gap)),
    sampled: true,
  };
}

/** The open edges that close on themselves, in order. */
function loopsOf(uses: readonly EdgeUse[]): EdgeUse[][] {
  const leaving = groupBy(uses, startOf);
  return uses.flatMap((first) => {
    const loop: EdgeUse[] = [];
    for (let use = leaving.get(startOf(first))?.pop(); use; use = leaving.get(endOf(use))?.pop()) loop.push(use);
    return loop.length > 0 && endOf(loop[loop.length - 1]) === startOf(loop[0]) ? [loop] : [];
  });
}

/** The patch runs through the edge the other way from the face. */
function sideOf({ edge: { curve, range }, forward, face: { surface, sameSense } }: EdgeUse): HoleSide {
  const normalAt = (t: number): Vec3 => {
    const { u, v } = projectToSurface(surface, curvePoint(curve, t));
    return scale(surfaceNormal(surface, u, v), sameSense ? 1 : -1);
  };
  return { segment: { curve, range }, forward: !forward, normalAt };
}
