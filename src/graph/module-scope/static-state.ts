import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { valueAt, type ValueId } from '../../facts/values';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import { kindOfBuiltInMethod } from '../effects/known-effects';
import { lineageOf } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module } from '../types';
import { stepsOf, withCallbacks } from '../functions';

function outlivesCall(resolver: ValueResolver, module: Module, id: ValueId): boolean {
  const { values, topLevelNames } = module.facts;
  let rootId = id;
  for (let value = valueAt(values, id); value.kind === 'member'; value = valueAt(values, rootId)) rootId = value.of;
  const root = valueAt(values, rootId);
  if (root.kind !== 'variable') return root.kind === 'subclass';
  // `_.set(object, …)` changes its argument, not the library.
  const isLibrary = resolver.resolve(module, rootId).some((it) => it.kind === 'external' && it.origin !== 'global');
  return !isLibrary && topLevelNames.some(([, declared]) => declared === rootId);
}

function changesState(resolver: ValueResolver, module: Module, step: Step): boolean {
  const value = valueAt(module.facts.values, valueOfStep(step));
  const changesCollection =
    kindOfStep(step) === StepKind.call &&
    value.kind === 'member' &&
    kindOfBuiltInMethod(value.name ?? '', true) === 'writes' &&
    resolver.resolve(module, value.of).every((it) => it.kind !== 'class' && it.kind !== 'function');
  return (
    (kindOfStep(step) === StepKind.write || changesCollection) && outlivesCall(resolver, module, valueOfStep(step))
  );
}

/** Whether a static method of the class changes a static field or a variable of its file. */
export const hasStaticState = (resolver: ValueResolver, node: ClassNode): boolean =>
  lineageOf(node).some(hasOwnStaticState(resolver));

const hasOwnStaticState = memoiseWeakly((resolver: ValueResolver) =>
  memoise(({ module, facts }: ClassNode) =>
    facts.methods
      .flatMap((it) => (it.static && it.function !== undefined ? withCallbacks(module, it.function) : []))
      .some((index) => stepsOf({ module }, index).some((step) => changesState(resolver, module, step))),
  ),
);
