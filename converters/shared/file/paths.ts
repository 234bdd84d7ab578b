/** A file's name without its folders, which either kind of slash may part. */
export const baseNameOf = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** The same without its extension. */
export const stemOf = (path: string): string => baseNameOf(path).replace(/\.[^.]*$/, '');
