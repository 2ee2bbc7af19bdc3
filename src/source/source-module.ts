import type * as t from '@babel/types';
import { parseSource } from '../project/parse';
import { isTypeScript } from '../project/discovery/file-kinds';
import type { Span } from '../facts/types';
import { declarationOf } from '../facts/walk/scope';
import { boundIdentifiers } from './scope';
import { endOf, nameOfExport, startOf } from '../project/syntax';

export interface ImportBinding {
  kind: 'import';
  name: string;
  specifier: string;
  /** An export's name, `default`, `*` for a namespace, or `=` for all that `require` returns. */
  exported: string;
  typeOnly: boolean;
  via: 'import' | 'require';
  statement: t.Statement;
  /** The import declaration, or the one declarator of a `const` that holds the `require`. */
  declaration: t.Node;
  /** The specifier or destructured property, where the declaration has a list of them. */
  item?: t.Node;
  identifier: t.Identifier;
}

export interface DeclaredBinding {
  kind: 'class' | 'function' | 'constant' | 'variable' | 'type' | 'enum';
  name: string;
  statement: t.Statement;
  declaration: t.Node;
  identifier: t.Identifier;
}

export type ModuleBinding = ImportBinding | DeclaredBinding;

/** One file with its tree and top-level names, for code that edits it or copies from it. */
export interface SourceModule {
  path: string;
  text: string;
  file: t.File;
  program: t.Program;
  comments: readonly t.Comment[];
  typescript: boolean;
  /** Undefined when the file neither imports nor exports. */
  syntax: 'esm' | 'commonjs' | undefined;
  bindings: ReadonlyMap<string, ModuleBinding>;
  /** Those of `bindings` that are imports. */
  imports: readonly ImportBinding[];
}

export function readModule(path: string, text: string): SourceModule {
  const file = parseSource(path, text);
  const { program, comments } = file;
  const bindings = new Map<string, ModuleBinding>();
  for (const binding of program.body.flatMap(bindingsOf)) {
    // An interface may share its name with a class or a constant, which is what code refers to.
    if (binding.kind !== 'type' || !bindings.has(binding.name)) bindings.set(binding.name, binding);
  }
  const isEsm = program.body.some((statement) => /^(Import|Export\w+)Declaration$/.test(statement.type));
  const isCommonJs = /\brequire\s*\(|\bexports\b/.test(text);
  const syntax = isEsm ? 'esm' : isCommonJs ? 'commonjs' : undefined;
  const imports = [...bindings.values()].filter((it) => it.kind === 'import');
  const typescript = isTypeScript(path);
  return { path, text, file, program, comments: comments ?? [], typescript, syntax, bindings, imports };
}

/** A class and its interface or namespace, or a function and its overloads, declare one name between them. */
export function statementsDeclaring({ program }: SourceModule, names: readonly string[]): t.Statement[] {
  return program.body.filter((statement) => bindingsOf(statement).some(({ name }) => names.includes(name)));
}

export function textOf(module: SourceModule, node: t.Node): string {
  return module.text.slice(startOf(node), endOf(node));
}

export function hasCommentIn({ comments }: SourceModule, span: Span): boolean {
  return comments.some((comment) => span.start < startOf(comment) && startOf(comment) < span.end);
}

/** The name of an identifier, or the text of a string. */
export function plainName(key: t.Node): string | undefined {
  if (key.type === 'Identifier') return key.name;
  return key.type === 'StringLiteral' ? key.value : undefined;
}

/** `b` for `a.b` and for `a['b']`. */
export function accessedName(node: t.Node): string | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  return node.computed && node.property.type !== 'StringLiteral' ? undefined : plainName(node.property);
}

/** `b` for `b`, `'b'` and `a.b`. */
export const writtenName = (node: t.Node | undefined): string | undefined =>
  node && (plainName(node) ?? accessedName(node));

/** What a top-level variable is declared with. */
export function initialiserOf(binding: ModuleBinding | undefined): t.Expression | undefined {
  return (binding?.declaration.type === 'VariableDeclarator' && binding.declaration.init) || undefined;
}

/** `a` for `a: 1` and for `a() {}`. */
export function propertyName(node: t.Node): string | undefined {
  return 'key' in node && !('computed' in node && node.computed) ? plainName(node.key) : undefined;
}

export function requiredSpecifier(node: t.Node | null | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || plainName(node.callee) !== 'require') return undefined;
  const [specifier] = node.arguments;
  return specifier?.type === 'StringLiteral' ? specifier.value : undefined;
}

