import type { Graph } from '../graph/graph';
import type { ClassNode } from '../graph/types';
import { ClassPlanner, decide } from './class-planner';
import { judgeOf } from './classify/judge';
import { liftableLookups } from './kinds/lookups';
import { REASONS } from './reasons';
import type { ClassPlan, LiftOptions, LiftPlan, SitePlan } from './types';

const isEditable = ({ module: { file }, facts }: ClassNode): boolean =>
  file.selected && file.role === 'source' && facts.form !== 'plain-function';

/** Every site of the class, with the dependencies still to be given their real verdict. */
function judgeSites(graph: Graph, owner: ClassNode): SitePlan[] {
  const dependencyStarts = new Set<number>();
  return owner.facts.sites.map((facts) => {
    const isInService = facts.use.kind === 'nested' && dependencyStarts.has(facts.use.outer);
    const { keep, ...judgement } = judgeOf(graph).judge(owner, facts, isInService);
    if (!keep) dependencyStarts.add(facts.start);
    const reason = keep ?? 'per-call';
    return { owner, facts, ...judgement, verdict: REASONS[reason].verdict, reason, detail: undefined };
  });
}

function lookupSites(graph: Graph, owner: ClassNode, options: LiftOptions): SitePlan[] {
  if (!options.locators && !options.env) return [];
  return liftableLookups(graph, owner, options).map((lookup) => ({
    owner,
    facts: lookup.facts,
    target: undefined,
    targetName: lookup.name,
    lookup,
    verdict: 'factory',
    reason: 'per-call',
    detail: undefined,
    evidence: [],
  }));
}

export function planLift(graph: Graph, options: LiftOptions = {}): LiftPlan {
  const planner = new ClassPlanner(graph, options);
  const sitesByClass = new Map<ClassNode, SitePlan[]>();
  const classes: ClassPlan[] = [];
  for (const node of graph.hierarchy.ordered) {
    const sites = isEditable(node) ? [...judgeSites(graph, node), ...lookupSites(graph, node, options)] : [];
    for (const site of sites)
      if (site.verdict !== 'keep' && options.formOf?.(site) === 'keep') decide(site, { reason: 'marked-keep' });
    sites.sort((a, b) => a.facts.start - b.facts.start || b.facts.end - a.facts.end);
    sitesByClass.set(node, sites);
    const isChosen = options.only?.has(node.id) ?? true;
    const scope = !isEditable(node) || options.leftOut?.has(node.id) ? 'nothing' : isChosen ? 'all' : 'forwarding';
    const plan = planner.plan(
      node,
      sites.filter((site) => site.verdict !== 'keep'),
      scope,
    );
    if (plan) classes.push(plan);
  }
  const all = graph.classes.flatMap((node) => sitesByClass.get(node) ?? []);
  return { sites: all.filter((it) => !it.lookup), lookups: all.filter((it) => it.lookup), classes };
}
