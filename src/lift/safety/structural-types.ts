import { valueAt, type ObjectValue, type ValueId } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { descendantsOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';

/** Finds TypeScript classes that are used as interfaces: any new member would make the other objects unfit. */
export class StructuralTypes {
  private readonly files = new Map<ClassNode, string>();

  constructor(private readonly graph: Graph) {
    for (const module of graph.modules.values()) if (module.facts.types === 'typescript') this.scan(module);
  }

  fileWithLookalike(owner: ClassNode): string | undefined {
    if (this.files.size === 0) return undefined;
    return [...descendantsOf(owner)].map((node) => this.files.get(node)).find((file) => file !== undefined);
  }

  private classesAt(module: Module, id: ValueId): ClassNode[] {
    return this.graph.resolver.resolve(module, id).filter((it) => it.kind === 'class');
  }

  private scan(module: Module): void {
    const { flow, hierarchy, resolver } = this.graph;
    const { values } = module.facts;
    for (const node of module.classes) {
      for (const imitated of node.facts.implements.flatMap((id) => this.classesAt(module, id))) {
        if (!hierarchy.isA(node, imitated)) this.files.set(imitated, module.path);
      }
    }
    values.forEach((value, id) => {
      for (const held of value.kind === 'variable' ? value.holds : []) {
        const annotation = valueAt(values, held);
        const [element] = annotation.kind === 'object' ? annotation.members : [];
        const type = element?.[0] === null ? valueAt(values, element[1]) : annotation;
        for (const node of type.kind === 'typed' ? this.classesAt(module, type.of) : []) {
          if (isNominal(node) || this.files.has(node)) continue;
          const whole = [...flow.mayHold(module, id)];
          const given = element ? whole.flatMap((list) => resolver.member(list, null)) : whole;
          const imitator = given.find((it) => it.kind === 'object' && mayPassFor(it.value, node));
          if (imitator?.kind === 'object') this.files.set(node, imitator.module.path);
        }
      }
    });
  }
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