const DECLARED_KINDS: Partial<Record<t.Node['type'], DeclaredBinding['kind']>> = {
  ClassDeclaration: 'class',
  FunctionDeclaration: 'function',
  TSEnumDeclaration: 'enum',
  TSInterfaceDeclaration: 'type',
  TSTypeAliasDeclaration: 'type',
  TSModuleDeclaration: 'variable',
  TSDeclareFunction: 'variable',
};

function bindingsOf(statement: t.Statement): ModuleBinding[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map((item) => importedBy(statement, item));
  if (statement.type === 'TSImportEqualsDeclaration') return [importedByEquals(statement)];
  const declaration = declarationOf(statement);
  if (declaration.type === 'VariableDeclaration') {
    return declaration.declarations.flatMap((declarator): ModuleBinding[] => {
      const required = statement === declaration ? requiredBy(declaration, declarator) : undefined;
      const kind = declaration.kind === 'const' && !declaration.declare ? 'constant' : 'variable';
      return (
        required ??
        boundIdentifiers(declarator.id).map((identifier) => ({
          kind,
          name: identifier.name,
          statement,
          declaration: declarator,
          identifier,
        }))
      );
    });
  }
  const kind = DECLARED_KINDS[declaration.type];
  const identifier = 'id' in declaration ? declaration.id : undefined;
  if (!kind || identifier?.type !== 'Identifier') return [];
  return [{ kind, name: identifier.name, statement, declaration, identifier }];
}

function importedBy(statement: t.ImportDeclaration, item: t.ImportDeclaration['specifiers'][number]): ImportBinding {
  const isType = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof';
  const isNamed = item.type === 'ImportSpecifier';
  return {
    kind: 'import',
    name: item.local.name,
    specifier: statement.source.value,
    exported: isNamed ? nameOfExport(item.imported) : item.type === 'ImportDefaultSpecifier' ? 'default' : '*',
    typeOnly: isType(statement.importKind) || (isNamed && isType(item.importKind)),
    via: 'import',
    statement,
    declaration: statement,
    item,
    identifier: item.local,
  };
}

function importedByEquals(statement: t.TSImportEqualsDeclaration): ModuleBinding {
  const common = { name: statement.id.name, statement, declaration: statement, identifier: statement.id };
  if (statement.moduleReference.type !== 'TSExternalModuleReference') return { ...common, kind: 'variable' };
  const specifier = statement.moduleReference.expression.value;
  return {
    ...common,
    kind: 'import',
    specifier,
    exported: '=',
    typeOnly: statement.importKind === 'type',
    via: 'require',
  };
}

/** `A = require('a')`, `A = require('a').A` and `{ A, B: C } = require('a')`. */
function requiredBy(statement: t.VariableDeclaration, declaration: t.VariableDeclarator): ImportBinding[] | undefined {
  const { id, init } = declaration;
  if (!init) return undefined;
  const member = accessedName(init);
  const specifier = requiredSpecifier(init.type === 'MemberExpression' && member ? init.object : init);
  if (specifier === undefined) return undefined;
  const common = { kind: 'import', specifier, typeOnly: false, via: 'require', statement, declaration } as const;
  if (id.type === 'Identifier') return [{ ...common, name: id.name, exported: member ?? '=', identifier: id }];
  if (id.type !== 'ObjectPattern' || member) return undefined;
  const bindings: ImportBinding[] = [];
  for (const item of id.properties) {
    const exported = propertyName(item);
    if (item.type !== 'ObjectProperty' || item.value.type !== 'Identifier' || !exported) return undefined;
    bindings.push({ ...common, name: item.value.name, exported, item, identifier: item.value });
  }
  return bindings;
}

/** Whether a statement does nothing but import. */
export function isImport(statement: t.Statement, module: SourceModule): boolean {
  if (statement.type === 'ImportDeclaration' || statement.type === 'TSImportEqualsDeclaration') return true;
  if (statement.type === 'ExpressionStatement') return requiredSpecifier(statement.expression) !== undefined;
  const isRequired = ({ init }: t.VariableDeclarator): boolean =>
    requiredSpecifier(init?.type === 'MemberExpression' ? init.object : init) !== undefined;
  return (
    statement.type === 'VariableDeclaration' &&
    statement.declarations.every(isRequired) &&
    !module.bindings.has('require')
  );
}
