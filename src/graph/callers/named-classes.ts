import { nameOf, valueAt, type ValueId } from '../../facts/values';
import { obtain } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import { canHoldClass, isUntraced } from '../resolve/referent-table';
import type { ClassNode, Module, Referent } from '../types';
import { topLevelNameOf } from '../modules';

/** The name that a value goes by, also where an import or a variable renames it. Null is a computed one. */
export function namesOf(module: Module, id: ValueId): (string | null)[] {
  const { values } = module.facts;
  const value = valueAt(values, id);
  const held = value.kind === 'variable' ? value.holds.map((it) => valueAt(values, it)) : [];
  const imported = value.kind === 'import' ? topLevelNameOf(module, id) : undefined;
  const names = [value, ...held].map((it) => (it.kind === 'member' ? it.name : nameOf(it)));
  return [...new Set([imported, ...names])].filter((name) => name !== undefined);
}

/** Whether what is assigned to a member of these is found again by resolving that member. */
export const areFollowed = (holders: readonly Referent[]): boolean =>
  holders.length > 0 && holders.every((it) => canHoldClass(it) && it.kind !== 'prototype');

/** Classes that are members of objects which cannot be followed, so that only a name leads to them. */
export class NamedClasses {
  private readonly byName = new Map<string | null, Set<ClassNode>>();

  constructor(private readonly resolver: ValueResolver) {
    for (const module of resolver.index.modules.values()) {
      for (const [object, name, id] of module.facts.assignments) {
        const holders = resolver.resolve(module, object);
        if (name === null || areFollowed(holders) || holders.some((it) => resolver.isGlobalObject(it))) continue;
        for (const referent of resolver.resolve(module, id)) {
          if (referent.kind === 'class' && referent.name === name) this.add(name, referent);
        }
      }
      for (const [name, id] of module.facts.lazyMembers) {
        for (const referent of resolver.resolve(module, id)) if (referent.kind === 'class') this.add(name, referent);
      }
    }
  }

  /** Those that the value may be. `orComputed` adds all of them for a member whose name is computed. */
  at(module: Module, id: ValueId, orComputed = false): ClassNode[] {
    if (this.byName.size === 0) return [];
    const names = namesOf(module, id).filter((name) => (name !== null || orComputed) && this.byName.has(name));
    if (names.length === 0) return [];
    if (!this.resolver.resolve(module, id).some(isUntraced)) return [];
    return names.flatMap((name) => [...(this.byName.get(name) ?? [])]);
  }

  private add(name: string, node: ClassNode): void {
    for (const key of [name, null]) obtain(this.byName, key, () => new Set<ClassNode>()).add(node);
  }
}
