import { nameOf, valueAt, type Value, type ValueId } from '../../facts/values';
import { obtain } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Located, Module } from '../types';
import { memoise } from '../../project/helpers/memoise';

/** Where the object behind a call comes from: `pool` for `this.client.query()` after `this.client = pool.connect()`. */
export interface Origin {
  /** `given` by a caller, the object it`self`, built with `new`, or `shared`: an import, a global or a top-level name. */
  how: 'given' | 'self' | 'new' | 'shared';
  at: Located;
  name: string;
  /** The values between the call and the origin. A parameter in place of any of them replaces the origin. */
  chain: readonly Value[];
  /** Where the call has several origins, the value from which this one alone leads to it. */
  branch?: Located;
  /** The classes whose members the value passes through. */
  holders: readonly ClassNode[];
  /** It is used only where a caller passes nothing. */
  isDefault: boolean;
}

type Held = Located & { owner: ClassNode };

/** An object that is rebuilt from itself in many ways would otherwise have endless origins. */
const MOST_ORIGINS = 16;
const MAX_DEPTH = 60;

export class Origins {
  private readonly found = new Map<Value, readonly Origin[]>();
  private readonly topLevel = memoise(
    ({ facts }: Module) => new Map(facts.topLevelNames.map(([name, id]) => [id, name])),
  );

  constructor(private readonly resolver: ValueResolver) {}

  of(module: Module, id: ValueId): readonly Origin[] {
    return obtain(this.found, valueAt(module.facts.values, id), () => this.trace({ module, id }, [], new Set()));
  }

  private trace(at: Located, before: readonly Value[], seen: Set<Value>): Origin[] {
    const { module, id } = at;
    const value = valueAt(module.facts.values, id);
    const chain = before.concat(value);
    const origin = (how: Origin['how']): Origin[] => [
      { how, at, name: this.topLevel(module).get(id) ?? nameOf(value) ?? '', chain, holders: [], isDefault: false },
    ];
    if (value.kind === 'unknown') return origin('given');
    if (seen.has(value) || chain.length > MAX_DEPTH) return [];
    seen.add(value);
    const follow = (next: Located): Origin[] => this.trace(next, chain, seen);
    const branchTo = (next: Located): Origin[] => follow(next).map((found) => ({ branch: next, ...found }));
    const branch = (next: ValueId): Origin[] => branchTo({ module, id: next });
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
        if (this.topLevel(module).get(id) !== undefined) return origin('shared');
        return withDefaults([...(value.parameter ? origin('given') : []), ...value.holds.flatMap(branch)]);
      case 'either':
        return withDefaults(value.options.flatMap(branch));
      case 'object':
        return value.members.slice(0, MOST_ORIGINS).flatMap(([, member]) => here(member));
      case 'instance':
        return here(value.of).map((it) => (it.how === 'shared' ? { ...it, how: 'new' } : it));
      case 'member': {
        const held = this.heldBy(module, value.of, value.name, before.at(-1)?.kind === 'result');
        const through = (it: Held): Origin[] =>
          branchTo(it).map((found) => ({ ...found, holders: [it.owner, ...found.holders] }));
        return held ? held.flatMap(through).slice(0, MOST_ORIGINS) : here(value.of);
      }
      case 'result':
        return here(value.of);
      default:
        return [];
    }
  }

  /** What `this.name` holds, or gives as a getter or when it `isCalled`; undefined if it is no such member. */
  private heldBy(module: Module, holder: ValueId, name: string | null, isCalled: boolean): Held[] | undefined {
    const self = valueAt(module.facts.values, holder);
    const node = self.kind === 'this' ? module.classes[self.index] : undefined;
    const definitions = (node && this.resolver.hierarchy?.definitions(node, name, true)) || [];
    const held = definitions.flatMap(({ owner, stored, method }): Held[] => {
      const code = method?.function !== undefined && (isCalled || method.kind === 'get') ? method.function : undefined;
      const ids = code === undefined ? [stored] : (owner.module.facts.functions[code]?.returns ?? []);
      return ids.flatMap((id) => (id === undefined ? [] : { module: owner.module, id, owner }));
    });
    const isField = definitions.some(({ method }) => !method);
    return held.length > 0 || isField ? held : undefined;
  }
}

/** In `db = pool` and `db || pool`, what the caller gives comes first and the rest is its default. */
function withDefaults(origins: Origin[]): Origin[] {
  const some = origins.slice(0, MOST_ORIGINS);
  return some[0]?.how === 'given' ? some.map((it) => ({ ...it, isDefault: it.how !== 'given' })) : some;
}

/** `pool`, or `Cache.client` where the class's own name or a namespace would say too little. */
export function nameOfOrigin(resolver: ValueResolver, user: ClassNode, { how, at, name, chain }: Origin): string {
  const root = valueAt(at.module.facts.values, at.id);
  const member = chain.findLast((it) => it.kind === 'member')?.name ?? '';
  if (root.kind === 'require') return `require('${at.module.facts.imports[root.source]?.specifier ?? ''}')`;
  if (how === 'self') return `this.${member}`;
  const isNamespace = resolver
    .resolve(at.module, at.id)
    .some((it) => it.kind === 'module' || resolver.isGlobalObject(it));
  const buildsMember =
    how === 'new' && chain.at(-2)?.kind === 'member' && (chain.length === 2 || chain.at(-3)?.kind === 'instance');
  const saysLittle = buildsMember || name === '' || name === user.name || isNamespace;
  return saysLittle ? [name || user.name, member].filter(Boolean).join('.') : name;
}
