import type * as t from '@babel/types';
import { declarePattern, hold, initialise } from './assignments';
import { newClass } from '../classes/classes';
import { walkConstructor } from '../classes/constructors';
import { evaluate, evaluateConditionally } from './expressions';
import { forEachPatternName, hoistVariables, type Binding } from './scope';
import { walkStatements } from './statements';
import { endOf, isCapitalised, isTypeWrapper, lastName, startOf, type InlineFunction } from '../../project/syntax';
import { typeTextOf, valueOfAnnotation } from '../type-text';
import { ITERATOR, UNKNOWN, type ValueId } from '../values';
import type { Frame, MemberContext, Walk } from './walk';
import { annotationOf, patternOf } from '../parameters';

function walkParameter(walk: Walk, node: t.Node, position: number, argument: ValueId | undefined): void {
  const pattern = patternOf(node);
  const binding = pattern.type === 'Identifier' ? walk.scope.find(pattern.name) : undefined;
  const annotation = annotationOf(node);
  const plain = node.type === 'TSParameterProperty' ? node.parameter : node;
  const held = [argument, node.type === 'RestElement' ? undefined : valueOfAnnotation(walk, annotation)];
  if (plain.type === 'AssignmentPattern') {
    walk.path.push(plain);
    held.push(evaluateConditionally(walk, plain.right));
    walk.path.pop();
  }
  const known = held.filter((value) => value !== undefined);
  if (!binding) {
    const whole = known.reduce((a, b) => walk.table.either(a, b), argument ?? UNKNOWN);
    return declarePattern(walk, pattern, whole);
  }
  if (walk.tracing) walk.trace.push(binding);
  binding.initialised = true;
  if (annotation && !('optional' in pattern && pattern.optional)) binding.type = typeTextOf(walk, annotation);
  walk.valueOf(binding);
  if (argument === undefined && binding.variable) {
    if (node.type === 'RestElement') hold(walk, binding, UNKNOWN);
    else binding.variable.parameter = [walk.frame.index, position];
  }
  for (const value of known) hold(walk, binding, value);
}

/** Declares and walks the parameters in a new scope, which the caller leaves. `given` are their values, if known. */
export function walkParameters(walk: Walk, parameters: readonly t.Node[], given?: readonly ValueId[]): void {
  const actual = parameters.filter((it) => !(it.type === 'Identifier' && it.name === 'this'));
  actual.forEach((parameter, position) =>
    forEachPatternName(parameter, (id) => (walk.scope.declare(id.name, startOf(id), 0).parameter = position)),
  );
  const { functions } = walk.facts;
  const firstInDefaults = functions.length;
  actual.forEach((parameter, position) =>
    walkParameter(walk, parameter, position, given && (given[position] ?? UNKNOWN)),
  );
  for (const inDefault of functions.slice(firstInDefaults)) inDefault.ownedBy = undefined;
}

export function walkBody(walk: Walk, body: t.Node): void {
  if (body.type !== 'BlockStatement' && body.type !== 'StaticBlock') {
    walk.returns.push(walk.keep(evaluate(walk, body)));
    return;
  }
  hoistVariables(walk.scope, body);
  walk.path.push(body);
  walkStatements(walk, body.body);
  walk.path.pop();
}

export interface FunctionContext {
  frame: Frame;
  /** Undefined to keep the outer `this` and `arguments`, as an arrow function does. */
  thisValue: ValueId | undefined;
  member?: MemberContext;
}

/** Runs `walkInside` with the state of a function, and returns the values that it returned. */
export function enterFunction(walk: Walk, context: FunctionContext, walkInside: () => void): ValueId[] {
  const { frame, scope, thisValue, returns, argumentsOf, member } = walk;
  walk.frame = context.frame;
  walk.member = context.member ?? member;
  walk.returns = [];
  if (context.thisValue !== undefined) {
    walk.thisValue = context.thisValue;
    walk.argumentsOf = undefined;
  }
  walk.pushScope();
  walkInside();
  const returned = walk.returns;
  walk.frame = frame;
  walk.scope = scope;
  walk.thisValue = thisValue;
  walk.returns = returns;
  walk.argumentsOf = argumentsOf;
  walk.member = member;
  return returned;
}

export function walkInFrame(walk: Walk, node: t.Function, context: FunctionContext): void {
  const returned = enterFunction(walk, context, () => {
    if (node.type === 'FunctionExpression' && node.id) {
      const self = walk.table.add({ kind: 'function', index: context.frame.index });
      walk.scope.declare(node.id.name, startOf(node), 0).value = self;
      walk.pushScope();
    }
    walkParameters(walk, node.params);
    walkBody(walk, node.body);
  });
  if (node.generator) {
    // Its body runs when the result is iterated.
    const body = walk.table.add({ kind: 'function', index: context.frame.index });
    returned.push(walk.table.add({ kind: 'object', members: [[ITERATOR, body]], spreads: [UNKNOWN] }));
  }
  if (returned.length > 0) context.frame.facts.returns = [...new Set(returned)];
}

