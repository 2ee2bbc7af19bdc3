import { groupBy } from '../project/helpers/collections';
import { hasOnlyStatics } from '../lift/statics/static-class';
import { atClass } from './places';
import type { Rule } from './types';

export const staticService: Rule = {
  name: 'static-service',
  find({ sitesOfEveryKind }) {
    const inStatics = sitesOfEveryKind.filter(({ verdict, owner }) => verdict !== 'keep' && hasOnlyStatics(owner));
    return [...groupBy(inStatics, ({ owner }) => owner)].map(([owner, sites]) => {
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
