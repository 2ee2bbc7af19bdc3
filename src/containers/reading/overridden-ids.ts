import type * as t from '@babel/types';
import { isCall, lastName, unwrap } from '../../facts/syntax';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { propertyName, type SourceModule } from '../../source/source-module';
import { walk } from '../../source/tree';
import { ENVIRONMENT_FUNCTIONS, FACTORY_FUNCTION, objectNamed, type ContainerLayout } from './layout';
import { parsedFile } from '../../source/parsed-files';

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
    const ids: string[] = [];
    walk(module.program, (node) => {
      const [overrides] = isCall(node) && names.has(lastName(node.callee)) ? node.arguments : [];
      if (overrides) ids.push(...(keysIn(module, overrides) ?? allIds));
    });
    return ids;
  });
}

/** What the file calls the container's factory, however it came by it. */
function namesOfFactory({ resolver, modules }: Graph, user: Module, container: string): Set<string | undefined> {
  const home = modules.get(container);
  const id = home?.facts.topLevelNames.find(([name]) => name === FACTORY_FUNCTION)?.[1];
  const [factory] = home && id !== undefined ? resolver.resolve(home, id) : [];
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
  const isUsedOnce = node.type === 'Identifier' && module.text.split(node.name).length === 3;
  const object = isUsedOnce ? objectNamed(module, node.name) : node;
  if (object?.type !== 'ObjectExpression') return undefined;
  const keys = object.properties.map(propertyName);
  return keys.every((key) => key !== undefined) ? keys : undefined;
}
