// What code does with a class of static members at each place where it names it.
import type * as t from '@babel/types';
import { TAKES_CONTEXT } from '../../ecosystem/inherited-members';
import {
  isCall,
  isMember,
  isTypeWrapper,
  keyName,
  memberName,
  startOf,
  stringOf,
  unwrap,
  type Member,
} from '../../project/syntax';
import { namesBoundAlong } from '../../source/scope';
import type { SourceModule } from '../../source/source-module';
import { isVariable, pathTo, walk } from '../../source/tree';

/** A node, after the nodes around it. */
export type Path = readonly t.Node[];

export type Mention =
  /** It wants the members. `taken` are those that it reads as values; null stands for any. */
  | { wants: 'instance'; taken: (string | null)[] }
  /** It hands the class over with the name of a member, as `spyOn(X, 'save')` does. Only a test may. */
  | { wants: 'spy' }
  /** It wants the class itself, as a type or for its name. */
  | { wants: 'class' }
  | { wants: 'unknown' };

/** What every class has, and an instance has not or answers otherwise. */
const isInherited = (name: string): boolean => name === 'prototype' || name in Function.prototype;

/** Where the file means its top-level `name`, apart from declaring it. */
export function pathsTo(file: SourceModule, name: string): Path[] {
  const declaredAt = file.bindings.get(name)?.identifier.start;
  const starts = new Set<number>();
  walk(file.program, (node, parent) => {
    const isName = (node.type === 'JSXIdentifier' || isVariable(node, parent)) && node.name === name;
    if (isName && node.start !== declaredAt) starts.add(startOf(node));
    const isReexport = node.type === 'ExportNamedDeclaration' && !!node.source;
    return node.type !== 'ImportDeclaration' && !isReexport;
  });
  return [...starts].map((start) => pathTo(file.program, start)).filter((path) => !namesBoundAlong(path).has(name));
}

/** `handler.bind(X)`, `handler.call(X)` and `on('tick', X.tick, X)` give a method its object. */
function isReceiverIn(call: t.Node, node: t.Node): boolean {
  if (!isCall(call)) return false;
  const [first, ...others] = call.arguments.map(unwrap);
  const callee = unwrap(call.callee);
  const isOwnMember = (it: t.Node | undefined): boolean =>
    isMember(it) && it.object.type === node.type && keyName(it.object, false) === keyName(node, false);
  if (isMember(callee) && /^(bind|call|apply)$/.test(memberName(callee) ?? ''))
    return first === node && isOwnMember(unwrap(callee.object));
  const takesContext = isMember(callee) && TAKES_CONTEXT.test(memberName(callee) ?? '');
  return takesContext && others.at(-1) === node && [first, ...others].some(isOwnMember);
}

function ofMember(member: Member, around: Path, members: ReadonlySet<string>): Mention {
  const name = memberName(member);
  if (name !== null && !members.has(name)) {
    if (name === 'name' || name === 'length') return { wants: 'class' };
    if (isInherited(name)) return { wants: 'unknown' };
  }
  const outer = around.at(-1);
  // An instance's methods are not its own, so `delete` would leave them.
  if (outer?.type === 'UnaryExpression' && outer.operator === 'delete') return { wants: 'unknown' };
  const isCalled = isCall(outer) && unwrap(outer.callee) === member;
  const isAssigned = outer?.type === 'AssignmentExpression' && outer.left === member;
  // The key in `Commands[key]` may be `name` or `length`. Calling either fails with or without an instance.
  if (name === null && !isCalled && !isAssigned) return { wants: 'unknown' };
  return { wants: 'instance', taken: isCalled || isAssigned ? [] : [name] };
}

/** `members` are the names that the class declares. */
export function mentionAt(path: Path, members: ReadonlySet<string>): Mention {
  const node = path.at(-1);
  const around = path.slice(0, -1).filter((it) => !isTypeWrapper(it));
  const parent = around.pop();
  if (!node || !parent) return { wants: 'unknown' };
  if (parent.type.startsWith('TS') && parent.type !== 'TSExportAssignment') {
    const isQuery = [...around, parent].findLast((it) => it.type !== 'TSQualifiedName')?.type === 'TSTypeQuery';
    if (isQuery) return { wants: 'instance', taken: [] };
    return { wants: parent.type === 'TSTypeReference' ? 'class' : 'unknown' };
  }
  if (isMember(parent) && unwrap(parent.object) === node) return ofMember(parent, around, members);
  if (parent.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern') {
    const keys = parent.id.properties.map((it) => (it.type === 'RestElement' ? null : keyName(it.key, it.computed)));
    return keys.every((it) => it !== null && members.has(it))
      ? { wants: 'instance', taken: keys }
      : { wants: 'unknown' };
  }
  const [first, second] = isCall(parent) ? parent.arguments : [];
  const namesMember = first !== undefined && unwrap(first) === node && members.has(stringOf(second) ?? '');
  if (namesMember) return { wants: 'spy' };
  return isReceiverIn(parent, node) ? { wants: 'instance', taken: [] } : { wants: 'unknown' };
}
