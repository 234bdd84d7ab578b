import type { Vec3 } from '../math/vector.js';
import type { Occurrence } from '../model/walk.js';
import { formatPoint } from '../model/words.js';

/** A face, free curve, mesh or set of points, as a user would look it up in the file. */
export interface ItemName {
  readonly kind: 'face' | 'curve' | 'mesh' | 'points';
  readonly name?: string;
  /** The number of its record in the file. */
  readonly entity?: number;
  /** The names from the root down to its part. */
  readonly path: readonly string[];
}

export const namePath = ({ root, path }: Occurrence): string[] =>
  [root.name, ...path.map((instance) => instance.name || instance.part.name)].flatMap((name) => name || []);

/** Such as `face #57 of wing / rib, at (1, 2, 3)`. */
export function describePlace({ kind, entity, name, path, point }: ItemName & { readonly point: Vec3 }): string {
  const what = [
    kind,
    entity !== undefined && `#${entity}`,
    name && `"${name}"`,
    path.length > 0 && `of ${path.join(' / ')}`,
  ];
  return `${what.filter(Boolean).join(' ')}, at ${formatPoint(point)}`;
}
