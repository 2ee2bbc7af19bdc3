// After `Account.find = memoise(find)`, the call `Account.find()` gives the class to that function as its `this`.
import { StepKind, valuesOfSteps } from '../../facts/steps';
import { nameOf, valueAt, type ValueId } from '../../facts/values';
import { lineageOf } from '../hierarchy';
import { isUntraced } from '../resolve/referent-table';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module } from '../types';
import type { CallerContext } from './link-unseen';
import { addUnseen } from './unseen-callers';

const OF_EVERY_FUNCTION = /^(call|apply|bind|toString|hasOwnProperty|isPrototypeOf)$/;

const classesAt = (resolver: ValueResolver, module: Module, id: ValueId): ClassNode[] =>
  resolver.resolve(module, id).filter((it) => it.kind === 'class');

/** The classes on which the file calls a static that is neither theirs nor a function that can be read. */
function calledWithUnseenStatic(resolver: ValueResolver, module: Module, patched: ReadonlySet<ClassNode>): ClassNode[] {
  const { values, functions } = module.facts;
  return valuesOfSteps(functions, StepKind.call).flatMap((id) => {
    const callee = valueAt(values, id);
    if (callee.kind !== 'member' || callee.name === null || OF_EVERY_FUNCTION.test(callee.name)) return [];
    const receivers = classesAt(resolver, module, callee.of).filter((node) => patched.has(node));
    return receivers.filter((node) => resolver.member(node, callee.name).some(isUntraced));
  });
}

/** `Object.defineProperties(Account, descriptors)` may add getters, which run with no call to show it. */
function givenDescriptors(resolver: ValueResolver, module: Module): ClassNode[] {
  const { values, passes } = module.facts;
  return passes.flatMap(([callee, position, id]) =>
    position === 0 && nameOf(valueAt(values, callee)) === 'defineProperties' ? classesAt(resolver, module, id) : [],
  );
}

export function linkBorrowedStatics({ resolver, classes }: CallerContext): void {
  const patched = new Set(classes.filter((node) => lineageOf(node).some((it) => resolver.members.hasAssignments(it))));
  for (const module of resolver.index.modules.values()) {
    if (module.file.role === 'test') continue;
    const called = patched.size > 0 ? calledWithUnseenStatic(resolver, module, patched) : [];
    for (const node of [...called, ...givenDescriptors(resolver, module)])
      addUnseen(node, { kind: 'borrowed-static', place: module.path, passes: 0 });
  }
}
