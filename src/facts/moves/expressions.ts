import type * as t from '@babel/types';
import {
  forEachChild,
  isMember,
  isNamed,
  isPath,
  isTypeWrapper,
  keyName,
  startOf,
  unwrap,
  type Member,
} from '../../project/syntax';
import { traceCall, traceNew, traceTag } from './calls';
import { traceClass, traceFunction, traceMember } from './functions';
import type { Recorder } from './recorder';
import {
  ELEMENTS,
  EXPORTS_CELL,
  FIRST_ELEMENT,
  FOREIGN_CELL,
  INHERITED,
  NO_CELL,
  type CellId,
  type Key,
} from './types';

const SHORT_TABLE = 12;
const EQUALITY = new Set(['===', '!==', '==', '!=']);

/** Records how an expression moves objects, and returns the cell that holds its value. */
export function trace(moves: Recorder, node: t.Node): CellId {
  switch (node.type) {
    case 'Identifier':
      return traceName(moves, node.name);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (isModuleExports(moves, node)) return EXPORTS_CELL;
      return moves.load(trace(moves, node.object), keyOfMember(moves, node));
    case 'CallExpression':
    case 'OptionalCallExpression':
      return traceCall(moves, node);
    case 'ThisExpression':
      return moves.context.self();
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'BigIntLiteral':
    case 'RegExpLiteral':
    case 'PrivateName':
      return NO_CELL;
    case 'BinaryExpression': {
      const [left, right] = [trace(moves, node.left), trace(moves, node.right)];
      if (EQUALITY.has(node.operator) && left !== NO_CELL && right !== NO_CELL) moves.facts.compared.push(left, right);
      if (node.operator === 'in') moves.name(right, keyName(node.left, true));
      return NO_CELL;
    }
    case 'UnaryExpression':
    case 'UpdateExpression':
      trace(moves, node.argument);
      return NO_CELL;
    case 'TemplateLiteral':
      for (const part of node.expressions) trace(moves, part);
      return NO_CELL;
    case 'AssignmentExpression':
      return traceAssignment(moves, node);
    case 'LogicalExpression': {
      const [left, right] = [trace(moves, node.left), trace(moves, node.right)];
      // An object is never falsy, so `a && b` never gives `a`.
      return node.operator === '&&' ? right : moves.either(left, right);
    }
    case 'ConditionalExpression':
      trace(moves, node.test);
      return moves.either(trace(moves, node.consequent), trace(moves, node.alternate));
    case 'SequenceExpression':
      return node.expressions.reduce<CellId>((_, part) => trace(moves, part), NO_CELL);
    case 'NewExpression':
      return traceNew(moves, node);
    case 'ObjectExpression':
      return traceObject(moves, node);
    case 'ArrayExpression':
      return traceArray(moves, node);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return traceFunction(moves, node);
    case 'ClassExpression':
      return traceClass(moves, node);
    case 'AwaitExpression':
      // A promise stands for what it gives.
      return trace(moves, node.argument);
    case 'YieldExpression': {
      const value = node.argument ? trace(moves, node.argument) : NO_CELL;
      moves.store(moves.context.yielded, null, node.delegate ? moves.load(value, ELEMENTS) : value);
      return FOREIGN_CELL;
    }
    case 'TaggedTemplateExpression':
      return traceTag(moves, node);
    case 'Super':
      return moves.context.isStatic ? moves.context.base : moves.load(moves.context.self(), INHERITED);
    case 'MetaProperty':
      return node.meta.name === 'new' ? moves.load(moves.context.self(), 'constructor') : FOREIGN_CELL;
    case 'JSXIdentifier':
      return node.name === 'this' ? moves.context.self() : (moves.variable(node.name) ?? NO_CELL);
    case 'JSXMemberExpression':
      return moves.load(trace(moves, node.object), node.property.name);
    case 'JSXAttribute':
      return node.value ? trace(moves, node.value) : NO_CELL;
    default:
      if (isTypeWrapper(node)) return trace(moves, node.expression);
      forEachChild(node, (child) => moves.lose(trace(moves, child)));
      return FOREIGN_CELL;
  }
}

function traceName(moves: Recorder, name: string): CellId {
  const variable = moves.variable(name);
  if (variable !== undefined) return variable;
  if (name === 'undefined' || name === 'NaN' || name === 'Infinity') return NO_CELL;
  if (name === 'arguments') return moves.context.allArguments();
  if (name === 'eval') moves.lose(moves.context.self());
  return name === 'exports' ? EXPORTS_CELL : moves.global(name);
}

