import type { Graph } from '../../graph/graph';
import { propertyName } from '../../source/source-module';
import { findContainers } from '../reading/find';
import { objectNamed } from '../reading/layout';
import { Sources } from '../reading/sources';
import type { ContainerSource } from '../reading/read';
import { addGlobalRequests } from './global-container';
import { Registered } from './registered';
import { knownIds, requestsFromOutside } from './surroundings';
import type { Inventory } from './types';
import { moduleAt } from '../../graph/modules';

function inventoryOf(sources: Sources, container: ContainerSource): Inventory {
  const { library, layout, registrations } = container;
  const module = moduleAt(sources.graph, container.module.path);
  const registered = new Registered(sources, module, container);
  const parameters = (objectNamed(container.module, layout.names.parameters)?.properties ?? []).flatMap((node) => {
    const name = propertyName(node);
    return name ? { module, node, name, value: node.type === 'ObjectProperty' ? node.value : node } : [];
  });
  return {
    file: module.path,
    library,
    services: registrations.map((it) => registered.describe(it)),
    parameters,
    requests: requestsFromOutside(sources, module, container),
    known: knownIds(sources, module, container),
  };
}

/** The containers of a project, apart from NestJS modules. */
export function inventoriesOf(graph: Graph, sources = new Sources(graph)): Inventory[] {
  const containers = findContainers(graph);
  const inventories = containers.map((it) => inventoryOf(sources, it));
  const isGlobal = ({ module, layout }: ContainerSource): boolean =>
    module.bindings.get(layout.instance)?.kind === 'import';
  const globals = containers.filter(isGlobal);
  const parts = inventories.filter(({ file }) => globals.some(({ module }) => module.path === file));
  if (globals[0]) addGlobalRequests(sources, globals[0].layout.target, parts);
  return inventories;
}
