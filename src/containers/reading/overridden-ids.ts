import type * as t from '@babel/types';
import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import { isCall, lastName, unwrap } from '../../project/syntax';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { propertyName, type SourceModule } from '../../source/source-module';
import { nodesIn } from '../../source/tree';
import { ENVIRONMENT_FUNCTIONS, objectNamed, type ContainerLayout } from './layout';
import { parsedFile } from '../../source/parsed-files';
import { referentsNamed } from '../../graph/modules';

/** The ids that other source files replace in containers of their own: `createContainer({ mailer: () => dryRun })`. */
export function overriddenIds(graph: Graph, layout: ContainerLayout, allIds: readonly string[]): string[] {
  const { project, modules } = graph;
  return [...modules.values()].flatMap((user) => {
    const { path, file } = user;
    if (file.role !== 'source' || path === layout.module.path) return [];
    const { text } = project.read(path);
    const names = text.includes(FACTORY_FUNCTION) ? namesOfFactory(graph, user, layout.module.path) : undefined;
    if (!names?.size) return [];
    const module = parsedFile(project, path);
    return nodesIn(module.program).flatMap((node) => {
      const [overrides] = isCall(node) && names.has(lastName(node.callee)) ? node.arguments : [];
      return overrides ? (keysIn(module, overrides) ?? allIds) : [];
    });
  });
}

/** What the file calls the container's factory, however it came by it. */
function namesOfFactory({ resolver, modules }: Graph, user: Module, container: string): Set<string | undefined> {
  const home = modules.get(container);
  const [factory] = home ? referentsNamed(resolver, home, FACTORY_FUNCTION) : [];
  const isFactory = (value: number): boolean => resolver.resolve(user, value).some((it) => it === factory);
  if (!user.facts.values.some((_, value) => isFactory(value))) return new Set();
  return new Set([
    FACTORY_FUNCTION,
    ...user.facts.topLevelNames.flatMap(([name, value]) => (isFactory(value) ? name : [])),
  ]);
}

/** Undefined if the overrides could be any. */
function keysIn(module: SourceModule, wrapped: t.Node): string[] | undefined {
  const node = unwrap(wrapped.type === 'AwaitExpression' ? wrapped.argument : wrapped);
  // An environment is meant to replace a service for every class that comes to use it.
  if (isCall(node) && lastName(node.callee) === ENVIRONMENT_FUNCTIONS.plain) return [];
  // The name stands twice in the file: where the object is declared, and here.
  const isUsedOnce = node.type === 'Identifier' && module.text.split(node.name).length === 3;
  const object = isUsedOnce ? objectNamed(module, node.name) : node;
  if (object?.type !== 'ObjectExpression') return undefined;
  const keys = object.properties.map(propertyName);
  return keys.every((key) => key !== undefined) ? keys : undefined;
}
