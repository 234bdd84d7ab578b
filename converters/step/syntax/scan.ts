// Steps over the tokens of ISO 10303-21 in a file's bytes. A line may break anywhere, even inside a token.

export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const HASH = 35;
export const DOLLAR = 36;
export const QUOTE = 39;
export const OPEN = 40;
export const CLOSE = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const POINT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const SEMICOLON = 59;
export const EQUALS = 61;

/** The first place from `from` on that holds neither a blank nor a comment. */
export function skipBlanks(bytes: Uint8Array, from: number): number {
  let at = from;
  for (;;) {
    if (bytes[at] <= SPACE) at++;
    else if (bytes[at] === SLASH && bytes[at + 1] === STAR) at = skipComment(bytes, at);
    else return at;
  }
}

/** The place after the comment that starts at `from`. A slash that starts none is stepped over. */
function skipComment(bytes: Uint8Array, from: number): number {
  if (bytes[from + 1] !== STAR) return from + 1;
  for (let at = from + 3; at < bytes.length; at++) if (bytes[at] === SLASH && bytes[at - 1] === STAR) return at + 1;
  return bytes.length;
}

/**
 * The place after the string that starts at `from`. Some exporters forget to double an apostrophe, so one ends the
 * string only where a value can end.
 */
export function skipString(bytes: Uint8Array, from: number): number {
  for (let at = from + 1; at < bytes.length; at++) {
    if (bytes[at] !== QUOTE) continue;
    let next = at + 1;
    while (bytes[next] === LINE_FEED || bytes[next] === RETURN) next++;
    if (bytes[next] === QUOTE) at = next;
    else {
      while (bytes[next] <= SPACE) next++;
      const byte = bytes[next];
      if (byte === COMMA || byte === CLOSE || (byte === SLASH && bytes[next + 1] === STAR)) return at + 1;
    }
  }
  return bytes.length;
}

/** The bytes that `seek` may be asked for, or that change what follows them. */
const STOPS: Uint8Array = new Uint8Array(256).map((_, byte) => Number("#(=;'/".includes(String.fromCharCode(byte))));

/** The first `wanted` from `from` on that is in no string or comment, or else the semicolon that ends the statement. */
export function seek(bytes: Uint8Array, from: number, wanted: number): number {
  const { length } = bytes;
  const stops = STOPS;
  for (let at = from; at < length; at++) {
    const byte = bytes[at];
    if (stops[byte] === 0) continue;
    if (byte === wanted || byte === SEMICOLON) return at;
    if (byte === QUOTE || byte === SLASH) at = (byte === QUOTE ? skipString(bytes, at) : skipComment(bytes, at)) - 1;
  }
  return length;
}

/**
 * Adds the start and the end of each value in the list that opens at `open` to `bounds`. Returns the place after the
 * list, or -1 if the statement ends first.
 */
export function splitList(bytes: Uint8Array, open: number, bounds?: number[]): number {
  let start = skipBlanks(bytes, open + 1);
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte > SLASH) {
      if (byte === SEMICOLON) break;
    } else if (byte === COMMA) {
      if (depth > 0) continue;
      bounds?.push(start, at);
      start = skipBlanks(bytes, at + 1);
      at = start - 1;
    } else if (byte === CLOSE) {
      if (depth-- > 0) continue;
      if (at > start) bounds?.push(start, at);
      return at + 1;
    } else if (byte === OPEN) depth++;
    else if (byte === QUOTE) at = skipString(bytes, at) - 1;
    else if (byte === SLASH) at = skipComment(bytes, at) - 1;
  }
  return -1;
}

/** The number after the `#` at `hash`, or NaN if there is none, or if something other than a delimiter follows it. */
export function parseId(bytes: Uint8Array, hash: number): number {
  let id = 0;
  let found = false;
  for (let at = hash + 1; ; at++) {
    const byte = bytes[at];
    const digit = byte - ZERO;
    if (digit >= 0 && digit <= 9) {
      id = 10 * id + digit;
      found = true;
    } else if (!(byte <= SPACE)) {
      return found && (byte === COMMA || byte === CLOSE || byte === EQUALS || byte === SLASH) ? id : Number.NaN;
    }
  }
}

/** The place of the `#` of the id that ends before the `=` at `equals`, or -1 if none does. */
export function idBefore(bytes: Uint8Array, equals: number): number {
  let at = equals - 1;
  while (bytes[at] <= SPACE || (bytes[at] >= ZERO && bytes[at] <= ZERO + 9)) at--;
  return bytes[at] === HASH ? at : -1;
}

/** No keyword, enumeration or number is longer. */
const LONGEST_WORD = 400;

/** `bytes[start..end)` in capitals, without blanks and comments. */
export function wordAt(bytes: Uint8Array, start: number, end: number): string {
  let word = '';
  for (let at = skipBlanks(bytes, start); at < end && word.length < LONGEST_WORD; at = skipBlanks(bytes, at + 1)) {
    word += String.fromCharCode(bytes[at]);
  }
  return word.toUpperCase();
}

/** Calls `visit` with each id that is referred to from `from` to the end of the statement. */
export function forEachReference(bytes: Uint8Array, from: number, visit: (id: number) => void): void {
  for (let at = seek(bytes, from, HASH); bytes[at] === HASH; at = seek(bytes, at + 1, HASH)) visit(parseId(bytes, at));
}
