// Lists between brackets: writing a new one, and adding to or removing from one that is there.
import type * as t from '@babel/types';
import { endOf, findToken, startOf, type Span } from '../project/syntax';
import { insertion, removal, type TextEdit } from './edit-buffer';
import { endOfLine, nextToken, startsLine } from './lines';
import { indented, type Source } from './source-file';
import type { Style } from './style';
import { indentationAt, lineStart } from './tree';

export const CLOSING = { '(': ')', '[': ']', '{': '}' } as const;
type Bracket = keyof typeof CLOSING;
/** Members of a type end as statements do, so in code without semicolons only a line break separates them. */
type Separator = ',' | Style['semicolon'];

/** New items that are longer than this do not go on the line of an empty list. */
const LONGEST_COMPACT = 70;

export function listOnOneLine(
  open: Bracket,
  items: readonly string[],
  style: Style,
  separator: Separator = ',',
): string {
  const padding = open === '{' && items.length > 0 ? style.padding : '';
  return open + padding + items.join(`${separator || ';'} `) + padding + CLOSING[open];
}

interface LineLayout {
  /** Of the line that opens the list. Items that span lines must be indented to suit already. */
  indentation?: string;
  separator?: Separator;
  /** What follows the last item, if not what the style has for objects. */
  lastComma?: string;
  newline?: string;
}

/** A list with one item on each line. */
export function listOnLines(open: Bracket, items: readonly string[], style: Style, layout: LineLayout = {}): string {
  const { indentation = '', separator = ',', lastComma = style.commaInObjects, newline = '\n' } = layout;
  const lines = itemLines(items, newline + indentation + style.indent, separator);
  return open + lines + afterLast(items, separator, lastComma) + newline + indentation + CLOSING[open];
}

const itemLines = (items: readonly string[], lineBreak: string, separator: Separator): string =>
  items.map((item) => lineBreak + item).join(separator);

/** A rest parameter takes no comma. */
const afterLast = (items: readonly string[], separator: Separator, lastComma: string): string =>
  separator !== ',' ? separator : items.at(-1)?.startsWith('...') ? '' : lastComma;

const oneLevelIn = ({ style }: Source, items: readonly string[]): string[] =>
  items.map((it) => indented(it, style.indent));

/** `{ a, b }`, or one on each line if `lead` and `tail` leave no room. */
export function braces(source: Source, items: readonly string[], lead: string, tail = '', separator = ','): string {
  const { style } = source;
  const layout: LineLayout = { separator: separator === ',' ? ',' : style.semicolon };
  const inline = listOnOneLine('{', items, style, layout.separator);
  return source.fits(lead + inline + tail) ? inline : listOnLines('{', oneLevelIn(source, items), style, layout);
}

const hasModifier = (item: string): boolean => /^(public|protected|private|readonly)\s/.test(item);

/** A whole parameter list, for a line that begins with `lead`. Later lines are indented from nothing. */
export function parameterList(source: Source, items: readonly string[], lead: string): string {
  const { style } = source;
  const inline = listOnOneLine('(', items, style);
  const isOnePattern = items.length === 1 && items[0]?.startsWith('{');
  const prefersLines = items.length > 1 && items.some(hasModifier);
  if (isOnePattern || items.length === 0 || (!prefersLines && source.fits(`${lead}${inline} {`))) return inline;
  return listOnLines('(', oneLevelIn(source, items), style, { lastComma: style.commaInParameters });
}

type Placed = Pick<t.Node, 'start' | 'end'>;

export interface ListAddition {
  /** Anything between two brackets, or an import or an enum with its braces. */
  list: Placed;
  items: readonly Placed[];
  /** The new items go before this one, or else at the end. */
  before?: Placed;
  separator: Separator;
  /** Keeps an empty list on one line if the new items are short. */
  compact?: boolean;
  /** The new items, for a line with this indentation. */
  print(indentation: string): string[];
}

