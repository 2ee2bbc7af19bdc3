import { actorOf, atLookup, lookupRemedy } from './places';
import type { Rule } from './types';

export const envRead: Rule = {
  name: 'env-read',
  find: ({ graph, lookups }) =>
    lookups
      .filter(({ kind }) => kind === 'env')
      .map((lookup) => ({
        ...atLookup(lookup),
        subject: lookup.subject ?? 'process.env',
        message: `${actorOf(lookup)} reads ${lookup.subject ? `${lookup.subject} from ` : ''}the environment, so a test has to change process.env to set it up.`,
        remedy: lookupRemedy(graph, lookup, '--env'),
      })),
};
