import { valueAt, valuesHeldBy, type ValueId } from '../../facts/values';
import { append, obtain } from '../../project/helpers/collections';
import { constructorOwnerOf } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import type { FunctionReferent, Located, Module, Referent } from '../types';

/** Follows arguments into the parameters that receive them. What it finds is possible, not all that is. */
export class Flow {
  private readonly received = new Map<FunctionReferent, Map<number, Located[]>>();
  private readonly held = new Map<unknown, Set<Referent>>();
  private readonly passed = new Map<unknown, Referent[]>();
  private readonly parameters = new Map<Module, Map<string, ValueId>>();

  constructor(private readonly resolver: ValueResolver) {
    for (const module of resolver.index.modules.values()) {
      for (const [callee, position, id] of module.facts.passes) {
        for (const referent of resolver.resolve(module, callee)) {
          const receiver = this.receiverOf(referent);
          if (receiver)
            append(
              obtain(this.received, receiver, () => new Map<number, Located[]>()),
              position,
              { module, id },
            );
        }
      }
    }
  }

  /** The function that gets the arguments when the thing is called or built. */
  receiverOf(referent: Referent): FunctionReferent | undefined {
    if (referent.kind === 'function') return referent;
    const node = referent.kind === 'class' ? constructorOwnerOf(referent) : undefined;
    return node && this.resolver.bodyOf(node);
  }

  /** The variable of a parameter, unless it is destructured or part of a rest. */
  parameterOf({ module, index }: FunctionReferent, position: number): ValueId | undefined {
    const byPlace = obtain(this.parameters, module, () => {
      const found = new Map<string, ValueId>();
      module.facts.values.forEach((value, id) => {
        if (value.kind === 'variable' && value.parameter) found.set(value.parameter.join(), id);
      });
      return found;
    });
    return byPlace.get(`${index},${position}`);
  }

  /** Like `resolve`, with what callers are seen to pass. */
  mayHold(module: Module, id: ValueId): ReadonlySet<Referent> {
    return obtain(this.held, valueAt(module.facts.values, id), () => this.search(module, id, new Set()));
  }

  private search(module: Module, id: ValueId, seen: Set<unknown>): Set<Referent> {
    const found = new Set<Referent>();
    for (const pending: Located[] = [{ module, id }]; pending.length > 0;) {
      const at = pending.pop() ?? { module, id };
      const value = valueAt(at.module.facts.values, at.id);
      if (seen.has(value)) continue;
      seen.add(value);
      for (const referent of this.resolver.resolve(at.module, at.id)) found.add(referent);
      const sources = valuesHeldBy(value);
      for (const source of sources) pending.push({ module: at.module, id: source });
      if (value.kind === 'variable' && value.parameter) {
        const [index, position] = value.parameter;
        const passed = this.received.get(this.resolver.referents.function(at.module, index))?.get(position);
        for (const argument of passed ?? []) pending.push(argument);
      } else if (value.kind === 'member') this.followMember(at.module, value.of, value.name, found, pending, seen);
    }
    return found;
  }

  /** The project's own objects that callers are seen to pass, if the value is a parameter. */
  passedTo(module: Module, id: ValueId): readonly Referent[] {
    const value = valueAt(module.facts.values, id);
    if (value.kind !== 'variable' || !value.parameter) return [];
    return obtain(this.passed, value, () =>
      [...this.mayHold(module, id)].filter((it) => it.kind === 'object' || it.kind === 'instance'),
    );
  }

  private followMember(
    module: Module,
    of: ValueId,
    name: string | null,
    found: Set<Referent>,
    pending: Located[],
    seen: Set<unknown>,
  ): void {
    const isThis = valueAt(module.facts.values, of).kind === 'this';
    for (const holder of isThis ? this.resolver.resolve(module, of) : this.search(module, of, seen)) {
      for (const referent of this.resolver.member(holder, name)) found.add(referent);
      if (holder.kind !== 'instance' || name === null) continue;
      for (const { owner, stored } of this.resolver.hierarchy?.definitions(holder.of, name, holder.exact) ?? []) {
        if (stored !== undefined) pending.push({ module: owner.module, id: stored });
      }
    }
  }
}
