import { bindingFor } from '../lift/safety/bindings';

import { methodUsesOf } from '../lift/safety/method-uses';

import { decoratorCause } from '../lift/safety/frameworks';

import { isLiftable } from '../lift/kinds/lookup-sites';

import type { Graph } from '../graph/graph';

import type { Lookup } from '../graph/locators/locators';

import type { Finding, Rule, RuleName } from './types';

// The rules on what a class fetches for itself, one for each kind of look-up.

type Wording = Pick<Finding, 'subject' | 'message'> & { remedy?: string };

/** `describe` is given the class's name as `who`. Without a remedy of its own, a finding gets the usual one. */
function lookupRule(name: RuleName, kind: Lookup['kind'], describe: (lookup: Lookup, who: string) => Wording): Rule {
  const findingAt = (graph: Graph, lookup: Lookup): Finding => {
    const { module, owner } = lookup;
    const { line, column, end } = lookup.access;
    const { subject, message, remedy = usualRemedy(graph, lookup) } = describe(lookup, owner?.name ?? 'This code');
    return { module, owner, line, column, end, subject, message, remedy };
  };
  return {
    name,
    find: ({ graph, lookups }) => lookups.filter((it) => it.kind === kind).map((it) => findingAt(graph, it)),
  };
}

/** The command where it can help, else the same by hand. */
function usualRemedy(graph: Graph, lookup: Lookup): string {
  const { owner, module, access } = lookup;
  if (!owner) return 'Take it as a parameter, and fetch it at the entry point.';
  const byHand = 'Take it as a constructor parameter';
  const site = owner.facts.lookups.find((it) => module.facts.accesses[it.access] === access);
  if (!site || site.place === 'static' || site.needsContext || !isLiftable(lookup) || decoratorCause(owner))
    return `${byHand}.`;
  const method = site.place === 'method' ? owner.facts.methods[site.member] : undefined;
  const detachedIn = method && methodUsesOf(graph).detachedIn(owner, method);
  if (detachedIn && !bindingFor(graph, owner, method))
    return `${byHand}, once ${method.name} is bound: ${detachedIn} may call it without its object.`;
  return `${byHand}: \`unnew lift ${lookup.kind === 'env' ? '--env' : '--locators'}\`.`;
}

export const serviceLocator = lookupRule('service-locator', 'locator', ({ subject, container }, who) => ({
  subject: subject ?? '(computed)',
  message: `${who} looks up ${subject ?? 'a computed key'} in ${container}, so no signature shows that it is needed.`,
  remedy:
    subject === undefined
      ? 'Take a factory, or a map of the services that it chooses from, as a parameter.'
      : undefined,
}));

export const singletonAccess = lookupRule('singleton-access', 'singleton', ({ subject }, who) => ({
  subject: subject ?? '',
  message: `${who} takes the shared instance of ${subject}, so every test shares it too.`,
}));

export const globalRegistry = lookupRule('global-registry', 'global', ({ subject, access }, who) => ({
  subject: subject ?? '',
  message: access.write
    ? `${who} puts ${subject} on the global object, where any code can come to depend on it.`
    : `${who} reads ${subject} from the global object, so other code must have put it there first.`,
  remedy: access.write ? 'Hand it to those that need it.' : undefined,
}));

export const envRead = lookupRule('env-read', 'env', ({ subject }, who) => ({
  subject: subject ?? 'process.env',
  message: `${who} reads ${subject ? `${subject} from ` : ''}the environment, so a test has to change process.env to set it up.`,
}));
