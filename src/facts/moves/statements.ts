import type * as t from '@babel/types';
import { forEachDeclaredName } from '../modules/modules';
import { nameOfExport, startOf } from '../../project/syntax';
import type { FileFacts } from '../types';
import { declarationOf, declareLexical, forEachPatternName, hoistVariables } from '../walk/scope';
import { assign, trace } from './expressions';
import { traceClass, traceFunction } from './functions';
import { Recorder } from './recorder';
import { ELEMENTS, EXPORTS_CELL, FOREIGN_CELL, NO_CELL, type CellId, type MoveFacts } from './types';

/** A type holds no object, so `interface Window` must not hide the global of that name. */
const DECLARES_TYPE = /^(TS)?(Interface|TypeAlias)/;

function declare(moves: Recorder, node: t.Node | null | undefined): void {
  if (node?.type === 'ImportDeclaration')
    for (const { local } of node.specifiers) moves.scope.declare(local.name, 0, 0);
  else if (node && !DECLARES_TYPE.test(declarationOf(node).type)) declareLexical(moves.scope, node);
}

/** `exported` is the object that `export` adds to: the module, or a TypeScript namespace. */
export function traceStatements(moves: Recorder, statements: readonly t.Node[], exported = EXPORTS_CELL): void {
  for (const statement of statements) declare(moves, statement);
  for (const statement of statements) {
    if (statement.type === 'ExportNamedDeclaration') traceExport(moves, statement, exported);
    else traceStatement(moves, statement);
  }
}

function traceExport(moves: Recorder, node: t.ExportNamedDeclaration, exported: CellId): void {
  const local = (name: string): CellId => moves.variable(name) ?? NO_CELL;
  if (node.declaration) {
    traceStatement(moves, node.declaration);
    forEachDeclaredName(node.declaration, (name) => moves.store(exported, name, local(name)));
  }
  const source = node.source && moves.module(startOf(node));
  for (const specifier of node.specifiers) {
    const name = specifier.type === 'ExportSpecifier' ? nameOfExport(specifier.local) : 'default';
    const isWhole = specifier.type === 'ExportNamespaceSpecifier';
    const value = !source ? local(name) : isWhole ? source : moves.load(source, name);
    moves.store(exported, nameOfExport(specifier.exported), value);
  }
}

function traceImport(moves: Recorder, node: t.ImportDeclaration): void {
  const source = moves.module(startOf(node));
  for (const specifier of node.specifiers) {
    const name = specifier.type === 'ImportSpecifier' ? nameOfExport(specifier.imported) : 'default';
    assign(moves, specifier.local, specifier.type === 'ImportNamespaceSpecifier' ? source : moves.load(source, name));
  }
}

function traceDeclaration(moves: Recorder, node: t.FunctionDeclaration | t.ClassDeclaration): CellId {
  if (node.declare) return NO_CELL;
  const value = node.type === 'ClassDeclaration' ? traceClass(moves, node) : traceFunction(moves, node);
  if (node.id) assign(moves, node.id, value);
  return value;
}

function traceNamespace(moves: Recorder, node: t.TSModuleDeclaration): void {
  if (node.declare || node.id.type !== 'Identifier' || !node.body) return;
  const namespace = moves.variable(node.id.name) ?? NO_CELL;
  moves.copy(moves.object(), namespace);
  const body = node.body as t.TSModuleBlock | t.TSModuleDeclaration;
  const inner = { type: 'ExportNamedDeclaration', declaration: body, specifiers: [] } as t.ExportNamedDeclaration;
  moves.inScope(() => {
    hoistVariables(moves.scope, body);
    traceStatements(moves, body.type === 'TSModuleBlock' ? body.body : [inner], namespace);
  });
}

function traceEntityName(moves: Recorder, node: t.TSEntityName): CellId {
  return node.type === 'Identifier'
    ? trace(moves, node)
    : moves.load(traceEntityName(moves, node.left), node.right.name);
}

