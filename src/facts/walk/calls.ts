import type * as t from '@babel/types';
import { noteCall } from '../accesses/accesses';
import { recordInvocation, recordSuperCall } from '../classes/constructions';
import { consume, evaluate, evaluateMember, memberOf } from './expressions';
import { walkFunction, walkInline } from './functions';
import { evaluateLoad, walkExportStar } from '../modules/modules';
import { notePathArguments } from '../modules/path-mentions';
import { evaluateObjectHelper, noteDefinedProperties } from './object-helpers';
import { extendPrototype } from '../classes/prototypes';
import { StepKind } from '../steps';
import {
  isCapitalised,
  isInlineFunction,
  isMember,
  isPath,
  lastName,
  memberName,
  startOf,
  unwrap,
  type Call,
  type InlineFunction,
  type Member,
} from '../../project/syntax';
import { FRESH, PRIMITIVE, rootOf, UNKNOWN, type ValueId } from '../values';
import type { Walk } from './walk';
import { walkAmd, walkUmd } from '../modules/wrappers';
import { noteTestCall } from '../modules/test-calls';

/** Array methods that run their callback at once, on each element. */
const ITERATORS = /^(forEach|map|flatMap|filter|find|findIndex|findLast|some|every)$/;
/** Array methods that hand out elements in ways that are not followed. */
const YIELDS_ELEMENTS =
  /^(filter|find|findLast|concat|slice|splice|pop|shift|at|flat|reduce|reduceRight|sort|toSorted|reverse|values|entries)$/;
/** Functions that keep a callback for later and never run it during the call. */
const DEFERS_CALLBACK =
  /^(on|once|on[A-Z]\w*|add(Event)?Listener|tap(Async|Promise)?|set(Timeout|Interval|Immediate)|nextTick|queueMicrotask|requestAnimationFrame|then|catch|finally)$/;

/** Built-ins that run their second argument at once if it is a function. */
const RUNS_SECOND_ARGUMENT = /^(from|replace|replaceAll|parse|stringify)$/;
/** Nobody calls these methods of a string or an array and drops the result. */
const ONLY_RETURNS = /^(join|replace|repeat|split|match|test|at|concat|slice|trim|includes)$/;

function mayReachThis(walk: Walk, id: ValueId): boolean {
  const value = walk.table.at(id);
  if (value.kind === 'member') return walk.table.at(value.of).kind === 'this';
  return value.kind === 'function' || value.kind === 'object';
}

function pass(walk: Walk, callee: ValueId, position: number, value: ValueId): void {
  if (value <= FRESH) return;
  const { kind } = walk.table.at(value);
  if (rootOf(walk.table.values, value).kind === 'unknown' || callee === UNKNOWN) return walk.escape(value);
  // What a callback returns goes to its caller unseen.
  if (kind === 'function') walk.escape(value);
  if (kind !== 'variable') walk.keep(value);
  walk.facts.passes.push([callee, position, value]);
}

export function passArguments(walk: Walk, callee: ValueId, nodes: readonly t.Node[], name?: string): ValueId[] {
  const isLent = walk.member !== undefined && !(name !== undefined && DEFERS_CALLBACK.test(name));
  notePathArguments(walk, callee, nodes);
  const values: ValueId[] = [];
  let isShifted = false;
  for (const node of nodes) {
    isShifted ||= node.type === 'SpreadElement';
    const value =
      node.type === 'SpreadElement' ? memberOf(walk, evaluate(walk, node.argument), null) : evaluate(walk, node);
    if (node.type === 'SpreadElement') walk.step(StepKind.read, value);
    if (isLent && mayReachThis(walk, value)) walk.step(StepKind.lend, value);
    // `on('tick', this.tick, this)` gives the method its object.
    const comesWithThis =
      isMember(node) && node.object.type === 'ThisExpression' && nodes.at(-1)?.type === 'ThisExpression';
    const wasTaken = walk.taken.has(value);
    pass(walk, isShifted ? UNKNOWN : callee, values.length, value);
    if (comesWithThis && !wasTaken) walk.taken.delete(value);
    values.push(value);
  }
  return values;
}

