/** The first lines of text STL: `solid`, a name, and a facet or the end. */
export const TEXT_STL: RegExp = /^[ \t]*solid\b[^\0]{0,400}?\b(facet\s+normal|endsolid)\b/im;
/** The first lines of PLY. */
export const PLY: RegExp = /^[ \t]*ply\s+(format|comment)\s/im;
