// Breaks the lines that a change has made too long. Only white space and trailing commas are added.
import type * as t from '@babel/types';
import { SCRIPT_EXTENSION } from '../project/discovery/file-kinds';
import { endOf, parenthesesOf, startOf } from '../project/syntax';
import type { Project } from '../project/types';
import type { Change, FileChange } from './change';
import { EditBuffer, type TextEdit } from './edit-buffer';
import { habitsAround } from './habits/project-habits';
import { hasCommentIn, readModule, type SourceModule } from './source-module';
import { lineWidthOf, MIN_WIDTH, styleOf, widthOf, type Style } from './style';
import { isFunction, walk } from './tree';

interface Line {
  start: number;
  end: number;
  indent: string;
}

/** Items between two brackets, with the offsets of those. */
interface List {
  open: number;
  close: number;
  items: readonly t.Node[];
  kind: 'arguments' | 'parameters' | 'members';
}

/** Each round breaks one construct of a line, and may leave another that is too long inside it. */
const MOST_ROUNDS = 4;
/** Breaking a list this short would not mend a long line. */
const SHORT_LIST = 16;
/** A line that shares this many characters with an old line, at its start or end, counts as an edit of that line. */
const LIKENESS = 12;
/** Such a comment holds for the next line alone. */
const LINE_DIRECTIVE = /-next-line|@ts-(ignore|expect-error)|-ignore\b|\bignore next\b/;
/** What may follow a list that is broken. In `if (a(b) && c)` a break would read worse than the long line. */
const TAILS = {
  arguments: /^[)\]!]*( as [\w$.]+)?[;,]?$/,
  parameters: /^(:|\s*(=>|\{|[;,]?$))/,
  members: /^([)\]]*[;,]?$| from | = )/,
};

function listOf(node: t.Node, text: string): List | undefined {
  const close = endOf(node) - 1;
  if (node.type === 'CallExpression' || node.type === 'NewExpression') {
    const open = text.indexOf('(', endOf(node.typeParameters ?? node.callee));
    return { open, close, items: node.arguments, kind: 'arguments' };
  }
  if (node.type === 'ObjectExpression') return { open: startOf(node), close, items: node.properties, kind: 'members' };
  if (node.type === 'ArrayExpression' && node.elements.every((it) => it !== null))
    return { open: startOf(node), close, items: node.elements, kind: 'members' };
  const between = (items: readonly t.Node[], brackets: '()' | '{}', kind: List['kind']): List | undefined => {
    const [first, last] = [items[0], items.at(-1)];
    const open = first ? text.lastIndexOf(brackets.charAt(0), startOf(first) - 1) : -1;
    return last && open >= startOf(node)
      ? { open, close: text.indexOf(brackets.charAt(1), endOf(last)), items, kind }
      : undefined;
  };
  if (node.type === 'ImportDeclaration') {
    const named = node.specifiers.filter(({ type }) => type === 'ImportSpecifier');
    return named.length > 1 ? between(named, '{}', 'members') : undefined;
  }
  if (node.type === 'ObjectPattern' && node.properties.length > 1) return between(node.properties, '{}', 'members');
  if (node.type === 'TSFunctionType') return between(node.parameters, '()', 'parameters');
  if (!isFunction(node)) return undefined;
  if (node.type !== 'ClassMethod') return between(node.params, '()', 'parameters');
  // Searching back from the first parameter would find the parenthesis of its `@Inject(token)`.
  const { start, end } = parenthesesOf(text, node);
  return { open: start, close: end - 1, items: node.params, kind: 'parameters' };
}

/** `send(to, { … })` keeps its parentheses around the object. */
const endsWithObject = ({ kind, items }: List): boolean =>
  kind === 'arguments' && items.at(-1)?.type === 'ObjectExpression';

class LineBreaker {
  constructor(
    private readonly module: SourceModule,
    private readonly style: Style,
  ) {}

  /** The edits for the outermost construct on the line whose breaking shortens it. */
  editsFor(line: Line): TextEdit[] {
    const { module } = this;
    const above = module.text.slice(module.text.lastIndexOf('\n', line.start - 2) + 1, line.start);
    if (LINE_DIRECTIVE.test(above) || hasCommentIn(module, { start: line.start - 1, end: line.end })) return [];
    let edits: TextEdit[] | undefined;
    let aroundObject: TextEdit[] | undefined;
    walk(module.program, (node, parent) => {
      const isText = node.type === 'TemplateLiteral' || node.type.startsWith('JSX');
      if (edits || isText || endOf(node) <= line.start || startOf(node) >= line.end) return false;
      if (node.type === 'ArrowFunctionExpression') edits = this.afterArrow(node, parent, line);
      const list = edits ? undefined : listOf(node, module.text);
      const broken = list && this.itemsOnLines(list, line);
      if (list && endsWithObject(list)) aroundObject ??= broken;
      else edits ??= broken;
      return true;
    });
    return edits ?? aroundObject ?? [];
  }

