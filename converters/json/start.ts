/** A line that starts an object, or a list of objects. A mail or a licence may stand above it. */
export const JSON_START: RegExp = /^[ \t]*(\[\s*)?\{\s*"/m;
