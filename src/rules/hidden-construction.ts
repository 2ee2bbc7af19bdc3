import type { ClassNode } from '../graph/types';
import { REASONS } from '../lift/reasons';
import { decoratorCause } from '../lift/safety/frameworks';
import { inClass } from './places';
import type { Rule } from './types';

/** A class that a container builds gains a parameter only together with its wiring. */
export const commandToLift = (owner: ClassNode): string => `unnew ${decoratorCause(owner) ? 'migrate' : 'lift'}`;

export const hiddenConstruction: Rule = {
  name: 'hidden-construction',
  find: ({ sites }) =>
    sites
      .filter(({ verdict }) => verdict !== 'keep')
      .map(({ owner, facts, targetName, reason }) => ({
        ...inClass(owner, facts),
        subject: targetName,
        message: `${owner.name} builds its own ${targetName}, so a test cannot replace it.`,
        remedy: REASONS[reason].remedy ?? `Take it as a constructor parameter: \`${commandToLift(owner)}\`.`,
      })),
};
