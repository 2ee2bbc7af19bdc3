import { REASONS, type Reason } from '../lift/reasons';
import type { SharedSort, SitePlan } from '../lift/types';
import { decoratorCause } from '../lift/safety/frameworks';
import { hasOnlyStatics } from '../lift/statics/static-class';
import { inClass } from './places';
import type { Rule } from './types';

const WHAT: Record<SharedSort, string> = {
  instance: 'the shared instance',
  model: 'the model',
  'static-class': 'the static service',
  module: 'the module',
};

function remedyOf({ owner, facts, reason }: SitePlan): string {
  const command = `unnew ${decoratorCause(owner) ? 'migrate' : 'lift'}`;
  const { remedy }: Reason = REASONS[reason];
  const opensWithStatics = facts.place === 'static' && hasOnlyStatics(owner);
  if (opensWithStatics)
    return `Give the class an instance, and take it as a parameter: \`${command} --imports --statics\`.`;
  return remedy ?? `Take it as a constructor parameter: \`${command} --imports\`.`;
}

/** One finding for each thing that a class takes, at its first use, or at the first that cannot be lifted. */
export const sharedImport: Rule = {
  name: 'shared-import',
  find({ sitesOfEveryKind }) {
    const shown = new Map<string, SitePlan>();
    for (const site of sitesOfEveryKind.filter((it) => it.shared && it.verdict !== 'keep')) {
      const key = `${site.owner.id} ${site.targetName}`;
      const known = shown.get(key);
      if (!known || (known.verdict !== 'blocked' && site.verdict === 'blocked')) shown.set(key, site);
    }
    return [...shown.values()].map((site) => ({
      ...inClass(site.owner, site.facts),
      subject: site.targetName,
      message: `${site.owner.name} takes ${WHAT[site.shared?.sort ?? 'instance']} ${site.targetName} from module scope, so a test has to mock a module to replace it.`,
      remedy: remedyOf(site),
    }));
  },
};