/** Walks a function that runs at some other time, and returns its index. */
export function walkFunction(walk: Walk, node: t.Function, thisValue: ValueId | undefined): number {
  const frame = walk.newFrame(false);
  frame.facts.within = walk.frame.index;
  if (walk.member) frame.facts.ownedBy = walk.member.classIndex;
  const isOnPath = walk.path.at(-1) === node;
  if (!isOnPath) walk.path.push(node);
  walkInFrame(walk, node, { frame, thisValue });
  if (!isOnPath) walk.path.pop();
  return frame.index;
}

/** Walks a function that runs here and now, such as an IIFE or the callback of `map`, as part of its caller. */
export function walkInline(walk: Walk, node: InlineFunction, given: readonly ValueId[], self: ValueId): ValueId {
  const { frame } = walk;
  const { hasReturned } = frame;
  if (node.type === 'ArrowFunctionExpression') walk.sawModernSyntax();
  walk.path.push(node);
  const thisValue = node.type === 'ArrowFunctionExpression' ? undefined : self;
  const returned = enterFunction(walk, { frame, thisValue }, () => {
    if (node.type === 'FunctionExpression' && node.id)
      walk.scope.declare(node.id.name, startOf(node), 0).value = UNKNOWN;
    walk.pushScope();
    walkParameters(walk, node.params, given);
    walkBody(walk, node.body);
  });
  walk.path.pop();
  frame.hasReturned = hasReturned;
  return returned.length === 0 ? UNKNOWN : returned.reduce((a, b) => walk.table.either(a, b));
}

/** The name that a function or class expression takes from where it is put. */
export function inferredName({ path }: Walk): string | undefined {
  const parent = path.findLast((node, i) => i < path.length - 1 && !isTypeWrapper(node));
  if (parent?.type === 'VariableDeclarator') return lastName(parent.id);
  if (parent?.type === 'ObjectProperty' && !parent.computed) return lastName(parent.key);
  const name = parent?.type === 'AssignmentExpression' ? lastName(parent.left) : undefined;
  return name === 'exports' || name === 'default' ? undefined : name;
}

const mayConstruct = (node: t.Function): boolean => !node.async && !node.generator;

function walkFunctionClass(walk: Walk, node: t.FunctionExpression | t.FunctionDeclaration, index: number): ValueId {
  const value = walk.table.add({ kind: 'class', index });
  const outer = walk.pushScope();
  if (node.type === 'FunctionExpression' && node.id) {
    const binding = walk.scope.declare(node.id.name, startOf(node), 0);
    hold(walk, binding, value);
  }
  walkConstructor(walk, node, index, walk.table.add({ kind: 'this', index }));
  walk.scope = outer;
  return value;
}

export function evaluateFunction(walk: Walk, node: InlineFunction): ValueId {
  if (node.type === 'ArrowFunctionExpression') {
    walk.sawModernSyntax();
    return walk.table.add({ kind: 'function', index: walkFunction(walk, node, undefined) });
  }
  const name = [inferredName(walk), node.id?.name].find(isCapitalised);
  if (name && mayConstruct(node)) return walkFunctionClass(walk, node, newClass(walk, node, name, 'plain-function'));
  return walk.table.add({ kind: 'function', index: walkFunction(walk, node, UNKNOWN) });
}

/** A constructor function is a class from the top of its scope, as its prototype may be filled above it. */
export function declareFunction(walk: Walk, node: t.FunctionDeclaration): void {
  if (!node.id) return;
  const binding: Binding = walk.scope.declare(node.id.name, startOf(node), 0);
  if (!isCapitalised(node.id.name) || !mayConstruct(node)) return;
  hold(walk, binding, walk.table.add({ kind: 'class', index: newClass(walk, node, node.id.name, 'plain-function') }));
}

export function walkFunctionDeclaration(walk: Walk, node: t.FunctionDeclaration): ValueId {
  const binding = node.id ? walk.scope.find(node.id.name) : undefined;
  if (binding?.classIndex !== undefined && walk.facts.classes[binding.classIndex]?.end === endOf(node)) {
    binding.initialised = true;
    walkFunctionClass(walk, node, binding.classIndex);
    return walk.valueOf(binding);
  }
  const value = walk.table.add({ kind: 'function', index: walkFunction(walk, node, UNKNOWN) });
  if (node.id) initialise(walk, node.id, value);
  return value;
}
