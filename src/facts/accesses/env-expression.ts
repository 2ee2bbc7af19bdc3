import type * as t from '@babel/types';
import {
  isCall,
  isClosedLiteral,
  isMember,
  isPath,
  isTypeWrapper,
  lastName,
  someNode,
  unwrap,
  type Call,
} from '../../project/syntax';
import type { Walk } from '../walk/walk';

const CONVERTS = /^(parseInt|parseFloat|Number|Boolean|String|BigInt|atob|decodeURIComponent|readFileSync)$/;
const CONVERTS_RECEIVER = /^(split|trim|toLowerCase|toUpperCase|toString|replace|replaceAll|map|filter)$/;
const COMPARES = /^[!=]==?$/;
const SWITCHED_ON = /^(true|1|yes|on)$/i;
const SWITCHED_OFF = /^(false|0|no|off)$/i;

/** A literal, another variable of the environment, or a name from outside the member, such as `DEFAULT_PORT`. */
function isSetting(walk: Walk, wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  if (isClosedLiteral(node) || node.type === 'RegExpLiteral') return true;
  if (node.type === 'BinaryExpression') return isSetting(walk, node.left) && isSetting(walk, node.right);
  if (isMember(node)) return (!node.computed || node.property.type === 'StringLiteral') && isSetting(walk, node.object);
  if (node.type !== 'Identifier' || node.name === 'arguments') return false;
  const binding = walk.scope.find(node.name);
  return !binding || binding.scope.owner === 0;
}

/** `(part) => part.trim()` and the like: a callback that converts its own parameter and does nothing else. */
function isConverter(walk: Walk, node: t.Node): boolean {
  if (node.type !== 'ArrowFunctionExpression' || node.async || node.params.length !== 1) return false;
  const [parameter] = node.params;
  const converts = (part: t.Node): boolean => {
    if (part.type === 'Identifier') return parameter?.type === 'Identifier' && part.name === parameter.name;
    if (!isCall(part)) return false;
    const input = inputOf(walk, part);
    return input !== undefined && converts(input);
  };
  return converts(node.body);
}

/** What a call converts, if it is a conversion. */
function inputOf(walk: Walk, call: Call): t.Node | undefined {
  const { callee, arguments: all } = call;
  const name = lastName(callee) ?? '';
  const areSettings = (nodes: t.Node[]): boolean => nodes.every((it) => isSetting(walk, it) || isConverter(walk, it));
  if (CONVERTS.test(name) || isPath(callee, 'JSON', 'parse') || isPath(callee, 'Buffer', 'from')) {
    return isSetting(walk, callee) && areSettings(all.slice(1)) ? all[0] : undefined;
  }
  return isMember(callee) && CONVERTS_RECEIVER.test(name) && areSettings(all) ? callee.object : undefined;
}

function readsSame(walk: Walk, node: t.Node, read: t.Node): boolean {
  const part = unwrap(node);
  if (isMember(part)) return walk.source(part) === walk.source(read);
  if (part.type === 'UnaryExpression') return part.operator === '+' && readsSame(walk, part.argument, read);
  const input = isCall(part) ? inputOf(walk, part) : undefined;
  return input !== undefined && readsSame(walk, input, read);
}

function takesIn(walk: Walk, parent: t.Node, child: t.Node, read: t.Node): boolean {
  switch (parent.type) {
    case 'LogicalExpression':
      return parent.operator !== '&&' && parent.left === child && isSetting(walk, parent.right);
    case 'BinaryExpression':
      return COMPARES.test(parent.operator) && isClosedLiteral(parent.left === child ? parent.right : parent.left);
    case 'UnaryExpression':
      return parent.operator === '+';
    case 'ConditionalExpression':
      return (
        parent.test === child &&
        [parent.consequent, parent.alternate].some((it) => readsSame(walk, it, read)) &&
        [parent.consequent, parent.alternate].every((it) => isSetting(walk, it) || readsSame(walk, it, read))
      );
    default:
      return isCall(parent) ? inputOf(walk, parent) === child : isTypeWrapper(parent);
  }
}

const isDoubleNegation = (outer: t.Node | undefined, inner: t.Node): boolean =>
  [outer, inner].every((it) => it?.type === 'UnaryExpression' && it.operator === '!');

/** Whether a read with its conversions may throw in a way that the effects of its calls do not show. */
export function mayThrow(whole: t.Node): boolean {
  const isBareRead = (node: t.Node): boolean => isMember(node) && lastName(node.object) === 'env';
  return someNode(
    whole,
    (node) =>
      (node.type === 'MemberExpression' && isBareRead(unwrap(node.object))) ||
      (isCall(node) && /^(decodeURIComponent|from)$/.test(lastName(node.callee) ?? '')),
  );
}

/** `not test` for `process.env.MODE !== 'test'`. `=== 'true'` and `!== 'false'` ask nothing: they convert a switch. */
export function questionAskedBy(walk: Walk, whole: t.Node): string | undefined {
  const node = unwrap(whole);
  if (node.type === 'UnaryExpression' && isDoubleNegation(node, node.argument)) return 'set';
  if (node.type !== 'BinaryExpression' || !COMPARES.test(node.operator)) return undefined;
  const literal = isClosedLiteral(node.right) ? node.right : node.left;
  const word = walk.source(literal).replace(/['"`]/g, '') || 'empty';
  const isNegated = node.operator.startsWith('!');
  if ((isNegated ? SWITCHED_OFF : SWITCHED_ON).test(word)) return undefined;
  return isNegated ? `not ${word}` : word;
}

/** The `process.env.NAME` at the end of the path, with its default and conversions. */
export function withConversions(walk: Walk, path: readonly t.Node[] = walk.path): t.Node | undefined {
  const read = path.at(-1);
  if (!read) return undefined;
  let whole = read;
  for (let at = path.length - 2; at > 0; at--) {
    const [outer, parent] = [path[at - 1], path[at]];
    if (!parent || !outer) break;
    const isMethod = isMember(parent) && isCall(outer) && outer.callee === parent && inputOf(walk, outer) === whole;
    if (isMethod || isDoubleNegation(outer, parent)) {
      whole = outer;
      at--;
    } else if (takesIn(walk, parent, whole, read)) whole = parent;
    else break;
  }
  return whole;
}
