import type * as t from '@babel/types';
import { passArguments } from '../walk/calls';
import type { SuperCall } from '../class-types';
import { evaluate } from '../walk/expressions';
import { openSite } from './sites';
import { StepKind } from '../steps';
import {
  endOf,
  findToken,
  isMember,
  isNamed,
  isNullish,
  lineOf,
  memberName,
  spanOf,
  startOf,
  unwrap,
} from '../../project/syntax';
import type { Call } from '../../project/syntax';
import type { Invocation } from '../types';
import { FRESH, PRIMITIVE, UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

/** Where the enclosing constructor's own arguments begin, if `node` is its `arguments` or its rest parameter. */
function forwardedFrom(walk: Walk, node: t.Node): number | undefined {
  if (!walk.argumentsOf) return undefined;
  if (isNamed(node, 'arguments')) return 0;
  const last = walk.argumentsOf.parameters.at(-1);
  const isRest = last?.rest && node.type === 'Identifier' && walk.scope.find(node.name)?.value === last.value;
  return isRest ? walk.argumentsOf.parameters.length - 1 : undefined;
}

/** The arguments that the callee receives, with the list of an `apply` as a spread. */
function receivedArguments(node: Call | t.NewExpression, via: 'call' | 'apply' | undefined): t.Node[] {
  if (via !== 'apply') return node.arguments.slice(via ? 1 : 0);
  const list = node.arguments[1];
  return list ? [{ type: 'SpreadElement', argument: list as t.Expression }] : [];
}

/** Only those that are always read: `box.size ?? 1` and `box?.size` allow for a box without one. */
function membersReadFrom(name: string, expression: t.Node): string[] {
  const node = unwrap(expression);
  if (node.type === 'MemberExpression' && isNamed(unwrap(node.object), name)) return [memberName(node) ?? []].flat();
  if (node.type === 'MemberExpression') return membersReadFrom(name, node.object);
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return [];
  return [node.callee, ...node.arguments].flatMap((it) => membersReadFrom(name, it));
}

function copiedMembersOf({ callee, arguments: given }: Call | t.NewExpression): string[] {
  const member = unwrap(callee);
  const original = isMember(member) && memberName(member) === 'constructor' ? unwrap(member.object) : undefined;
  return original?.type === 'Identifier' ? given.flatMap((it) => membersReadFrom(original.name, it)) : [];
}

export function recordInvocation(
  walk: Walk,
  node: Call | t.NewExpression,
  callee: ValueId,
  kind: Invocation['kind'],
  via?: 'call' | 'apply',
): Invocation | undefined {
  // A plain call matters only if it may hand arguments to an ES5 constructor.
  if (
    callee <= FRESH ||
    (kind === 'call' && walk.table.at(callee).kind === 'global' && !/^[A-Z]/.test(walk.source(node.callee)))
  ) {
    return undefined;
  }
  const received = receivedArguments(node, via);
  const spreadAt = received.findIndex((it) => it.type === 'SpreadElement');
  const count = spreadAt < 0 ? received.length : spreadAt;
  const nullishAt = received.findIndex(isNullish);
  const invocation: Invocation = {
    callee,
    kind,
    start: startOf(node),
    end: endOf(node),
    line: lineOf(node),
    count,
    defined: nullishAt < 0 ? count : Math.min(nullishAt, count),
  };
  const spread = received[spreadAt];
  if (spread?.type === 'SpreadElement') {
    const isLast = spreadAt === received.length - 1;
    invocation.spread = (kind === 'super' && isLast ? forwardedFrom(walk, spread.argument) : undefined) ?? 'unknown';
  }
  if (walk.member) invocation.owner = walk.member.classIndex;
  const copiedMembers = kind === 'new' ? copiedMembersOf(node) : [];
  if (copiedMembers.length > 0) invocation.copiedMembers = copiedMembers;
  walk.facts.invocations.push(invocation);
  return invocation;
}

export function recordSuperCall(walk: Walk, node: Call, callee: ValueId, via?: 'call' | 'apply'): ValueId {
  const constructor = walk.member?.constructorFacts;
  const invocation = recordInvocation(walk, node, callee, 'super', via);
  const last = node.arguments.at(-1);
  const call: SuperCall = {
    parentheses: { start: findToken(walk.text, '(', endOf(node.callee)), end: endOf(node) },
    argumentsEnd: last && endOf(last),
    count: invocation?.count ?? 0,
    via,
    callee,
  };
  if (invocation?.spread !== undefined) call.spread = true;
  const statement = walk.path.at(-2);
  const body = walk.path.at(-3);
  if (statement?.type === 'ExpressionStatement' && body && startOf(body) === constructor?.body.start) {
    call.statement = spanOf(statement);
  }
  const forwardsAll = invocation?.spread === 0 && invocation.count === 0;
  if (!forwardsAll) passArguments(walk, via === 'apply' ? UNKNOWN : callee, node.arguments.slice(via ? 1 : 0));
  else if (constructor) {
    // Left unwalked, so that any other use of the arguments shows.
    const rest = walk.scope.find(constructor.parameters[0]?.name ?? '');
    walk.atEnd.push(() => {
      const isOnlyUse =
        constructor.parameters.every((it) => it.rest) && !rest?.references && !constructor.usesArguments;
      if (isOnlyUse) call.forwardsAll = true;
      else if (!constructor.parameters[0]?.rest) constructor.usesArguments = true;
    });
  }
  constructor?.superCalls.push(call);
  walk.step(StepKind.super, callee);
  return walk.thisValue;
}

export function evaluateNew(walk: Walk, node: t.NewExpression): ValueId {
  const site = walk.member && openSite(walk, walk.member, node);
  const callee = evaluate(walk, node.callee);
  site?.calleeDone(callee);
  if (walk.frame.index === 0 && walk.table.at(callee).kind !== 'global') {
    walk.facts.firstRunAt = Math.min(walk.facts.firstRunAt, startOf(node));
  }
  const values = passArguments(walk, callee, node.arguments);
  // `new Set(items)` copies what `items` holds at this moment.
  if (walk.table.at(callee).kind === 'global') {
    for (const value of values) if (value !== PRIMITIVE) walk.step(StepKind.read, walk.table.member(value, null));
  }
  recordInvocation(walk, node, callee, 'new');
  walk.step(StepKind.construct, callee);
  site?.close();
  return walk.table.derive('instance', callee);
}
