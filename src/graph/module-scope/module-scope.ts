import type { OuterUse } from '../../facts/class-types';
import type { ValueId } from '../../facts/values';
import { append, groupBy } from '../../project/helpers/collections';
import { knowledgeOf } from '../effects/known-packages';
import type { Graph } from '../graph';
import type { ClassNode, FunctionReferent, Module, Referent } from '../types';
import { ModuleBindings, importBehind } from './bindings';
import { sharedValuesAmong, type SharedValue } from './shared-values';
import { memoiseWeakly, once } from '../../project/helpers/memoise';

/** One thing that a class takes from the top of its file: a name, or one member of a name that groups such things. */
export interface ScopeDependency {
  /** `User` for `db.User`. */
  name: string;
  /** The top-level name, which all the uses begin with. */
  value: ValueId;
  /** It is a member of that name. */
  isMember: boolean;
  uses: OuterUse[];
  referents: readonly Referent[];
  shared: SharedValue[];
}

/** What `Object.fromEntries` or the like gave is as unknown as what could not be followed. */
export const isOpaque = (it: Referent): boolean =>
  it.kind === 'unknown' || (it.kind === 'external' && it.origin === 'global');

/** What classes take from module scope. */
class ModuleScope {
  readonly bindings: ModuleBindings;

  constructor(private readonly graph: Graph) {
    this.bindings = new ModuleBindings(graph);
  }

  takenBy({ module, facts }: ClassNode): ScopeDependency[] {
    const { resolver } = this.graph;
    return [...groupBy(facts.outerUses, (use) => use.value)].flatMap(([value, uses]): ScopeDependency[] => {
      const referents = resolver.resolve(module, value);
      const shared = sharedValuesAmong(resolver, referents);
      const whole = { name: uses[0]?.name ?? '', value, isMember: false, uses, referents, shared };
      if (shared.length > 0) return [whole];
      const byKey = new Map<string, OuterUse[]>();
      for (const use of uses) if (use.key && use.role !== 'called') append(byKey, use.key, use);
      const members = [...byKey].map(([name, ofKey]) => {
        const held = referents.flatMap((it) => (it.kind === 'external' ? [] : resolver.member(it, name)));
        return { name, value, isMember: true, uses: ofKey, referents: held, shared: sharedValuesAmong(resolver, held) };
      });
      return [whole, ...members];
    });
  }

  /** The project's functions that the uses call. */
  calledBy({ uses, referents, isMember }: ScopeDependency): FunctionReferent[] {
    const names = isMember ? uses.map((it) => it.method) : uses.map((it) => (it.role === 'built' ? null : it.key));
    return [...new Set(names)]
      .flatMap((name) => referents.flatMap((it) => (name ? this.graph.resolver.member(it, name) : [])))
      .filter((it) => it.kind === 'function');
  }

  /**
   * A model that an index file collects from a folder at run time cannot be followed. It is known by its capital and
   * by being queried in the way of an ORM that the project uses.
   */
  isQueriedAsModel(module: Module, { name, value, uses, referents, isMember }: ScopeDependency): boolean {
    const isUntraced = referents.length === 0 || referents.some(isOpaque);
    const resolution = module.resolutions[importBehind(module, value) ?? -1];
    if (!isUntraced || !/^\p{Lu}\p{Ll}/u.test(name) || resolution?.kind !== 'file') return false;
    const called = uses.flatMap((it) => (isMember ? it.method : it.role === 'called' && it.key) || []);
    return this.queries().some((query) => called.some((method) => query.test(method)));
  }

  private readonly queries = once((): RegExp[] => {
    const resolutions = [...this.graph.modules.values()].flatMap((it) => it.resolutions);
    const packages = new Set(resolutions.flatMap((it) => (it.kind === 'package' ? it.name : [])));
    return [...packages].flatMap((name) => knowledgeOf(name).models?.queries ?? []);
  });
}

export const moduleScopeOf = memoiseWeakly((graph: Graph) => new ModuleScope(graph));
