import type { MethodFacts, SuperCall } from '../../facts/class-types';
import { kindOfStep, StepKind } from '../../facts/steps';
import { isInertBuiltIn } from '../../graph/effects/known-effects';
import { stepsOfConstruction, touchedMembers, type StepsInFile } from '../../graph/effects/touched-members';
import { stepsOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { baseClassOf, descendantsOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { memoise, once } from '../../project/helpers/memoise';
import type { Cause } from '../reasons';
import type { SitePlan, StoredForm } from '../types';
import { bindingFor } from './bindings';
import { methodUsesOf } from './method-uses';
import { fileWithLookalike } from './structural-types';

/** The one call of its base's constructor that a class makes. */
export function callOfBase({ resolver }: Graph, node: ClassNode): SuperCall | undefined {
  const calls = node.facts.ownConstructor?.superCalls.filter(
    (call) => !call.via || resolver.resolve(node.module, call.callee).some((it) => it === node.base),
  );
  return calls?.length === 1 ? calls[0] : undefined;
}

/** Decides whether a method can rely on a field that the constructor sets, and what kind of field that is. */
export class Storage {
  private readonly methodsRunEarly = memoise((owner: ClassNode) => this.findRunEarly(owner));
  private readonly fileSkippingConstructor = memoise((owner: ClassNode) => this.findUnbuilt(owner));
  /** A build that has never met a class field may not parse one. */
  private readonly usesClassFields = once(() =>
    [...this.graph.modules.values()].some(
      (it) => it.facts.syntax === 'class-fields' && !it.facts.types && it.file.role === 'source' && it.file.selected,
    ),
  );

  constructor(private readonly graph: Graph) {}

  obstacleTo({ owner, facts }: SitePlan): Cause | undefined {
    const method = owner.facts.methods[facts.member];
    if (!method || facts.receiver === null) return { reason: 'other-this' };
    const uses = methodUsesOf(this.graph);
    const borrowedIn = this.fileSkippingConstructor(owner) ?? uses.borrowedIn(owner, method);
    if (borrowedIn !== undefined) return { reason: 'borrowed-method', detail: borrowedIn };
    const detachedIn = uses.detachedIn(owner, method);
    const staysDetached = detachedIn !== undefined && !bindingFor(this.graph, owner, method);
    if (staysDetached) return { reason: 'detached-method', detail: detachedIn };
    const takenIn = uses.takenUnderOtherName(owner, method);
    if (takenIn !== undefined) return { reason: 'detached-method', detail: takenIn };
    if (this.methodsRunEarly(owner).has(method.name))
      return { reason: 'called-during-construction', detail: method.name };
    const imitatedIn = fileWithLookalike(this.graph, owner);
    if (imitatedIn !== undefined) return { reason: 'structural-type', detail: imitatedIn };
    if (this.formOf(owner)) return undefined;
    const seen = this.graph.observations.of(owner);
    const [observation] = seen.has('lost') ? (['lost'] as const) : seen.keys();
    const reason = observation === 'lost' ? 'instance-escapes' : 'observed-instance';
    return { reason, detail: observation && seen.get(observation) };
  }

  formOf(node: ClassNode): StoredForm | undefined {
    const seen = this.graph.observations.of(node);
    // A copy lacks whatever is hidden, and a proxy cannot read a `#name`, while a plain field shows in a listing.
    if (seen.has('lost') || seen.has('rebuilt')) return undefined;
    if ([...seen.keys()].every((it) => it === 'wrapped')) return 'plain';
    if (seen.has('wrapped')) return undefined;
    if (this.allowsPrivateNames(node)) return 'private-name';
    // Nothing is known to list these instances, but a package owes its users the keys that they had.
    return seen.size === 1 && seen.has('published') ? 'non-enumerable' : undefined;
  }

  private allowsPrivateNames({ facts, module }: ClassNode): boolean {
    if (facts.form !== 'class' || (module.facts.types === 'typescript' && !module.settings.privateNames)) return false;
    return module.facts.types === 'typescript' || module.facts.syntax === 'class-fields' || this.usesClassFields();
  }

  /** A file that makes objects with the class's methods but without running its constructor. */
  private findUnbuilt(owner: ClassNode): string | undefined {
    for (const node of descendantsOf(owner)) {
      if (node.borrowedIn !== undefined) return node.borrowedIn;
      if (node !== owner && node.facts.form !== 'class' && !callOfBase(this.graph, node)?.statement) {
        return node.module.path;
      }
    }
    return undefined;
  }

  /** The methods that may run before the first statement that the constructor could be given. */
  private findRunEarly(owner: ClassNode): Set<string> {
    const { graph } = this;
    const own = owner.facts.ownConstructor;
    const code: StepsInFile[] = [[owner.module, stepsOf(owner, own?.function, [0, own?.firstBodyStep ?? 0])]];
    for (const node of descendantsOf(owner)) {
      if (node === owner || node.facts.form === 'class') continue;
      const steps = stepsOf(node, node.facts.ownConstructor?.function);
      const baseCall = steps.findLastIndex((step) => kindOfStep(step) === StepKind.super);
      code.push([node.module, steps.slice(0, baseCall)]);
    }
    const hooks: string[] = [];
    // A constructor function can use `this` before it calls its base.
    if (owner.facts.form === 'class') {
      const base = baseClassOf(owner);
      if (base) code.push(...stepsOfConstruction(graph, base));
      // The constructor of a package's class may call or assign any member that it can name.
      const mayBeHook = (it: MethodFacts): boolean => !it.static && !it.private && it.kind !== 'arrow';
      const foreign = graph.hierarchy.foreignBaseOf(owner);
      const isOpaque = foreign === 'unknown' || (foreign !== undefined && !isInertBuiltIn(foreign));
      for (const node of isOpaque ? graph.hierarchy.familyOf(owner) : []) {
        for (const method of node.facts.methods.filter(mayBeHook)) {
          hooks.push(method.name);
          code.push([node.module, stepsOf(node, method.function)]);
        }
      }
    }
    return new Set([...hooks, ...touchedMembers(graph, owner, code).names]);
  }
}