function traceEach(moves: Recorder, node: t.ForInStatement | t.ForOfStatement): void {
  const object = trace(moves, node.right);
  if (node.type === 'ForInStatement') moves.facts.listed.push(object);
  const element = node.type === 'ForInStatement' ? NO_CELL : moves.load(object, ELEMENTS);
  declare(moves, node.left);
  const targets = node.left.type === 'VariableDeclaration' ? node.left.declarations.map((it) => it.id) : [node.left];
  for (const target of targets) assign(moves, target, element);
  traceStatement(moves, node.body);
}

function traceAll(moves: Recorder, ...nodes: (t.Node | null | undefined)[]): void {
  for (const node of nodes) if (node) traceStatement(moves, node);
}

function traceStatement(moves: Recorder, node: t.Node): unknown {
  switch (node.type) {
    case 'ExpressionStatement':
      return trace(moves, node.expression);
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) if (init) assign(moves, id, trace(moves, init));
      return;
    case 'BlockStatement':
      return moves.inScope(() => traceStatements(moves, node.body));
    case 'IfStatement':
      return traceAll(moves, node.test, node.consequent, node.alternate);
    case 'ReturnStatement':
      return node.argument && moves.copy(trace(moves, node.argument), moves.context.result);
    case 'ThrowStatement':
      return moves.lose(trace(moves, node.argument));
    case 'ForStatement':
      return moves.inScope(() => {
        declare(moves, node.init);
        traceAll(moves, node.init, node.test, node.update, node.body);
      });
    case 'ForInStatement':
    case 'ForOfStatement':
      return moves.inScope(() => traceEach(moves, node));
    case 'WhileStatement':
    case 'DoWhileStatement':
      return traceAll(moves, node.test, node.body);
    case 'TryStatement':
      return traceAll(moves, node.block, node.handler, node.finalizer);
    case 'CatchClause':
      return moves.inScope(() => {
        forEachPatternName(node.param ?? null, ({ name }) => moves.scope.declare(name, 0, 0));
        if (node.param) assign(moves, node.param, FOREIGN_CELL);
        traceStatement(moves, node.body);
      });
    case 'SwitchStatement': {
      traceAll(moves, node.discriminant, ...node.cases.map((it) => it.test));
      const statements = node.cases.flatMap((it) => it.consequent);
      return moves.inScope(() => traceStatements(moves, statements));
    }
    case 'LabeledStatement':
      return traceStatement(moves, node.body);
    case 'WithStatement':
      moves.lose(trace(moves, node.object));
      return traceStatement(moves, node.body);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return traceDeclaration(moves, node);
    case 'ImportDeclaration':
      return traceImport(moves, node);
    case 'ExportAllDeclaration':
      return moves.spread(moves.module(startOf(node)), EXPORTS_CELL);
    case 'ExportDefaultDeclaration': {
      const value = traceStatement(moves, node.declaration);
      return typeof value === 'number' && moves.store(EXPORTS_CELL, 'default', value);
    }
    case 'TSExportAssignment':
      return moves.copy(trace(moves, node.expression), EXPORTS_CELL);
    case 'TSImportEqualsDeclaration': {
      const reference = node.moduleReference;
      const isModule = reference.type === 'TSExternalModuleReference';
      const value = isModule ? moves.module(startOf(node)) : traceEntityName(moves, reference);
      if (node.isExport) moves.store(EXPORTS_CELL, node.id.name, value);
      return assign(moves, node.id, value);
    }
    case 'TSModuleDeclaration':
      return traceNamespace(moves, node);
    default:
      // The other statements do nothing at run time. What remains is an expression, such as the test of an `if`.
      return /Statement$|^(TS)?Declare|Declaration$|^(TypeAlias|OpaqueType)$/.test(node.type) || trace(moves, node);
  }
}

export function extractMoves(program: t.Program, format: FileFacts['format']): MoveFacts {
  const moves = new Recorder();
  hoistVariables(moves.scope, program);
  traceStatements(moves, program.body);
  for (const name of format === 'script' ? moves.scope.bindings.keys() : []) {
    moves.store(moves.global('globalThis'), name, moves.variable(name) ?? NO_CELL);
  }
  return moves.facts;
}
