import type { Graph } from '../graph/graph';
import type { ClassNode } from '../graph/types';
import { ClassPlanner, decide } from './class-planner';
import { KINDS } from './kinds/all-kinds';
import type { ClassPlan, LiftOptions, LiftPlan, SitePlan } from './types';

const isLiftableClass = ({ module: { file }, facts }: ClassNode): boolean =>
  file.selected && file.role === 'source' && facts.form !== 'plain-function';

/** The class's sites of every kind that is asked for, in source order. */
function sitesOf(graph: Graph, owner: ClassNode, options: LiftOptions): SitePlan[] {
  if (!isLiftableClass(owner)) return [];
  const sites = KINDS.filter((it) => !it.askedBy || options[it.askedBy] || it.isNamedIn?.(options, graph.project))
    .flatMap((kind) => kind.find(graph, owner, options))
    .sort((a, b) => a.facts.start - b.facts.start || b.facts.end - a.facts.end);
  // In `new Note()` the parameter for the model serves the `new` as well.
  const inCallees = sites.filter((it) => it.facts.inCallee);
  for (const site of inCallees.length > 0 ? sites : []) {
    const { start, headEnd } = site.facts;
    const isServed = inCallees.some(
      ({ kind, facts }) => kind !== site.kind && start < facts.start && facts.end <= headEnd,
    );
    if (isServed && site.verdict !== 'keep' && !site.kind.default.movesWhole)
      decide(site, { reason: 'dynamic-target' });
  }
  // What is inside a site that moves whole goes along with it.
  let coveredUntil = 0;
  return sites.filter(({ kind, facts }) => {
    if (facts.start < coveredUntil) return false;
    if (kind.default.movesWhole) coveredUntil = facts.end;
    return true;
  });
}

/** The sites of the class that are dependencies, whether or not they can be lifted. */
export const dependenciesIn = (graph: Graph, node: ClassNode, options: LiftOptions): SitePlan[] =>
  sitesOf(graph, node, options).filter((it) => it.verdict !== 'keep');

export function planLift(graph: Graph, options: LiftOptions = {}): LiftPlan {
  const planner = new ClassPlanner(graph, options);
  const sitesByClass = new Map<ClassNode, SitePlan[]>();
  const classes: ClassPlan[] = [];
  for (const node of graph.hierarchy.ordered) {
    const sites = sitesOf(graph, node, options);
    for (const site of sites)
      if (site.verdict !== 'keep' && options.formOf?.(site) === 'keep') decide(site, { reason: 'marked-keep' });
    sitesByClass.set(node, sites);
    const isChosen = options.only?.has(node.id) ?? true;
    const scope = !isLiftableClass(node) || options.leftOut?.has(node.id) ? 'nothing' : isChosen ? 'all' : 'forwarding';
    const dependencies = sites.filter((site) => site.verdict !== 'keep');
    const plan = planner.plan(node, dependencies, scope);
    if (plan) classes.push(plan);
  }
  const all = graph.classes.flatMap((node) => sitesByClass.get(node) ?? []);
  return { sites: all.filter((it) => !it.kind.askedBy), requested: all.filter((it) => it.kind.askedBy), classes };
}
