import type * as t from '@babel/types';
import { importKey, moduleKey, type ImportReference } from '../code/code';
import type { ImportChange } from '../load-order/import-uses';
import { upperFirst } from '../../source/names';
import { freeName, placedName } from '../registrations/naming';
import type { ImportBinding, SourceModule } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';
import type { Dialect } from './dialect';
import { endOfLine, insertion, listAdditions, type TextEdit } from './text-edits';

/** The project file that a specifier leads to. */
export type FileOf = (binding: ImportBinding) => string | undefined;

interface Writing {
  /** Keys from `moduleKey`, in the order in which the modules must load. */
  order?: readonly string[];
  /** Declarations that are losing names, and so take no new ones. */
  except?: readonly ImportChange[];
}

const isWhole = ({ exported }: ImportReference): boolean => exported === '*' || exported === '=';

export function variableNames(root: t.Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node, parent) => void (isVariable(node, parent) && names.add(node.name)));
  return names;
}

/** Gives each import that new code needs a name in one file, and writes the statements that are missing. */
export class ImportTable {
  private readonly present = new Map<string, ImportBinding>();
  private readonly added = new Map<string, ImportReference>();
  private readonly taken: Set<string>;

  constructor(
    module: SourceModule,
    private readonly dialect: Dialect,
    private readonly fileOf: FileOf,
    taken: Iterable<string>,
  ) {
    this.taken = new Set([...module.bindings.keys(), ...taken]);
    for (const binding of module.bindings.values()) {
      if (binding.kind === 'import')
        this.present.set(importKey({ ...binding, file: fileOf(binding), local: '' }), binding);
    }
  }

  nameOf(reference: ImportReference): string {
    const key = importKey(reference);
    const present = this.present.get(key);
    if (present && (reference.typeOnly || !present.typeOnly)) return present.name;
    const known = this.added.get(key);
    const name = known?.local ?? this.freeNameFor(reference);
    this.taken.add(name);
    this.added.set(key, { ...reference, local: name, typeOnly: reference.typeOnly && (known?.typeOnly ?? true) });
    return name;
  }

  /** Adds names to the statements that import their module already. Returns the edits, and the statements to add. */
  write(module: SourceModule, { order = [], except = [] }: Writing = {}): { edits: TextEdit[]; statements: string[] } {
    const shrinking = new Set(except.flatMap(({ bindings }) => bindings));
    const ranks = new Map(order.map((key, index) => [key, index]));
    const byModule = new Map<string, ImportReference[]>();
    for (const reference of this.added.values()) {
      byModule.set(moduleKey(reference), [...(byModule.get(moduleKey(reference)) ?? []), reference]);
    }
    const rank = (key: string): number => ranks.get(key) ?? (key.startsWith(':') ? -1 : order.length);
    const edits: TextEdit[] = [];
    const statements: string[] = [];
    for (const [key, references] of [...byModule].sort(([a], [b]) => rank(a) - rank(b))) {
      const named = references.filter((reference) => !isWhole(reference) && reference.exported !== 'default');
      const merged = this.merge(module, key, named, shrinking);
      edits.push(...merged);
      const rest = merged.length > 0 ? references.filter((reference) => !named.includes(reference)) : references;
      statements.push(...importStatements(rest, this.dialect));
    }
    return { edits, statements };
  }

  private freeNameFor({ local, file, specifier }: ImportReference): string {
    const placed = this.taken.has(local) && /^[A-Z]/.test(local) ? placedName(local, file ?? specifier) : undefined;
    return freeName(placed ? upperFirst(placed) : local, (candidate) => this.taken.has(candidate));
  }

  private merge(
    module: SourceModule,
    key: string,
    named: ImportReference[],
    shrinking: Set<ImportBinding>,
  ): TextEdit[] {
    for (const binding of module.bindings.values()) {
      if (
        binding.kind !== 'import' ||
        binding.typeOnly ||
        shrinking.has(binding) ||
        !/^(ImportSpecifier|ObjectProperty)$/.test(binding.item?.type ?? '')
      )
        continue;
      if (moduleKey({ specifier: binding.specifier, file: this.fileOf(binding) }) !== key) continue;
      const { declaration } = binding;
      const list = declaration.type === 'VariableDeclarator' ? declaration.id : declaration;
      const items = list.type === 'ObjectPattern' ? list.properties : (list as t.ImportDeclaration).specifiers;
      const print = (): string[] => named.map((reference) => listItem(reference, binding.via === 'import', true));
      return listAdditions(module.text, this.dialect, { list, items, separator: ',', print });
    }
    return [];
  }
}

function listItem({ exported, local, typeOnly }: ImportReference, esm: boolean, marksTypes: boolean): string {
  if (!esm) return exported === local ? local : `${exported}: ${local}`;
  return (typeOnly && marksTypes ? 'type ' : '') + (exported === local ? local : `${exported} as ${local}`);
}

/** The statements that import these names, which all come from one module. */
export function importStatements(references: ImportReference[], dialect: Dialect): string[] {
  const [first] = references;
  if (!first) return [];
  const { quote, semicolon, braceSpace, es5, typescript, indent, eol } = dialect;
  const source = quote + first.specifier + quote;
  const braced = (items: string[]): string =>
    items.join(', ').length + source.length < 80
      ? `{${braceSpace}${items.join(', ')}${braceSpace}}`
      : `{${items.map((item) => eol + indent + item).join(',')}${dialect.trailingComma ? ',' : ''}${eol}}`;
  const esm = dialect.syntax === 'esm';
  const standsAlone = (reference: ImportReference): boolean =>
    isWhole(reference) || (esm ? reference.exported === 'default' : es5);
  const single = references.filter(standsAlone).map(({ exported, local, typeOnly }) => {
    const keyword = typeOnly ? 'import type' : 'import';
    if (exported === '=' && typescript) return `${keyword} ${local} = require(${source})`;
    if (esm) return `${keyword} ${exported === '*' ? '* as ' : ''}${local} from ${source}`;
    return `${es5 ? 'var' : 'const'} ${local} = require(${source})${exported === '=' ? '' : `.${exported}`}`;
  });
  const named = references.filter((reference) => !standsAlone(reference));
  named.sort((a, b) => a.exported.localeCompare(b.exported, 'en'));
  const onlyTypes = named.every(({ typeOnly }) => typeOnly);
  const list = braced(named.map((reference) => listItem(reference, esm, !onlyTypes)));
  const grouped = esm
    ? `import ${onlyTypes ? 'type ' : ''}${list} from ${source}`
    : `const ${list} = require(${source})`;
  return [...single, ...(named.length > 0 ? [grouped] : [])].map((statement) => statement + semicolon);
}

export function bareImport(specifier: string, via: 'import' | 'require', { quote, semicolon }: Dialect): string {
  const source = quote + specifier + quote;
  return (via === 'import' ? `import ${source}` : `require(${source})`) + semicolon;
}

/** Puts statements on lines of their own after another. */
export function insertionAfter(
  text: string,
  statement: t.Node,
  added: string[],
  eol: string,
  indentation = '',
): TextEdit {
  // Without semicolons, the one that guards the next line belongs to this statement.
  const end = statement.start! + text.slice(statement.start!, statement.end!).replace(/\s*\n\s*;$/, '').length;
  const lines = added.map((line) => (line === '' ? eol : eol + indentation + line)).join('');
  const at = endOfLine(text, end);
  return at === undefined ? insertion(end, lines + eol) : insertion(at, lines);
}
