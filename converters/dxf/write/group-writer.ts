import type { Sink } from '../../shared/format.js';
import { TextWriter } from '../../shared/text/text-writer.js';
import { RELEASES } from '../conventions.js';
import type { Group } from './entities.js';

/** Handles, subclass markers, owners, true colours and the like, which R12 does not know. */
const isAfterR12 = (code: number): boolean => code === 5 || (code >= 100 && code < 200) || (code >= 280 && code < 999);

/** Writes groups as one release of DXF has them. */
export class GroupWriter {
  /** The value of $ACADVER. */
  readonly release: string;
  readonly r12: boolean;
  readonly #text: TextWriter;
  #handles = 0;

  constructor(sink: Sink, release: string) {
    this.release = release;
    this.r12 = release === RELEASES.r12;
    this.#text = new TextWriter(sink);
  }

  newHandle(): string {
    return (++this.#handles).toString(16).toUpperCase();
  }

  write(groups: readonly Group[]): void {
    for (const [code, value] of groups) {
      if (value === undefined || (this.r12 && isAfterR12(code))) continue;
      if (typeof value === 'object') this.write(value.map((coordinate, axis) => [code + 10 * axis, coordinate]));
      else this.#text.write(`${String(code).padStart(3)}\r\n${this.#spelt(value)}\r\n`);
    }
  }

  section(name: string, content: () => void): void {
    this.write([
      [0, 'SECTION'],
      [2, name],
    ]);
    content();
    this.write([[0, 'ENDSEC']]);
  }

  finish(): void {
    this.write([[0, 'EOF']]);
    this.#text.flush();
  }

  /** Before 2007 a file is in a code page, so all but ASCII is escaped. */
  #spelt(value: string | number): string {
    if (typeof value === 'number' || this.release >= RELEASES[2007]) return String(value);
    return value.replace(
      /[^ -~]/g,
      (letter) => `\\U+${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
    );
  }
}
