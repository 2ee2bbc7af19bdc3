import type * as t from '@babel/types';
import { storeMember } from '../walk/assignments';
import type { MethodFacts } from '../class-types';
import { walkMethod, type OpenClass } from './classes';
import { consume, evaluate } from '../walk/expressions';
import { StepKind } from '../steps';
import {
  isCall,
  isMember,
  isPath,
  keyName,
  lastName,
  memberName,
  startOf,
  stringOf,
  type Call,
} from '../../project/syntax';
import { MERGED, UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

const INHERIT_HELPERS = /^(inherits|inherit|__extends|_inherits|_inheritsLoose)$/;

function open(walk: Walk, classIndex: number | undefined): OpenClass | undefined {
  const owner = classIndex === undefined ? undefined : walk.facts.classes[classIndex];
  if (!owner || classIndex === undefined) return undefined;
  if (owner.form === 'plain-function') owner.form = 'function';
  return { owner, classIndex, self: walk.table.add({ kind: 'this', index: classIndex }) };
}

/** The class of this file that the expression names: `X`, or `app.X` after `app.X = function () {}`. */
function classIndexOf(walk: Walk, node: t.Node): number | undefined {
  if (node.type === 'Identifier') return walk.scope.find(node.name)?.classIndex;
  if (!isMember(node)) return undefined;
  const name = memberName(node);
  const assigned = walk.facts.assignments.findLast((it) => it[1] === name && walk.table.at(it[2]).kind === 'class');
  const value = walk.table.at(assigned?.[2] ?? UNKNOWN);
  return value.kind === 'class' ? value.index : undefined;
}

/** The class whose prototype the expression is: `X.prototype`, or a variable or a `this` that holds it. */
function prototypeOwner(walk: Walk, node: t.Node | undefined): OpenClass | undefined {
  if (isMember(node)) return memberName(node) === 'prototype' ? open(walk, classIndexOf(walk, node.object)) : undefined;
  const holds = node?.type === 'Identifier' ? walk.scope.find(node.name)?.variable?.holds : undefined;
  const only = holds?.length === 1 ? holds[0] : undefined;
  const held = walk.table.at(node?.type === 'ThisExpression' ? walk.thisValue : (only ?? UNKNOWN));
  if (held.kind !== 'member' || held.name !== 'prototype') return undefined;
  const holder = walk.table.at(held.of);
  return holder.kind === 'variable' ? open(walk, walk.scope.find(holder.name)?.classIndex) : undefined;
}

function prototypeValue(walk: Walk, { classIndex }: OpenClass): ValueId {
  return walk.table.member(walk.table.add({ kind: 'class', index: classIndex }), 'prototype');
}

function define(walk: Walk, target: OpenClass, name: string | null, node: t.Node, kind: MethodFacts['kind']): void {
  if (node.type === 'FunctionExpression' || node.type === 'ObjectMethod') {
    walkMethod(walk, target, node, { name: name ?? '[computed]', kind, start: startOf(node) });
  } else if (name !== 'constructor') storeMember(walk, prototypeValue(walk, target), name, evaluate(walk, node));
}

/** `Object.assign(X.prototype, mixin)` gives the class methods that its own text does not show. */
function mixIn(walk: Walk, target: OpenClass, mixin: t.Node): void {
  const value = evaluate(walk, mixin);
  walk.escape(value);
  storeMember(walk, prototypeValue(walk, target), MERGED, value);
}

function defineAll(walk: Walk, target: OpenClass, node: t.Node): void {
  if (node.type !== 'ObjectExpression') return mixIn(walk, target, node);
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') mixIn(walk, target, property.argument);
    else {
      const name = keyName(property.key, property.computed);
      if (property.type === 'ObjectMethod') define(walk, target, name, property, property.kind);
      else define(walk, target, name, property.value, 'method');
    }
  }
}

