import { valueAt, type ValueId } from '../../facts/values';
import { append, obtain } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import type { Module } from '../types';

/** Finds the callees that are handed something of the project's own, which they could change or call. */
export class GivenState {
  private readonly argumentsByCallee = new Map<Module, Map<ValueId, ValueId[]>>();

  constructor(private readonly resolver: ValueResolver) {}

  /** Over all the calls of that callee in the file. */
  isGiven(module: Module, callee: ValueId): boolean {
    const byCallee = obtain(this.argumentsByCallee, module, () => {
      const found = new Map<ValueId, ValueId[]>();
      for (const [to, , id] of module.facts.passes) append(found, to, id);
      return found;
    });
    return byCallee.get(callee)?.some((id) => this.isState(module, id, new Set())) ?? false;
  }

  private isState(module: Module, id: ValueId, seen: Set<ValueId>): boolean {
    const value = valueAt(module.facts.values, id);
    // Nothing else has a literal that is written in place, so only what it holds counts.
    if (value.kind === 'object') {
      return !seen.has(id) && value.members.some(([, member]) => this.isState(module, member, seen.add(id)));
    }
    return this.resolver.resolve(module, id).some(({ kind }) => /^(object|instance|function|class)$/.test(kind));
  }
}
