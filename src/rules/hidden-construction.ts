import { decoratorCause } from '../lift/safety/frameworks';
import { REASONS, type Reason } from '../lift/reasons';
import { inClass } from './places';
import type { Rule } from './types';

export const hiddenConstruction: Rule = {
  name: 'hidden-construction',
  find: ({ sites }) =>
    sites
      .filter(({ verdict }) => verdict !== 'keep')
      .map(({ owner, facts, targetName, reason }) => ({
        ...inClass(owner, facts),
        subject: targetName,
        message: `${owner.name} builds its own ${targetName}, so a test cannot replace it.`,
        remedy:
          (REASONS[reason] as Reason).remedy ??
          `Take it as a constructor parameter: \`unnew ${decoratorCause(owner) ? 'migrate' : 'lift'}\`.`,
      })),
};
