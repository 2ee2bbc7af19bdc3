import type * as t from '@babel/types';
import { noteMemberRead, noteUndeclared } from '../accesses/accesses';
import { evaluateAssignment, writeTo } from './assignments';
import { evaluateCall } from './calls';
import { evaluateClass } from '../classes/classes';
import { evaluateNew } from '../classes/constructions';
import { evaluateFunction } from './functions';
import { evaluateArray, evaluateObject } from './literals';
import { noteLooseThis } from './loose-this';
import { closeLookup } from '../accesses/lookups';
import { evaluatePhasedImport, exportsValue } from '../modules/modules';
import { notePathIfHandedOut } from '../modules/path-mentions';
import { noteOuterUse } from '../classes/outer-uses';
import { noteUseOfLocal } from '../classes/site-use';
import { StepKind } from '../steps';
import { forEachChild, isPath, isTypeWrapper, memberName, type Member } from '../../project/syntax';
import { FRESH, PRIMITIVE, UNKNOWN, type ValueId } from '../values';
import type { Walk } from './walk';

/** Through these members a class can be built, or its signature seen. */
const REFLECTIVE_MEMBERS = new Set(['prototype', 'bind', 'call', 'apply', 'length', 'constructor']);

/** The operators that take their operands as they are. `==` is nearly always given `null` or two of a kind. */
const CONVERTS_NOTHING = /^([=!]==?|in|instanceof)$/;

/** Records what an expression does and returns what it denotes. */
export function evaluate(walk: Walk, node: t.Node): ValueId {
  if (node.type === 'Identifier') return evaluateName(walk, node);
  walk.path.push(node);
  const firstStep = walk.frame.facts.steps.length;
  const value = dispatch(walk, node);
  if (walk.lookup?.node === node) closeLookup(walk, walk.lookup, firstStep);
  walk.path.pop();
  return value;
}

/** Evaluates an expression whose value goes where it cannot be followed. */
export function consume(walk: Walk, node: t.Node): void {
  walk.escape(evaluate(walk, node));
}

/** Notes that what happens next depends on the keys that an object has. */
export function readKeys(walk: Walk, object: ValueId): void {
  walk.step(StepKind.read, memberOf(walk, object, null));
}

/** Notes that a value is turned into text or a number, which reads an object and runs its `toString` or `valueOf`. */
export function convert(walk: Walk, value: ValueId): void {
  if (value > FRESH) walk.step(StepKind.convert, value);
}

export function evaluateConditionally(walk: Walk, node: t.Node): ValueId {
  walk.frame.conditional++;
  const value = evaluate(walk, node);
  walk.frame.conditional--;
  return value;
}

function dispatch(walk: Walk, node: t.Node): ValueId {
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      const value = evaluateMember(walk, node);
      walk.step(StepKind.read, value);
      noteMemberRead(walk, node, value);
      return value;
    }
    case 'CallExpression':
    case 'OptionalCallExpression':
      return evaluateCall(walk, node);
    case 'ImportExpression':
      return evaluatePhasedImport(walk, node);
    case 'ThisExpression':
      noteLooseThis(walk);
      return evaluateThis(walk);
    case 'StringLiteral':
      notePathIfHandedOut(walk, node);
      return PRIMITIVE;
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'BigIntLiteral':
    case 'PrivateName':
      return PRIMITIVE;
    case 'RegExpLiteral':
      // With `g` or `y` a pattern remembers where its last match ended.
      return /[gy]/.test(node.flags) ? walk.table.derive('instance', walk.table.global('RegExp')) : FRESH;
    case 'BinaryExpression': {
      if (node.operator === '+') notePathIfHandedOut(walk, node);
      const left = evaluate(walk, node.left);
      const right = evaluate(walk, node.right);
      if (!CONVERTS_NOTHING.test(node.operator)) for (const operand of [left, right]) convert(walk, operand);
      if (node.operator === 'in') readKeys(walk, right);
      return PRIMITIVE;
    }
    case 'AssignmentExpression':
      return evaluateAssignment(walk, node);
    case 'LogicalExpression':
      return walk.table.either(evaluate(walk, node.left), evaluateConditionally(walk, node.right));
    case 'ConditionalExpression':
      evaluate(walk, node.test);
      return walk.table.either(
        evaluateConditionally(walk, node.consequent),
        evaluateConditionally(walk, node.alternate),
      );
    case 'UnaryExpression':
      if (node.operator === 'delete') writeTo(walk, node.argument, PRIMITIVE);
      else if (/^[-+~]$/.test(node.operator)) convert(walk, evaluate(walk, node.argument));
      else evaluate(walk, node.argument);
      return PRIMITIVE;
    case 'UpdateExpression':
      writeTo(walk, node.argument, PRIMITIVE);
      return PRIMITIVE;
    case 'NewExpression':
      return evaluateNew(walk, node);
    case 'ObjectExpression':
      return evaluateObject(walk, node);
    case 'ArrayExpression':
      return evaluateArray(walk, node);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return evaluateFunction(walk, node);
    case 'ClassExpression':
      return evaluateClass(walk, node);
    case 'TemplateLiteral':
      notePathIfHandedOut(walk, node);
      walk.sawModernSyntax();
      for (const part of node.expressions) convert(walk, evaluate(walk, part));
      return PRIMITIVE;
    case 'SequenceExpression':
      return node.expressions.reduce<ValueId>((_, part) => evaluate(walk, part), UNKNOWN);
    case 'AwaitExpression': {
      const value = evaluate(walk, node.argument);
      suspend(walk);
      return value;
    }
    case 'YieldExpression':
      if (node.argument) consume(walk, node.argument);
      suspend(walk);
      return UNKNOWN;
    case 'TaggedTemplateExpression': {
      const tag = evaluate(walk, node.tag);
      for (const part of node.quasi.expressions) consume(walk, part);
      walk.step(StepKind.call, tag);
      return UNKNOWN;
    }
    case 'Super':
      evaluateThis(walk);
      return walk.member ? walk.table.add({ kind: 'super', index: walk.member.classIndex }) : UNKNOWN;
    case 'MetaProperty':
      if (node.meta.name !== 'new' || !walk.member) return UNKNOWN;
      if (walk.tracing) walk.trace.push('this');
      return walk.table.add({ kind: 'subclass', index: walk.member.classIndex });
    case 'JSXOpeningElement':
      walk.escape(evaluateTagName(walk, node.name));
      for (const attribute of node.attributes) evaluate(walk, attribute);
      walk.step(StepKind.call, UNKNOWN);
      return UNKNOWN;
    default:
      if (isTypeWrapper(node)) return evaluate(walk, node.expression);
      forEachChild(node, (child) => consume(walk, child));
      return UNKNOWN;
  }
}

