import { checkLimit, type Limits } from '../../shared/limits.js';
import type { StepFile } from '../syntax/step-file.js';

/** Records that are read again each time that they are used, and that may use more of their kind. */
const NESTING =
  /COMPOSITE_CURVE|^(OUTER_)?BOUNDARY_CURVE$|GEOMETRIC_(CURVE_)?SET$|^TESSELLATED_S|REPLICA$|^(TRIMMED|OFFSET)_CURVE|^(SURFACE|SEAM|INTERSECTION)_CURVE$|PCURVE$|^DEFINITIONAL_/;

const sizesByFile = new WeakMap<StepFile, Map<number, number>>();

/** Refuses a set or a curve that lists the same things so often that a few records stand for millions. */
export function checkExpansion(file: StepFile, record: number, limits: Partial<Limits> | undefined): void {
  const sizes = sizesByFile.get(file) ?? new Map<number, number>();
  sizesByFile.set(file, sizes);
  const sizeOf = (each: number, depth: number): number => {
    if (!file.isA(each, NESTING)) return 1;
    if (!sizes.has(each)) {
      checkLimit('nesting', depth, limits);
      // A record that leads back to itself is refused where it is read.
      sizes.set(each, 0);
      const inner = file.peek(each).references();
      sizes.set(
        each,
        inner.reduce((sum, record) => sum + sizeOf(record, depth + 1), 1),
      );
    }
    return sizes.get(each) as number;
  };
  checkLimit('count', sizeOf(record, 0) - file.count, limits);
}
