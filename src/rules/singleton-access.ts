import { actorOf, atLookup, lookupRemedy } from './places';
import type { Rule } from './types';

export const singletonAccess: Rule = {
  name: 'singleton-access',
  find: ({ graph, lookups }) =>
    lookups
      .filter(({ kind }) => kind === 'singleton')
      .map((lookup) => ({
        ...atLookup(lookup),
        subject: lookup.subject ?? '',
        message: `${actorOf(lookup)} takes the shared instance of ${lookup.subject}, so every test shares it too.`,
        remedy: lookupRemedy(graph, lookup, '--locators'),
      })),
};
