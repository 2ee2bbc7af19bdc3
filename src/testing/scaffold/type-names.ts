import { ts } from 'ts-morph';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { compilerAccepts } from '../../project/typescript-version';
import type { Dialect } from '../../source/dialect';
import type { ImportReference } from '../../source/imports/import-statements';
import { parsedFile } from '../../source/parsed-files';
import { fileImportedBy, rebase, specifierOfFile } from '../../source/imports/specifiers';
import { projectPath } from '../../types/compilation';
import { objectFlagsOf } from '../../types/nodes';
import { imported, type Code } from '../../wire/code/code';

const NAMED = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum;
const KEYWORDS = /^(string|number|boolean|bigint|unknown|void|null|undefined|never)$/;

/** Names types in the test file, by the imports that the class's own file has for them where it can. */
export class TypeNames {
  constructor(
    private readonly graph: Graph,
    private readonly checker: ts.TypeChecker,
    private readonly home: Module,
    private readonly source: ts.SourceFile,
    private readonly dialect: Dialect,
  ) {}

  /** Undefined for a type that has no name which the test can import. */
  of(type: ts.Type): Code | undefined {
    const { checker } = this;
    const isReference = (objectFlagsOf(type) & ts.ObjectFlags.Reference) !== 0;
    const isDeclared = isReference || type.isClassOrInterface() || (type.flags & ts.TypeFlags.EnumLike) !== 0;
    const symbol =
      type.aliasSymbol ??
      (isDeclared && type.getSymbol()?.flags && type.symbol.flags & NAMED ? type.symbol : undefined);
    if (!symbol) return KEYWORDS.test(checker.typeToString(type)) ? [checker.typeToString(type)] : undefined;
    const reference = isReference && !type.aliasSymbol ? (type as ts.TypeReference) : undefined;
    const given = reference
      ? checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0)
      : (type.aliasTypeArguments ?? []);
    const [name, args] = [this.symbol(symbol, true), given.map((it) => this.of(it))];
    if (!name || !args.every((it) => it !== undefined)) return undefined;
    return args.length === 0
      ? name
      : [...name, '<', ...args.flatMap((it, index) => (index > 0 ? [', ', ...it] : it)), '>'];
  }

  symbol(symbol: ts.Symbol, isType: boolean): Code | undefined {
    const isGlobal = this.checker.resolveName(symbol.name, undefined, ts.SymbolFlags.Type, false) === symbol;
    if (isGlobal) return [{ kind: 'global', name: symbol.name }];
    const reference = this.importedByHome(symbol) ?? this.exportedByProject(symbol);
    const typeOnly = isType && compilerAccepts(this.home.settings, 'type-only-imports');
    return reference && [imported({ ...reference, typeOnly })];
  }

  private target(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    if (!symbol) return undefined;
    return this.checker.getExportSymbolOfSymbol(
      symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol,
    );
  }

  private importedByHome(symbol: ts.Symbol): ImportReference | undefined {
    const { project } = this.graph;
    const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
    for (const binding of parsedFile(project, this.home.path).bindings.values()) {
      if (
        binding.kind !== 'import' ||
        this.target(this.checker.resolveName(binding.name, this.source, meaning, false)) !== symbol
      )
        continue;
      const specifier = rebase(binding.specifier, this.home.path, this.dialect.path);
      return {
        specifier,
        file: fileImportedBy(project, this.home.path, binding),
        exported: binding.exported,
        local: binding.name,
      };
    }
    return undefined;
  }

  private exportedByProject(symbol: ts.Symbol): ImportReference | undefined {
    const declaration = symbol.declarations?.[0];
    const source = declaration?.getSourceFile();
    const file = source && projectPath(this.graph.project.root, source.fileName);
    const module = source && this.checker.getSymbolAtLocation(source);
    if (!file || !module || !this.graph.modules.has(file)) return undefined;
    const exported = this.checker.getExportsOfModule(module).find((it) => this.target(it) === symbol)?.name;
    const local = ts.getNameOfDeclaration(declaration)?.getText();
    const specifier = specifierOfFile(this.dialect.path, file, this.dialect.extensions);
    return exported === undefined || local === undefined ? undefined : { specifier, file, exported, local };
  }
}
