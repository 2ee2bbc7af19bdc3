import { valueAt, type ObjectValue, type ValueId } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { descendantsOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import { memoiseWeakly } from '../../project/helpers/memoise';

/** Notes, by class, a file with an object that stands in for it by its shape. */
function noteLookalikes({ flow, hierarchy, resolver }: Graph, module: Module, files: Map<ClassNode, string>): void {
  const { values } = module.facts;
  const classesAt = (id: ValueId): ClassNode[] => resolver.resolve(module, id).filter((it) => it.kind === 'class');
  for (const node of module.classes) {
    for (const imitated of node.facts.implements.flatMap(classesAt))
      if (!hierarchy.isA(node, imitated)) files.set(imitated, module.path);
  }
  values.forEach((value, id) => {
    for (const held of value.kind === 'variable' ? value.holds : []) {
      const annotation = valueAt(values, held);
      const [element] = annotation.kind === 'object' ? annotation.members : [];
      const type = element?.[0] === null ? valueAt(values, element[1]) : annotation;
      for (const node of type.kind === 'typed' ? classesAt(type.of) : []) {
        if (isNominal(node) || files.has(node)) continue;
        const whole = [...flow.mayHold(module, id)];
        const given = element ? whole.flatMap((list) => resolver.member(list, null)) : whole;
        const imitator = given.find((it) => it.kind === 'object' && mayPassFor(it.value, node));
        if (imitator?.kind === 'object') files.set(node, imitator.module.path);
      }
    }
  });
}

const lookalikesOf = memoiseWeakly((graph: Graph) => {
  const files = new Map<ClassNode, string>();
  for (const module of graph.modules.values())
    if (module.facts.types === 'typescript') noteLookalikes(graph, module, files);
  return files;
});

/** A TypeScript file that uses the class, or a subclass, as an interface: any new member would make its objects unfit. */
export function fileWithLookalike(graph: Graph, owner: ClassNode): string | undefined {
  const files = lookalikesOf(graph);
  return files.size === 0 ? undefined : [...descendantsOf(owner)].map((node) => files.get(node)).find(Boolean);
}

/** An object that lacks one of the class's methods was cast, and one more missing member changes nothing. */
function mayPassFor({ members, spreads }: ObjectValue, { facts }: ClassNode): boolean {
  const keys = new Set(members.map(([key]) => key));
  const isComplete = facts.methods.every((it) => it.static || it.kind !== 'method' || keys.has(it.name));
  return members.some(([key]) => key !== null) && (isComplete || spreads.length > 0 || keys.has(null));
}

/** With a private member a class has no imitators, and what seems to be one was cast. */
const isNominal = ({ facts }: ClassNode): boolean =>
  facts.methods.some((it) => it.private) ||
  facts.fields.some((it) => it.name?.startsWith('#') || (it.accessibility ?? 'public') !== 'public');
