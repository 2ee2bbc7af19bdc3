import type * as t from '@babel/types';
import { endOf, spanOf } from '../../project/syntax';
import { groupBy } from '../../project/helpers/collections';
import type { Dialect } from '../dialect';
import { insertion, type TextEdit } from '../edit-buffer';
import { ImportPlacement, type Anchor, type NewImport } from './import-placement';
import { releaseImports, type ImportRelease, type Released } from './import-removal';
import {
  goesInBraces,
  importItem,
  importKey,
  importStatements,
  moduleKey,
  type ImportReference,
} from './import-statements';
import { insertionAfter, lineRemovals, withoutBorrowedSemicolon } from '../lines';
import { listAdditions } from '../lists';
import { unusedRequire } from './made-require';
import { namesByPlace } from './sorted-names';
import { freeName, placedName, upperFirst } from '../names';
import { isImport, type ImportBinding, type SourceModule } from '../source-module';

/** The project file that a specifier leads to. */
export type FileOf = (binding: ImportBinding) => string | undefined;

/** The new imports that go to one place. Those that are `free` load nothing, or nothing whose turn matters. */
interface ImportsAtAnchor {
  anchor: Anchor | undefined;
  fixed: NewImport[];
  free: NewImport[];
}

export interface ImportWriting {
  /** By default after the last import that ends by `firstUse`, or else before the first statement. */
  anchor?: Anchor;
  firstUse?: number;
  /** Statements that go before the new imports, such as a polyfill's. */
  leading?: readonly string[];
  /** Keys from `moduleKey`, in the order in which the modules must load. */
  order?: readonly string[];
  /** The modules of `order` may load from where the file's own order puts them, rather than from the anchor. */
  isOrderSorted?: boolean;
  /** By `moduleKey`, whether the moment at which a module loads is of no account. */
  loadsAnyTime?: (key: string) => boolean;
  /** False to write `A` rather than `type A` where a type joins a list of values. */
  marksTypes?: boolean;
  /** Declarations that lose names. They take no new ones. */
  released?: readonly ImportRelease[];
  /** The compiler drops an import whose names are all used as types. */
  erasesImports?: boolean;
}

/** Gives each import that new code needs a name in one file, and edits the file's imports to match. */
export class ImportEditor {
  private readonly present = new Map<string, ImportBinding>();
  private readonly added = new Map<string, ImportReference>();
  private readonly taken: Set<string>;

  constructor(
    module: SourceModule,
    private readonly dialect: Dialect,
    private readonly fileOf: FileOf = () => undefined,
    taken: Iterable<string> = [],
  ) {
    this.taken = new Set([...module.bindings.keys(), ...taken]);
    for (const binding of module.imports) this.present.set(importKey({ ...binding, file: fileOf(binding) }), binding);
  }

  /** The name that the file has for it, or else a free one under which it will be imported. */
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

  /** Imports it under exactly its `local`, which the caller knows to be free, for text that spells that name already. */
  add(reference: ImportReference): void {
    this.taken.add(reference.local);
    this.added.set(`${importKey(reference)} as ${reference.local}`, reference);
  }

  /** The edits that add and release names. `module` is the file as it is now. */
  edits(module: SourceModule, writing: ImportWriting = {}): TextEdit[] {
    const { text } = module;
    const { newline } = this.dialect;
    const { leading = [] } = writing;
    const required = this.requireStatements(module);
    const { edits, replaced, released } = this.release(module, writing, required.length > 0);
    const placement = new ImportPlacement(this.dialect.imports, module);
    const usual = writing.anchor ?? defaultAnchor(module, writing.firstUse ?? Infinity);
    const groups: ImportsAtAnchor[] = [{ anchor: usual, fixed: [], free: [] }];
    for (const [key, references] of this.addedByModule(writing.order ?? [])) {
      const merged = this.merge(module, key, references.filter(goesInBraces), { ...writing, released });
      edits.push(...merged);
      const rest = merged.length > 0 ? references.filter((reference) => !goesInBraces(reference)) : references;
      for (const text of importStatements(rest, this.dialect)) {
        const added = {
          ...this.dialect.imports.sortable(rest[0]?.specifier ?? '', text.startsWith('import type ')),
          text,
        };
        const loadsNothing = added.isType || added.kind === 'builtin' || rest.every(({ typeOnly }) => typeOnly);
        const isFree = loadsNothing || writing.loadsAnyTime?.(key) === true;
        const mayMove = isFree || (writing.isOrderSorted && writing.order?.includes(key));
        const group = groupAt(groups, usual && mayMove ? placement.anchorFor(added, usual) : usual);
        (isFree ? group.free : group.fixed).push(added);
      }
    }
    const madeRequire = module.bindings.get('require')?.statement;
    if (madeRequire && required.length > 0) edits.push(insertionAfter(text, madeRequire, required, newline));
    const above: { statement: t.Statement | undefined; lines: string[] }[] = [];
    for (const { anchor, fixed, free } of groups) {
      const replacingLines = anchor && replaced.get(anchor.statement);
      const lines = placement.lines(placement.sortedIn(fixed, free), replacingLines ? undefined : anchor);
      if (anchor === usual) {
        lines.unshift(...leading);
        if (!madeRequire) lines.push(...required);
      }
      if (lines.length === 0) continue;
      const precedesImport =
        anchor?.side === 'before' && placement.written.some((it) => it.statement === anchor.statement);
      if (anchor?.side === 'after' && replacingLines) replacingLines.push(...lines);
      else if (anchor?.side === 'after') edits.push(insertionAfter(text, anchor.statement, lines, newline));
      else if (precedesImport && replacingLines) replacingLines.unshift(...lines);
      else above.push({ statement: anchor?.statement, lines: precedesImport ? lines : [...lines, ''] });
    }
    const removed: t.Node[] = [];
    for (const [statement, lines] of replaced) {
      if (lines.length === 0) removed.push(statement);
      else edits.push({ ...withoutBorrowedSemicolon(text, spanOf(statement)), text: lines.join(newline) });
    }
    const removals = lineRemovals(text, removed);
    for (const { statement, lines } of above) {
      const wanted = statement ? placement.offsetBefore(statement) : text.length;
      const at = removals.find(({ start, end }) => start < wanted && wanted < end)?.start ?? wanted;
      edits.push(insertion(at, [...lines, ''].join(newline)));
    }
    return [...edits, ...removals];
  }

