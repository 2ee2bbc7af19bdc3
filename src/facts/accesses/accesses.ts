import type * as t from '@babel/types';
import { constantKeyOf, isInRegistration, isPlatformGlobal, roleOf } from './access-hints';
import type { Access } from '../access-types';
import { withConversions } from './env-expression';
import { noteKeyedCall, noteKeyedRead } from './keyed-uses';
import { narrowedWith } from './narrowing';
import {
  endOf,
  isCall,
  isCapitalised,
  isMember,
  lastName,
  lineOf,
  memberName,
  startOf,
  unwrap,
  type Call,
  type Member,
} from '../../project/syntax';
import { FRESH, nameOf, rootOf, UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

const LOOKS_UP = /^(get|tryGet|resolve|lookup|locate|inject|build$|create$|make$)/;
const NEVER_LOOKS_UP =
  /^((is|has|on|to|set|add|remove|create|query)([A-Z]|$)|(includes|startsWith|endsWith|(last)?[iI]ndexOf|test|exec|join|split|match|push|map|filter|equals|emit|getAttribute|getElements?By\w+)$)/;
const SHARED_INSTANCE = /(?:[iI]nstance|INSTANCE|[sS]ingleton|^_?shared|^current|^default)$/;

type Details = Omit<Access, 'start' | 'end' | 'line' | 'column' | 'owner'>;

/** `liftable` is the expression that a parameter could replace: the node itself or one around it. */
function record(walk: Walk, node: t.Node, details: Details, liftable?: t.Node): void {
  const access: Access = {
    start: startOf(node),
    end: endOf(node),
    line: lineOf(node),
    column: (node.loc?.start.column ?? 0) + 1,
    ...details,
  };
  if (walk.member) access.owner = walk.member.classIndex;
  if (details.receiver !== undefined && isInRegistration(walk, node)) access.inRegistration = true;
  const index = walk.facts.accesses.push(access) - 1;
  // In `process.env.A || process.env.B`, the second moves with the first.
  const isPartOfAnother = walk.lookup && walk.path.includes(walk.lookup.node);
  if (liftable && walk.member && !isPartOfAnother) walk.lookup = { node: liftable, access: index };
}

/** The member that is read from the current node, as `mailer` is from `global.libs` in `global.libs.mailer.send()`. */
function memberReadFrom(walk: Walk, node: t.Node, parentAt: number): Member | undefined {
  const [parent, outer] = [walk.path.at(parentAt), walk.path.at(parentAt - 1)];
  if (!isMember(parent) || parent.object !== node || memberName(parent) === null) return undefined;
  const isWritten = outer?.type === 'AssignmentExpression' && outer.left === parent;
  return isWritten || (isCall(outer) && outer.callee === parent) ? undefined : parent;
}

function isReturned({ path }: Walk): boolean {
  const outer = path.slice(0, -1).findLast(({ type }) => !/^(Conditional|Logical|Parenthesized)Expression$/.test(type));
  return outer?.type === 'ReturnStatement';
}

function isClassLike(walk: Walk, id: ValueId): boolean {
  const value = walk.table.at(id);
  if (value.kind === 'import') return true;
  const name = nameOf(value);
  return isCapitalised(name) && (value.kind !== 'global' || !isPlatformGlobal(name));
}

/** `Clock.instance` anywhere, and in a class a static member of any name that is not a constant's, such as `App.db`. */
function mayHoldSharedInstance(walk: Walk, node: t.Node, receiver: ValueId, name: string): boolean {
  if (!isClassLike(walk, receiver)) return false;
  if (SHARED_INSTANCE.test(name)) return true;
  const parent = walk.path.at(-2);
  const isCalled = (isCall(parent) || parent?.type === 'NewExpression') && parent.callee === node;
  const isPlainMember = /^_?[a-z]/.test(name) && name !== 'prototype';
  const holder = nameOf(walk.table.at(receiver));
  return walk.member !== undefined && isPlainMember && !isCalled && (isCapitalised(holder) || holder === 'default');
}

/** The node is a member expression, or a property of a pattern, which cannot be lifted. */
function noteRead(walk: Walk, node: t.Node, value: ValueId, receiver: ValueId, name: string | null): void {
  const isWhole = isMember(node);
  const role = roleOf(walk, receiver);
  if (role === 'environment') {
    if (!walk.member) return;
    // A test of the variable and the uses that rely on it must stay the same expression.
    const whole = isWhole && name !== null && (narrowedWith(walk, node) ? node : withConversions(walk));
    record(walk, node, { kind: 'env', value, name: name ?? undefined }, whole || undefined);
  } else if (name === null) return;
  else if (role === 'global-object') {
    if (isPlatformGlobal(name)) return;
    const inner = isWhole ? memberReadFrom(walk, node, -2) : undefined;
    record(
      walk,
      node,
      { kind: 'global', value, name, key: inner && lastName(inner) },
      isWhole ? (inner ?? node) : undefined,
    );
  } else if (role === 'container' || mayHoldSharedInstance(walk, node, receiver, name)) {
    const returned = (isWhole && isReturned(walk)) || undefined;
    record(walk, node, { kind: 'property', value, receiver, name, returned }, isWhole ? node : undefined);
  }
}

/** The object of a member. Unlike the member's own value, it tells one plain parameter from another. */
function receiverOf(walk: Walk, node: Member, value: ValueId): ValueId {
  const member = walk.table.at(value);
  if (member.kind === 'member' && member.of !== UNKNOWN) return member.of;
  const object = unwrap(node.object);
  return (object.type === 'Identifier' ? walk.scope.find(object.name)?.value : undefined) ?? UNKNOWN;
}

export function noteMemberRead(walk: Walk, node: Member, value: ValueId): void {
  const receiver = receiverOf(walk, node, value);
  if (node.computed) noteKeyedRead(walk, node, receiver);
  const name = memberName(node);
  if (name === 'env' && walk.member && roleOf(walk, value) === 'environment') {
    const parent = walk.path.at(-2);
    const isOpened = isMember(parent) || parent?.type === 'VariableDeclarator';
    if (!isOpened) record(walk, node, { kind: 'env', value });
  } else if (receiver > FRESH && walk.table.at(receiver).kind !== 'this') {
    noteRead(walk, node, value, receiver, name);
  }
}

export function noteDestructured(walk: Walk, property: t.Node, receiver: ValueId, name: string | null): void {
  if (receiver > FRESH) noteRead(walk, property, walk.table.member(receiver, name), receiver, name);
}

/** A name that the file does not declare, which another file may have put on the global object. */
export function noteUndeclared(walk: Walk, node: t.Identifier, value: ValueId): void {
  if (!node.loc || isPlatformGlobal(node.name) || !isMember(walk.path.at(-1))) return;
  const inner = memberReadFrom(walk, node, -1);
  record(walk, node, { kind: 'global', value, name: node.name, key: inner && lastName(inner) });
}

export function noteMemberWrite(walk: Walk, node: Member, value: ValueId): void {
  const name = memberName(node);
  if (name === null || !walk.member || roleOf(walk, receiverOf(walk, node, value)) !== 'global-object') return;
  if (!isPlatformGlobal(name)) record(walk, node, { kind: 'global', value, name, write: true });
}

function noteRegistration(walk: Walk, node: Call, target: ValueId, values: readonly ValueId[]): void {
  const callee = unwrap(node.callee);
  // `bind(key).to(Mailer)` has its key in the call before.
  const binding = isMember(callee) && isCall(callee.object) && lastName(callee.object.callee) === 'bind';
  const value = values[binding ? 0 : 1] ?? UNKNOWN;
  if (value <= FRESH) return;
  const key = constantKeyOf(walk, (binding ? (callee.object as Call) : node).arguments[0]);
  if (key !== undefined) walk.facts.registrations.push([target, key, value]);
}

function mayGiveSharedInstance(walk: Walk, name: string, receiver: ValueId | undefined): boolean {
  // A parameter, destructured or not, can be replaced already, whatever its default gives.
  if (receiver === undefined && walk.scope.find(name)?.parameter !== undefined) return false;
  if (SHARED_INSTANCE.test(name)) return true;
  if (receiver !== undefined) return isClassLike(walk, receiver) || roleOf(walk, receiver) === 'container';
  const isUsedInClass = walk.member !== undefined && walk.path.at(-2)?.type !== 'ExpressionStatement';
  return isUsedInClass || name.startsWith('get');
}

/** Its type is in the base class, so nothing here shows whether it is a container. */
function isInheritedField(walk: Walk, id: ValueId): boolean {
  const field = walk.table.at(id);
  const holder = field.kind === 'member' ? walk.table.at(field.of) : undefined;
  const owner = holder?.kind === 'this' ? walk.facts.classes[holder.index] : undefined;
  return owner?.base !== undefined && !owner.stores.some(([name]) => name === nameOf(field));
}

export function noteCall(walk: Walk, node: Call, target: ValueId, values: readonly ValueId[]): void {
  const callee = unwrap(node.callee);
  const name = lastName(callee);
  const receiver = isMember(callee) ? receiverOf(walk, callee, target) : undefined;
  if (name === undefined || (receiver ?? target) <= FRESH) return;
  noteKeyedCall(walk, node, name, target, receiver, values);
  const root = rootOf(walk.table.values, target);
  if (
    root.kind === 'global' &&
    isPlatformGlobal(root.name) &&
    roleOf(walk, walk.table.global(root.name)) !== 'global-object'
  )
    return;
  if (values.length > 0) noteRegistration(walk, node, target, values);
  const isOwn = receiver !== undefined && /^(this|super|subclass)$/.test(walk.table.at(receiver).kind);
  if (isOwn || (NEVER_LOOKS_UP.test(name) && name !== 'create')) return;

  const details: Details = { kind: 'call', value: target, receiver, name };
  if (values.length === 0) {
    if (mayGiveSharedInstance(walk, name, receiver)) record(walk, node, details, node);
    return;
  }
  const key = constantKeyOf(walk, node.arguments[0]);
  const isUsed = walk.path.at(-2)?.type !== 'ExpressionStatement';
  const isCandidate =
    key === undefined
      ? /instance$/i.test(name) ||
        (LOOKS_UP.test(name) && receiver !== undefined && roleOf(walk, receiver) === 'container') ||
        (/^(get|resolve)$/.test(name) && receiver !== undefined && isInheritedField(walk, receiver))
      : LOOKS_UP.test(name) || /instance$/i.test(name) || (values.length === 1 && isUsed);
  if (!isCandidate) return;
  const keyValue = key !== undefined && (values[0] ?? UNKNOWN) > FRESH ? values[0] : undefined;
  record(walk, node, { ...details, key, keyValue, hasArguments: true }, key === undefined ? undefined : node);
}
