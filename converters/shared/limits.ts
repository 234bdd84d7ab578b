import { LoftsmanError } from '../../src/error.js';
import type { Model, Part } from '../../src/model/model.js';
import { splinesOf } from '../../src/model/walk.js';
import { basesOf } from '../../src/nurbs/nurbs.js';

/** How much a file may ask for. The defaults are well above real use, and stop a damaged file from taking the machine. */
export interface Limits {
  /** Bytes in a file, once it is unpacked. */
  readonly size: number;
  /** How many times its packed size a large compressed file may grow to. */
  readonly decompression: number;
  /** Levels of assemblies, blocks, groups, lists or curves within one another. */
  readonly nesting: number;
  /** Of a spline. */
  readonly degree: number;
  /** Things that one count in a file makes without listing them, such as the copies in an array. */
  readonly count: number;
  /** Parts in an assembly, each counted as often as it is placed. */
  readonly instances: number;
}

export const DEFAULT_LIMITS: Limits = {
  size: 2 ** 32,
  decompression: 200,
  nesting: 200,
  degree: 64,
  count: 1_000_000,
  instances: 5_000_000,
};

const SUBJECTS: Record<keyof Limits, string> = {
  size: 'the size in bytes',
  decompression: 'the ratio of unpacked to packed size',
  nesting: 'the depth of nesting',
  degree: "a spline's degree",
  count: 'a count',
  instances: 'the number of placed parts',
};

/** Refuses a `value` above the limit of this name. */
export function checkLimit(name: keyof Limits, value: number, limits: Partial<Limits> = {}): void {
  const limit = limits[name] ?? DEFAULT_LIMITS[name];
  if (value <= limit) return;
  throw new LoftsmanError('limit-exceeded', `${SUBJECTS[name]} is ${Math.ceil(value)}, above the limit of ${limit}`, {
    remedy: `If the file is sound, raise it with --limit ${name}=N.`,
  });
}

/** Refuses a model that is small in its file but too much to walk through or evaluate. */
export function checkModelLimits(model: Model, limits?: Partial<Limits>): void {
  const known = new Map<Part, { placed: number; levels: number }>();
  const expand = (part: Part, depth: number): { placed: number; levels: number } => {
    const size = known.get(part) ?? { placed: 1, levels: 0 };
    checkLimit('nesting', depth + size.levels, limits);
    if (known.has(part)) return size;
    for (const instance of part.instances) {
      const below = expand(instance.part, depth + 1);
      size.placed += below.placed;
      size.levels = Math.max(size.levels, below.levels + 1);
    }
    known.set(part, size);
    return size;
  };
  const placed = model.roots.reduce((sum, root) => sum + expand(root, 0).placed, 0);
  checkLimit('instances', placed, limits);
  let highest = 0;
  for (const spline of splinesOf(model)) for (const { degree } of basesOf(spline)) highest = Math.max(highest, degree);
  checkLimit('degree', highest, limits);
}
