import type { Node, Statement } from '@babel/types';
import { parseSource } from '../../project/parse';

class NotStatic extends Error {}

interface Scope {
  constants: Map<string, unknown>;
  /** The specifier behind each default import, which is read only if it is used. */
  imports: Map<string, string>;
  load(specifier: string): unknown;
}

/**
 * What a module exports, if it is nothing but literals and what `load` finds in other modules. It is read, never run.
 * Undefined for any other module.
 */
export function staticExportOf(text: string, load: Scope['load']): unknown {
  try {
    const scope: Scope = { constants: new Map(), imports: new Map(), load };
    const { program } = parseSource('config.ts', text);
    return program.body.map((statement) => exportedBy(statement, scope)).findLast((value) => value !== undefined);
  } catch (error) {
    if (error instanceof NotStatic || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function exportedBy(statement: Statement, scope: Scope): unknown {
  if (statement.type === 'ImportDeclaration') {
    const imported = statement.specifiers.find(({ type }) => type === 'ImportDefaultSpecifier');
    if (imported) scope.imports.set(imported.local.name, statement.source.value);
    return undefined;
  }
  if (statement.type === 'ExportDefaultDeclaration') return valueOf(statement.declaration, scope);
  if (statement.type === 'VariableDeclaration') {
    for (const { id, init } of statement.declarations) scope.constants.set(nameOf(id), valueOf(init, scope));
    return undefined;
  }
  if (statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression') {
    const { left, right } = statement.expression;
    if (left.type === 'MemberExpression' && `${nameOf(left.object)}.${nameOf(left.property)}` === 'module.exports') {
      return valueOf(right, scope);
    }
  }
  throw new NotStatic();
}

function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'StringLiteral') return node.value;
  throw new NotStatic();
}

function valueOf(node: Node | null | undefined, scope: Scope): unknown {
  switch (node?.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return valueOf(node.expression, scope);
    case 'ArrayExpression':
      return node.elements.map((element) => valueOf(element, scope));
    case 'ObjectExpression':
      return Object.fromEntries(
        node.properties.flatMap((property) => {
          if (property.type === 'SpreadElement') return Object.entries(valueOf(property.argument, scope) ?? {});
          if (property.type !== 'ObjectProperty' || property.computed) throw new NotStatic();
          const key = nameOf(property.key);
          // Plugins are never loaded, so how they are named does not matter.
          return [[key, key === 'plugins' ? [] : valueOf(property.value, scope)]];
        }),
      );
    case 'Identifier':
      return scope.constants.has(node.name)
        ? scope.constants.get(node.name)
        : loaded(scope.imports.get(node.name), scope);
    case 'CallExpression': {
      const [specifier] = node.arguments;
      if (nameOf(node.callee) === 'require' && specifier?.type === 'StringLiteral')
        return loaded(specifier.value, scope);
    }
  }
  throw new NotStatic();
}

function loaded(specifier: string | undefined, scope: Scope): unknown {
  const value = specifier === undefined ? undefined : scope.load(specifier);
  if (value === undefined) throw new NotStatic();
  return value;
}
