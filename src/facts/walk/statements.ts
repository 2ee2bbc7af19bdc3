import type * as t from '@babel/types';
import { declarePattern, hold, initialise, writeTo } from './assignments';
import { evaluateClass } from '../classes/classes';
import { consume, evaluate, memberOf, readKeys } from './expressions';
import { declareFunction, walkFunctionDeclaration } from './functions';
import {
  declareImport,
  evaluateImportEquals,
  exportsValue,
  forEachDeclaredName,
  recordExport,
} from '../modules/modules';
import { declarationOf, declareLexical, declareVariables, hoistVariables } from './scope';
import { StepKind } from '../steps';
import { memberNamesOf, typeTextOf } from '../type-text';
import { PRIMITIVE, UNKNOWN, type ValueId } from '../values';
import type { Walk } from './walk';

/** Imports and functions also get their values at the top of their scope. */
function declareStatement(walk: Walk, node: t.Node): void {
  const declaration = declarationOf(node);
  if (declaration.type === 'FunctionDeclaration') declareFunction(walk, declaration);
  else if (declaration.type === 'ImportDeclaration') declareImport(walk, declaration);
  else declareLexical(walk.scope, declaration);
}

/** A namespace above a class of its name can hold only types. It adds them to the class, and is no second value. */
function withMergedTypesLast(statements: readonly t.Statement[]): readonly t.Statement[] {
  if (!statements.some((it) => declarationOf(it).type === 'TSModuleDeclaration')) return statements;
  const classesBelow = new Set<string | undefined>();
  const merged = new Set<t.Statement>();
  for (const statement of statements.toReversed()) {
    const node = declarationOf(statement);
    if (node.type === 'ClassDeclaration') classesBelow.add(node.id?.name);
    else if (node.type === 'TSModuleDeclaration' && node.id.type === 'Identifier' && classesBelow.has(node.id.name))
      merged.add(statement);
  }
  return [...statements.filter((it) => !merged.has(it)), ...merged];
}

/** Walks statements in the current scope. */
export function walkStatements(walk: Walk, statements: readonly t.Statement[]): void {
  for (const statement of statements) declareStatement(walk, statement);
  const ordered = walk.facts.types ? withMergedTypesLast(statements) : statements;
  for (const statement of ordered) walkStatement(walk, statement);
}

function walkBlock(walk: Walk, statements: readonly t.Statement[]): void {
  const outer = walk.pushScope();
  walkStatements(walk, statements);
  walk.scope = outer;
}

function walkBranch(walk: Walk, node: t.Node | null | undefined): void {
  if (!node) return;
  walk.frame.conditional++;
  walkStatement(walk, node);
  walk.frame.conditional--;
}

function walkDeclarator(walk: Walk, node: t.VariableDeclarator): void {
  walk.path.push(node);
  const binding = node.id.type === 'Identifier' ? walk.scope.find(node.id.name) : undefined;
  const value = node.init ? evaluate(walk, node.init) : PRIMITIVE;
  if (node.init && binding?.scope === walk.scope && binding.parameter === undefined) binding.initialiser = node.init;
  if (binding && node.id.type === 'Identifier' && node.id.typeAnnotation) {
    binding.type = typeTextOf(walk, node.id.typeAnnotation);
  }
  if (binding && binding.value === undefined && walk.member && value === walk.member.self) {
    // `var self = this` is another name for `this`.
    binding.value = value;
    if (walk.tracing) walk.trace.push(binding);
    if (walk.frame.conditional === 0) walk.member.aliasesOfThis.push(binding);
  } else if (node.init || binding?.type) declarePattern(walk, node.id, value);
  else if (binding && walk.tracing) walk.trace.push(binding);
  walk.path.pop();
}

function walkLoop(walk: Walk, node: t.Loop): void {
  const outer = walk.pushScope();
  if (node.type === 'ForStatement' && node.init) {
    declareStatement(walk, node.init);
    walkStatement(walk, node.init);
  }
  let element: ValueId = PRIMITIVE;
  if (node.type === 'ForInStatement') {
    const object = evaluate(walk, node.right);
    walk.list(object);
    readKeys(walk, object);
  } else if (node.type === 'ForOfStatement') {
    element = memberOf(walk, evaluate(walk, node.right), null);
    walk.step(StepKind.read, element);
  }
  walk.frame.conditional++;
  walk.frame.repeated++;
  if ('left' in node) {
    declareStatement(walk, node.left);
    if (node.left.type !== 'VariableDeclaration') writeTo(walk, node.left, element);
    else for (const { id } of node.left.declarations) declarePattern(walk, id, element);
  } else if (node.test) evaluate(walk, node.test);
  walkStatement(walk, node.body);
  if (node.type === 'ForStatement' && node.update) evaluate(walk, node.update);
  walk.frame.conditional--;
  walk.frame.repeated--;
  walk.scope = outer;
}

function walkTry(walk: Walk, node: t.TryStatement): void {
  walkBranch(walk, node.block);
  if (node.handler) {
    const outer = walk.pushScope();
    const { param } = node.handler;
    if (param) {
      const declarator = { type: 'VariableDeclarator', id: param } as t.VariableDeclarator;
      declareVariables(walk.scope, { type: 'VariableDeclaration', kind: 'let', declarations: [declarator] });
      declarePattern(walk, param, UNKNOWN);
    }
    walkBranch(walk, node.handler.body);
    walk.scope = outer;
  }
  walkBranch(walk, node.finalizer);
}

