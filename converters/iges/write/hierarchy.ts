import { inherit } from '../../../src/model/flatten.js';
import type { Attributes, Body, Face } from '../../../src/model/model.js';

// In the model the innermost colour wins. In IGES a parent's colour, level and blanking either override all of its
// children's, or do not reach them at all (IGES 5.3, §2.2.4.4.9.4). So a parent defers wherever something inside it has
// a style of its own, and its other children then repeat the parent's.

/** Whether it has any of the attributes that the hierarchy digits govern. */
export const isStyled = ({ colour, layers, hidden }: Attributes): boolean =>
  Boolean(colour || layers?.length || hidden);

export const hasStyledEdge = ({ loops }: Face): boolean =>
  loops.some(({ coedges }) => coedges.some(({ edge }) => isStyled(edge)));

/** Whether any face or edge of the body has a style of its own. */
export function holdsStyled(body: Body): boolean {
  if (body.kind === 'wire') return body.edges.some(isStyled);
  return (
    'shells' in body && body.shells.some(({ faces }) => faces.some((face) => isStyled(face) || hasStyledEdge(face)))
  );
}

/** The child's attributes, with the style of a parent that defers where it has none. */
export const shownIn = (parent: Attributes | undefined, child: Attributes): Attributes =>
  parent && isStyled(parent)
    ? { ...inherit(parent, child), name: child.name, transparency: child.transparency }
    : child;
