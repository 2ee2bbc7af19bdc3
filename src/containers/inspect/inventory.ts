import type { Graph } from '../../graph/graph';
import { propertyName } from '../../source/source-module';
import { findContainers } from '../reading/find';
import { objectNamed, usesGlobalContainer } from '../reading/layout';
import { Sources } from '../reading/sources';
import { FRAMEWORK_ENTRIES } from '../../ecosystem/containers/list';
import { overridesIn } from '../reading/environments';
import { readRegistrations, type ContainerSource } from '../reading/read';
import type { ContainerLibrary } from '../target';
import { TARGETS } from '../targets';
import { scatteredRegistrations } from './scattered';
import { addGlobalRequests } from './global-container';
import { RegistrationDescriber } from './registered';
import { knownIds, requestsFromOutside } from './surroundings';
import type { Inventory, InventoryModule } from './types';
import { moduleAt } from '../../graph/modules';
import { valueOfMember } from '../../source/tree';

function inventoryOf(sources: Sources, container: ContainerSource): Inventory {
  const { library, layout, registrations } = container;
  const module = moduleAt(sources.graph, container.module.path);
  const registered = new RegistrationDescriber(sources, module, container);
  const parameters = (objectNamed(container.module, layout.names.parameters)?.properties ?? []).flatMap((node) => {
    const name = propertyName(node);
    return name ? { module, node, name, value: valueOfMember(node) } : [];
  });
  const overrides = [...overridesIn(layout)].map(
    ([name, found]) => [name, readRegistrations(layout, found).map((it) => registered.describe(it))] as const,
  );
  return {
    file: module.path,
    library,
    services: registrations.map((it) => registered.describe(it)),
    parameters,
    requests: requestsFromOutside(sources, module, container),
    known: knownIds(sources, module, container),
    overrides: new Map(overrides),
  };
}

function ofTarget(sources: Sources, target: ContainerLibrary, containers: readonly ContainerSource[]): Inventory[] {
  const inventories = new Map(containers.map((it) => [it, inventoryOf(sources, it)]));
  const globalParts = [...inventories].flatMap(([container, inventory]) =>
    usesGlobalContainer(container.layout) ? inventory : [],
  );
  if (globalParts.length > 0) addGlobalRequests(sources, target, globalParts);
  if (target.globalContainer || !target.registers) return [...inventories.values()];

  const scattered = scatteredRegistrations(sources, target, containers);
  const parts = scattered.parts.map((part) => {
    const module = moduleAt(sources.graph, part.module.path);
    const registered = new RegistrationDescriber(sources, module, part);
    return { file: module.path, services: part.registrations.map((it) => registered.describe(it)) };
  });
  const [only, ...others] = inventories.values();
  if (only && others.length === 0 && scattered.containers === 1)
    return [{ ...only, services: [...only.services, ...parts.flatMap(({ services }) => services)] }];
  // With several containers, nothing says which one a file fills.
  const apart = parts.map((it) => ({ ...it, library: target.name, parameters: [], requests: [], known: undefined }));
  return [...inventories.values(), ...apart];
}

/** The containers of a project, by file, and then the modules and injectors of its frameworks. */
export function inventoriesOf(graph: Graph, sources = new Sources(graph)): Inventory[] {
  const containers = findContainers(graph);
  const ofLibraries = TARGETS.flatMap((target) =>
    ofTarget(
      sources,
      target,
      containers.filter(({ library }) => library === target.name),
    ),
  );
  const frameworks = FRAMEWORK_ENTRIES.filter((entry) => sources.modulesUsing(entry).length > 0);
  return [
    ...ofLibraries.sort((a, b) => (a.file < b.file ? -1 : 1)),
    ...frameworks.flatMap(({ id }) => (require(`../${id}/inventory`) as InventoryModule).inventories(sources)),
  ];
}
