import { nameOf, valueAt, type Value, type ValueId } from '../../facts/values';
import { obtain } from '../collections';
import type { Resolver } from '../resolve/resolver';
import type { Located, Module } from '../types';

/** Where the object behind a call comes from: `pool` for `this.client.query()` after `this.client = pool.connect()`. */
export interface Origin {
  /** `given` by a caller, the object it`self`, built with `new`, or `shared`: an import, a global or a top-level name. */
  how: 'given' | 'self' | 'new' | 'shared';
  at: Located;
  name: string;
  /** The values between the call and the origin. A parameter in place of any of them replaces the origin. */
  chain: readonly Value[];
  /** It is used only where a caller passes nothing. */
  isDefault: boolean;
}

/** An object that is rebuilt from itself in many ways would otherwise have endless origins. */
const MOST_ORIGINS = 16;
const MAX_DEPTH = 60;

export class Origins {
  private readonly found = new Map<Value, readonly Origin[]>();
  private readonly topLevel = new Map<Module, Set<ValueId>>();

  constructor(private readonly resolver: Resolver) {}

  of(module: Module, id: ValueId): readonly Origin[] {
    return obtain(this.found, valueAt(module.facts.values, id), () => this.trace({ module, id }, [], new Set()));
  }

  private trace(at: Located, before: readonly Value[], seen: Set<Value>): Origin[] {
    const { module, id } = at;
    const value = valueAt(module.facts.values, id);
    const chain = [...before, value];
    const origin = (how: Origin['how']): Origin[] => [{ how, at, name: nameOf(value) ?? '', chain, isDefault: false }];
    if (value.kind === 'unknown') return origin('given');
    if (seen.has(value) || chain.length > MAX_DEPTH) return [];
    seen.add(value);
    const follow = (next: Located): Origin[] => this.trace(next, chain, seen);
    const here = (next: ValueId): Origin[] => follow({ module, id: next });
    switch (value.kind) {
      case 'import':
      case 'require':
      case 'global':
      case 'exports':
      case 'class':
      case 'base':
      case 'subclass':
        return origin('shared');
      case 'this':
      case 'super':
        return origin('self');
      case 'variable':
        if (this.isTopLevel(module, id)) return origin('shared');
        return withDefaults([...(value.parameter ? origin('given') : []), ...value.holds.flatMap(here)]);
      case 'either':
        return withDefaults(value.options.flatMap(here));
      case 'object':
        return value.members.slice(0, MOST_ORIGINS).flatMap(([, member]) => here(member));
      case 'instance':
        return here(value.of).map((it) => (it.how === 'shared' ? { ...it, how: 'new' } : it));
      case 'member': {
        const held = this.heldBy(module, value.of, value.name, before.at(-1)?.kind === 'result');
        return held ? held.flatMap(follow).slice(0, MOST_ORIGINS) : here(value.of);
      }
      case 'result':
        return here(value.of);
      default:
        return [];
    }
  }

  /** What `this.name` holds, or gives as a getter or when it `isCalled`; undefined if it is no such member. */
  private heldBy(module: Module, holder: ValueId, name: string | null, isCalled: boolean): Located[] | undefined {
    const self = valueAt(module.facts.values, holder);
    const node = self.kind === 'this' ? module.classes[self.index] : undefined;
    const definitions = (node && this.resolver.hierarchy?.definitions(node, name, true)) || [];
    const held = definitions.flatMap(({ owner, stored, method }): Located[] => {
      const code = method?.function !== undefined && (isCalled || method.kind === 'get') ? method.function : undefined;
      const ids = code === undefined ? [stored] : (owner.module.facts.functions[code]?.returns ?? []);
      return ids.flatMap((id) => (id === undefined ? [] : { module: owner.module, id }));
    });
    const isField = definitions.some(({ method }) => !method);
    return held.length > 0 || isField ? held : undefined;
  }

  private isTopLevel(module: Module, id: ValueId): boolean {
    return obtain(this.topLevel, module, () => new Set(module.facts.topLevelNames.map(([, it]) => it))).has(id);
  }
}

/** In `db = pool` and `db || pool`, what the caller gives comes first and the rest is its default. */
function withDefaults(origins: Origin[]): Origin[] {
  const some = origins.slice(0, MOST_ORIGINS);
  return some[0]?.how === 'given' ? some.map((it) => ({ ...it, isDefault: it.how !== 'given' })) : some;
}
