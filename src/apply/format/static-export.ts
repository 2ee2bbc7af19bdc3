import { parse } from '@babel/parser';
import type { Node, Statement } from '@babel/types';

class NotStatic extends Error {}

/** What a module exports, if it is nothing but literals. It is read, never run. Undefined for any other module. */
export function staticExportOf(text: string): unknown {
  try {
    const constants = new Map<string, unknown>();
    const { program } = parse(text, { sourceType: 'unambiguous', plugins: ['typescript'] });
    return program.body.map((statement) => exportedBy(statement, constants)).findLast((value) => value !== undefined);
  } catch (error) {
    if (error instanceof NotStatic || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function exportedBy(statement: Statement, constants: Map<string, unknown>): unknown {
  if (statement.type === 'ImportDeclaration') return undefined;
  if (statement.type === 'ExportDefaultDeclaration') return valueOf(statement.declaration, constants);
  if (statement.type === 'VariableDeclaration') {
    for (const { id, init } of statement.declarations) constants.set(nameOf(id), valueOf(init, constants));
    return undefined;
  }
  if (statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression') {
    const { left, right } = statement.expression;
    if (left.type === 'MemberExpression' && `${nameOf(left.object)}.${nameOf(left.property)}` === 'module.exports') {
      return valueOf(right, constants);
    }
  }
  throw new NotStatic();
}

function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'StringLiteral') return node.value;
  throw new NotStatic();
}

function valueOf(node: Node | null | undefined, constants: Map<string, unknown>): unknown {
  switch (node?.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return valueOf(node.expression, constants);
    case 'ArrayExpression':
      return node.elements.map((element) => valueOf(element, constants));
    case 'ObjectExpression':
      return Object.fromEntries(
        node.properties.map((property) => {
          if (property.type !== 'ObjectProperty' || property.computed) throw new NotStatic();
          const key = nameOf(property.key);
          // Plugins are never loaded, so how they are named does not matter.
          return [key, key === 'plugins' ? [] : valueOf(property.value, constants)];
        }),
      );
    case 'Identifier':
      if (constants.has(node.name)) return constants.get(node.name);
  }
  throw new NotStatic();
}
