import type * as t from '@babel/types';
import type { Style } from './style';
import { endOfLine } from './lines';
import { indentationAt } from './tree';
import { endOf, startOf } from '../project/syntax';
import { insertion, removal, type TextEdit } from './edit-buffer';

/** Removes some items of a comma-separated list, with their commas. At least one must stay. */
export function itemRemovals(items: readonly t.Node[], removed: ReadonlySet<t.Node>, text = ''): TextEdit[] {
  const outerStart = (node: t.Node): number => (node.extra?.parenStart as number | undefined) ?? startOf(node);
  const outerEnd = (node: t.Node): number =>
    node.extra?.parenthesized ? text.indexOf(')', endOf(node)) + 1 : endOf(node);
  const lastKept = items.findLastIndex((item) => !removed.has(item));
  return items.flatMap((item, index) => {
    const [previous, next] = [items[index - 1], items[index + 1]];
    if (!removed.has(item)) return [];
    if (next && index < lastKept) return removal({ start: outerStart(item), end: outerStart(next) });
    return previous ? removal({ start: outerEnd(previous), end: outerEnd(item) }) : [];
  });
}

export interface ListAddition {
  /** An object literal, an interface's body or anything else between two brackets. */
  list: t.Node;
  items: readonly t.Node[];
  /** The new items go before this one, or else at the end. */
  before?: t.Node;
  separator: ',' | ';' | '';
  /** Keeps an empty list on one line if the new items are short. */
  compact?: boolean;
  print(indentation: string): string[];
}

/** Adds items to a list in the layout it already has. */
export function listAdditions(text: string, style: Style, addition: ListAddition): TextEdit[] {
  const { list, items, before, separator } = addition;
  const { newline, padding } = style;
  const outer = indentationAt(text, startOf(list));
  const previous = before ? items[items.indexOf(before) - 1] : items.at(-1);
  const first = items[0];
  const isOneLine = first !== undefined && !text.slice(startOf(list), startOf(first)).includes('\n');
  const indentation = first && !isOneLine ? indentationAt(text, startOf(first)) : outer + style.indent;
  const added = addition.print(isOneLine ? outer : indentation);
  if (added.length === 0) return [];
  if (isOneLine) {
    const joined = added.join(`${separator || ';'} `);
    const lead = text[(previous?.end ?? 0) - 1] === ';' ? '' : separator || ';';
    return [previous ? insertion(endOf(previous), `${lead} ${joined}`) : insertion(startOf(first), `${joined}, `)];
  }
  const isEmpty = /^.\s*.$/s.test(text.slice(startOf(list), endOf(list)));
  if (isEmpty && addition.compact && added.join(', ').length < 70) {
    return [{ start: startOf(list) + 1, end: endOf(list) - 1, text: padding + added.join(', ') + padding }];
  }
  const hasComma = previous && /^\s*,/.test(text.slice(endOf(previous), endOf(list)));
  const endsOpen = separator === ',' && !before && !(previous ? hasComma : style.commaInObjects);
  const lines = added.map((item) => newline + indentation + item).join(separator) + (endsOpen ? '' : separator);
  if (isEmpty) return [{ start: startOf(list) + 1, end: endOf(list) - 1, text: lines + newline + outer }];
  const anchor = previous?.end ?? startOf(list) + 1;
  const at = endOfLine(text, anchor) ?? (hasComma ? text.indexOf(',', anchor) + 1 : anchor);
  return [...(previous && separator === ',' && !hasComma ? [insertion(anchor, ',')] : []), insertion(at, lines)];
}
