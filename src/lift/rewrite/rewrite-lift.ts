import { append, byPath, components, groupBy, reachable } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import type { ClassPlan, LiftPlan } from '../types';
import type { Change, ChangedClass, FileChange } from '../../source/change';
import { rewriteClass } from './rewrite-class';
import { habitsAround } from '../../source/habits/project-habits';
import { Source } from '../../source/source-file';
import { TypeImports } from './type-imports';

function rewriteFile(graph: Graph, module: Module, plans: readonly ClassPlan[]): FileChange {
  const before = graph.project.read(module.path);
  const source = new Source(module.path, before.text, habitsAround(graph.project, module.path));
  // A class inside another is edited first, as the text around it may move.
  const innerFirst = plans.toSorted((a, b) => b.node.facts.start - a.node.facts.start);
  const types = new TypeImports(graph, module);
  for (const plan of innerFirst) rewriteClass(graph, source, types, plan);
  types.writeTo(source);
  return { path: module.path, before, after: source.toString() };
}

function changedClasses(plans: readonly ClassPlan[]): ChangedClass[] {
  const byNode = new Map(plans.map((plan) => [plan.node, plan]));
  const needs = (node: ClassNode): ClassNode[] => {
    const targets = byNode.get(node)?.dependencies.map((it) => it.sites[0].target) ?? [];
    return [baseClassOf(node), ...targets].filter((it) => it?.kind === 'class');
  };
  const forwarders = new Map<ClassNode, ClassNode[]>();
  for (const { node, passedToBase } of plans) {
    let base = passedToBase.length > 0 ? baseClassOf(node) : undefined;
    while (base && !byNode.has(base)) base = baseClassOf(base);
    if (base) append(forwarders, base, node);
  }
  return components(byNode.keys(), needs)
    .flat()
    .flatMap((node) => byNode.get(node) ?? [])
    .map(({ node, dependencies }) => ({
      id: node.id,
      name: node.name,
      file: node.module.path,
      // Seldom asked for, and quadratic in a deep hierarchy.
      get files(): string[] {
        const family = reachable([node], (it) => forwarders.get(it) ?? []);
        return [...new Set([...family].map((it) => it.module.path))].sort();
      },
      liftedSites: dependencies.reduce((sum, { sites }) => sum + (sites[0].kind.isOneValue ? 1 : sites.length), 0),
    }));
}

export function rewriteLift(graph: Graph, plan: LiftPlan): Change {
  const byModule = groupBy(plan.classes, ({ node }) => node.module);
  const files = [...byModule].map(([module, plans]) => rewriteFile(graph, module, plans));
  return { files: files.sort(byPath), classes: changedClasses(plan.classes), notes: [] };
}