function defineDescriptor(walk: Walk, target: OpenClass, name: string | null, descriptor: t.Node): void {
  if (descriptor.type !== 'ObjectExpression') return consume(walk, descriptor);
  for (const property of descriptor.properties) {
    const key = property.type === 'SpreadElement' ? null : keyName(property.key, property.computed);
    const node = property.type === 'ObjectProperty' ? property.value : property;
    if (key === 'get' || key === 'set' || key === 'value')
      define(walk, target, name, node, key === 'value' ? 'method' : key);
    else if (node.type !== 'ObjectMethod') consume(walk, node);
  }
}

function defineDescriptors(walk: Walk, target: OpenClass, node: t.Node): void {
  if (node.type !== 'ObjectExpression') return mixIn(walk, target, node);
  for (const it of node.properties) {
    if (it.type === 'ObjectProperty') defineDescriptor(walk, target, keyName(it.key, it.computed), it.value);
    else if (it.type === 'SpreadElement') mixIn(walk, target, it.argument);
  }
}

function setBase(walk: Walk, { owner }: OpenClass, base: t.Node): void {
  owner.base = evaluate(walk, base);
  owner.baseText = walk.source(base);
}

function setBaseFromPrototype(walk: Walk, target: OpenClass, node: t.Node | undefined): void {
  if (isMember(node) && memberName(node) === 'prototype') setBase(walk, target, node.object);
  else if (node && node.type !== 'NullLiteral') {
    consume(walk, node);
    target.owner.base = UNKNOWN;
  }
}

function replacePrototype(walk: Walk, target: OpenClass, node: t.Node): void {
  if (node.type === 'NewExpression') {
    const instance = walk.table.at(evaluate(walk, node));
    target.owner.base = instance.kind === 'instance' ? instance.of : UNKNOWN;
    target.owner.baseText = walk.source(node.callee);
  } else if (isCall(node) && isPath(node.callee, 'Object', 'create')) {
    setBaseFromPrototype(walk, target, node.arguments[0]);
    if (node.arguments[1]) defineDescriptors(walk, target, node.arguments[1]);
  } else if (isCall(node) && isPath(node.callee, 'Object', 'assign')) {
    for (const part of node.arguments) replacePrototype(walk, target, part);
  } else {
    defineAll(walk, target, node);
    if (node.type !== 'ObjectExpression') target.owner.base ??= UNKNOWN;
  }
}

/** Reads `X.prototype = …` and `X.prototype.name = …`; undefined for any other assignment. */
export function assignToPrototype(walk: Walk, { left, right }: t.AssignmentExpression): ValueId | undefined {
  if (!isMember(left)) return undefined;
  const replaced = prototypeOwner(walk, left);
  if (replaced) {
    replacePrototype(walk, replaced, right);
    return prototypeValue(walk, replaced);
  }
  const target = prototypeOwner(walk, left.object);
  if (!target) return undefined;
  if (left.computed) evaluate(walk, left.property);
  const name = memberName(left);
  if (name === '__proto__') setBaseFromPrototype(walk, target, right);
  else define(walk, target, name, right, 'method');
  if (walk.frame.index !== 0) walk.step(StepKind.write, walk.table.member(UNKNOWN, name));
  return walk.table.member(prototypeValue(walk, target), name);
}

/** Reads the calls that build ES5 classes, such as `util.inherits(X, Base)`. False for any other call. */
export function extendPrototype(walk: Walk, { callee, arguments: [first, second, third] }: Call): boolean {
  const name = lastName(callee);
  if (!first || !second || name === undefined) return false;
  if (INHERIT_HELPERS.test(name)) {
    const target = open(walk, classIndexOf(walk, first));
    if (target) setBase(walk, target, second);
    return target !== undefined;
  }
  const target = /^(assign|extend|setPrototypeOf|definePropert(y|ies))$/.test(name) && prototypeOwner(walk, first);
  if (!target) return false;
  if (name === 'setPrototypeOf') setBaseFromPrototype(walk, target, second);
  else if (name === 'defineProperties') defineDescriptors(walk, target, second);
  else if (name === 'defineProperty') defineDescriptor(walk, target, stringOf(second) ?? null, third ?? second);
  else for (const source of (walk.path.at(-1) as Call).arguments.slice(1)) defineAll(walk, target, source);
  return true;
}
