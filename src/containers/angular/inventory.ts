// What Angular's root injector provides: tokens with a factory, and classes with `providedIn: 'root'`.
import type * as t from '@babel/types';
import { ANGULAR } from '../../ecosystem/containers/angular';
import { stringOf } from '../../project/syntax';
import type { Module } from '../../graph/types';
import { isCallOrNew, isFunction, walk } from '../../source/tree';
import { describeFactory } from '../inspect/registered';
import type { Inventory, ServiceRequest, Service } from '../inspect/types';
import { injectedToken, propertyValue } from '../reading/calls';
import { decoratorsOf, partsOfParameter } from '../../facts/parameters';
import type { Placed, Sources } from '../reading/sources';
import { groupBy } from '../../project/helpers/collections';
import { initialiserOf, writtenName } from '../../source/source-module';

/** The options of a call that provides something in the root. */
function rootOptions(sources: Sources, call: Placed, name: string): t.Node | undefined {
  const { node } = call;
  if (!isCallOrNew(node) || sources.nameIn(ANGULAR, call) !== name) return undefined;
  const options = node.arguments.at(-1);
  // A token with a factory is in the root unless it says otherwise.
  const where =
    stringOf(propertyValue(options, 'providedIn')) ??
    (node.type === 'NewExpression' && propertyValue(options, 'factory') && 'root');
  return where === 'root' ? options : undefined;
}

/** What a class or a factory asks for, by `inject()` or by its constructor's parameters. */
function requestsIn(sources: Sources, module: Module, root: t.Node): ServiceRequest[] {
  const requests: ServiceRequest[] = [];
  const ask = (node: t.Node, token: t.Node | undefined, isEager: boolean): void => {
    const id = writtenName(token);
    if (id !== undefined) requests.push({ module, node, id, isEager, isCalled: false, isOptional: true });
  };
  walk(root, (node) => {
    if (node.type === 'CallExpression' && sources.nameIn(ANGULAR, { module, node }) === 'inject') {
      const holder = sources.ancestorsOf({ module, node }).find(isFunction);
      ask(node, node.arguments[0], node.arguments.length === 1 && (!holder || holder === root));
    }
    for (const parameter of node.type === 'ClassMethod' && node.kind === 'constructor' ? node.params : []) {
      const decorators = decoratorsOf(parameter).map(({ expression }) => expression);
      const inject = decorators.find((it) => sources.nameIn(ANGULAR, { module, node: it }) === 'Inject');
      // `@SkipSelf()` and the like ask some other injector.
      const asksRoot = decorators.every((it) => it === inject);
      ask(parameter, injectedToken(inject, partsOfParameter(parameter).type), asksRoot);
    }
  });
  return requests;
}

function servicesIn(sources: Sources, module: Module): Pick<Inventory, 'services' | 'requests'> {
  const found: Pick<Inventory, 'services' | 'requests'> = { services: [], requests: [] };
  const common = { module, lifetime: 'singleton', isPublic: true } as const;
  const references = (requests: ServiceRequest[]): string[] => requests.map(({ id }) => `@${id}`);
  for (const [id, binding] of sources.of(module).bindings) {
    const node = initialiserOf(binding);
    const factory = node && propertyValue(rootOptions(sources, { module, node }, 'InjectionToken'), 'factory');
    if (!factory) continue;
    const requests = requestsIn(sources, module, factory);
    const { passed, ...built } = describeFactory(sources, { module, node: factory });
    found.services.push({ ...common, ...built, node, id, requests, arguments: passed ?? references(requests) });
  }
  for (const built of module.classes) {
    const { node, decorators } = sources.syntaxOf(built);
    if (decorators.length === 0) continue;
    const options = decorators
      .map((it) => rootOptions(sources, { module, node: it.expression }, 'Injectable'))
      .find(Boolean);
    const requests = requestsIn(sources, module, node.body);
    const service = { ...common, node, id: built.name, built, className: built.name, isFactory: false };
    if (options?.type !== 'ObjectExpression' || options.properties.length > 1) found.requests.push(...requests);
    else found.services.push({ ...service, requests, arguments: references(requests) });
  }
  return found;
}

/** One for each package that provides anything in the root. */
export function inventories(sources: Sources): Inventory[] {
  const modules = sources.modulesUsing(ANGULAR).filter(({ file }) => file.role !== 'test');
  return [...groupBy(modules, ({ settings }) => settings.packageDirectory)].flatMap(([folder, group]) => {
    const main = sources.graph.project.entryPoints.find((it) => it.startsWith(folder) && /\bmain\.ts$/.test(it));
    const found = group.map((module) => servicesIn(sources, module));
    const [services, requests] = [found.flatMap((it) => it.services), found.flatMap((it) => it.requests)];
    if (services.length === 0) return [];
    forgetNamesakes(sources, services);
    // Modules, components and packages provide more than the source shows here, so no id is known to be missing.
    return { file: main ?? group[0].path, library: ANGULAR.id, services, parameters: [], requests, known: undefined };
  });
}

/** A request leads to a service only if it names that very one, and not another of its name. */
function forgetNamesakes(sources: Sources, services: readonly Service[]): void {
  const byId = new Map(services.map((it) => [it.id, it]));
  for (const request of services.flatMap(({ requests }) => requests)) {
    const name = sources.of(request.module).bindings.get(request.id)?.identifier;
    request.isEager &&=
      !!name && sources.declarationOf({ module: request.module, node: name })?.module === byId.get(request.id)?.module;
  }
}
