import { ts } from 'ts-morph';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { toProjectPath } from '../../project/paths';
import { compilerAccepts } from '../../project/typescript-version';
import type { Dialect } from '../../source/dialect';
import type { ImportReference } from '../../source/imports/import-statements';
import { fileImportedBy, rebase, specifierOfFile } from '../../source/imports/specifiers';
import { parsedFile } from '../../source/parsed-files';
import { isGlobalType, objectFlagsOf, pastAliases } from '../../types/nodes';
import { globalName, imported, joined, quoted, type Code } from '../../wire/code/code';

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
    if (!symbol) return this.unnamed(type);
    const reference = isReference && !type.aliasSymbol ? (type as ts.TypeReference) : undefined;
    const given = reference
      ? checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0)
      : (type.aliasTypeArguments ?? []);
    const isDefault = (it: ts.Type, index: number): boolean =>
      reference?.target.typeParameters?.[index]?.getDefault() === it;
    const needed = given.slice(0, given.findLastIndex((it, index) => !isDefault(it, index)) + 1);
    const [name, args] = [this.symbol(symbol, true), needed.map((it) => this.of(it))];
    if (!name || !args.every((it) => it !== undefined)) return undefined;
    return args.length === 0 ? name : [...name, '<', ...joined(args, ', '), '>'];
  }

  /** A keyword, a choice of texts or objects, a class itself, or a function. */
  private unnamed(type: ts.Type): Code | undefined {
    const { checker } = this;
    if (type.isStringLiteral()) return [quoted(type.value)];
    const isObject = (it: ts.Type): boolean =>
      !!(it.flags & ts.TypeFlags.Object) && it.getCallSignatures().length === 0;
    if (type.isUnion() && (type.types.every((it) => it.isStringLiteral()) || type.types.every(isObject))) {
      const names = type.types.map((it) => (it.isStringLiteral() ? this.unnamed(it) : this.of(it)));
      return names.every((it) => it !== undefined) ? joined(names, ' | ') : undefined;
    }
    const symbol = type.getSymbol();
    if (symbol && symbol.flags & ts.SymbolFlags.Class && checker.getTypeOfSymbol(symbol) === type) {
      const name = this.symbol(symbol, true);
      return name && ['typeof ', ...name];
    }
    const [signature, another] = type.getCallSignatures();
    if (signature && !another && type.getProperties().length === 0) return this.functionType(signature);
    return KEYWORDS.test(checker.typeToString(type)) ? [checker.typeToString(type)] : undefined;
  }

  /** Only with required parameters, and with no function among them or as its result. */
  private functionType(signature: ts.Signature): Code | undefined {
    const { checker } = this;
    if (signature.typeParameters || signature.thisParameter || checker.getTypePredicateOfSignature(signature))
      return undefined;
    const nameOf = (type: ts.Type): Code | undefined =>
      type.getCallSignatures().length > 0 ? undefined : this.of(type);
    const parameters = signature.parameters.map((it): Code | undefined => {
      const own = it.valueDeclaration;
      const isPlain = own && ts.isParameter(own) && !own.dotDotDotToken && !checker.isOptionalParameter(own);
      const type = isPlain && ts.isIdentifier(own.name) ? nameOf(checker.getTypeOfSymbol(it)) : undefined;
      return type && [`${it.name}: `, ...type];
    });
    const result = nameOf(signature.getReturnType());
    if (!result || !parameters.every((it) => it !== undefined)) return undefined;
    return ['(', ...joined(parameters, ', '), ') => ', ...result];
  }

  symbol(symbol: ts.Symbol, isType: boolean): Code | undefined {
    if (isGlobalType(this.checker, symbol)) return [globalName(symbol.name)];
    const reference = this.importedByHome(symbol) ?? this.exportedByProject(symbol);
    const typeOnly = isType && compilerAccepts(this.home.settings, 'type-only-imports');
    return reference && [imported({ ...reference, typeOnly })];
  }

  private target(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    const target = pastAliases(this.checker, symbol);
    return target && this.checker.getExportSymbolOfSymbol(target);
  }

  private importedByHome(symbol: ts.Symbol): ImportReference | undefined {
    const { project } = this.graph;
    const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
    const binding = parsedFile(project, this.home.path).imports.find(
      ({ name }) => this.target(this.checker.resolveName(name, this.source, meaning, false)) === symbol,
    );
    if (!binding) return undefined;
    const specifier = rebase(binding.specifier, this.home.path, this.dialect.path);
    const file = fileImportedBy(project, this.home.path, binding);
    return { specifier, file, exported: binding.exported, local: binding.name };
  }

  private exportedByProject(symbol: ts.Symbol): ImportReference | undefined {
    const declaration = symbol.declarations?.[0];
    const source = declaration?.getSourceFile();
    const file = source && toProjectPath(this.graph.project.root, source.fileName);
    const module = source && this.checker.getSymbolAtLocation(source);
    if (!file || !module || !this.graph.modules.has(file)) return undefined;
    const exported = this.checker.getExportsOfModule(module).find((it) => this.target(it) === symbol)?.name;
    const local = ts.getNameOfDeclaration(declaration)?.getText();
    const specifier = specifierOfFile(this.dialect.path, file, this.dialect.extensions);
    return exported === undefined || local === undefined ? undefined : { specifier, file, exported, local };
  }
}
