import type * as t from '@babel/types';
import { endOf, spanOf, startOf } from '../project/syntax';
import type { Span } from '../facts/types';
import { insertion, removal, type TextEdit } from './edit-buffer';
import type { SourceModule } from './source-module';
import { declarationOf } from '../facts/walk/scope';
import { lineStart } from './tree';

/** The end of the line, past a comma and a comment, if nothing else follows `offset` on it. */
export function endOfLine(text: string, offset: number): number | undefined {
  const rest = /[ \t]*[,;]?[ \t]*(\/\/[^\r\n]*|\/\*[^\r\n]*?\*\/[ \t]*)?(?=\r?\n|$)/y;
  rest.lastIndex = offset;
  return rest.test(text) ? rest.lastIndex : undefined;
}

/** The offset of the next character that is neither white space nor in a comment. */
export function nextToken(text: string, offset: number): number {
  const gap = /(\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
  gap.lastIndex = offset;
  return offset + (gap.exec(text)?.[0].length ?? 0);
}

/** In code without semicolons, the `;` that opens the next line, as in `;[a, b].map(f)`, is parsed as this one's end. */
export function withoutBorrowedSemicolon(text: string, { start, end }: Span): Span {
  const borrowed = /(\s+\/\/.*)?\s*\n\s*;$/.exec(text.slice(start, end));
  return { start, end: end - (borrowed?.[0].length ?? 0) };
}

const lineBreakAt = (text: string, at: number): number => /^\r?\n/.exec(text.slice(at, at + 2))?.[0].length ?? 0;

/** Removes a statement, and its lines if it has them to itself. */
function statementRemoval(text: string, statement: t.Node): TextEdit {
  const { start, end } = withoutBorrowedSemicolon(text, spanOf(statement));
  const lineEnd = endOfLine(text, end);
  if (lineEnd === undefined || !startsLine(text, start))
    return removal({ start, end: end + Number(text[end] === ' ') });
  return removal({ start: lineStart(text, start), end: lineEnd + lineBreakAt(text, lineEnd) });
}

export const startsLine = (text: string, offset: number): boolean =>
  text.slice(lineStart(text, offset), offset).trim() === '';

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
    if (opensSection) run.end += lineBreakAt(text, run.end);
  }
  return runs;
}

/** The start of the line that holds `offset`, or of the comment lines right above it. */
export function startOfCommentsAbove({ text, comments }: SourceModule, offset: number): number {
  let start = lineStart(text, offset);
  for (const comment of comments.filter((it) => endOf(it) <= start).reverse()) {
    if (!/^[ \t]*\r?\n$/.test(text.slice(endOf(comment), start)) || !startsLine(text, startOf(comment))) break;
    start = lineStart(text, startOf(comment));
  }
  return start;
}

/** The start of a statement's line, or of the comments right above it unless they are the file's header. */
export function startWithComments(module: SourceModule, statement: t.Statement): number {
  const { text } = module;
  const ownLine = lineStart(text, startOf(statement));
  const start = startOfCommentsAbove(module, ownLine);
  const isDocumented =
    /^(Function|Class)Declaration$/.test(declarationOf(statement).type) && text.startsWith('/**', start);
  return !isDocumented && /^(#!.*\r?\n)?$/.test(text.slice(0, start)) ? ownLine : start;
}

/** Puts statements on lines of their own after another. */
export function insertionAfter(
  text: string,
  statement: t.Node,
  added: readonly string[],
  newline: string,
  indentation = '',
): TextEdit {
  const { end } = withoutBorrowedSemicolon(text, spanOf(statement));
  const lines = added.map((line) => (line === '' ? newline : newline + indentation + line)).join('');
  const at = endOfLine(text, end);
  return at === undefined ? insertion(end, lines + newline) : insertion(at, lines);
}