const isModuleExports = (moves: Recorder, node: t.Node): boolean =>
  isPath(node, 'module', 'exports') && !moves.scope.find('module');

export function keyOf(moves: Recorder, key: t.Node, computed: boolean | null | undefined): Key {
  if (!computed) return keyName(key, false);
  if (isMember(key) && isNamed(key.object, 'Symbol')) return `[Symbol.${keyName(key.property, key.computed)}]`;
  trace(moves, key);
  return keyName(key, true);
}

export const keyOfMember = (moves: Recorder, node: Member): Key => keyOf(moves, node.property, node.computed);

/** One place holds only so many objects, so the rows of a long table, such as `[{ name, Command }, …]`, count as one. */
function rowTracer(moves: Recorder, parts: readonly (t.Node | null)[]): (part: t.Node) => CellId {
  const isRow = (part: t.Node | null): part is t.ObjectExpression => part?.type === 'ObjectExpression';
  const row = parts.length > SHORT_TABLE && parts.filter(isRow).length > SHORT_TABLE ? moves.object() : undefined;
  return (part) => (isRow(part) ? traceObject(moves, part, row) : trace(moves, part));
}

function traceArray(moves: Recorder, node: t.ArrayExpression): CellId {
  const list = moves.list();
  const traceRow = rowTracer(moves, node.elements);
  for (const element of node.elements) {
    if (!element) continue;
    const isSpread = element.type === 'SpreadElement';
    moves.store(list, null, isSpread ? moves.load(trace(moves, element.argument), ELEMENTS) : traceRow(element));
  }
  return list;
}

function traceObject(moves: Recorder, node: t.ObjectExpression, object = moves.object()): CellId {
  const values = node.properties.map((it) => (it.type === 'ObjectProperty' ? it.value : null));
  const traceRow = rowTracer(moves, values);
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') moves.spread(trace(moves, property.argument), object);
    else if (property.type === 'ObjectMethod') traceMember(moves, object, property);
    else moves.store(object, keyOf(moves, property.key, property.computed), traceRow(property.value));
  }
  return object;
}

function traceAssignment(moves: Recorder, node: t.AssignmentExpression): CellId {
  const value = trace(moves, node.right);
  const isLogical = node.operator === '||=' || node.operator === '??=' || node.operator === '&&=';
  const assigned = node.operator === '=' || isLogical ? value : NO_CELL;
  assign(moves, node.left, assigned);
  return isLogical ? trace(moves, node.left) : assigned;
}

/** Puts a value in a variable or a member, or spreads it over a pattern of them. */
export function assign(moves: Recorder, pattern: t.Node, value: CellId): void {
  const target = unwrap(pattern);
  switch (target.type) {
    case 'Identifier': {
      const variable = moves.variable(target.name);
      if (variable !== undefined) moves.copy(value, variable);
      else if (target.name !== 'exports') moves.store(moves.global('globalThis'), target.name, value);
      return;
    }
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      if (isModuleExports(moves, target)) return moves.copy(value, EXPORTS_CELL);
      const [object, key] = [trace(moves, target.object), keyOfMember(moves, target)];
      return value === NO_CELL ? moves.name(object, key) : moves.store(object, key, value);
    }
    case 'AssignmentPattern':
      return assign(moves, target.left, moves.either(value, trace(moves, target.right)));
    case 'ArrayPattern':
      for (const [position, part] of target.elements.entries()) {
        const element = moves.load(value, position === 0 && part?.type !== 'RestElement' ? FIRST_ELEMENT : ELEMENTS);
        if (part?.type === 'RestElement') assign(moves, part.argument, moves.list(element));
        else if (part) assign(moves, part, element);
      }
      return;
    case 'ObjectPattern':
      for (const part of target.properties) {
        if (part.type === 'RestElement') assign(moves, part.argument, copyOf(moves, value));
        else assign(moves, part.value, moves.load(value, keyOf(moves, part.key, part.computed)));
      }
      return;
    default:
      moves.lose(value);
  }
}

function copyOf(moves: Recorder, source: CellId): CellId {
  const copy = moves.object();
  moves.spread(source, copy);
  return copy;
}

/** The module that `require(…)` or `import(…)` loads. */
export function traceLoad(moves: Recorder, node: t.CallExpression | t.OptionalCallExpression): CellId {
  for (const argument of node.arguments) trace(moves, argument);
  return moves.module(startOf(node));
}
