import type { Lookup } from '../graph/locators/locators';
import type { ClassNode } from '../graph/types';
import { decoratorCause } from '../lift/safety/frameworks';
import type { SitePlan } from '../lift/types';
import { groupBy } from '../project/helpers/collections';
import { contains } from '../project/syntax';
import type { Finding, Rule, RuleName } from './types';

// The rules on what a class fetches for itself, one for each kind of look-up.

type Wording = Pick<Finding, 'subject' | 'message'> & { remedy?: string };

/** `describe` is given the class's name as `who`. Without a remedy of its own, a finding gets the usual one. */
function lookupRule(name: RuleName, kind: Lookup['kind'], describe: (lookup: Lookup, who: string) => Wording): Rule {
  return {
    name,
    find({ lookups, sitesOfEveryKind }) {
      const sitesOf = groupBy(sitesOfEveryKind, ({ owner }) => owner);
      return lookups
        .filter((it) => it.kind === kind)
        .map((lookup) => {
          const { module, owner } = lookup;
          const { line, column, end } = lookup.access;
          const {
            subject,
            message,
            remedy = usualRemedy(lookup, sitesOf),
          } = describe(lookup, owner?.name ?? 'This code');
          return { module, owner, line, column, end, subject, message, remedy };
        });
    },
  };
}

/** The command where the plan shows that it helps, else the same by hand. */
function usualRemedy({ owner, access }: Lookup, sitesOf: ReadonlyMap<ClassNode, SitePlan[]>): string {
  if (!owner) return 'Take it as a parameter, and fetch it at the entry point.';
  const byHand = 'Take it as a constructor parameter';
  const site = sitesOf.get(owner)?.find(({ kind, facts }) => kind.askedBy && contains(facts, access));
  if (site?.reason === 'detached-method') {
    const method = owner.facts.methods[site.facts.member];
    return `${byHand}, once ${method?.name} is bound: ${site.detail} may call it without its object.`;
  }
  const isLifted = site?.verdict === 'inject' || site?.verdict === 'factory';
  return isLifted && !decoratorCause(owner) ? `${byHand}: \`unnew lift --${site.kind.askedBy}\`.` : `${byHand}.`;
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
