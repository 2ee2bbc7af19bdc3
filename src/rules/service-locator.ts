import { actorOf, atLookup, lookupRemedy } from './places';
import type { Rule } from './types';

export const serviceLocator: Rule = {
  name: 'service-locator',
  find: ({ graph, lookups }) =>
    lookups
      .filter(({ kind }) => kind === 'locator')
      .map((lookup) => ({
        ...atLookup(lookup),
        subject: lookup.subject ?? '(computed)',
        message: `${actorOf(lookup)} looks up ${lookup.subject ?? 'a computed key'} in ${lookup.container}, so no signature shows that it is needed.`,
        remedy:
          lookup.subject === undefined
            ? 'Take a factory, or a map of the services that it chooses from, as a parameter.'
            : lookupRemedy(graph, lookup, '--locators'),
      })),
};
