/** A file's name without its folders, whichever kind of slash separates them. */
export const baseNameOf = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** The same without its extension. */
export const stemOf = (path: string): string => baseNameOf(path).replace(/\.[^.]*$/, '');