/** Any other code may run while a function is suspended. */
function suspend(walk: Walk): void {
  if (walk.tracing) walk.trace.push('await');
  walk.step(StepKind.call, UNKNOWN);
}

function evaluateThis(walk: Walk): ValueId {
  const isInstance = walk.thisValue === walk.member?.self;
  if (!walk.member) walk.frame.facts.usesThis = true;
  if (walk.member && isInstance) walk.member.usesThis = true;
  if (walk.tracing && (isInstance || !walk.member)) walk.trace.push('this');
  return walk.thisValue;
}

function evaluateTagName(walk: Walk, name: t.JSXOpeningElement['name']): ValueId {
  if (name.type === 'JSXMemberExpression') {
    return walk.table.member(evaluateTagName(walk, name.object), name.property.name);
  }
  if (name.type !== 'JSXIdentifier') return UNKNOWN;
  if (name.name === 'this') return evaluateThis(walk);
  return walk.scope.find(name.name) ? evaluateName(walk, { type: 'Identifier', name: name.name }) : UNKNOWN;
}

function evaluateGlobal(walk: Walk, node: t.Identifier): ValueId {
  const { name } = node;
  if (name === 'undefined' || name === 'NaN' || name === 'Infinity') return PRIMITIVE;
  if (name === 'exports') return exportsValue(walk);
  if (name === 'arguments') {
    if (walk.argumentsOf) walk.argumentsOf.usesArguments = true;
    return UNKNOWN;
  }
  if (name === 'eval' && walk.member?.constructorFacts) walk.member.constructorFacts.usesEval = true;
  const value = walk.table.global(name);
  walk.step(StepKind.read, value);
  noteUndeclared(walk, node, value);
  return value;
}

function evaluateName(walk: Walk, node: t.Identifier): ValueId {
  const binding = walk.scope.find(node.name);
  if (walk.tracing) walk.trace.push(binding ?? node.name);
  if (!binding) return evaluateGlobal(walk, node);
  binding.references++;
  if (binding.usage) noteUseOfLocal(walk.path, node, binding.usage);
  const value = walk.valueOf(binding);
  if (walk.member && !binding.scope.parent) noteOuterUse(walk, walk.member, node, value);
  if (value > FRESH && (binding.scope.owner !== walk.frame.index || walk.frame.index === 0)) {
    if (binding.variable) binding.variable.shared = true;
    walk.step(StepKind.read, value);
  }
  return value;
}

/** The value of `object.name`, without recording a read: the caller may call it or assign to it instead. */
export function evaluateMember(walk: Walk, node: Member): ValueId {
  if (isPath(node, 'module', 'exports') && !walk.scope.find('module')) return exportsValue(walk);
  const object = evaluate(walk, node.object);
  if (node.computed) evaluateConditionally(walk, node.property);
  return memberOf(walk, object, memberName(node));
}

export function memberOf(walk: Walk, object: ValueId, name: string | null): ValueId {
  const value = walk.table.at(object);
  const isOpaque = value.kind === 'variable' && value.parameter !== undefined && value.holds.length === 0;
  if (!isOpaque || walk.frame.ordered) return walk.table.member(object, name);
  // Nothing is known of a plain parameter's members, so they share one value per name.
  if (name === null || !REFLECTIVE_MEMBERS.has(name)) return walk.table.member(UNKNOWN, name);
  if (name !== 'constructor' && name !== 'length') walk.escape(object);
  return walk.table.member(object, name);
}