  private fits(line: Line, end: number): boolean {
    return widthOf(this.module.text.slice(line.start, end)) <= this.style.width;
  }

  private afterArrow(node: t.ArrowFunctionExpression, parent: t.Node | undefined, line: Line): TextEdit[] | undefined {
    const { text } = this.module;
    const { body } = node;
    const isArgument = parent?.type === 'CallExpression' || parent?.type === 'NewExpression';
    const staysOnLine = /^(BlockStatement|ObjectExpression|ArrayExpression|ArrowFunctionExpression)$/.test(body.type);
    const end = startOf(body);
    const isLast = endOf(body) <= line.end && /^[;,]?$/.test(text.slice(endOf(body), line.end));
    if (isArgument || staysOnLine || !isLast || end - 1 <= line.start || text.slice(end - 3, end) !== '=> ')
      return undefined;
    const { newline, indent } = this.style;
    return this.fits(line, end - 1) ? [{ start: end - 1, end, text: newline + line.indent + indent }] : undefined;
  }

  private itemsOnLines({ open, close, items, kind }: List, line: Line): TextEdit[] | undefined {
    const { text } = this.module;
    const last = items.at(-1);
    const isOnLine = open >= line.start && close < line.end && close - open >= SHORT_LIST;
    if (!last || !isOnLine || !this.fits(line, open + 1) || !TAILS[kind].test(text.slice(close + 1, line.end)))
      return undefined;
    const { newline, indent, commaInObjects, commaInParameters } = this.style;
    const separators = [open, ...items.slice(0, -1).map((it) => text.indexOf(',', endOf(it)))];
    const edits = separators.map((at) => ({
      start: at + 1,
      end: at + 1 + text.slice(at + 1, close).search(/\S/),
      text: newline + line.indent + indent,
    }));
    const inside = text.slice(open, close).trimEnd();
    const takesComma = last.type !== 'RestElement' && !inside.endsWith(',');
    const comma = takesComma ? (kind === 'members' ? commaInObjects : commaInParameters) : '';
    return [...edits, { start: open + inside.length, end: close, text: comma + newline + line.indent }];
  }
}

const longIn = (text: string, width: number): RegExpExecArray[] =>
  [...text.matchAll(/^[^\r\n]{20,}/gm)].filter(([line]) => widthOf(line) > width);

/** The lines that are wider than this, and that the file did not have. */
function newLongLines(before: string, after: string, width: number): Line[] {
  const long = longIn(after, width);
  const [old, current] = [
    new Set(longIn(before, width).map(([it]) => it.trim())),
    new Set(long.map(([it]) => it.trim())),
  ];
  const edited = [...old].filter((it) => !current.has(it));
  const heads = new Set(edited.map((it) => it.slice(0, LIKENESS)));
  const tails = new Set(edited.map((it) => it.slice(-LIKENESS)));
  // A line that was too long already shows that its author does not mind.
  const wasLong = (line: string): boolean =>
    old.has(line) || heads.has(line.slice(0, LIKENESS)) || tails.has(line.slice(-LIKENESS));
  return long
    .filter(([line]) => !wasLong(line.trim()))
    .map(({ 0: line, index }) => ({
      start: index,
      end: index + line.trimEnd().length,
      indent: /^[ \t]*/.exec(line)?.[0] ?? '',
    }));
}

function fitted(project: Project, file: FileChange): FileChange {
  const { path } = file;
  const before = file.before?.text ?? '';
  let text = file.after;
  const old = new Set(longIn(before, MIN_WIDTH).map(([line]) => line));
  if (!SCRIPT_EXTENSION.test(path) || longIn(text, MIN_WIDTH).every(([line]) => old.has(line))) return file;
  const shown = styleOf(before || text, { habits: habitsAround(project, path) });
  const style = { ...shown, width: lineWidthOf(shown) };
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const lines = newLongLines(before, text, style.width);
    const breaker = lines.length > 0 ? new LineBreaker(readModule(path, text), style) : undefined;
    const edits = lines.flatMap((line) => breaker?.editsFor(line) ?? []);
    if (edits.length === 0) break;
    text = new EditBuffer(path, text).add(edits).toString();
  }
  return { ...file, after: text };
}

export function withLongLinesBroken(project: Project, change: Change): Change {
  return { ...change, files: change.files.map((file) => fitted(project, file)) };
}
