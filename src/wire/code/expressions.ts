import type * as t from '@babel/types';
import { isNamed, isPath, isPrimitiveLiteral, someNode } from '../../project/syntax';
import { plainName, type SourceModule } from '../../source/source-module';

/** Functions without effects that turn a setting into a value, with the type of that value. */
export const CONVERSIONS = new Map([
  ['Number', 'number'],
  ['String', 'string'],
  ['Boolean', 'boolean'],
  ['parseInt', 'number'],
  ['parseFloat', 'number'],
]);

function isConversion(node: t.Node, module: SourceModule): node is t.CallExpression {
  const name = (node.type === 'CallExpression' && plainName(node.callee)) || '';
  return CONVERSIONS.has(name) && !module.bindings.has(name);
}

export const readsEnvironment = (root: t.Node): boolean => someNode(root, (node) => isPath(node, 'process', 'env'));

/** Whether the expression is made of nothing but literals, environment variables and what `accepts` allows. */
export function isConfiguration(node: t.Node, module: SourceModule, accepts: (node: t.Node) => boolean): boolean {
  const all = (...nodes: (t.Node | null)[]): boolean =>
    nodes.every((it) => !it || isConfiguration(it, module, accepts));
  switch (node.type) {
    case 'MemberExpression':
      return isPath(node.object, 'process', 'env') && (!node.computed || all(node.property));
    case 'ObjectExpression':
      return node.properties.every((it) => it.type === 'ObjectProperty' && !it.computed && all(it.value));
    case 'ArrayExpression':
      return all(...node.elements);
    case 'TemplateLiteral':
      return all(...node.expressions);
    case 'LogicalExpression':
    case 'BinaryExpression':
      return all(node.left, node.right);
    case 'ConditionalExpression':
      return all(node.test, node.consequent, node.alternate);
    case 'TSNonNullExpression':
      return all(node.expression);
    case 'UnaryExpression':
      return node.operator !== 'delete' && all(node.argument);
    default:
      return isConversion(node, module) ? all(...node.arguments) : isPrimitiveLiteral(node) || accepts(node);
  }
}

export function isUndefined(node: t.Node): boolean {
  return node.type === 'UnaryExpression'
    ? node.operator === 'void' && isPrimitiveLiteral(node.argument)
    : isNamed(node, 'undefined');
}

export function isNeverUndefined(node: t.Node): boolean {
  return /Literal$|^(New|Object|Array|ArrowFunction|Function|Class|Binary|This)Expression$/.test(node.type);
}
