import { spanOf } from '../../project/syntax';
import { endOfLine } from '../../source/lines';
import { itemRemovals } from '../../source/lists';
import { stringLiteral } from '../../source/style';
import { indentationAt } from '../../source/tree';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { plainBindings, type LocalLoad } from '../../wire/roots/local-imports';

/** Loads the container where a function loads the classes that it used to build. `names` maps exports to local names. */
export function importContainerLocally(
  file: EditedFile,
  { declaration: { statement, pattern, loading, via }, keepsLoad }: LocalLoad,
  stillUsed: ReadonlySet<string>,
  specifier: string,
  names: ReadonlyMap<string, string>,
): void {
  const { text, dialect } = file;
  const items = [...names].map(([exported, local]) => (exported === local ? local : `${exported}: ${local}`));
  const target = names.get('=') ?? `{${dialect.padding}${items.join(', ')}${dialect.padding}}`;
  const load = `${via === 'require' ? 'require' : 'await import'}(${stringLiteral(specifier, dialect)})`;
  const { start, end } = spanOf(statement);
  const semicolon = text[end - 1] === ';' ? ';' : '';
  const declaration = `const ${target} = ${load}${semicolon}`;
  if (stillUsed.size === 0 && !keepsLoad) return void file.replace({ start, end }, declaration);

  const own = plainBindings(pattern) ?? new Map<string, never>();
  const unused = new Set([...own].flatMap(([name, node]) => (stillUsed.has(name) ? [] : [node])));
  if (stillUsed.size > 0) file.add(itemRemovals([...own.values()], unused, text));
  else file.replace({ start, end }, text.slice(spanOf(loading).start, spanOf(loading).end) + semicolon);
  const lineEnd = endOfLine(text, end);
  if (lineEnd === undefined) file.insert(end, ` ${declaration}`);
  else file.insert(lineEnd, dialect.newline + indentationAt(text, start) + declaration);
}
