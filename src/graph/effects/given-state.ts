import { valueAt, type ValueId } from '../../facts/values';
import type { ValueResolver } from '../resolve/resolver';
import type { Module } from '../types';
import { argumentsTo } from '../functions';

/** Whether any call of the callee in this file hands it an object of the project's, which it could change or call. */
export function isGivenState(resolver: ValueResolver, module: Module, callee: ValueId): boolean {
  const isState = (id: ValueId, seen: Set<ValueId>): boolean => {
    const value = valueAt(module.facts.values, id);
    // No other code can see a literal that is written in the call, so only what it holds counts.
    if (value.kind === 'object') return !seen.has(id) && value.members.some(([, it]) => isState(it, seen.add(id)));
    return resolver.resolve(module, id).some(({ kind }) => /^(object|instance|function|class)$/.test(kind));
  };
  return argumentsTo(module, callee).some((id) => isState(id, new Set()));
}
