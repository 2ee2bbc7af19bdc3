// `container.get(Mailer)`, `Database.getInstance()` and `global.mailer`.
import type { LookupFacts } from '../../facts/access-types';
import type { TypeText } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import type { Lookup } from '../../graph/locators/locators';
import { NAMED_AS_SINGLETON } from '../../graph/locators/shared-objects';
import type { ClassNode } from '../../graph/types';
import type { SitePlan } from '../types';
import { expressionDefault } from './expression-default';
import type { DependencyKind } from './kind';
import { liftableLookups, nameFromWords, siteOfLookup } from './lookup-sites';

/** `Database` for `Database.getInstance()`, and `Store` for `getStore()`. */
function nameOfAccessor({ calleeText }: LookupFacts): string | undefined {
  const names = calleeText.replace(/[(<][^]*/, '').match(/[\w$]+/g) ?? [];
  return names.findLast((it) => !NAMED_AS_SINGLETON.test(it))?.replace(/^get(?=[A-Z])/, '');
}

/** `Cache` for `caches.getCache('github')`, where the key alone does not say what is fetched. */
function sortFetchedBy({ calleeText }: LookupFacts, key: string): string {
  const [, sort = ''] = /^(?:[\w$]+\.)*get([A-Z][a-z]+)\(['"]/.exec(calleeText) ?? [];
  const saysNothing = /^(Service|Instance|Singleton|Dependency|Component|Bean|Object|Module|Value|Item)$/.test(sort);
  return saysNothing || key.toLowerCase().includes(sort.toLowerCase()) ? '' : sort;
}

function parameterName({ kind, access, subject = '', alternatives }: Lookup, facts: LookupFacts): string {
  // Where it picks among classes, the name of any one of them would mislead.
  if (alternatives) return nameFromWords(nameOfAccessor(facts) ?? 'service', 'service');
  // `TYPES.Mailer`, `'App.Mailer'`, `IMailer` and `MAILER_TOKEN` all stand for a mailer.
  const isToken = kind === 'global' || access.keyValue !== undefined || /\.[A-Z]\w*$/.test(subject);
  const last = subject.split('.').at(-1) ?? '';
  const key = isToken ? last.replace(/^I(?=[A-Z][a-z])|(?<=.)(_TOKEN|Token)$/g, '') : subject;
  return nameFromWords(key, 'service') + sortFetchedBy(facts, subject);
}

function infersType({ resolver }: Graph, { library, module, access }: Lookup, { context }: LookupFacts): boolean {
  if (!context || module.facts.types !== 'typescript' || !library?.infersLookupType) return false;
  const keys = access.keyValue === undefined ? [] : resolver.resolve(module, access.keyValue);
  return keys.every((it) => it.kind === 'primitive' || (it.kind === 'external' && it.source === 'Symbol'));
}

/** The type that the look-up's place expects, else the one that is expected of the same look-up elsewhere in the class. */
function typeExpectedOf({ facts: owner }: ClassNode, facts: LookupFacts): TypeText | undefined {
  const written = ({ context, use }: LookupFacts): TypeText | undefined => {
    const field = use.kind === 'field' && !use.inCollection ? use.name : undefined;
    return context?.type ?? owner.fields.find((it) => field !== undefined && it.name === field)?.type;
  };
  return [facts, ...owner.lookups.filter((it) => it.calleeText === facts.calleeText)].map(written).find(Boolean);
}

function siteOf(graph: Graph, owner: ClassNode, lookup: Lookup, facts: LookupFacts): SitePlan {
  const site = siteOfLookup(locatorLookup, owner, facts, parameterName(lookup, facts));
  if (!infersType(graph, lookup, facts)) return site;
  const typed = { ...site, expectedType: typeExpectedOf(owner, facts) };
  return expressionDefault.declaredType(typed) ? typed : { ...typed, obstacle: { reason: 'inferred-lookup' } };
}

export const locatorLookup: DependencyKind = {
  noun: 'look-up',
  askedBy: 'locators',
  find: (graph, owner) =>
    liftableLookups(graph, owner)
      .filter(({ lookup }) => lookup.kind !== 'env')
      .map(({ lookup, facts }) => siteOf(graph, owner, lookup, facts)),
  default: expressionDefault,
};
