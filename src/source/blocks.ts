import type { Span } from '../facts/types';
import { indented, onLines, type Source } from './source-file';
import { withoutBorrowedSemicolon } from './lines';

/** Removes and adds whole statements or members between one pair of braces. Removals must come first. */
export class Block {
  private readonly removed: Span[] = [];
  /** Of the items. */
  readonly indent: string;

  /** `span` includes the braces. */
  constructor(
    private readonly source: Source,
    private readonly span: Span,
    private readonly isClassBody = false,
  ) {
    const first = source.nextToken(span.start + 1);
    const isIndented = first < span.end - 1 && source.startsLine(first);
    this.indent = isIndented ? source.indentAt(first) : this.outer + source.style.indent;
  }

  private get outer(): string {
    const close = this.span.end - 1;
    return this.source.indentAt(this.source.startsLine(close) ? close : this.span.start);
  }

  /** `refilledAt` is the end of an item after which something will be added, so that its blank line must stay. */
  remove(items: readonly Span[], refilledAt: readonly number[]): void {
    const { source } = this;
    const { text } = source;
    const runs: (Span & { isRefilled: boolean })[] = [];
    for (const item of items.map((it) => withoutBorrowedSemicolon(source.text, it)).sort((a, b) => a.start - b.start)) {
      const isRefilled = refilledAt.includes(item.end);
      // Its semicolon may be all that keeps its neighbours apart.
      if (
        text[item.end - 1] === ';' &&
        this.continuesExpression(item.end) &&
        !/[;{]\s*$/.test(text.slice(this.span.start, item.start))
      ) {
        this.cut({ start: item.start, end: item.end - 1 });
        continue;
      }
      if (!source.startsLine(item.start) || text.slice(item.end, source.lineEnd(item.end)).trim() !== '') {
        const isLast = text.slice(item.end, source.lineEnd(item.end)).trim() === '';
        const before = /[ \t]*$/.exec(text.slice(source.lineStart(item.start), item.start))?.[0].length ?? 0;
        const after = /^[ \t]*/.exec(text.slice(item.end, source.lineEnd(item.end)))?.[0].length ?? 0;
        const takesAfter = source.startsLine(item.start) && !isLast;
        this.cut(
          takesAfter ? { start: item.start, end: item.end + after } : { start: item.start - before, end: item.end },
        );
        continue;
      }
      const lines = {
        start: source.lineEnd(source.lineStart(source.lineStart(item.start) - 1)),
        end: source.lineEnd(item.end),
      };
      const last = runs.at(-1);
      if (last && !last.isRefilled && text.slice(last.end, lines.start).trim() === '')
        Object.assign(last, { end: lines.end, isRefilled });
      else runs.push({ ...lines, isRefilled });
    }
    for (const { start, end, isRefilled } of runs) {
      const blankBefore = /\r?\n[ \t]*$/.exec(text.slice(this.span.start, start))?.[0].length ?? 0;
      const blankAfter = /^\r?\n[ \t]*(?=\r?\n)/.exec(text.slice(end, this.span.end))?.[0].length ?? 0;
      const isFirst = start === this.span.start + 1 && !refilledAt.includes(start);
      const isLast = text.slice(end, this.span.end - 1).trim() === '';
      if (blankBefore && (isRefilled || blankAfter || isLast)) this.cut({ start: start - blankBefore, end });
      else this.cut({ start, end: isFirst && !isRefilled ? end + blankAfter : end });
    }
  }

  private continuesExpression(offset: number): boolean {
    return /^[([`+\-*/]$/.test(this.source.text.charAt(this.source.nextToken(offset)));
  }

  private cut(span: Span): void {
    this.source.replace(span, '');
    this.removed.push(span);
  }

  /** Text for a place that has been cut goes where the cut ends. */
  private insert(offset: number, text: string): void {
    let at = offset;
    for (const { start, end } of this.removed.toSorted((a, b) => a.start - b.start))
      if (start < at && at < end) at = end;
    this.source.insert(at, text);
  }

  /** What is left of the original text between these offsets. */
  private remaining(start: number, end: number): string {
    let text = '';
    let at = start;
    for (const span of this.removed.toSorted((a, b) => a.start - b.start)) {
      if (span.end <= at || span.start >= end) continue;
      text += this.source.text.slice(at, Math.max(at, span.start));
      at = span.end;
    }
    return text + this.source.text.slice(at, Math.max(at, end));
  }

  /** Whether the block is written on one line, with something in it. */
  isInlineAt(offset: number): boolean {
    return (
      !this.source.endsLine(offset) && this.source.text.slice(this.span.start + 1, this.span.end - 1).trim() !== ''
    );
  }

  /** Adds lines after the item that ends at `offset`. `ownParagraph` comes last, with blank lines around it. */
  add(offset: number, lines: readonly string[], ownParagraph?: string): void {
    const { source, span } = this;
    const all = ownParagraph === undefined ? [...lines] : [...lines, ownParagraph];
    if (all.length === 0) return;
    const terminated = (line: string): string => (/;$/.test(line) || line === ownParagraph ? line : `${line};`);
    if (this.isInlineAt(offset)) {
      const needsSemicolon = !/[;{}]\s*$/.test(`{${this.remaining(span.start + 1, offset)}`);
      this.insert(
        offset,
        `${needsSemicolon ? ';' : ''} ${indented(all.map(terminated).join(' '), source.indentAt(offset))}`,
      );
      return;
    }
    if (!source.endsLine(offset)) {
      source.replace({ start: span.start + 1, end: span.end - 1 }, '');
      this.insert(
        offset,
        `${onLines(ownParagraph !== undefined && lines.length > 0 ? [...lines, '', ownParagraph] : all, this.indent)}\n${this.outer}`,
      );
      return;
    }
    const at = source.lineEnd(offset);
    const following = this.remaining(at, span.end - 1);
    if (this.continuesExpression(at)) all.push(terminated(all.pop() ?? ''));
    if (ownParagraph !== undefined) {
      if (lines.length > 0 || this.remaining(span.start + 1, at).trim() !== '') all.splice(-1, 0, '');
      if (following.trim() !== '' && !/^\r?\n[ \t]*\r?\n/.test(following)) all.push('');
    } else if (
      offset === span.start + 1 &&
      /^\s*(\/\*\*|(public |protected |private )?constructor\b)/.test(following) &&
      this.isClassBody
    ) {
      if (!/^\r?\n[ \t]*\r?\n/.test(following)) all.push('');
    }
    this.insert(at, onLines(all, this.indent));
  }
}
