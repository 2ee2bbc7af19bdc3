import type * as t from '@babel/types';
import { endOf, findToken, startOf } from '../../project/syntax';
import { groupBy } from '../../project/helpers/collections';
import type { Dialect } from '../dialect';
import { insertion, removal, type TextEdit } from '../edit-buffer';
import { bareImport } from './import-statements';
import { insertionAfter } from '../lines';
import { itemRemovals } from '../lists';
import { textOf, type ImportBinding, type SourceModule } from '../source-module';
import { stringLiteral } from '../style';

/** What becomes of one import declaration once some of its names are no longer used as values. */
export interface ImportRelease {
  /** All the names that it declares. */
  bindings: [ImportBinding, ...ImportBinding[]];
  unused: ImportBinding[];
  /** Used only as types from now on: in TypeScript, or in JSDoc. */
  types: ImportBinding[];
  /** Some of its names still exist at run time. */
  isNeeded: boolean;
  /** The module must still load here, or something would happen in another order. */
  keepsLoad: boolean;
}

export interface Released {
  edits: TextEdit[];
  /** Statements that go, with the lines that take their place. */
  replaced: Map<t.Statement, string[]>;
}

/** Takes out the imported names that a file no longer needs at run time. */
export function releaseImports(
  module: SourceModule,
  dialect: Dialect,
  releases: readonly ImportRelease[],
  erasesImports: boolean,
): Released {
  const released: Released = { edits: [], replaced: new Map() };
  for (const [statement, own] of groupBy(releases, ({ bindings }) => bindings[0].statement)) {
    const declarations: t.Node[] = statement.type === 'VariableDeclaration' ? statement.declarations : [statement];
    const gone = new Set<t.Node>();
    const lines: string[] = [];
    for (const { bindings, unused, types, keepsLoad, isNeeded } of own) {
      const [{ declaration, specifier, via }] = bindings;
      const removed = module.typescript ? unused : [...unused, ...types];
      const kept = bindings.filter((binding) => !removed.includes(binding));
      // A bare `require` cannot stand among declarators, and after them it would load too late.
      if (keepsLoad && kept.length === 0 && declarations.length > 1) continue;
      if (!module.typescript) lines.push(...types.map((binding) => typedef(binding, dialect)));
      if (kept.length === 0) gone.add(declaration);
      else released.edits.push(...nameRemovals(module.text, itemsOf(bindings), new Set(itemsOf(removed))));
      const becomesType = module.typescript && !isNeeded && (erasesImports || !keepsLoad);
      const isMarked = dialect.marksTypeImports || !erasesImports || keepsLoad;
      if (kept.length > 0 && becomesType && isMarked)
        released.edits.push(...asTypeImport(module, statement, itemsOf(kept)));
      if (module.typescript && isNeeded && erasesImports && dialect.marksEveryType)
        released.edits.push(...typeMarks(types));
      if (keepsLoad && (kept.length === 0 || becomesType)) {
        lines.unshift(bareImport(specifier, module.typescript && statement === declaration ? 'import' : via, dialect));
      }
    }
    if (gone.size === declarations.length) {
      released.replaced.set(statement, lines);
      continue;
    }
    if (gone.size > 0) released.edits.push(...itemRemovals(declarations, gone));
    if (lines.length > 0) released.edits.push(insertionAfter(module.text, statement, lines, dialect.newline));
  }
  return released;
}

const itemsOf = (bindings: readonly ImportBinding[]): t.Node[] => bindings.flatMap(({ item }) => item ?? []);

const typeMarks = (types: readonly ImportBinding[]): TextEdit[] =>
  types.flatMap(({ item, typeOnly }) =>
    item?.type === 'ImportSpecifier' && !typeOnly ? insertion(startOf(item), 'type ') : [],
  );

/** Keeps a name that only JSDoc uses. */
function typedef({ name, specifier, exported }: ImportBinding, dialect: Dialect): string {
  const source = stringLiteral(specifier, dialect).replaceAll('*/', '*\\/');
  return `/** @typedef {import(${source})${exported === '=' ? '' : `.${exported}`}} ${name} */`;
}

/** Removes some names of `import A, { B, C }`, `import A, * as b` or `const { B, C }`. At least one stays. */
function nameRemovals(text: string, items: readonly t.Node[], removed: ReadonlySet<t.Node>): TextEdit[] {
  const [first, second] = items;
  if (first?.type !== 'ImportDefaultSpecifier' || !second) return itemRemovals(items, removed);
  const rest = items.slice(1);
  const hasBraces = second.type === 'ImportSpecifier';
  if (rest.every((item) => removed.has(item))) {
    const last = endOf(rest.at(-1) ?? second);
    return [removal({ start: endOf(first), end: hasBraces ? findToken(text, '}', last) + 1 : last })];
  }
  const next = hasBraces ? findToken(text, '{', endOf(first)) : startOf(second);
  return [
    ...(removed.has(first) ? [removal({ start: startOf(first), end: next })] : []),
    ...itemRemovals(rest, removed),
  ];
}

/** Turns `import { A, type B }` into `import type { A, B }`. */
function asTypeImport(module: SourceModule, statement: t.Statement, kept: readonly t.Node[]): TextEdit[] {
  const mixesForms = kept.length > 1 && kept.some(({ type }) => type === 'ImportDefaultSpecifier');
  if (mixesForms || !/^import\s+(?!type\s)/.test(textOf(module, statement))) return [];
  const marks = kept.flatMap((item) =>
    item.type === 'ImportSpecifier' && item.importKind === 'type'
      ? removal({ start: startOf(item), end: startOf(item.imported) })
      : [],
  );
  return [insertion(startOf(statement) + 'import'.length, ' type'), ...marks];
}
