import type { Resource } from '../ecosystem/io';
import { kindOfStep, StepKind, valueOfStep } from '../facts/steps';
import { valueAt } from '../facts/values';
import { ownCodeOf, stepsOf } from './functions';
import type { Graph } from './graph';
import { resourceOf } from './io/known-io';
import { membersDeclaredBy } from './locators/declared-types';
import { locatorsOf } from './locators/locators';
import { classOfInstance } from './locators/services';
import type { ClassNode, External, KnownClass } from './types';

/** What the class's own code calls or builds outside the project. */
export function externalsUsedBy({ resolver }: Graph, node: ClassNode): Set<External> {
  const used = new Set<External>();
  for (const index of ownCodeOf(node)) {
    for (const step of stepsOf(node, index)) {
      if (kindOfStep(step) !== StepKind.call && kindOfStep(step) !== StepKind.construct) continue;
      for (const referent of resolver.resolve(node.module, valueOfStep(step)))
        if (referent.kind === 'external') used.add(referent);
    }
  }
  return used;
}

/** What a class, or a class from a package, reaches directly. */
export function resourcesOf(graph: Graph, target: KnownClass): Resource[] {
  const used = target.kind === 'external' ? [target] : [...externalsUsedBy(graph, target)];
  return [...new Set(used.flatMap((referent) => resourceOf(referent) ?? []))].sort();
}

export interface Injection {
  kind: 'constructor' | 'setter';
  target: KnownClass;
  /** The class asks for an interface and has no default for it, so it never names the target. */
  viaInterface: boolean;
  /** False if nobody is seen to pass the target, and it only implements that interface. */
  isSeen: boolean;
}

/** An interface with more implementations than this, such as `Disposable`, stands for none of them. */
const MOST_IMPLEMENTATIONS = 12;

/** The classes that a class is given and keeps, as their types, defaults and callers show. */
export function injectionsOf(graph: Graph, node: ClassNode): Injection[] {
  const found = new Map<KnownClass, Injection>();
  const setters = node.facts.methods.filter((it) => it.kind === 'set' || /^_?(set|use|inject|with)[A-Z]/.test(it.name));
  const given = [
    ...(node.facts.ownConstructor?.parameters.map((it) => it.value) ?? []),
    ...node.facts.stores.map(([, id]) => id),
  ];
  for (const id of new Set(given)) {
    const value = valueAt(node.module.facts.values, id);
    const receiver = value.kind === 'variable' ? value.parameter?.[0] : undefined;
    const isConstructor = receiver === node.facts.ownConstructor?.function;
    if (receiver === undefined || !(isConstructor || setters.some((it) => it.function === receiver))) continue;
    const { types } = locatorsOf(graph);
    const declared = types.of(node.module, id);
    const implementations = types.instancesOf(declared);
    // `type Owner = Shop` is no interface: it has neither members nor implementations.
    const isInterface = implementations.length > 0 || declared.some((type) => membersDeclaredBy(type).length > 0);
    const defaults = graph.resolver.resolve(node.module, id);
    const seen = graph.flow.mayHold(node.module, id);
    for (const referent of [...seen, ...(implementations.length > MOST_IMPLEMENTATIONS ? [] : implementations)]) {
      const target = classOfInstance(graph.resolver, referent);
      if (!target || target === node) continue;
      const isSeen = seen.has(referent);
      const viaInterface = isInterface && !(isSeen && defaults.includes(referent));
      const known = found.get(target);
      if (!known) found.set(target, { kind: isConstructor ? 'constructor' : 'setter', target, viaInterface, isSeen });
      else if (known.isSeen) known.viaInterface &&= viaInterface;
    }
  }
  return [...found.values()];
}
