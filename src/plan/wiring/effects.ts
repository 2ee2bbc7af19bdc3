import type * as t from '@babel/types';
import type { Effect, Knowledge } from './knowledge';
import { keyName, memberName, type SourceModule } from './source-module';
import { isFunction, isVariable, walk } from './syntax';

const PURE_CALLS = new Set(['Number', 'String', 'Boolean', 'parseInt', 'parseFloat', 'Symbol']);
const PURE_CLASSES = new Set(['Map', 'Set', 'WeakMap', 'WeakSet', 'Array', 'Object', 'RegExp']);

export function stronger(a: Effect, b: Effect): Effect {
  return a === 'writes' || b === 'none' ? a : b;
}

/** Whether it can matter which of the two runs first. */
export function conflicts(a: Effect, b: Effect): boolean {
  return a !== 'none' && b !== 'none' && (a === 'writes' || b === 'writes');
}

export function isPureCall(node: t.Node, module: SourceModule): boolean {
  const name = (node.type === 'CallExpression' && keyName(node.callee)) || '';
  return PURE_CALLS.has(name) && !module.bindings.has(name);
}

export function isEnvironment(node: t.Node): boolean {
  return node.type === 'MemberExpression' && keyName(node.object) === 'process' && memberName(node) === 'env';
}

/** What evaluating an expression does. A function in it does nothing until it is called. */
export function effectOf(knowledge: Knowledge, module: SourceModule, expression: t.Node): Effect {
  let effect: Effect = 'none';
  const ofNode = (node: t.Node, parent: t.Node | undefined): Effect => {
    if (node.type === 'NewExpression') {
      const known = knowledge.classBuiltAt(module.path, node.start!);
      return known
        ? knowledge.constructionEffect(known)
        : PURE_CLASSES.has(keyName(node.callee) ?? '')
          ? 'none'
          : 'writes';
    }
    if (/Call|Await|Yield|Assignment|Update|Tagged|^ClassE/.test(node.type))
      return isPureCall(node, module) ? 'none' : 'writes';
    if (node.type === 'UnaryExpression' && node.operator === 'delete') return 'writes';
    const isCallee = parent?.type === 'NewExpression' && parent.callee === node;
    if (/Member|Spread/.test(node.type)) return isCallee ? 'none' : 'reads';
    return isVariable(node, parent) && module.bindings.get(node.name)?.kind === 'variable' ? 'reads' : 'none';
  };
  walk(expression, (node, parent) => {
    if (isFunction(node)) return false;
    effect = stronger(effect, ofNode(node, parent));
    return true;
  });
  return effect;
}

export function isUndefined(node: t.Node): boolean {
  return (
    (node.type === 'Identifier' && node.name === 'undefined') ||
    (node.type === 'UnaryExpression' && node.operator === 'void')
  );
}

export function isNeverUndefined(node: t.Node): boolean {
  return /Literal$|^(New|Object|Array|ArrowFunction|Function|Class|Binary)Expression$/.test(node.type);
}
