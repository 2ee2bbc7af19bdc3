import { valueAt, type ValueId } from '../../facts/values';
import { append } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Located, Module, Referent } from '../types';

export type TypeReferent = Extract<Referent, { kind: 'type' }>;

const keyOf = ({ module, name }: TypeReferent): string => `${module.path}#${name}`;

/** The members that an interface or an alias lists itself, in all its declarations. */
export const membersDeclaredBy = ({ module, name }: TypeReferent): string[] =>
  module.facts.values.flatMap((it) => (it.kind === 'type' && it.name === name ? it.members : []));

/** What an annotation with an interface says about a value. The resolver follows only classes. */
export class DeclaredTypes {
  private readonly implementers = new Map<string, ClassNode[]>();

  constructor(
    private readonly resolver: ValueResolver,
    modules: readonly Module[],
  ) {
    for (const node of modules.flatMap((it) => it.classes)) {
      const types = node.facts.implements.flatMap((id) => resolver.resolve(node.module, id));
      for (const type of types) if (type.kind === 'type') append(this.implementers, keyOf(type), node);
    }
  }

  /** The interfaces of a variable, a parameter or a field of `this`. */
  of(module: Module, id: ValueId): TypeReferent[] {
    const found: TypeReferent[] = [];
    const seen = new Set<unknown>();
    const pending: Located[] = module.facts.types ? [{ module, id }] : [];
    for (const { module: home, id: at } of pending) {
      const value = valueAt(home.facts.values, at);
      if (seen.has(value)) continue;
      seen.add(value);
      if (value.kind === 'typed')
        found.push(...this.resolver.resolve(home, value.of).filter((it) => it.kind === 'type'));
      else if (value.kind === 'variable') pending.push(...value.holds.map((held) => ({ module: home, id: held })));
      else if (value.kind === 'member') pending.push(...this.storedIn(home, value.of, value.name));
    }
    return found;
  }

  /** An instance of each class that implements one of the types. */
  instancesOf(types: readonly TypeReferent[]): Referent[] {
    const classes = types.flatMap((type) => this.implementers.get(keyOf(type)) ?? []);
    return classes.map((node) => this.resolver.referents.instance(node, false));
  }

  private storedIn(module: Module, holder: ValueId, name: string | null): Located[] {
    return this.resolver
      .resolve(module, holder)
      .flatMap((it) => (it.kind === 'instance' && this.resolver.hierarchy?.definitions(it.of, name, it.exact)) || [])
      .flatMap(({ owner, stored }) => (stored === undefined ? [] : { module: owner.module, id: stored }));
  }
}
