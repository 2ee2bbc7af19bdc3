// A class's text does not show the methods that a mixin or a helper puts on its prototype.
import { MERGED, valueAt, type ValueId } from '../../facts/values';
import { obtain } from '../../project/helpers/collections';
import { memberWritesIn } from '../functions';
import { lineageOf } from '../hierarchy';
import type { Flow } from '../instances/flow';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Referent } from '../types';
import { mayInclude } from './swapped-members';

/** The names that copying its members would add. Null stands for any name. */
function namesIn(mixin: Referent): (string | null)[] {
  if (mixin.kind === 'object' && mixin.value.spreads.length === 0) return mixin.value.members.map(([name]) => name);
  if (mixin.kind === 'prototype') return mixin.of.facts.methods.map(({ name }) => name);
  // `EventEmitter.prototype` runs none of the class's own methods.
  return mixin.kind === 'external' && mixin.origin === 'builtin' ? [] : [null];
}

export class PatchedMethods {
  private readonly names = new Map<ClassNode, Set<string | null>>();

  constructor(resolver: ValueResolver, flow: Flow) {
    for (const module of resolver.index.modules.values()) {
      const { values, assignments } = module.facts;
      if (module.file.role === 'test') continue;
      const isPrototype = (id: ValueId): boolean => {
        const value = valueAt(values, id);
        return value.kind === 'member' && value.name === 'prototype';
      };
      for (const [object, name, id] of assignments) {
        if (name === MERGED && isPrototype(object))
          this.add(flow.mayHold(module, object), [...flow.mayHold(module, id)].flatMap(namesIn));
      }
      for (const { id, name } of memberWritesIn(module).filter((it) => isPrototype(it.id))) {
        // The resolver follows `Client.prototype.get = …` by itself, unless the class is a parameter.
        const followed = name === null ? [] : resolver.resolve(module, id);
        const holders = [...flow.mayHold(module, id)].filter((it) => !followed.includes(it));
        this.add(holders, [name]);
      }
    }
  }

  /** Whether `instance.name()` may run code that neither the class nor its bases show. */
  has(node: ClassNode, name: string | null): boolean {
    return this.namesOf(node).some((names) => mayInclude(names, name));
  }

  hasAny(node: ClassNode): boolean {
    return this.namesOf(node).some((names) => names.size > 0);
  }

  private namesOf(node: ClassNode): Set<string | null>[] {
    return this.names.size === 0 ? [] : lineageOf(node).flatMap((it) => this.names.get(it) ?? []);
  }

  private add(holders: Iterable<Referent>, names: readonly (string | null)[]): void {
    for (const holder of holders) {
      if (holder.kind !== 'prototype') continue;
      for (const name of names) obtain(this.names, holder.of, () => new Set<string | null>()).add(name);
    }
  }
}