function evaluateIife(walk: Walk, callee: InlineFunction, nodes: readonly t.Node[], self: ValueId): ValueId {
  const given = nodes.map((node) => evaluate(walk, node));
  for (const surplus of given.slice(callee.params.length)) walk.escape(surplus);
  if (!callee.async && !callee.generator) return walkInline(walk, callee, given, self);
  walk.frame.conditional++;
  const result = walkInline(walk, callee, given, self);
  walk.frame.conditional--;
  return result;
}

function evaluateIteration(walk: Walk, node: Call, method: ValueId, callback: InlineFunction): ValueId {
  const member = walk.table.at(method);
  const element = member.kind === 'member' ? walk.table.member(member.of, null) : UNKNOWN;
  const self = node.arguments[1]?.type === 'ThisExpression' ? walk.thisValue : UNKNOWN;
  walk.step(StepKind.call, method);
  walk.frame.conditional++;
  walk.frame.repeated++;
  const result = walkInline(walk, callback, [element], self);
  walk.frame.conditional--;
  walk.frame.repeated--;
  if (self === UNKNOWN) for (const other of node.arguments.slice(1)) consume(walk, other);
  walk.escape(result);
  return result > FRESH ? walk.table.add({ kind: 'object', members: [[null, result]], spreads: [UNKNOWN] }) : UNKNOWN;
}

/** `f.bind(x)` denotes `f`, but with its object attached. */
function evaluateBind(walk: Walk, node: Call, callee: Member): ValueId {
  const [receiver, ...rest] = node.arguments;
  const subject = unwrap(callee.object);
  const self = receiver ? evaluate(walk, receiver) : UNKNOWN;
  const bound =
    subject.type === 'FunctionExpression'
      ? walk.table.add({ kind: 'function', index: walkFunction(walk, subject, self) })
      : evaluate(walk, subject);
  for (const argument of rest) consume(walk, argument);
  const value = walk.table.at(bound);
  const isOwnMethod = value.kind === 'member' && (value.of === self || value.of === UNKNOWN);
  if (!isOwnMethod) {
    walk.escape(bound);
    return bound;
  }
  return walk.table.add({ kind: 'object', members: [['()', bound]], spreads: [] });
}

/** `f.call(x, …)` and `f.apply(x, […])`. */
function evaluateIndirectCall(walk: Walk, node: Call, callee: Member, via: 'call' | 'apply'): ValueId {
  const [receiver, ...rest] = node.arguments;
  const subject = unwrap(callee.object);
  const self = receiver ? evaluate(walk, receiver) : UNKNOWN;
  if (isInlineFunction(subject) && via === 'call') return evaluateIife(walk, subject, rest, self);
  const onThis = walk.member !== undefined && self === walk.member.self;
  const name = lastName(subject);
  if (onThis && walk.member?.place === 'constructor' && (isCapitalised(name) || /^_*super_*$/.test(name ?? ''))) {
    const isOwnBase = name === 'super_';
    const base = isOwnBase ? walk.table.add({ kind: 'base', index: walk.member.classIndex }) : evaluate(walk, subject);
    return recordSuperCall(walk, node, base, via);
  }
  const target = evaluate(walk, subject);
  const value = walk.table.at(target);
  if (!onThis && !(value.kind === 'member' && value.of === self)) walk.keep(target);
  if (onThis) walk.step(StepKind.lend, target);
  else walk.escape(self);
  if (onThis && rootOf(walk.table.values, target).kind !== 'this') walk.step(StepKind.lend, self);
  passArguments(walk, via === 'call' ? target : UNKNOWN, rest);
  recordInvocation(walk, node, target, 'call', via);
  // The function gets a receiver other than the one its path shows, so what it changes is not known.
  walk.step(
    StepKind.call,
    onThis && value.kind === 'member' && value.of === self ? target : walk.table.member(target, via),
  );
  return walk.table.derive('result', target);
}

