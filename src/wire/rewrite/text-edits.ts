import type * as t from '@babel/types';
import type { Span } from '../../facts/types';
import { declarationOf, type SourceModule } from '../../source/source-module';
import { indentationAt, lineStart } from '../../source/tree';
import type { Dialect } from './dialect';

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });
export const replacement = (node: t.Node, text: string): TextEdit => ({ start: node.start!, end: node.end!, text });

/** Insertions at one place keep their order. An edit inside text that another removes is dropped with it. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const isInsertion = (edit: TextEdit): number => Number(edit.start === edit.end);
  let result = '';
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end)) {
    if (edit.start < at && edit.end <= at) continue;
    result += text.slice(at, Math.max(at, edit.start)) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** The edits, and more that put the spans in the order given. What is edited inside a span moves with it. */
export function reordered(text: string, spans: readonly Span[], edits: readonly TextEdit[]): TextEdit[] {
  const places = spans.toSorted((a, b) => a.start - b.start);
  const moved = spans.filter((span, index) => span !== places[index]);
  const isIn = (span: Span, edit: TextEdit): boolean => span.start <= edit.start && edit.end <= span.end;
  const edited = (span: Span): string =>
    applyEdits(
      text.slice(span.start, span.end),
      edits
        .filter((edit) => isIn(span, edit))
        .map((edit) => ({ ...edit, start: edit.start - span.start, end: edit.end - span.start })),
    );
  return [
    ...edits.filter((edit) => !moved.some((span) => isIn(span, edit))),
    ...moved.map((span) => ({ ...places[spans.indexOf(span)]!, text: edited(span) })),
  ];
}

/** The end of the line, past a comma and a comment, if nothing else follows `offset` on it. */
export function endOfLine(text: string, offset: number): number | undefined {
  const rest = /[ \t]*[,;]?[ \t]*(\/\/[^\r\n]*|\/\*[^\r\n]*?\*\/[ \t]*)?(?=\r?\n|$)/y;
  rest.lastIndex = offset;
  return rest.test(text) ? rest.lastIndex : undefined;
}

/** Removes a statement, and its lines if it has them to itself. */
function statementRemoval(text: string, statement: t.Node): TextEdit {
  const start = lineStart(text, statement.start!);
  const end = endOfLine(text, statement.end!);
  // Without semicolons, the one that guards the next line belongs to this statement.
  const guard = /\r?\n\s*;$/.exec(text.slice(statement.start!, statement.end!));
  if (guard) return { start, end: statement.end! - guard[0].replace(/^\r?\n/, '').length, text: '' };
  if (end === undefined || text.slice(start, statement.start!).trim() !== '') {
    return { start: statement.start!, end: statement.end! + Number(text[statement.end!] === ' '), text: '' };
  }
  return { start, end: end + (/^\r?\n/.exec(text.slice(end, end + 2))?.[0].length ?? 0), text: '' };
}

/** Removes statements, and a blank line too where they would leave one too many. */
export function lineRemovals(text: string, statements: readonly t.Node[]): TextEdit[] {
  const runs: TextEdit[] = [];
  for (const edit of statements.map((it) => statementRemoval(text, it)).sort((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, edit.start).trim() === '') last.end = edit.end;
    else runs.push(edit);
  }
  for (const run of runs) {
    const opensSection = run.start === 0 || /(\n|\{)\r?\n$/.test(text.slice(Math.max(0, run.start - 3), run.start));
    if (opensSection) run.end += /^\r?\n/.exec(text.slice(run.end, run.end + 2))?.[0].length ?? 0;
  }
  return runs;
}

/** Where the comments right above a statement begin. Those that open the file are its header, and do not count. */
export function commentsAbove({ text, comments }: SourceModule, statement: t.Node): number | undefined {
  let start = lineStart(text, statement.start!);
  for (const comment of comments.filter(({ end }) => end! <= start).reverse()) {
    const line = lineStart(text, comment.start!);
    if (!/^[ \t]*\r?\n$/.test(text.slice(comment.end!, start)) || text.slice(line, comment.start!).trim() !== '') break;
    start = line;
  }
  const isDocumented =
    declarationOf(statement as t.Statement).type === 'FunctionDeclaration' && text.startsWith('/**', start);
  return !isDocumented && /^(#!.*\r?\n)?$/.test(text.slice(0, start)) ? undefined : start;
}

/** Removes some items of a comma-separated list, with their commas. At least one must stay. */
export function itemRemovals(items: readonly t.Node[], removed: ReadonlySet<t.Node>, text = ''): TextEdit[] {
  const endOf = (node: t.Node): number => (node.extra?.parenthesized ? text.indexOf(')', node.end!) + 1 : node.end!);
  const lastKept = items.findLastIndex((item) => !removed.has(item));
  const edits = items
    .slice(0, lastKept)
    .flatMap((item, index) =>
      removed.has(item) ? [{ start: startOf(item), end: startOf(items[index + 1]!), text: '' }] : [],
    );
  if (lastKept < items.length - 1) edits.push({ start: endOf(items[lastKept]!), end: endOf(items.at(-1)!), text: '' });
  return edits;
}

const startOf = (node: t.Node): number => (node.extra?.parenStart as number | undefined) ?? node.start!;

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
export function listAdditions(text: string, dialect: Dialect, addition: ListAddition): TextEdit[] {
  const { list, items, before, separator } = addition;
  const { eol, braceSpace } = dialect;
  const outer = indentationAt(text, list.start!);
  const previous = before ? items[items.indexOf(before) - 1] : items.at(-1);
  const first = items[0];
  const isOneLine = first !== undefined && !text.slice(list.start!, first.start!).includes('\n');
  const indentation = first && !isOneLine ? indentationAt(text, first.start!) : outer + dialect.indent;
  const added = addition.print(isOneLine ? outer : indentation);
  if (added.length === 0) return [];
  if (isOneLine) {
    const joined = added.join(`${separator || ';'} `);
    const lead = text[(previous?.end ?? 0) - 1] === ';' ? '' : separator || ';';
    return [previous ? insertion(previous.end!, `${lead} ${joined}`) : insertion(first.start!, `${joined}, `)];
  }
  const isEmpty = /^.\s*.$/s.test(text.slice(list.start!, list.end!));
  if (isEmpty && addition.compact && added.join(', ').length < 70) {
    return [{ start: list.start! + 1, end: list.end! - 1, text: braceSpace + added.join(', ') + braceSpace }];
  }
  const hasComma = previous && /^\s*,/.test(text.slice(previous.end!, list.end!));
  const endsOpen = separator === ',' && !before && !(previous ? hasComma : dialect.trailingComma);
  const lines = added.map((item) => eol + indentation + item).join(separator) + (endsOpen ? '' : separator);
  if (isEmpty) return [{ start: list.start! + 1, end: list.end! - 1, text: lines + eol + outer }];
  const anchor = previous?.end ?? list.start! + 1;
  const at = endOfLine(text, anchor) ?? (hasComma ? text.indexOf(',', anchor) + 1 : anchor);
  return [...(previous && separator === ',' && !hasComma ? [insertion(anchor, ',')] : []), insertion(at, lines)];
}
