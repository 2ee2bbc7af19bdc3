import type * as t from '@babel/types';
import { contains, spanOf } from '../project/syntax';
import type { Span } from '../facts/types';
import { UserError } from '../project/user-error';
import { firstIndexWhere } from '../project/helpers/collections';

/** New text for a span of the original. An insertion has an empty span, and a removal has no text. */
export interface TextEdit extends Span {
  text: string;
  /** For items added to a list: the text to use where others have been added at this place already. */
  afterOthers?: string;
}

export const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });
export const removal = ({ start, end }: Span): TextEdit => ({ start, end, text: '' });
export const replacement = (node: t.Node, text: string): TextEdit => ({ ...spanOf(node), text });

interface PendingEdit extends TextEdit {
  /** The spans that were read with this edit in them. */
  readWith: Span[];
}

const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

/**
 * The edits to one file. Offsets count into the original text, and insertions at one place keep their order.
 *
 * No edit is ever lost. To replace text that has edits in it, first `slice` it, as when it moves elsewhere, or
 * `discard` them. Removals may overlap each other; any other overlap throws.
 */
export class EditBuffer {
  /** In the order of the text, and none overlaps another. */
  private readonly pending: PendingEdit[] = [];
  private readonly extendedAt = new Set<number>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  get edits(): readonly TextEdit[] {
    return this.pending;
  }

  add(edits: readonly TextEdit[]): this {
    for (const { text, afterOthers, ...span } of edits) {
      this.replace(span, afterOthers !== undefined && this.extendedAt.has(span.start) ? afterOthers : text);
      if (afterOthers !== undefined) this.extendedAt.add(span.start);
    }
    return this;
  }

  insert(offset: number, text: string): void {
    this.replace({ start: offset, end: offset }, text);
  }

  remove(span: Span): void {
    this.replace(span, '');
  }

  replace({ start, end }: Span, text: string): void {
    if (start === end && text === '') return;
    const edit: PendingEdit = { start, end, text, readWith: [] };
    const [from, to] = this.touching(edit);
    const neighbours: PendingEdit[] = [];
    for (const other of this.pending.slice(from, to)) {
      if (other.readWith.some((read) => contains({ start, end }, read))) continue;
      if (!overlaps({ start, end }, other)) neighbours.push(other);
      else if (text !== '' || other.text !== '') throw this.clashAt(Math.max(start, other.start));
      else [edit.start, edit.end] = [Math.min(edit.start, other.start), Math.max(edit.end, other.end)];
    }
    this.pending.splice(from, to - from, ...[...neighbours, edit].sort((a, b) => a.start - b.start || a.end - b.end));
  }

  /** The span's text with the edits made so far, insertions at its two ends included. */
  slice(span: Span): string {
    const touching = this.pending.slice(...this.touching(span));
    const halfIn = touching.find((edit) => overlaps(span, edit) && !contains(span, edit));
    if (halfIn) throw this.clashAt(Math.max(span.start, halfIn.start));
    const inside = touching.filter((edit) => contains(span, edit));
    for (const edit of inside) edit.readWith.push(span);
    return this.spliced(span, inside);
  }

  /** Forgets the edits inside code that is about to be deleted. */
  discard(span: Span): void {
    const [from, to] = this.touching(span);
    const isInside = (edit: Span): boolean => overlaps(span, edit) && contains(span, edit);
    this.pending.splice(from, to - from, ...this.pending.slice(from, to).filter((edit) => !isInside(edit)));
  }

  /** Puts the spans in the order given, each with the edits made in it. */
  reorder(spans: readonly Span[]): void {
    const places = spans.toSorted((a, b) => a.start - b.start);
    const moves = places.flatMap((place, index) => {
      const arriving = spans[index] ?? place;
      return arriving === place ? [] : { ...place, text: this.slice(arriving) };
    });
    this.add(moves);
  }

  toString(): string {
    return this.spliced({ start: 0, end: this.text.length }, this.pending);
  }

  private spliced({ start, end }: Span, edits: readonly TextEdit[]): string {
    let result = '';
    let at = start;
    for (const edit of edits) {
      result += this.text.slice(at, edit.start) + edit.text;
      at = edit.end;
    }
    return result + this.text.slice(at, end);
  }

  /** The range of `pending` that overlaps the span or meets it at an end. */
  private touching({ start, end }: Span): [from: number, to: number] {
    return [
      firstIndexWhere(this.pending, (edit) => edit.end >= start),
      firstIndexWhere(this.pending, (edit) => edit.start > end),
    ];
  }

  private clashAt(offset: number): UserError {
    const line = this.text.slice(0, offset).split('\n').length;
    return new UserError(
      `${this.path}:${line}: two changes to this line overlap, which is a bug in unnew. Nothing was written. ` +
        'Put `// unnew: keep` on the line to migrate the rest.',
    );
  }
}