/** Adds items to a list, keeping its layout and its comments. */
export function listAdditions(text: string, style: Style, addition: ListAddition): TextEdit[] {
  const { items, before, separator } = addition;
  const { open, close } = bracketsOf(text, addition);
  const bracket = text.charAt(open) as Bracket;
  if (bracket !== '(' && text.slice(open + 1, close).trim() === '')
    return firstItems(text, style, addition, open, close);

  const previous = before ? items[items.indexOf(before) - 1] : items.at(-1);
  let end = previous?.end ?? open + 1;
  // The item may be in parentheses of its own.
  while (text[nextToken(text, end)] === ')' && nextToken(text, end) < close) end = nextToken(text, end) + 1;
  const hasComma = text[nextToken(text, end)] === ',';
  const afterComma = hasComma ? nextToken(text, end) + 1 : end;
  const next = before ? nextToken(text, afterComma) : close;
  const isOnLines = startsLine(text, next) || (!before && endsWithItemOnOwnLine(text, open, end, close));
  const isCloseAlone = !before && startsLine(text, close);
  const indentation = isCloseAlone ? innerIndentation(text, style, open, close) : indentationAt(text, next);
  const added = addition.print(indentation);
  if (added.length === 0) return [];

  const between = `${separator || ';'} `;
  const lineBreak = style.newline + indentation;
  if (before && !isOnLines) return [insertion(next, added.join(between) + between)];
  if (before)
    return [insertion(endOfLine(text, afterComma) ?? afterComma, itemLines(added, lineBreak, separator) + separator)];
  // A member of a type includes its separator.
  const isSeparated = !previous || hasComma || /[,;]/.test(text.charAt(end - 1));
  const afterComments = open + text.slice(open, close).trimEnd().length;
  if (!isOnLines) {
    const line = added.join(between) + afterLast(added, ',', hasComma ? ',' : '');
    const lead = !isSeparated ? between : close > open + 1 ? ' ' : '';
    return [{ ...insertion(afterComments, lead + line), afterOthers: (hasComma ? ' ' : between) + line }];
  }
  const endsWithComma = previous ? hasComma : bracket !== '(' && style.commaInObjects !== '';
  const lines = itemLines(added, lineBreak, separator) + afterLast(added, separator, endsWithComma ? ',' : '');
  const comma = isSeparated || separator !== ',' ? '' : ',';
  const afterOthers = (separator === ',' && !endsWithComma ? ',' : '') + lines;
  if (end === afterComments) return [{ ...insertion(end, comma + lines), afterOthers }];
  return [
    { ...insertion(end, comma), afterOthers: '' },
    { ...insertion(afterComments, lines), afterOthers },
  ];
}

function bracketsOf(text: string, { list, items }: ListAddition): { open: number; close: number } {
  const start = list.start ?? 0;
  const open = text.charAt(start) in CLOSING ? start : findToken(text, '{', start);
  // An import goes on after its braces.
  const close = text[open] === '{' ? findToken(text, '}', items.at(-1)?.end ?? open) : (list.end ?? 0) - 1;
  return { open, close };
}

function firstItems(text: string, style: Style, addition: ListAddition, open: number, close: number): TextEdit[] {
  const indentation = indentationAt(text, open);
  const added = addition.print(indentation + style.indent);
  const bracket = text.charAt(open) as Bracket;
  const list =
    addition.compact && added.join(', ').length < LONGEST_COMPACT
      ? listOnOneLine(bracket, added, style)
      : listOnLines(bracket, added, style, { indentation, separator: addition.separator, newline: style.newline });
  return added.length === 0 ? [] : [{ start: open, end: close + 1, text: list }];
}

/** Of the items of a list whose closing bracket begins a line. */
function innerIndentation(text: string, { indent }: Style, open: number, close: number): string {
  const first = nextToken(text, open + 1);
  return first < close && startsLine(text, first) ? indentationAt(text, first) : indentationAt(text, close) + indent;
}

/** Whether the last line holds the closing bracket and one item, which ends at `end`. */
function endsWithItemOnOwnLine(text: string, open: number, end: number, close: number): boolean {
  const start = lineStart(text, close);
  const lastLine = text.slice(start, end).trim();
  return start > open && /^[\w$@]/.test(lastLine) && !hasOuterComma(lastLine) && /^,?\s*$/.test(text.slice(end, close));
}

/** True for `a: A, b: B`, and false for `a: Map<K, V>`. */
function hasOuterComma(list: string): boolean {
  let depth = 0;
  for (const [token] of list.matchAll(/'[^']*'|"[^"]*"|`[^`]*`|=>|, |[<([{>)\]}]/g)) {
    if (/^[<([{]$/.test(token)) depth += 1;
    else if (/^[>)\]}]$/.test(token)) depth -= 1;
    else if (token === ', ' && depth === 0) return true;
  }
  return false;
}

/** Adds to the list in `parentheses`, whose last item ends at `lastEnd`. */
export function appendToList(
  source: Source,
  parentheses: Span,
  lastEnd: number | undefined,
  added: readonly string[],
): void {
  const items = lastEnd === undefined ? [] : [{ end: lastEnd }];
  const print = (indentation: string): string[] => added.map((item) => indented(item, indentation));
  source.add(listAdditions(source.text, source.style, { list: parentheses, items, separator: ',', print }));
}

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

/** Adds parameters, and puts each on its own line if one line no longer holds them. */
export function appendParameters(
  source: Source,
  parentheses: Span,
  existing: readonly Span[],
  items: readonly string[],
): void {
  const { text } = source;
  const { start, end } = parentheses;
  const edges = [start + 1, ...existing.flatMap((it) => [it.start, it.end]), end - 1];
  const gaps = edges.flatMap((edge, index) => (index % 2 === 0 ? [text.slice(edge, edges[index + 1])] : []));
  const lead = text.slice(source.lineStart(start), start);
  const list = parameterList(source, [...existing.map((it) => source.lifted(it)), ...items], lead);
  const isPlain = gaps.every((gap) => /^[ \t,]*$/.test(gap));
  // In the middle of a line, as in a class written on one, there is no indent to go by.
  const standsAlone = !/[{};]/.test(lead.replace(/\/\*.*?\*\//g, ''));
  if (isPlain && standsAlone && list.includes('\n'))
    source.replace(parentheses, indented(list, source.indentAt(start)));
  else appendToList(source, parentheses, existing.at(-1)?.end, items);
}
