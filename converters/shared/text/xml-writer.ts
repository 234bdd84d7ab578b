import type { Sink } from '../format.js';
import { TextWriter } from './text-writer.js';

/** A list is written with blanks between its items. An attribute without a value is not written. */
export type XmlAttributes = Readonly<Record<string, string | number | boolean | readonly number[] | undefined>>;

/** XML 1.0 cannot hold most control characters at all, even as references. */
const escapeXml = (text: string): string =>
  text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (letter) =>
    /[&<>"\t\n\r]/.test(letter) ? `&#${letter.charCodeAt(0)};` : '\ufffd',
  );

/** Streams indented XML, in which no value can break out. */
export class XmlWriter {
  readonly #text: TextWriter;
  #indent = '';

  constructor(sink: Sink) {
    this.#text = new TextWriter(sink);
    this.#text.write('<?xml version="1.0" encoding="UTF-8"?>\n');
  }

  /** `content` is the element's text, or writes its children. The root is the last to end, and ends the file. */
  element(name: string, attributes: XmlAttributes = {}, content?: string | (() => void)): void {
    const listed = Object.entries(attributes).map(([key, value]) => {
      return value === undefined
        ? ''
        : ` ${key}="${typeof value === 'object' ? value.join(' ') : escapeXml(String(value))}"`;
    });
    const indent = this.#indent;
    this.#text.write(`${indent}<${name}${listed.join('')}${content === undefined ? '/' : ''}>`);
    if (typeof content === 'function') {
      this.#text.write('\n');
      this.#indent += '  ';
      content();
      this.#indent = indent;
      this.#text.write(indent);
    } else if (content) this.#text.write(content.split('\n').map(escapeXml).join('\n'));
    this.#text.write(content === undefined ? '\n' : `</${name}>\n`);
    if (indent === '') this.#text.flush();
  }
}
