// Whether an import can be added to a file, or dropped from one, without anything happening at another time.
import { endOf } from '../../project/syntax';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { isImport, textOf } from '../../source/source-module';
import { loadingOf } from '../../wire/load-order/loading';
import type { Sources } from '../reading/sources';

/** A file or a `:package`, and all that always loads with it. */
export const modulesLoadedBy = (graph: Graph, key: string): ReadonlySet<string> => loadingOf(graph).loadedWith(key);

export const loads = (graph: Graph, module: Module, other: Module): boolean =>
  modulesLoadedBy(graph, module.path).has(other.path);

/** A package is taken not to mind when it loads, unless it is known to change the process. */
const isQuietItself = (graph: Graph, key: string): boolean =>
  loadingOf(graph)
    .eventsOf(key)
    .every(({ effect }) => effect === 'reads' && key.startsWith(':'));

/** Whether nothing could tell when the module, with all that it imports, is loaded. */
export const isQuiet = (graph: Graph, key: string): boolean =>
  [...modulesLoadedBy(graph, key)].every((it) => isQuietItself(graph, it));

/** A statement that may get a registration or a decorated parameter. */
const MAY_BE_EDITED = /register|bind|loadModules|Container\b|\bclass\b/;

/** A new import goes after those above the first edit, so it changes nothing if they have loaded the module by then. */
export function mayImport(sources: Sources, to: Module, key: string): boolean {
  const { graph } = sources;
  const brought = modulesLoadedBy(graph, key);
  const source = sources.of(to);
  const { body } = source.program;
  const firstEdit = body.findIndex((it) => !isImport(it, source) && MAY_BE_EDITED.test(textOf(source, it)));
  const lastImport = body.slice(0, firstEdit < 0 ? undefined : firstEdit).findLast((it) => isImport(it, source));
  const earlier = loadingOf(graph)
    .eagerLoadsOf(to.path)
    .filter(({ start }) => lastImport && start < endOf(lastImport));
  const isLoaded = (it: string): boolean => earlier.some(({ target }) => modulesLoadedBy(graph, target).has(it));
  return (
    !brought.has(to.path) && (isLoaded(key) || [...brought].every((it) => isQuietItself(graph, it) || isLoaded(it)))
  );
}
