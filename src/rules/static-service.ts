import { append } from '../project/helpers/collections';
import type { ClassNode } from '../graph/types';
import { hasOnlyStatics } from '../lift/statics/static-class';
import type { SitePlan } from '../lift/types';
import { atClass } from './places';
import type { Rule } from './types';

export const staticService: Rule = {
  name: 'static-service',
  find({ sitesOfEveryKind }) {
    const byClass = new Map<ClassNode, SitePlan[]>();
    for (const site of sitesOfEveryKind)
      if (site.verdict !== 'keep' && hasOnlyStatics(site.owner)) append(byClass, site.owner, site);
    return [...byClass].map(([owner, sites]) => {
      const flag = sites.some((it) => it.kind.askedBy) ? '--all' : '--statics';
      const needs = [...new Set(sites.map((it) => it.targetName))].join(', ');
      return {
        ...atClass(owner),
        subject: owner.name,
        message: `${owner.name} has only static members, so no constructor can take what it depends on: ${needs}.`,
        remedy: `Make it an ordinary class with one shared instance: \`unnew lift ${flag}\`.`,
      };
    });
  },
};
