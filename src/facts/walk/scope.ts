import type * as t from '@babel/types';
import type { SiteUse, TypeText } from '../class-types';
import { endOf, startOf } from '../../project/syntax';
import type { ValueId, Variable } from '../values';

export interface Binding {
  readonly name: string;
  readonly scope: Scope;
  readonly start: number;
  readonly readyAt: number;
  /** Made on first use; for an import or an alias of `this`, the value itself. */
  value: ValueId | undefined;
  variable: Variable | undefined;
  initialised: boolean;
  reassigned: boolean;
  references: number;
  /** Position, if it is a parameter or part of one. */
  parameter: number | undefined;
  /** Set when the binding names a class of this file. */
  classIndex: number | undefined;
  type: TypeText | undefined;
  /** What its declaration sets it to, where that stands in its own scope. */
  initialiser: t.Node | undefined;
  /** Set when it holds the result of a `new` in a class, to note how that is used. */
  usage: Extract<SiteUse, { kind: 'local' }> | undefined;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();

  constructor(
    readonly parent: Scope | undefined,
    /** Index of the function whose calls give this scope its lifetime. */
    readonly owner: number,
  ) {}

  find(name: string): Binding | undefined {
    let binding = this.bindings.get(name);
    for (let scope = this.parent; !binding && scope; scope = scope.parent) binding = scope.bindings.get(name);
    return binding;
  }

  declare(name: string, start: number, readyAt: number): Binding {
    let binding = this.bindings.get(name);
    if (!binding) {
      binding = {
        name,
        scope: this,
        start,
        readyAt,
        value: undefined,
        variable: undefined,
        initialised: false,
        reassigned: false,
        references: 0,
        parameter: undefined,
        classIndex: undefined,
        type: undefined,
        initialiser: undefined,
        usage: undefined,
      };
      this.bindings.set(name, binding);
    }
    return binding;
  }
}

export function forEachPatternName(pattern: t.Node | null, visit: (name: t.Identifier) => void): void {
  switch (pattern?.type) {
    case 'Identifier':
      return visit(pattern);
    case 'AssignmentPattern':
      return forEachPatternName(pattern.left, visit);
    case 'RestElement':
      return forEachPatternName(pattern.argument, visit);
    case 'TSParameterProperty':
      return forEachPatternName(pattern.parameter, visit);
    case 'ArrayPattern':
      return pattern.elements.forEach((element) => forEachPatternName(element, visit));
    case 'ObjectPattern':
      return pattern.properties.forEach((it) => forEachPatternName(it.type === 'RestElement' ? it : it.value, visit));
  }
}

export function declareVariables(scope: Scope, declaration: t.VariableDeclaration): void {
  if (declaration.declare) return;
  for (const declarator of declaration.declarations) {
    forEachPatternName(declarator.id, (id) => scope.declare(id.name, startOf(id), endOf(declarator)));
  }
}

/** Declares every `var` below `node`. */
export function hoistVariables(scope: Scope, node: t.Node | null | undefined): void {
  switch (node?.type) {
    case 'VariableDeclaration':
      if (node.kind === 'var') declareVariables(scope, node);
      return;
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      for (const statement of node.body) hoistVariables(scope, statement);
      return;
    case 'IfStatement':
      hoistVariables(scope, node.consequent);
      return hoistVariables(scope, node.alternate);
    case 'ForStatement':
      hoistVariables(scope, node.init);
      return hoistVariables(scope, node.body);
    case 'ForInStatement':
    case 'ForOfStatement':
      hoistVariables(scope, node.left);
      return hoistVariables(scope, node.body);
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'LabeledStatement':
    case 'WithStatement':
      return hoistVariables(scope, node.body);
    case 'TryStatement':
      hoistVariables(scope, node.block);
      hoistVariables(scope, node.handler?.body);
      return hoistVariables(scope, node.finalizer);
    case 'SwitchStatement':
      for (const branch of node.cases) for (const statement of branch.consequent) hoistVariables(scope, statement);
      return;
    case 'ExportNamedDeclaration':
      return hoistVariables(scope, node.declaration);
  }
}

/** `class A {}` for `export class A {}`, and otherwise the statement itself. */
export function declarationOf(statement: t.Node): t.Node {
  const isExport = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

/** Declares what a statement binds in its own block. `var` is left to `hoistVariables`. */
export function declareLexical(scope: Scope, statement: t.Node | null | undefined): void {
  const node = statement && declarationOf(statement);
  switch (node?.type) {
    case 'VariableDeclaration':
      if (node.kind !== 'var') declareVariables(scope, node);
      return;
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
    case 'TSImportEqualsDeclaration':
      if (node.id?.type === 'Identifier' && !('declare' in node && node.declare)) {
        scope.declare(node.id.name, startOf(node), endOf(node));
      }
      return;
    case 'FunctionDeclaration':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'InterfaceDeclaration':
    case 'TypeAlias':
      if (node.id) scope.declare(node.id.name, startOf(node), 0);
  }
}
