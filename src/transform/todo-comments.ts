import type * as t from '@babel/types';
import { startOf } from '../project/syntax';
import { readModule } from '../source/source-module';
import { indentationAt, pathTo } from '../source/tree';
import { startOfCommentsAbove, startsLine } from '../source/lines';
import { EditBuffer, insertion } from '../source/edit-buffer';
import { styleOf } from '../source/style';

export interface Todo {
  line: number;
  column: number;
  message: string;
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
/** Between the children of these a comment is a comment, never part of a template or of JSX text. */
const LISTS = new Set(['Program', 'BlockStatement', 'StaticBlock', 'SwitchCase', 'TSModuleBlock', 'ClassBody']);

/** Writes each message above the statement that it is about, unless it is there already. */
export function withTodoComments(path: string, text: string, todos: readonly Todo[]): string {
  const module = readModule(path, text);
  const lineStarts = [0, ...Array.from(text.matchAll(LINE_BREAK), (match) => match.index + match[0].length)];
  const { newline } = styleOf(text);
  const insertions = new Map<number, string>();
  for (const { line, column, message } of todos) {
    const statement = statementAt(module.file, text, (lineStarts[line - 1] ?? 0) + column - 1);
    if (statement === undefined) continue;
    // JSDoc and directives such as `eslint-disable-next-line` must stay next to their code.
    const top = startOfCommentsAbove(module, statement);
    const comment = `// TODO(unnew): ${message.replace(LINE_BREAK, ' ')}`;
    const added = insertions.get(top) ?? '';
    if ((added + text.slice(top, statement)).includes(comment)) continue;
    insertions.set(top, added + indentationAt(text, statement) + comment + newline);
  }
  return new EditBuffer(path, text).add([...insertions].map(([at, lines]) => insertion(at, lines))).toString();
}

/** The start of the innermost statement or class member around `offset` that begins a line. */
function statementAt(file: t.File, text: string, offset: number): number | undefined {
  const path = pathTo(file, offset);
  const listed = path.filter((_, depth) => LISTS.has(path[depth - 1]?.type ?? ''));
  return listed.map(startOf).findLast((start) => startsLine(text, start));
}
