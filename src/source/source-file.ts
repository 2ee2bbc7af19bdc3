import type { Span } from '../facts/types';
import { styleOf, widthOf, type WrappingHabits, type Style } from './style';
import { nextToken, startsLine } from './lines';
import { lineStart } from './tree';
import { EditBuffer } from './edit-buffer';

/** An edit buffer that lays new text out like the rest of the file. Its line breaks may be written as `\n`. */
export class Source extends EditBuffer {
  readonly style: Style;

  constructor(path: string, text: string, habits?: WrappingHabits) {
    super(path, text);
    this.style = styleOf(text, { habits });
  }

  override replace(span: Span, text: string): void {
    super.replace(span, text.replace(/\r?\n/g, this.style.newline));
  }

  /** The span with the edits made so far, its later lines indented as if its first began a line with no indent. */
  lifted({ start, end }: Span): string {
    const text = start === end ? '' : this.slice({ start, end });
    if (hasLiteralLineBreak(text)) return text.replace(/\n/g, LITERAL_BREAK);
    return text.replace(new RegExp(`\\r?\\n(${this.indentAt(start)})?`, 'g'), '\n');
  }

  lineStart(offset: number): number {
    return lineStart(this.text, offset);
  }

  /** The offset of the line's `\r\n` or `\n`. */
  lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    return end < 0 ? this.text.length : end > offset && this.text[end - 1] === '\r' ? end - 1 : end;
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), this.lineEnd(offset)))?.[0] ?? '';
  }

  startsLine(offset: number): boolean {
    return startsLine(this.text, offset);
  }

  /** Whether only comments follow on the line. */
  endsLine(offset: number): boolean {
    return /^(\s|\/\*.*?\*\/)*(\/\/.*)?$/.test(this.text.slice(offset, this.lineEnd(offset)));
  }

  nextToken(offset: number): number {
    return nextToken(this.text, offset);
  }

  fits(line: string): boolean {
    return !line.includes('\n') && !line.includes(LITERAL_BREAK) && widthOf(line) <= this.style.width;
  }

  override toString(): string {
    return super.toString().replaceAll(LITERAL_BREAK, '\n');
  }
}

/** Stands for a line break inside a string, which indenting must leave alone. It is no character of any text. */
const LITERAL_BREAK = '\udfff\ud800\ud800';

const hasLiteralLineBreak = (text: string): boolean =>
  /\\\r?\n/.test(text) || (text.includes('`') && text.split('\n').some((line) => line.split('`').length % 2 === 0));

/** Indents every line but the first. */
export const indented = (text: string, indent: string): string => text.replace(/\n(?!\n)/g, `\n${indent}`);

/** Each item on a line of its own, after a line break. */
export const onLines = (items: readonly string[], indent: string): string =>
  items.map((item) => (item === '' ? '\n' : `\n${indent}${indented(item, indent)}`)).join('');
