// What `unnew services` prints. The JSON is a released interface: removing or renaming a field needs a new version.
import { lineOf } from '../../project/syntax';
import { append, compareText, groupBy, obtain } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { memoise } from '../../project/helpers/memoise';
import { typeNamesOf } from '../../wire/known-classes';
import type { Lifetime } from '../../wire/model';
import { Sources, type Placed } from '../reading/sources';
import { inventoriesOf } from './inventory';
import { FRAMEWORK_ENTRIES } from '../../ecosystem/containers/list';
import { onOneLine } from './registered';
import type { Inventory, ServiceRequest, Service } from './types';
import { environmentReadsIn } from './variables';

export interface ListedService {
  id: string;
  class: string | null;
  classFile: string | null;
  lifetime: Lifetime;
  public: boolean;
  arguments: string[];
  aliases: string[];
  /** The ids of services, and `file:line` for other code. */
  users: string[];
  file: string;
  line: number;
}

export interface ListedContainer {
  file: string;
  library: string;
  services: ListedService[];
  parameters: { name: string; value: string; users: string[] }[];
  envVars: { name: string; default: string | null; users: string[] }[];
  /** With more than one service, the type is ambiguous. */
  types: { name: string; services: string[] }[];
  /** What takes the place of a service or a parameter in one environment. */
  overrides: (ListedService & { environment: string })[];
}

const distinct = (items: readonly string[]): string[] => [...new Set(items)];
const byName = (a: { name: string }, b: { name: string }): number => compareText(a.name, b.name);

function usersById(inventories: readonly Inventory[]): Map<string, string[]> {
  const users = new Map<string, string[]>();
  const add = (requests: readonly ServiceRequest[], name: (request: ServiceRequest) => string): void => {
    for (const request of requests) append(users, request.id, name(request));
  };
  for (const { services, requests } of inventories) {
    for (const service of services) if (service.aliasOf === undefined) add(service.requests, () => service.id);
    add(requests, ({ module, node }) => `${module.path}:${lineOf(node)}`);
  }
  return users;
}

function typesOf(graph: Graph, { built, className }: Service): string[] {
  if (built?.kind !== 'class') return className ? [className] : [];
  return typeNamesOf(graph, built);
}

/** An alias that is named after a type settles which service it means. */
function autowirable(graph: Graph, services: readonly Service[]): ListedContainer['types'] {
  const candidates = new Map<string, string[]>();
  for (const service of services)
    for (const type of service.isFactory ? [] : typesOf(graph, service)) append(candidates, type, service.id);
  const aliases = new Map(services.map(({ id, aliasOf }) => [id.toLowerCase(), aliasOf]));
  return [...candidates].map(([name, ids]) => {
    const chosen = aliases.get(name.replace(/^I(?=[A-Z][a-z])/, '').toLowerCase());
    return { name, services: chosen === undefined ? distinct(ids) : [chosen] };
  });
}

function list(sources: Sources, inventory: Inventory, users: Map<string, string[]>): ListedContainer {
  const { file, library, services, parameters } = inventory;
  const text = (placed: Placed): string => onOneLine(sources.textAt(placed));
  const ids = new Set(services.filter(({ aliasOf }) => aliasOf === undefined).map(({ id }) => id));
  const byTarget = groupBy(services, ({ aliasOf }) => aliasOf);
  const aliasesOf = (id: string): string[] => byTarget.get(id)?.map((it) => it.id) ?? [];
  const usersOf = (...all: string[]): string[] => distinct(all.flatMap((id) => users.get(id) ?? []));

  const variables = new Map<string, ListedContainer['envVars'][number]>();
  for (const { module, node, id } of [...parameters.map((it) => ({ ...it, id: `%${it.name}%` })), ...services]) {
    for (const { name, fallback } of environmentReadsIn(node)) {
      const variable = obtain(variables, name, () => ({ name, default: null, users: [] }));
      variable.default ??= fallback ? text({ module, node: fallback }) : null;
      variable.users = distinct([...variable.users, id]);
    }
  }
  const listed = (service: Service): ListedService => ({
    id: service.id,
    class: service.className ?? null,
    classFile: service.built?.kind === 'class' ? service.built.module.path : null,
    lifetime: service.lifetime,
    public: service.isPublic,
    arguments: service.aliasOf === undefined ? service.arguments : [`@${service.aliasOf}`],
    aliases: aliasesOf(service.id),
    users: usersOf(service.id, ...aliasesOf(service.id)),
    file: service.module.path,
    line: lineOf(service.node),
  });
  return {
    file,
    library,
    services: services
      .filter(({ aliasOf }) => aliasOf === undefined || !ids.has(aliasOf))
      .map(listed)
      .sort((a, b) => compareText(a.id, b.id)),
    parameters: parameters
      .map(({ name, module, value }) => ({ name, value: text({ module, node: value }), users: usersOf(name) }))
      .sort(byName),
    envVars: [...variables.values()].sort(byName),
    types: autowirable(sources.graph, services).sort(byName),
    overrides: [...(inventory.overrides ?? [])].flatMap(([environment, own]) =>
      own.map((it) => ({ ...listed(it), environment })),
    ),
  };
}

export function listContainers(graph: Graph): ListedContainer[] {
  const sources = new Sources(graph);
  const inventories = inventoriesOf(graph, sources);
  // Where a file holds only part of what is provided, a service's users may be in any other part.
  const isPart = ({ library, known, overrides }: Inventory): boolean =>
    FRAMEWORK_ENTRIES.some(({ id }) => id === library) || (!known && !overrides);
  const usersInParts = memoise((library: string) => usersById(inventories.filter((it) => it.library === library)));
  return inventories.map((it) => list(sources, it, isPart(it) ? usersInParts(it.library) : usersById([it])));
}
