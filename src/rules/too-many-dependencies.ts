import { groupBy } from '../project/helpers/collections';
import { nameOfTarget } from './class-edges';
import { atClass } from './places';
import type { Rule } from './types';

const DEFAULT_MAX = 7;
const MOST_NAMED = 5;

export const tooManyDependencies: Rule = {
  name: 'too-many-dependencies',
  find({ graph, classes, edges }) {
    const max = graph.project.config.rules?.['too-many-dependencies']?.max ?? DEFAULT_MAX;
    const edgesFrom = groupBy(edges, ({ from }) => from);
    return classes.flatMap((node) => {
      const targets = new Set(edgesFrom.get(node)?.flatMap(({ kind, to }) => (kind === 'inherited' ? [] : to)));
      const names = [...targets].map(nameOfTarget).sort();
      if (names.length <= max) return [];
      const listed = `${names.slice(0, MOST_NAMED).join(', ')}${names.length > MOST_NAMED ? ', …' : ''}`;
      return {
        ...atClass(node),
        subject: node.name,
        message: `${node.name} depends on ${names.length} classes (${listed}); the limit is ${max}.`,
        remedy: 'Split it by job, or put the dependencies that are used together behind one class.',
      };
    });
  },
};
