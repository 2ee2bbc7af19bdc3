import type * as t from '@babel/types';
import { append } from '../../graph/collections';
import type { ImportChange } from '../load-order/import-uses';
import type { Knowledge } from '../knowledge';
import { erasesImports } from '../load-order/loading';
import { textOf, type ImportBinding, type SourceModule } from '../../source/source-module';
import type { Dialect } from './dialect';
import { bareImport, insertionAfter } from './import-table';
import { insertion, itemRemovals, type TextEdit } from './text-edits';

export interface Released {
  edits: TextEdit[];
  /** Statements that go, with the lines that take their place. */
  replaced: Map<t.Statement, string[]>;
}

/** Takes out the imported names that a file no longer needs at run time. */
export function releaseImports(
  knowledge: Knowledge,
  module: SourceModule,
  dialect: Dialect,
  changes: readonly ImportChange[],
): Released {
  const erases = erasesImports(knowledge.graph.modules.get(module.path)!);
  const released: Released = { edits: [], replaced: new Map() };
  const byStatement = new Map<t.Statement, ImportChange[]>();
  for (const change of changes) append(byStatement, change.bindings[0]!.statement, change);

  for (const [statement, own] of byStatement) {
    const declarations: t.Node[] = statement.type === 'VariableDeclaration' ? statement.declarations : [statement];
    const gone = new Set<t.Node>();
    const lines: string[] = [];
    for (const change of own) {
      const { bindings, unused, types, keepsLoad, isNeeded } = change;
      const { declaration, specifier, via } = bindings[0]!;
      const removed = module.typescript ? unused : [...unused, ...types];
      const kept = bindings.filter((binding) => !removed.includes(binding));
      // A bare `require` cannot stand among declarators, and after them it would load too late.
      if (keepsLoad && kept.length === 0 && declarations.length > 1) continue;
      if (!module.typescript) lines.push(...types.map((binding) => typedef(binding, dialect)));
      if (kept.length === 0) gone.add(declaration);
      else released.edits.push(...nameRemovals(module, bindings, removed));
      const becomesType = module.typescript && !isNeeded && (erases || !keepsLoad);
      if (kept.length > 0 && becomesType) released.edits.push(...asTypeImport(module, kept));
      if (keepsLoad && (kept.length === 0 || becomesType)) {
        lines.unshift(bareImport(specifier, module.typescript && statement === declaration ? 'import' : via, dialect));
      }
    }
    if (gone.size === declarations.length) {
      released.replaced.set(statement, lines);
      continue;
    }
    if (gone.size > 0) released.edits.push(...itemRemovals(declarations, gone));
    if (lines.length > 0) released.edits.push(insertionAfter(module.text, statement, lines, dialect.eol));
  }
  return released;
}

/** Keeps a name that only JSDoc uses. */
function typedef({ name, specifier, exported }: ImportBinding, { quote }: Dialect): string {
  return `/** @typedef {import(${quote}${specifier}${quote})${exported === '=' ? '' : `.${exported}`}} ${name} */`;
}

function nameRemovals({ text }: SourceModule, bindings: ImportBinding[], removed: ImportBinding[]): TextEdit[] {
  if (removed.length === 0) return [];
  const isListed = ({ item }: ImportBinding): boolean => /^(ImportSpecifier|ObjectProperty)$/.test(item!.type);
  const itemsOf = (some: ImportBinding[]): t.Node[] => some.map(({ item }) => item!);
  const [first, second] = bindings;
  const hasDefault = first!.item!.type === 'ImportDefaultSpecifier';
  const rest = bindings.slice(Number(hasDefault));
  const { end } = first!.item!;
  if (rest.every((binding) => removed.includes(binding))) {
    const last = rest.at(-1)!.item!.end!;
    return [{ start: end!, end: isListed(second!) ? text.indexOf('}', last) + 1 : last, text: '' }];
  }
  const edits = itemRemovals(itemsOf(rest), new Set(itemsOf(removed)));
  if (!hasDefault || !removed.includes(first!)) return edits;
  const next = isListed(second!) ? text.indexOf('{', end!) : second!.item!.start!;
  return [{ start: first!.item!.start!, end: next, text: '' }, ...edits];
}

function asTypeImport(module: SourceModule, kept: ImportBinding[]): TextEdit[] {
  const { statement } = kept[0]!;
  const mixesForms = kept.length > 1 && kept.some(({ item }) => item?.type === 'ImportDefaultSpecifier');
  if (mixesForms || !/^import\s+(?!type\s)/.test(textOf(module, statement))) return [];
  const modifiers = kept.flatMap(({ item, typeOnly }) => {
    const modifier = item && typeOnly ? /^type\s+/.exec(textOf(module, item)) : null;
    return modifier ? [{ start: item!.start!, end: item!.start! + modifier[0].length, text: '' }] : [];
  });
  return [insertion(statement.start! + 'import'.length, ' type'), ...modifiers];
}
