import { REASONS } from '../lift/reasons';
import { hasOnlyStatics } from '../lift/statics/static-class';
import type { SharedSort, SitePlan } from '../lift/types';
import { groupBy } from '../project/helpers/collections';
import { commandToLift } from './hidden-construction';
import { inClass } from './places';
import type { Rule } from './types';

const WHAT: Record<SharedSort, string> = {
  instance: 'the shared instance',
  model: 'the model',
  'static-class': 'the static service',
  module: 'the module',
};

function remedyOf({ owner, facts, reason }: SitePlan): string {
  const command = commandToLift(owner);
  const opensWithStatics = facts.place === 'static' && hasOnlyStatics(owner);
  if (opensWithStatics)
    return `Give the class an instance, and take it as a parameter: \`${command} --imports --statics\`.`;
  return REASONS[reason].remedy ?? `Take it as a constructor parameter: \`${command} --imports\`.`;
}

/** One finding for each thing that a class takes, at its first use, or at the first that cannot be lifted. */
export const sharedImport: Rule = {
  name: 'shared-import',
  find({ sitesOfEveryKind }) {
    const taken = sitesOfEveryKind.filter((it) => it.shared && it.verdict !== 'keep');
    const groups = [...groupBy(taken, ({ owner, targetName }) => `${owner.id} ${targetName}`).values()];
    const shown = groups.map((uses) => uses.find(({ verdict }) => verdict === 'blocked') ?? uses[0]);
    return shown.map((site) => ({
      ...inClass(site.owner, site.facts),
      subject: site.targetName,
      message: `${site.owner.name} takes ${WHAT[site.shared?.sort ?? 'instance']} ${site.targetName} from module scope, so a test has to mock a module to replace it.`,
      remedy: remedyOf(site),
    }));
  },
};