function walkSwitch(walk: Walk, node: t.SwitchStatement): void {
  evaluate(walk, node.discriminant);
  const outer = walk.pushScope();
  for (const { consequent } of node.cases) for (const statement of consequent) declareStatement(walk, statement);
  walk.frame.conditional++;
  for (const branch of node.cases) {
    walk.path.push(branch);
    if (branch.test) evaluate(walk, branch.test);
    for (const statement of branch.consequent) walkStatement(walk, statement);
    walk.path.pop();
  }
  walk.frame.conditional--;
  walk.scope = outer;
}

function walkNamespace(walk: Walk, node: t.TSModuleDeclaration): void {
  if (node.declare || node.id.type !== 'Identifier' || !node.body) return;
  const members: [string, ValueId][] = [];
  const outer = walk.pushScope();
  const body = node.body as t.TSModuleBlock | t.TSModuleDeclaration;
  const statements: t.Statement[] = body.type === 'TSModuleBlock' ? body.body : [body];
  hoistVariables(walk.scope, node.body);
  walkStatements(walk, statements);
  for (const statement of statements) {
    const exported = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement === body && body;
    if (!exported) continue;
    forEachDeclaredName(exported, (name) => {
      const binding = walk.scope.find(name);
      if (binding) members.push([name, walk.valueOf(binding)]);
    });
  }
  walk.scope = outer;
  const binding = walk.scope.find(node.id.name);
  if (!binding) return;
  if (!binding.initialised) initialise(walk, node.id, walk.table.add({ kind: 'object', members, spreads: [] }));
  else for (const [name, value] of members) walk.facts.assignments.push([walk.valueOf(binding), name, value]);
}

function walkDefaultExport(walk: Walk, node: t.ExportDefaultDeclaration): void {
  walk.facts.format = 'esm';
  const declaration = node.declaration as t.Node;
  let value: ValueId;
  if (declaration.type === 'FunctionDeclaration') value = walkFunctionDeclaration(walk, declaration);
  else if (declaration.type === 'ClassDeclaration') value = walkClassDeclaration(walk, declaration);
  else if (declaration.type === 'TSInterfaceDeclaration') value = walkTypeDeclaration(walk, declaration);
  else value = declaration.type === 'TSDeclareFunction' ? UNKNOWN : walk.keep(evaluate(walk, declaration));
  walk.facts.exports.push(['default', value]);
}

function walkClassDeclaration(walk: Walk, node: t.ClassDeclaration): ValueId {
  if (node.declare) return UNKNOWN;
  const value = evaluateClass(walk, node);
  if (node.id) initialise(walk, node.id, value);
  return value;
}

function walkTypeDeclaration(walk: Walk, node: t.Declaration & { id: t.Identifier }): ValueId {
  const { name } = node.id;
  const value = walk.table.add({ kind: 'type', name, members: memberNamesOf(node) });
  const binding = walk.scope.find(name);
  if (binding) hold(walk, binding, value);
  return value;
}

function walkStatement(walk: Walk, node: t.Node): void {
  walk.path.push(node);
  dispatch(walk, node);
  walk.path.pop();
}

function dispatch(walk: Walk, node: t.Node): unknown {
  switch (node.type) {
    case 'ExpressionStatement':
      return evaluate(walk, node.expression);
    case 'VariableDeclaration':
      if (node.kind !== 'var') walk.sawModernSyntax();
      if (node.kind.endsWith('using')) walk.step(StepKind.call, UNKNOWN);
      return node.declare || node.declarations.forEach((declarator) => walkDeclarator(walk, declarator));
    case 'BlockStatement':
      return walkBlock(walk, node.body);
    case 'IfStatement':
      evaluate(walk, node.test);
      walkBranch(walk, node.consequent);
      return walkBranch(walk, node.alternate);
    case 'ReturnStatement':
      if (node.argument) walk.returns.push(walk.keep(evaluate(walk, node.argument)));
      return (walk.frame.hasReturned = true);
    case 'ThrowStatement':
      consume(walk, node.argument);
      return walk.step(StepKind.throw, UNKNOWN);
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return walkLoop(walk, node);
    case 'TryStatement':
      return walkTry(walk, node);
    case 'SwitchStatement':
      return walkSwitch(walk, node);
    case 'LabeledStatement':
      return walkBranch(walk, node.body);
    case 'WithStatement':
      consume(walk, node.object);
      if (walk.member?.constructorFacts) walk.member.constructorFacts.usesEval = true;
      return walkBranch(walk, node.body);
    case 'FunctionDeclaration':
      return walkFunctionDeclaration(walk, node);
    case 'ClassDeclaration':
      return walkClassDeclaration(walk, node);
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
      if ('declaration' in node && node.declaration) walkStatement(walk, node.declaration);
      return walk.scope.parent ?? recordExport(walk, node);
    case 'ExportDefaultDeclaration':
      return walkDefaultExport(walk, node);
    case 'TSExportAssignment':
      exportsValue(walk);
      return walk.facts.moduleExports.push(evaluate(walk, node.expression));
    case 'TSImportEqualsDeclaration':
      initialise(walk, node.id, evaluateImportEquals(walk, node));
      return node.isExport && walk.escape(evaluate(walk, node.id));
    case 'TSModuleDeclaration':
      return walkNamespace(walk, node);
    case 'TSEnumDeclaration':
      return node.declare ?? initialise(walk, node.id, PRIMITIVE);
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'InterfaceDeclaration':
    case 'TypeAlias':
      return walkTypeDeclaration(walk, node);
    default:
      // The first clause of a `for` may be an expression; every other statement does nothing at run time.
      return node.type.endsWith('Expression') && evaluate(walk, node);
  }
}