function evaluateCallee(walk: Walk, callee: t.Node): ValueId {
  if (!isMember(callee)) return evaluate(walk, callee);
  walk.path.push(callee);
  const value = evaluateMember(walk, callee);
  walk.path.pop();
  return value;
}

export function evaluateCall(walk: Walk, node: Call): ValueId {
  const callee = unwrap(node.callee);
  const name = lastName(callee);
  if (callee.type === 'Super' && walk.member) {
    return recordSuperCall(walk, node, walk.table.add({ kind: 'base', index: walk.member.classIndex }));
  }
  if (isInlineFunction(callee)) {
    return walkUmd(walk, callee, node) ? UNKNOWN : evaluateIife(walk, callee, node.arguments, UNKNOWN);
  }
  const loaded = evaluateLoad(walk, node);
  if (loaded !== undefined) return loaded;
  if (extendPrototype(walk, node) || walkAmd(walk, node) || walkExportStar(walk, node)) return UNKNOWN;
  if (isMember(callee)) {
    if (name === 'bind') return evaluateBind(walk, node, callee);
    // A plugin's `apply(compiler)` is an ordinary method.
    if (name === 'call' || (name === 'apply' && node.arguments.length === 2))
      return evaluateIndirectCall(walk, node, callee, name);
  }

  const target = evaluateCallee(walk, callee);
  if (walk.frame.index === 0 && rootOf(walk.table.values, target).kind !== 'global') {
    walk.facts.firstRunAt = Math.min(walk.facts.firstRunAt, startOf(node));
  }
  const helped = name === undefined ? undefined : evaluateObjectHelper(walk, node, callee, target, name);
  if (helped !== undefined) return helped;
  const member = walk.table.at(target);
  const [first] = node.arguments;
  if (member.kind === 'member' && isMember(callee) && memberName(callee) !== null) {
    const isIteration = ITERATORS.test(name ?? '');
    const isInline = isInlineFunction(first) && !first.async && !first.generator;
    if (YIELDS_ELEMENTS.test(name ?? '') || (isIteration && !isInline)) walk.escapes.add(member.of);
    if (isIteration && isInline) return evaluateIteration(walk, node, target, first);
    if (isIteration) walk.step(StepKind.call, UNKNOWN);
  }

  if (node.type === 'OptionalCallExpression') walk.frame.conditional++;
  const values = passArguments(walk, target, node.arguments, name);
  if (node.type === 'OptionalCallExpression') walk.frame.conditional--;
  if (member.kind === 'member' && (name === 'push' || name === 'add' || name === 'set')) {
    const element = values.at(-1) ?? UNKNOWN;
    if (element > FRESH && member.of > FRESH) walk.facts.assignments.push([member.of, null, element]);
  }
  if (member.kind === 'member' && name !== undefined) {
    const [, second = PRIMITIVE] = values;
    if (second > FRESH && RUNS_SECOND_ARGUMENT.test(name)) walk.step(StepKind.call, second);
    if (walk.path.at(-2)?.type === 'ExpressionStatement' && ONLY_RETURNS.test(name)) walk.step(StepKind.call, UNKNOWN);
  }
  if (member.kind !== 'member' || isCapitalised(name)) recordInvocation(walk, node, target, 'call');
  walk.step(StepKind.call, target);
  noteCall(walk, node, target, values);
  noteTestCall(walk, node, target, values);
  noteDefinedProperties(walk, node, callee, values);
  if (isPath(callee, 'Reflect', 'construct')) return walk.table.derive('instance', values[2] ?? values[0] ?? UNKNOWN);
  return rootOf(walk.table.values, target).kind === 'unknown' ? UNKNOWN : walk.table.derive('result', target);
}
