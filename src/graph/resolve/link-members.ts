import type { ValueId } from '../../facts/values';
import { Hierarchy } from '../hierarchy';
import type { ValueResolver } from './resolver';
import { isKnownClass, type ClassNode, type Module, type Referent } from '../types';
import { sole } from '../../project/helpers/collections';

interface Assignment {
  module: Module;
  object: ValueId;
  name: string | null;
  id: ValueId;
  holders: Set<Referent>;
}

/** `a.b.c = X` can only be placed once `a.b` has been; real code nests no deeper than this. */
const MAX_ROUNDS = 4;

const isHolder = (referent: Referent): boolean => !['unknown', 'primitive', 'fresh', 'type'].includes(referent.kind);

function place(resolver: ValueResolver, assignments: readonly Assignment[]): Assignment[] {
  const unplaced: Assignment[] = [];
  for (const assignment of assignments) {
    const { module, object, name, id, holders } = assignment;
    for (const holder of resolver.resolve(module, object)) {
      const isForeign = holder.kind === 'external' && !resolver.isGlobalObject(holder);
      if (!isHolder(holder) || isForeign || holders.has(holder)) continue;
      holders.add(holder);
      // A store through a variable of some class is one that `this` may read.
      resolver.members.assign(
        holder.kind === 'instance' ? resolver.referents.instance(holder.of, true) : holder,
        name,
        {
          module,
          id,
        },
      );
    }
    if (holders.size === 0) unplaced.push(assignment);
  }
  resolver.forget();
  return unplaced;
}

function resolveBase(resolver: ValueResolver, node: ClassNode): ClassNode['base'] {
  if (node.facts.base === undefined) return undefined;
  const base = sole(resolver.resolve(node.module, node.facts.base));
  return isKnownClass(base) ? base : 'unknown';
}

/** Tells the resolver about every assignment to a member, and links classes to their bases. */
export function linkMembers(resolver: ValueResolver, classes: readonly ClassNode[]): Hierarchy {
  let pending: Assignment[] = [];
  for (const module of resolver.index.modules.values()) {
    for (const [object, name, id] of module.facts.assignments)
      pending.push({ module, object, name, id, holders: new Set() });
  }
  for (let round = 0, before = Infinity; round < MAX_ROUNDS && pending.length < before; round++) {
    before = pending.length;
    pending = place(resolver, pending);
  }
  for (const node of classes) node.base = resolveBase(resolver, node);
  resolver.hierarchy = new Hierarchy(classes);
  resolver.forget();
  place(resolver, pending);
  for (const owner of classes) {
    for (const facts of owner.facts.methods) {
      if (facts.function !== undefined)
        resolver.referents.function(owner.module, facts.function).method = { owner, facts };
    }
  }
  return resolver.hierarchy;
}
