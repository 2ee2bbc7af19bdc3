import { actorOf, atLookup, lookupRemedy } from './places';
import type { Rule } from './types';

export const globalRegistry: Rule = {
  name: 'global-registry',
  find: ({ graph, lookups }) =>
    lookups
      .filter(({ kind }) => kind === 'global')
      .map((lookup) => ({
        ...atLookup(lookup),
        subject: lookup.subject ?? '',
        message: lookup.access.write
          ? `${actorOf(lookup)} puts ${lookup.subject} on the global object, where any code can come to depend on it.`
          : `${actorOf(lookup)} reads ${lookup.subject} from the global object, so other code must have put it there first.`,
        remedy: lookup.access.write ? 'Hand it to those that need it.' : lookupRemedy(graph, lookup, '--locators'),
      })),
};
