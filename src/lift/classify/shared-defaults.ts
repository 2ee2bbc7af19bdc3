import type { OuterUse } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import { ioAnalysisOf } from '../../graph/io/io-analysis';
import { ioOf } from '../../graph/io/known-io';
import { isOpaque } from '../../graph/module-scope/module-scope';
import { NamedModules } from '../../graph/module-scope/named-modules';
import { isLogger, sharedValuesAmong } from '../../graph/module-scope/shared-values';
import { hasStaticState } from '../../graph/module-scope/static-state';
import type { ClassNode, Referent } from '../../graph/types';
import { judgeOf } from './judge';
import { sharedServicesOf } from './shared-services';

/**
 * Whether the name that a parameter has as its default is a service. Lifting has hidden what the class does with it, so
 * this goes by all that it could do.
 */
export function isSharedDefault(graph: Graph, owner: ClassNode, use: OuterUse, parameter: string): boolean {
  const { resolver, project } = graph;
  const named = new NamedModules(project.config.import ?? []);
  if (sharedServicesOf(graph, owner, named).some(({ uses }) => uses.includes(use))) return true;
  const isService = (it: Referent): boolean => {
    if (it.kind === 'function') return ioAnalysisOf(graph).doesIo(it);
    if (it.kind === 'instance') return judgeOf(graph).isService(it.of);
    const isModel = sharedValuesAmong(resolver, [it]).some(({ sort }) => sort === 'model');
    return isModel || (it.kind === 'external' && ioOf(it) !== undefined);
  };
  const holdsService = (it: Referent): boolean =>
    (it.kind === 'class' || it.kind === 'module' || it.kind === 'object') && resolver.member(it, null).some(isService);
  const referents = resolver.resolve(owner.module, use.value);
  return (
    referents.some((it) => (it.kind !== 'instance' && isService(it)) || holdsService(it)) ||
    referents.some((it) => it.kind === 'class' && it.callers.length === 0 && hasStaticState(resolver, it)) ||
    sharedValuesAmong(resolver, referents).some((it) => it.sort !== 'class' && isLogger(it)) ||
    (/models?$/i.test(parameter) && referents.every(isOpaque))
  );
}
