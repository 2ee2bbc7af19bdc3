// What look-ups of one thing need from each other once they have their verdicts.
import { Effect } from '../../graph/effects/effect';
import type { Graph } from '../../graph/graph';
import { isTyped } from '../signature/factories';
import { stepsOf } from '../safety/hoisting';
import type { ReasonCode } from '../reasons';
import type { ClassPlan, SitePlan } from '../types';

/** The variable, if the site is a read of it in the constructor with no default or conversion. */
function variableReadBy({ owner, facts, lookup }: SitePlan): string | undefined {
  const access = lookup?.kind === 'env' ? owner.module.facts.accesses[lookup.facts.access] : undefined;
  const isBare = access?.start === facts.start && access.end === facts.end;
  return isBare && facts.place === 'constructor' && !facts.deferred && !facts.repeated ? access.name : undefined;
}

/** For each read that must give what an earlier one gave, that earlier one, whose parameter then serves both. */
export function repeatedReads(graph: Graph, reasons: ReadonlyMap<SitePlan, ReasonCode>): Map<SitePlan, SitePlan> {
  const hoisted = new Map<string, SitePlan>();
  const repeats = new Map<SitePlan, SitePlan>();
  for (const [site, reason] of reasons) {
    const name = variableReadBy(site);
    if (name === undefined || reason === 'with-outer') continue;
    const { owner, facts } = site;
    const first = hoisted.get(name);
    const between = first && stepsOf(owner, owner.facts.ownConstructor?.function, [0, facts.steps[0]]);
    if (between && !(graph.effects.ofSteps(owner.module, between) & Effect.writes)) repeats.set(site, first);
    else if (reason === 'once-per-instance') hoisted.set(name, site);
  }
  return repeats;
}

/** The look-ups whose test would no longer narrow their uses, as it does only where all become one parameter. */
export function unnarrowed({ node, dependencies }: ClassPlan): SitePlan[] {
  if (!isTyped(node) || !node.module.settings.checksNull) return [];
  return dependencies.flatMap(({ sites, factory }) => {
    const starts = new Set(factory ? [] : sites.map(({ facts }) => facts.start));
    return sites.filter(({ lookup }) => lookup?.facts.narrowedWith?.some((start) => !starts.has(start)));
  });
}