  /** Takes out what is released, and then a `require` that the file made only for that. */
  private release(
    module: SourceModule,
    { released = [], erasesImports = false }: ImportWriting,
    needsRequire: boolean,
  ): Released & { released: readonly ImportRelease[] } {
    const asked = releaseImports(module, this.dialect, released, erasesImports);
    const removed = [...asked.replaced].flatMap(([statement, lines]) => (lines.length === 0 ? statement : []));
    const unused = needsRequire || removed.length === 0 ? undefined : unusedRequire(module, removed);
    if (!unused) return { ...asked, released };
    const all = [...released, ...unused.releases];
    const { edits, replaced } = releaseImports(module, this.dialect, all, erasesImports);
    return { edits, replaced: replaced.set(unused.statement, []), released: all };
  }

  /** What loads JSON in an ES module, with the `require` for it if the file has none. */
  private requireStatements(module: SourceModule): string[] {
    const { semicolon } = this.dialect;
    const inCommonJs: Dialect = { ...this.dialect, syntax: 'commonjs', typescript: false };
    const references = [...this.added.values()].filter(({ needsRequire }) => needsRequire);
    const statements = references.flatMap((reference) => importStatements([reference], inCommonJs));
    if (statements.length === 0 || module.bindings.has('require')) return statements;
    const createRequire = this.nameOf({ specifier: 'node:module', exported: 'createRequire', local: 'createRequire' });
    return ['', `const require = ${createRequire}(import.meta.url)${semicolon}`, ...statements];
  }

  /** Packages come first, unless `order` says otherwise. */
  private addedByModule(order: readonly string[]): [string, ImportReference[]][] {
    const ranks = new Map(order.map((key, index) => [key, index]));
    const rank = (key: string): number => ranks.get(key) ?? (key.startsWith(':') ? -1 : order.length);
    const references = [...this.added.values()].filter(({ needsRequire }) => !needsRequire);
    return [...groupBy(references, moduleKey)].sort(([a], [b]) => rank(a) - rank(b));
  }

  private freeNameFor({ local, file, specifier }: ImportReference): string {
    const placed = this.taken.has(local) && /^[A-Z]/.test(local) ? placedName(local, file ?? specifier) : undefined;
    return freeName(placed ? upperFirst(placed) : local, (candidate) => this.taken.has(candidate));
  }

  /** Adds the names to a list that imports from their module already, if there is one. */
  private merge(module: SourceModule, key: string, named: ImportReference[], writing: ImportWriting): TextEdit[] {
    const { released = [], marksTypes = this.dialect.marksTypeImports } = writing;
    const onlyTypes = named.every(({ typeOnly }) => typeOnly);
    for (const binding of module.imports) {
      if (!isInBraces(binding) || (binding.typeOnly && !onlyTypes)) continue;
      if (moduleKey({ specifier: binding.specifier, file: this.fileOf(binding) }) !== key) continue;
      if (released.some(({ bindings }) => bindings.includes(binding))) continue;
      const { declaration, via } = binding;
      const list = declaration.type === 'VariableDeclarator' ? declaration.id : declaration;
      const items = list.type === 'ObjectPattern' ? list.properties : (list as t.ImportDeclaration).specifiers;
      const isTypeStatement = list.type === 'ImportDeclaration' && list.importKind === 'type';
      const marks = marksTypes && !isTypeStatement;
      if (marks && !this.dialect.inlineTypeImports && named.some(({ typeOnly }) => typeOnly)) continue;
      const listed = items.filter(isListItem);
      return [...namesByPlace(module, listed, named, this.dialect)].flatMap(([before, names]) => {
        const print = (): string[] => names.map((it) => importItem(it, via === 'import', marks));
        return listAdditions(module.text, this.dialect, { list, items: listed, before, separator: ',', print });
      });
    }
    return [];
  }
}

const isListItem = ({ type }: t.Node): boolean => type === 'ImportSpecifier' || type === 'ObjectProperty';
const isInBraces = ({ item }: ImportBinding): boolean => item !== undefined && isListItem(item);

function groupAt(groups: ImportsAtAnchor[], anchor: Anchor | undefined): ImportsAtAnchor {
  const known = groups.find((it) => it.anchor?.statement === anchor?.statement && it.anchor?.side === anchor?.side);
  const group = known ?? { anchor, fixed: [], free: [] };
  if (!known) groups.push(group);
  return group;
}

function defaultAnchor(module: SourceModule, firstUse: number): Anchor | undefined {
  const { body } = module.program;
  const lastImport = body.findLast((it) => endOf(it) <= firstUse && isImport(it, module));
  return lastImport ? { statement: lastImport, side: 'after' } : body[0] && { statement: body[0], side: 'before' };
}

/** Below the `import` statements, and so above any `require` that follows them. */
export function afterImportStatements({ program }: SourceModule): Anchor | undefined {
  const statement = program.body.findLast(({ type }) => type === 'ImportDeclaration');
  return statement && { statement, side: 'after' };
}
