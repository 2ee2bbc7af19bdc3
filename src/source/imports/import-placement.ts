import type * as t from '@babel/types';
import { startOf } from '../../project/syntax';
import { startWithComments } from '../lines';
import { isImport, type SourceModule } from '../source-module';
import { lineStart } from '../tree';
import type { ImportHabits, WrittenImport } from './import-habits';
import type { SortableImport } from './import-order';

/** Where a file gets its new imports. */
export interface Anchor {
  statement: t.Statement;
  side: 'before' | 'after';
}

export interface NewImport extends SortableImport {
  text: string;
}

const ABOUT_NEXT_LINE = /(-next-line|@ts-(ignore|expect-error)|-ignore\b).*\r?\n$/;

/** Finds the places of new imports among those that a file starts with. */
export class ImportPlacement {
  readonly written: readonly WrittenImport[];

  constructor(
    private readonly habits: ImportHabits,
    private readonly module: SourceModule,
  ) {
    this.written = habits.leadingImports(module);
  }

  /** `usual`, unless the import would be out of order there. */
  anchorFor(added: SortableImport, usual: Anchor): Anchor {
    if (!this.isOutOfOrder(added, usual)) return usual;
    const { order } = this.habits;
    const index = this.written.findLastIndex((it) => order.compare(it, added) <= 0);
    const [previous, next] = [this.written[index], this.written[index + 1]];
    const joinsNext = next && (!previous || (order.separates(previous, added) && !order.separates(added, next)));
    if (joinsNext && !this.followsCode(next.statement)) return { statement: next.statement, side: 'before' };
    return previous ? { statement: previous.statement, side: 'after' } : usual;
  }

  /** Sorts `free` in among `fixed`, which keep their order because their modules load in it. */
  sortedIn(fixed: readonly NewImport[], free: readonly NewImport[]): NewImport[] {
    const all = [...fixed];
    for (const added of free)
      all.splice(all.findLastIndex((it) => this.habits.order.compare(it, added) <= 0) + 1, 0, added);
    return all;
  }

  /** The statements, with a blank line between two groups. The import at the anchor counts if it stays. */
  lines(added: readonly NewImport[], anchor: Anchor | undefined): string[] {
    const beside = this.written.find(({ statement }) => statement === anchor?.statement);
    const [previous, next] = anchor?.side === 'after' ? [beside] : [undefined, beside];
    const gap = (a: SortableImport | undefined, b: SortableImport | undefined): string[] =>
      a && b && this.habits.order.separates(a, b) ? [''] : [];
    const lines = added.flatMap((it, index) => [...gap(added[index - 1] ?? previous, it), it.text]);
    return [...lines, ...gap(added.at(-1), next)];
  }

  /** Where lines go that are to come before the statement, and before the comments that belong to it. */
  offsetBefore(statement: t.Statement): number {
    const { text } = this.module;
    const start = startWithComments(this.module, statement);
    const isOwnLine = start > 0 && start === lineStart(text, startOf(statement));
    const above = isOwnLine ? lineStart(text, start - 1) : start;
    return ABOUT_NEXT_LINE.test(text.slice(above, start)) ? above : start;
  }

  private isOutOfOrder(added: SortableImport, { statement, side }: Anchor): boolean {
    const index = this.written.findIndex((it) => it.statement === statement);
    const previous = this.written[index];
    if (!previous || side === 'before') return false;
    const { order } = this.habits;
    const next = this.written[index + 1];
    const isTooEarly = next !== undefined && order.compare(added, next) > 0;
    return isTooEarly || order.compare(previous, added) > 0 || order.separates(previous, added);
  }

  /** When such code takes effect is known only roughly, so no import is put between it and the import after it. */
  private followsCode(statement: t.Statement): boolean {
    const { body } = this.module.program;
    const before = body[body.indexOf(statement) - 1];
    return before !== undefined && !isImport(before, this.module);
  }
}
