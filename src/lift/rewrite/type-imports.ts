import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { importsFor, type TypeImport } from '../signature/placed-types';
import type { PlacedType } from '../types';
import { appendToList } from '../../source/lists';
import { onLines, type Source } from '../../source/source-file';
import { count } from '../../source/style';

const clause = ({ name, imported }: TypeImport): string => (imported === name ? name : `${imported} as ${name}`);

/** Adds the names to an import from the same file that has braces. False if there is none. */
function extendImport(source: Source, { facts, settings }: Module, needed: readonly TypeImport[]): boolean {
  for (const { specifier, start, end, lazy } of facts.imports) {
    const declaration = source.text.slice(start, end);
    const [, head, names] = /^(import\s[^{'"]*)(\{[^}]*[\w$][^}]*\})/.exec(declaration) ?? [];
    if (lazy || specifier !== needed[0]?.specifier || head === undefined || !names || /\/[/*]/.test(names)) continue;
    const marksType =
      !/^import\s+type\b/.test(head) && (settings.keepsImports || /\bimport type\b|[{,]\s*type \w/.test(source.text));
    const list = { start: start + head.length, end: start + head.length + names.length };
    const lastEnd = list.start + names.replace(/[\s,]*\}$/, '').length;
    appendToList(
      source,
      list,
      lastEnd,
      needed.map((it) => `${marksType ? 'type ' : ''}${clause(it)}`),
    );
    return true;
  }
  return false;
}

/** Imports the names that the new annotations use. They are types, so no module loads that did not before. */
export function importTypes(graph: Graph, source: Source, module: Module, types: readonly PlacedType[]): void {
  const needed = new Map(types.flatMap((type) => importsFor(graph, type, module) ?? []).map((it) => [it.name, it]));
  const { quote, semicolon } = source.style;
  const padding = count(source.text, /^import .*\{\w/gm) > count(source.text, /^import .*\{ \w/gm) ? '' : ' ';
  const lines: string[] = [];
  for (const specifier of new Set([...needed.values()].map((it) => it.specifier))) {
    const group = [...needed.values()].filter((it) => it.specifier === specifier);
    if (extendImport(source, module, group)) continue;
    const [only] = group;
    const names =
      group.length === 1 && only?.imported === 'default'
        ? only.name
        : `{${padding}${group.map(clause).join(', ')}${padding}}`;
    lines.push(`import type ${names} from ${quote}${specifier}${quote}${semicolon}`);
  }
  if (lines.length === 0) return;
  const last = module.facts.imports.findLast((it) => !it.lazy && source.text.startsWith('import', it.start));
  if (last) source.insert(source.endsLine(last.end) ? source.lineEnd(last.end) : last.end, onLines(lines, ''));
  else source.insert(source.text.startsWith('#!') ? source.text.indexOf('\n') + 1 : 0, `${lines.join('\n')}\n`);
}
