// The escapes of ISO 10303-21, which put any script into printable ASCII. IGES has none of its own, and borrows them.

/** `text` in printable ASCII. Backslashes are left to the caller. */
export function escapeToAscii(text: string): string {
  const hex = (run: string, digits: number): string =>
    Array.from(run, (letter) => (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(digits, '0')).join('');
  return text.replace(/([\u{10000}-\u{10ffff}]+)|[^ -~\u{10000}-\u{10ffff}]+/gu, (run, wide) =>
    wide ? `\\X4\\${hex(run, 8)}\\X0\\` : `\\X2\\${hex(run, 4)}\\X0\\`,
  );
}

/** Matches one `\X2\` or `\X4\` run. */
export const UNICODE_RUN: RegExp = /\\X2\\(?:[\dA-F]{4})*\\X0\\|\\X4\\(?:00(?:0[\dA-F]|10)[\dA-F]{4})*\\X0\\/gi;

/** The text that a match of `UNICODE_RUN` stands for. */
export function decodeUnicodeRun(run: string): string {
  const codes = run.slice(4, -4).match(run[2] === '2' ? /.{4}/g : /.{8}/g) ?? [];
  return codes.map((code) => String.fromCodePoint(Number.parseInt(code, 16))).join('');
}
