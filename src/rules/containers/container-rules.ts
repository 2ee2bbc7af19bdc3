import leven from 'leven';
import { lineOf } from '../../project/syntax';
import { components, shortestPaths } from '../../project/helpers/collections';
import type { Finding, Rule } from '../types';
import type { Placed } from '../../containers/reading/sources';
import type { Inventory, ServiceRequest, Service } from '../../containers/inspect/types';

const MOST_TYPOS = 2;

function at({ module, node }: Placed): Pick<Finding, 'module' | 'owner' | 'line' | 'column'> {
  return { module, owner: undefined, line: lineOf(node), column: (node.loc?.start.column ?? 0) + 1 };
}

function missingIn({ file, services, requests, known }: Inventory): Finding[] {
  if (!known) return [];
  const check = (asker: string, ids: ReadonlySet<string>, request: ServiceRequest): Finding | [] => {
    const { id, isOptional } = request;
    if (isOptional || ids.has(id)) return [];
    const common = { ...at(request), subject: id };
    if (known.inside.has(id)) {
      const remedy = `Add it to what createContainer returns in ${file}.`;
      return { ...common, message: `${asker} asks for ${id}, which the container keeps private.`, remedy };
    }
    const similar = [...ids].find((it) => leven(it, id) <= Math.min(MOST_TYPOS, id.length / 3));
    const remedy = `Register it in ${file}${similar ? `, or ask for ${similar}` : ''}.`;
    return { ...common, message: `${asker} asks for ${id}, which is not registered.`, remedy };
  };
  return [
    ...services.flatMap((service) => service.requests.flatMap((it) => check(service.id, known.inside, it))),
    ...requests.flatMap((it) => check('This code', known.outside, it)),
  ];
}

/** For each service, those that are built while it is. */
function builtWith({ services, library }: Inventory): (service: Service) => Service[] {
  const byId = new Map(services.map((it) => [it.id, it]));
  return ({ requests }) =>
    requests.flatMap(({ id, isEager, isCalled }) => {
      const asked = byId.get(id);
      const isFunction = library === 'plain' || asked?.isFactory;
      return asked && isEager && (isCalled || !isFunction) ? asked : [];
    });
}

const describePath = (path: Service[] | undefined): string | undefined => path?.map(({ id }) => id).join(' → ');

function cyclesIn(inventory: Inventory): Finding[] {
  const next = builtWith(inventory);
  return components(inventory.services, next).flatMap((members) => {
    const first = members.reduce((a, b) => (b.id < a.id ? b : a));
    const inside = new Set(members);
    const path = describePath(shortestPaths(first, (it) => next(it).filter((other) => inside.has(other)))(first));
    if (path === undefined) return [];
    return {
      ...at(first),
      subject: first.id,
      message: `${path} is a cycle, so none of them can be built.`,
      remedy: 'Pass one of them a function that asks for the next when it is needed.',
    };
  });
}

function captivesIn(inventory: Inventory): Finding[] {
  const next = builtWith(inventory);
  const scoped = inventory.spreadsScopes ? [] : inventory.services.filter(({ lifetime }) => lifetime === 'scoped');
  const singletons = scoped.length > 0 ? inventory.services.filter(({ lifetime }) => lifetime === 'singleton') : [];
  return singletons.flatMap((singleton) => {
    // Another singleton on the way has a finding of its own.
    const pathTo = shortestPaths(singleton, (it) => (it === singleton || it.lifetime === 'transient' ? next(it) : []));
    return scoped.flatMap((captive) => {
      const path = describePath(pathTo(captive));
      if (path === undefined) return [];
      return {
        ...at(singleton),
        subject: `${singleton.id} → ${captive.id}`,
        message: `The singleton ${singleton.id} keeps one ${captive.id} for every scope (${path}).`,
        remedy: `Make ${singleton.id} scoped, or pass ${captive.id} to the methods that need it.`,
      };
    });
  });
}

/** Applies a rule to the container as it is by default, and then as each environment leaves it. */
function inEveryEnvironment(find: (inventory: Inventory) => Finding[]): (inventory: Inventory) => Finding[] {
  return (inventory) => {
    const always = find(inventory);
    const isNew = ({ message }: Finding): boolean => !always.some((it) => it.message === message);
    const further = [...(inventory.overrides ?? [])].flatMap(([name, overrides]) => {
      const ids = new Set(overrides.map(({ id }) => id));
      const services = [...inventory.services.filter(({ id }) => !ids.has(id)), ...overrides];
      const { known } = inventory;
      const knownThere = known && { ...known, inside: new Set([...known.inside, ...ids]) };
      return find({ ...inventory, services, known: knownThere })
        .filter(isNew)
        .map((it) => ({ ...it, message: `In the ${name} environment: ${it.message}` }));
    });
    return [...always, ...further];
  };
}

export function containerRules(inventories: readonly Inventory[]): Rule[] {
  return [
    { name: 'missing-registration', find: () => inventories.flatMap(inEveryEnvironment(missingIn)) },
    { name: 'container-cycle', find: () => inventories.flatMap(inEveryEnvironment(cyclesIn)) },
    { name: 'captive-dependency', find: () => inventories.flatMap(inEveryEnvironment(captivesIn)) },
  ];
}
