import type { MethodFacts } from '../../facts/class-types';
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { valueAt, type ValueId } from '../../facts/values';
import { runsOnStubIn } from '../../graph/doubles/stub-instances';
import { isComputedName, stepsOfConstruction, touchedMembers } from '../../graph/effects/touched-members';
import { stepsOf, withCallbacks } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode, Located } from '../../graph/types';
import { append, obtain } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';

/** Finds where methods are used in other ways than by calling them on their object. */
class MethodUses {
  /** For each name, the objects from which a member of that name is taken as a value. */
  private readonly taken = new Map<string | null, Located[]>();
  /** For each name, each `X.prototype.name`. */
  private readonly onPrototypes = new Map<string | null, Located[]>();
  /** For each name, the classes that use `super.name`, each with that value. */
  private readonly onSuper = new Map<string | null, [ClassNode, ValueId][]>();
  private readonly detachedCallers = new Map<string, { user: ClassNode; place: string }[]>();

  constructor(private readonly graph: Graph) {
    for (const module of graph.modules.values()) {
      const { values, taken } = module.facts;
      for (const id of taken) {
        const value = valueAt(values, id);
        if (value.kind === 'member') append(this.taken, value.name, { module, id: value.of });
      }
      values.forEach((value, id) => {
        if (value.kind !== 'member') return;
        const holder = valueAt(values, value.of);
        const user = holder.kind === 'super' ? module.classes[holder.index] : undefined;
        if (user) append(this.onSuper, value.name, [user, id]);
        if (holder.kind !== 'member' || holder.name !== 'prototype') return;
        // In the facts, `X.prototype.run = …` names the class itself, and a use of it names the variable `X`.
        if (valueAt(values, holder.of).kind !== 'class') append(this.onPrototypes, value.name, { module, id });
      });
    }
  }

  /** A place that may call the method without its object, or on one of another kind. */
  detachedIn(owner: ClassNode, method: MethodFacts): string | undefined {
    if (method.kind !== 'method' || this.isBound(owner, method)) return undefined;
    const { observations } = this.graph;
    const uses = observations.usesOf(method);
    if (uses.has('rebound') || uses.has('detached'))
      return uses.get('rebound') ?? uses.get('detached') ?? owner.module.path;
    // A method that uses `this` would fail already if it were detached, so only a certain sighting counts for it.
    if (method.usesThis) return undefined;
    if (method.decorated) return owner.module.path;
    return observations.isHandedOut(owner) ? this.takenFromUnknown(method.name) : undefined;
  }

  /** A place that detaches a subclass's method which calls `super.name()`, and so runs this one without its object too. */
  private detachedBelow(owner: ClassNode, name: string): string | undefined {
    const callers = obtain(this.detachedCallers, name, () =>
      (this.onSuper.get(name) ?? []).flatMap(([user, id]) => {
        const { module, facts } = user;
        const usesIt = (index: number): boolean => stepsOf(user, index).some((step) => valueOfStep(step) === id);
        return facts.methods
          .filter((it) => it.function !== undefined && withCallbacks(module, it.function).some(usesIt))
          .flatMap((it) => this.detachedIn(user, it) ?? [])
          .map((place) => ({ user, place }));
      }),
    );
    return callers.find(({ user }) => user !== owner && this.graph.hierarchy.isA(user, owner))?.place;
  }

  /**
   * Whether the class binds the method. One that has no `this` so far also works before it is bound, so for that one
   * only a `bind` during construction counts.
   */
  private isBound(owner: ClassNode, { name, usesThis }: MethodFacts): boolean {
    if (!lineageOf(owner).some((it) => it.facts.boundMethods.includes(name))) return false;
    return (
      usesThis === true || touchedMembers(this.graph, owner, stepsOfConstruction(this.graph, owner)).names.has(name)
    );
  }

  /** A file that takes a member of this name from an object of no known class, as from what a container gives. */
  private takenFromUnknown(name: string): string | undefined {
    const isUnknown = ({ module, id }: Located): boolean =>
      this.graph.resolver.resolve(module, id).some((it) => it.kind === 'unknown' || it.kind === 'external');
    return this.taken.get(name)?.find(isUnknown)?.module.path;
  }

  /** A file that takes from an instance a member which no class declares, and so may be `[LIST]() {}`. */
  takenUnderOtherName(owner: ClassNode, method: MethodFacts): string | undefined {
    if (method.kind !== 'method' || method.usesThis || !isComputedName(method.name)) return undefined;
    const { hierarchy, observations } = this.graph;
    const isUndeclared = (name: string): boolean =>
      name !== 'constructor' && hierarchy.allDefinitions(owner, name).length === 0;
    for (const [name, [first]] of this.taken) {
      if (name !== null && observations.namedMembers.has(owner, name) && isUndeclared(name)) return first?.module.path;
    }
    return undefined;
  }

  /** As `X.prototype.name`, or by taking `super.name`. */
  isUsedOnPrototype(owner: ClassNode, name: string): boolean {
    const { hierarchy } = this.graph;
    if (this.taken.get(name)?.some(({ module, id }) => valueAt(module.facts.values, id).kind === 'super')) return true;
    const mentions = [name, null].flatMap((it) => this.onPrototypes.get(it) ?? []);
    return mentions.some((it) => this.classesBehind(it).some((node) => hierarchy.isRelated(node, owner)));
  }

  /** What `X` can be in `X.prototype.name`. */
  private classesBehind({ module, id }: Located): ClassNode[] {
    const value = valueAt(module.facts.values, id);
    const holders = value.kind === 'member' ? this.graph.resolver.resolve(module, value.of) : [];
    return holders.flatMap((it) => (it.kind === 'prototype' ? it.of : []));
  }

  /** A file that runs the method on something other than an instance of its class. */
  borrowedIn(owner: ClassNode, method: MethodFacts): string | undefined {
    const { hierarchy } = this.graph;
    const place = this.detachedBelow(owner, method.name) ?? runsOnStubIn(this.graph, owner, method.name);
    if (place !== undefined) return place;
    return this.onPrototypes.get(method.name)?.find(({ module, id }) => {
      if (!this.classesBehind({ module, id }).some((node) => hierarchy.isA(node, owner))) return false;
      return module.facts.functions.some(({ steps }, index) =>
        steps.some((step) => {
          if (valueOfStep(step) !== id || kindOfStep(step) === StepKind.write) return false;
          const user = module.classes.find(
            ({ facts }) =>
              facts.ownConstructor?.function === index || facts.methods.some((it) => it.function === index),
          );
          return kindOfStep(step) === StepKind.call || !user || !hierarchy.isA(user, owner);
        }),
      );
    })?.module.path;
  }
}

export const methodUsesOf = memoiseWeakly((graph: Graph) => new MethodUses(graph));
