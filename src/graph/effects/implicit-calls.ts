import { ITERATOR, type Value, type ValueId } from '../../facts/values';
import { append } from '../../project/helpers/collections';
import type { Flow } from '../instances/flow';
import type { Hierarchy } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import type { Module, Referent } from '../types';

export type MemberValue = Extract<Value, { kind: 'member' }>;

const isObject = (it: Referent): boolean =>
  it.kind === 'external' ? it.path.at(-1) === 'new' : ['instance', 'object', 'fresh'].includes(it.kind);

export interface ImplicitCall {
  code: Referent;
  /** Its `this` is known to be the object whose member is used. */
  isOnReceiver: boolean;
}

/** The methods that turn an object into text or a number. */
export const CONVERSION_METHODS = ['[Symbol.toPrimitive]', 'toString', 'valueOf'];

/** Finds the code that runs with no call in sight: accessors, iterators and conversions. */
export class ImplicitCalls {
  /** The accessors of all classes, by `get name` and `set name`. */
  private readonly accessors = new Map<string, Referent[]>();

  constructor(
    private readonly resolver: ValueResolver,
    private readonly hierarchy: Hierarchy,
    private readonly flow: Flow,
  ) {
    for (const { module, facts } of hierarchy.ordered) {
      for (const { kind, name, function: index } of facts.methods) {
        if (index === undefined || (kind !== 'get' && kind !== 'set')) continue;
        append(this.accessors, `${kind} ${name}`, resolver.referents.function(module, index));
      }
    }
  }

  of(module: Module, { of, name }: MemberValue, kind: 'get' | 'set'): ImplicitCall[] {
    const calls: ImplicitCall[] = [];
    const add = (found: readonly Referent[], isOnReceiver = false): void => {
      for (const code of found) calls.push({ code, isOnReceiver });
    };
    const named = name === null ? undefined : this.accessors.get(`${kind} ${name}`);
    for (const holder of [...this.resolver.resolve(module, of), ...this.flow.passedTo(module, of)]) {
      if (holder.kind === 'object') {
        for (const [key, id] of holder.value.members) {
          const runs = name === null ? key?.startsWith(`${kind} `) : key === `${kind} ${name}`;
          if (runs) add(this.resolver.resolve(holder.module, id));
        }
      }
      if (name === null && kind === 'get') add(this.iteratorsOf(holder));
      // An object of unknown class may have any accessor of that name in the project.
      else if (named && holder.kind === 'unknown') add(named);
      else if (named && name !== null) add(this.accessorsOf(holder, name, kind), true);
    }
    return calls;
  }

  /** Undefined unless the value is seen to be an object. */
  conversionsOf(module: Module, id: ValueId): Referent[] | undefined {
    const objects = [...this.resolver.resolve(module, id), ...this.flow.passedTo(module, id)].filter(isObject);
    if (objects.length === 0) return undefined;
    const methods = objects.flatMap((holder) =>
      CONVERSION_METHODS.flatMap((name) => this.resolver.member(holder, name)),
    );
    return methods.filter((it) => it.kind === 'function');
  }

  private iteratorsOf(holder: Referent): Referent[] {
    const mayHaveOne =
      holder.kind === 'instance' ||
      (holder.kind === 'object' && holder.value.members.some(([key]) => key === ITERATOR));
    return mayHaveOne ? this.resolver.member(holder, ITERATOR).filter((it) => it.kind === 'function') : [];
  }

  private accessorsOf(holder: Referent, name: string, kind: 'get' | 'set'): Referent[] {
    const statics = holder.kind === 'class' ? holder.facts.methods.filter((it) => it.static && it.name === name) : [];
    const definitions =
      holder.kind === 'instance'
        ? this.hierarchy.definitions(holder.of, name, holder.exact)
        : statics.flatMap((method) => (holder.kind === 'class' ? { owner: holder, method } : []));
    return definitions.flatMap(({ owner, method }) =>
      method?.kind === kind && method.function !== undefined
        ? this.resolver.referents.function(owner.module, method.function)
        : [],
    );
  }
}
