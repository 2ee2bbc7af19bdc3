import type { Sources } from '../reading/sources';
import type { ContainerLibrary } from '../target';
import { requestsOfClass } from './class-requests';
import { requestsIn } from './requests';
import type { Inventory } from './types';
import { globalContainersIn } from '../reading/layout';
import { importsPackage } from '../../graph/modules';

/**
 * A library's own container is filled in several files and asked from any, also by decorated classes that nothing
 * registers. Each such request goes to the part that has its id.
 */
export function addGlobalRequests(sources: Sources, target: ContainerLibrary, parts: readonly Inventory[]): void {
  const [library] = target.packages;
  const registered = new Set(parts.flatMap(({ services }) => services.map(({ built }) => built)));
  const homes = new Map(parts.flatMap((part) => part.services.map(({ id }) => [id, part] as const)));
  for (const module of sources.graph.modules.values()) {
    if (module.file.role === 'test' || !importsPackage(module, library)) continue;
    const source = sources.of(module);
    const containers = globalContainersIn(source, target).map(({ name }) => name);
    const unregistered = module.classes.filter(
      (node) => node.facts.ownConstructor && node.facts.decorators.length > 0 && !registered.has(node),
    );
    const isPart = parts.some(({ file }) => file === module.path);
    const requests = [
      ...unregistered.flatMap((node) => requestsOfClass(sources, node, target, false)),
      ...(isPart ? [] : requestsIn({ sources, module, target, containers }, source.program)),
    ];
    for (const request of requests) (homes.get(request.id) ?? parts[0])?.requests.push(request);
  }
}
