// `process.env.PORT`, with the default and the conversions that are written around it.
import { Effect } from '../../graph/effects/effect';
import { stepsOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { camelCase, upperFirst } from '../../source/names';
import type { ReasonCode } from '../reasons';
import { withEnvExample } from '../rewrite/env-example';
import type { SitePlan } from '../types';
import { expressionDefault } from './expression-default';
import type { DefaultForm, DependencyKind } from './kind';
import { liftableLookups, nameFromWords, siteOfLookup } from './lookup-sites';

/** The variable, if the site is a read of it in the constructor with no default or conversion. */
function variableReadBy({ kind, owner, facts }: SitePlan): string | undefined {
  const access = kind === environmentRead ? owner.module.facts.accesses[facts.access ?? -1] : undefined;
  const isBare = access?.start === facts.start && access.end === facts.end;
  return isBare && facts.place === 'constructor' && !facts.deferred && !facts.repeated ? access.name : undefined;
}

/** A variable gives the same value again unless the code between two reads may have set it. */
function repeats(graph: Graph, reasons: ReadonlyMap<SitePlan, ReasonCode>): Map<SitePlan, SitePlan> {
  const hoisted = new Map<string, SitePlan>();
  const found = new Map<SitePlan, SitePlan>();
  for (const [site, reason] of reasons) {
    const name = variableReadBy(site);
    if (name === undefined || reason === 'with-outer') continue;
    const { owner, facts } = site;
    const first = hoisted.get(name);
    const between = first && stepsOf(owner, owner.facts.ownConstructor?.function, [0, facts.steps[0]]);
    if (between && !(graph.effects.ofSteps(owner.module, between) & Effect.writes)) found.set(site, first);
    else if (reason === 'once-per-instance') hoisted.set(name, site);
  }
  return found;
}

/** `isModeTest` for `process.env.MODE === 'test'`, where `mode` would promise the variable's value. */
function questionName({ owner, facts, targetName }: SitePlan): string | undefined {
  const asks = owner.facts.lookups.find((it) => it === facts)?.asks;
  return asks && `is${upperFirst(targetName)}${upperFirst(camelCase(asks.toLowerCase()))}`;
}

const environmentDefault: DefaultForm = {
  ...expressionDefault,
  subjectOf: (site) => questionName(site) ?? site.targetName,
  functionNames(site) {
    const question = questionName(site);
    return [...(question ? [question] : []), ...expressionDefault.functionNames(site)];
  },
};

export const environmentRead: DependencyKind = {
  noun: 'look-up',
  askedBy: 'env',
  find: (graph, owner) =>
    liftableLookups(graph, owner)
      .filter(({ lookup }) => lookup.kind === 'env')
      .map(({ lookup, facts }) =>
        siteOfLookup(environmentRead, owner, facts, nameFromWords(lookup.subject ?? '', 'setting')),
      ),
  repeats,
  default: environmentDefault,
  completeChange: withEnvExample,
};
