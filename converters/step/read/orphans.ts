import { mainTypeOf } from '../syntax/entity.js';
import { forEachReference } from '../syntax/scan.js';
import type { StepFile } from '../syntax/step-file.js';
import { SHAPE } from './product/products.js';

const SHAPES =
  /^(ADVANCED_FACE|FACE_SURFACE|(OPEN|CLOSED)_SHELL|GEOMETRIC_(CURVE_)?SET|PLANE|SURFACE_OF_\w+)$|TRIANGULATED_|_SURFACE(_WITH_KNOTS)?$/;
const CURVES = /^(LINE|POLYLINE|CIRCLE|ELLIPSE|B_SPLINE_CURVE\w*|(TRIMMED|COMPOSITE)_CURVE)$/;

/** Records that refer to nothing, or that point at a shape without making it a part of anything. */
const NO_OWNER =
  /^(CARTESIAN_POINT|DIRECTION|(OVER_RIDING_)?STYLED_ITEM|PRESENTATION_LAYER_ASSIGNMENT|(ADVANCED_BREP_|MANIFOLD_SURFACE_|FACETED_BREP_)?SHAPE_REPRESENTATION)$/;

/** The items of the file's shape representations that reading never reached, and that have this type. */
function unreadItems(file: StepFile, type: RegExp): number[] {
  const items = new Set<number>();
  for (const shape of file.recordsOf(SHAPE)) {
    forEachReference(file.bytes, file.opens[shape], (id) => {
      const item = file.find(id);
      if (item >= 0 && !file.visited[item] && file.isA(item, type)) items.add(item);
    });
  }
  return [...items];
}

/** Geometry that was not read, and that no other record refers to. */
export function orphansOf(file: StepFile): number[] {
  // Most p-curves are never read, and looking for the owners of their curves would slow down every sound file.
  const hasPcurves = file.kinds.some(({ names }) => names.includes('PCURVE'));
  const orphans = new Set([
    ...file.recordsOf(SHAPES).filter((record) => !file.visited[record]),
    ...(hasPcurves ? unreadItems(file, CURVES) : file.recordsOf(CURVES).filter((record) => !file.visited[record])),
    ...unreadItems(file, /^CARTESIAN_POINT$/),
  ]);
  const owns = file.kinds.map(({ names }) => !NO_OWNER.test(mainTypeOf(names)));
  for (let record = 0; record < file.count && orphans.size > 0; record++) {
    if (owns[file.kindNumbers[record]])
      forEachReference(file.bytes, file.opens[record], (id) => orphans.delete(file.find(id)));
  }
  return [...orphans];
}
