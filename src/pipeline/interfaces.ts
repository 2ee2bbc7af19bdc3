import type { ClassNode } from '../graph/types';
import { idsOfClasses } from '../report/find-class';
import type { Change, Codemod } from '../source/change';
import type { Analysis } from './analyse';
import { after, inSequence } from './sequence';

/**
 * @internal `migrate --interfaces`: what `change` becomes once its dependencies have interfaces. The classes of the
 * codemod are those that get one, and its notes are about them alone.
 */
export function interfacesAfter(analysis: Analysis, change: Change, queries: readonly string[] | undefined): Codemod {
  const { graph } = after(analysis, change);
  const only = idsOfClasses(analysis.graph.classes, queries);
  const changed = new Set(change.classes.map(({ id }) => id));
  const isDependant = ({ id, module, facts }: ClassNode): boolean => {
    const isEditable = module.file.selected && module.file.role === 'source' && (only?.has(id) ?? true);
    // What a framework has always injected was never lifted, and its tests replace that in the framework's way.
    return isEditable && module.facts.types === 'typescript' && (changed.has(id) || facts.decorators.length === 0);
  };
  const dependants = graph.classes.filter((node) => node.facts.ownConstructor && isDependant(node));
  if (dependants.length === 0) return () => ({ files: change.files, classes: [], notes: [] });

  const { extractInterfacesFor } =
    require('../testing/interface/extract-interface') as typeof import('../testing/interface/extract-interface');
  const extract = extractInterfacesFor(graph, dependants);
  return (leftOut) => {
    const extracted = extract(leftOut);
    return { ...extracted, files: inSequence(change, extracted).files };
  };
}
