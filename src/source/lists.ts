import type { Span } from '../facts/types';
import { indented, onLines, type Source } from './source-file';

const hasModifier = (item: string): boolean => /^(public|protected|private|readonly)\s/.test(item);

const commaSeparated = (items: readonly string[], last: string): string[] =>
  items.map((item, index) => item + (index < items.length - 1 ? ',' : item.startsWith('...') ? '' : last));

/** `{ a, b }`, or one on each line if `lead` and `tail` leave no room. */
export function braces(source: Source, items: readonly string[], lead: string, tail = '', separator = ','): string {
  const { indent, commaInObjects, semicolon, padding } = source.style;
  const inline = `{${padding}${items.join(`${separator} `)}${padding}}`;
  if (source.fits(lead + inline + tail)) return inline;
  const lines = separator === ',' ? commaSeparated(items, commaInObjects) : items.map((item) => item + semicolon);
  return `{${onLines(lines, indent)}\n}`;
}

/** A whole parameter list, for a line that begins with `lead`. Later lines are indented from nothing. */
export function parameterList(source: Source, items: readonly string[], lead: string): string {
  const inline = `(${items.join(', ')})`;
  const [only] = items;
  const isHugged = items.length === 1 && only?.startsWith('{');
  const prefersLines = items.length > 1 && items.some(hasModifier);
  if (isHugged || items.length === 0 || (!prefersLines && source.fits(`${lead}${inline} {`))) return inline;
  return `(${onLines(commaSeparated(items, source.style.commaInParameters), source.style.indent)}\n)`;
}

/** The items of `a: Map<K, V>, b: string`. */
function itemsOfList(list: string): string[] {
  const items: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of list.matchAll(/'[^']*'|"[^"]*"|`[^`]*`|=>|, |[<([{>)\]}]/g)) {
    if (/^[<([{]$/.test(token)) depth += 1;
    else if (/^[>)\]}]$/.test(token)) depth -= 1;
    else if (token === ', ' && depth === 0) {
      items.push(list.slice(start, index));
      start = index + token.length;
    }
  }
  return [...items, list.slice(start)];
}

/** Adds to the list in `parentheses`, whose last item ends at `lastEnd`, keeping its layout and its comments. */
export function appendToList(
  source: Source,
  parentheses: Span,
  lastEnd: number | undefined,
  items: readonly string[],
): void {
  const { text } = source;
  const close = parentheses.end - 1;
  let end = lastEnd ?? parentheses.start + 1;
  // The last item may be in parentheses of its own.
  while (text[source.nextToken(end)] === ')' && source.nextToken(end) < close) end = source.nextToken(end) + 1;
  const hasComma = text[source.nextToken(end)] === ',';
  const afterComments = parentheses.start + text.slice(parentheses.start, close).trimEnd().length;
  const comma = lastEnd === undefined || hasComma ? '' : ',';
  if (source.startsLine(close)) {
    const first = source.nextToken(parentheses.start + 1);
    const indent =
      first < close && source.startsLine(first) ? source.indentAt(first) : source.indentAt(close) + source.style.indent;
    source.insert(end, comma);
    source.insert(afterComments, onLines(commaSeparated(items, hasComma ? ',' : ''), indent));
    return;
  }
  // In a list whose last line holds its closing parenthesis too, items on lines of their own set the pattern.
  const lastLine = source.lineStart(close);
  const isOneOnLastLine = lastLine > parentheses.start && itemsOfList(text.slice(lastLine, end).trim()).length === 1;
  if (isOneOnLastLine && afterComments <= end + 1 && /^[\w$@]/.test(text.slice(lastLine, end).trim())) {
    source.insert(afterComments, comma + onLines(commaSeparated(items, hasComma ? ',' : ''), source.indentAt(close)));
    return;
  }
  const lead = lastEnd === undefined && afterComments === end ? '' : `${comma} `;
  const padding = /^[ \t]/.test(text.slice(parentheses.start + 1, close)) && lastEnd === undefined ? ' ' : '';
  source.insert(afterComments, lead + padding + indented(items.join(', '), source.indentAt(close)));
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
