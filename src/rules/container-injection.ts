import { valueAt } from '../facts/values';
import type { Graph } from '../graph/graph';
import { lineageOf } from '../graph/hierarchy';
import { locatorsOf } from '../graph/locators/locators';
import type { ClassNode } from '../graph/types';
import { inClass, placeAt } from './places';
import type { Finding, Rule } from './types';

/** Constructor parameters, and the fields that a decorator fills. */
function injectionPoints({ facts, module }: ClassNode): { name: string; start: number; value: number }[] {
  const parameters = (facts.ownConstructor?.parameters ?? []).map((it) => ({ ...it, name: it.name ?? '' }));
  const fields = facts.fields.flatMap(({ name, key, decorated }) => {
    const typed = facts.stores.find((it) => it[0] === name && valueAt(module.facts.values, it[1]).kind === 'typed');
    return decorated && name !== null && typed ? [{ name, start: key.start, value: typed[1] }] : [];
  });
  return [...parameters, ...fields];
}

function findIn(graph: Graph, node: ClassNode): Finding[] {
  const locators = locatorsOf(graph);
  return injectionPoints(node).flatMap(({ name, start, value }) => {
    const container = locators.containerIn(node.module, value);
    // A child container is given its parent.
    if (!container || lineageOf(node).some((it) => locators.isContainerClass(it))) return [];
    return {
      ...inClass(node, placeAt(graph, node.module, start)),
      subject: name,
      message: `${node.name} is given ${container} as ${name}, so it can depend on anything.`,
      remedy: 'Take the services that it looks up as parameters instead.',
    };
  });
}

export const containerInjection: Rule = {
  name: 'container-injection',
  find: ({ graph, classes }) => classes.flatMap((node) => findIn(graph, node)),
};
