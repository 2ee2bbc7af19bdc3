// Apart from the rest, so that a project without such a library loads none of it.
import type { ContainerEntry } from '../ecosystem/containers/entry';
import { CONTAINER_ENTRIES, isPackageOf } from '../ecosystem/containers/list';
import type { Graph } from '../graph/graph';
import type { Project } from '../project/types';

export const isPackageUsed = (project: Project, name: string): boolean =>
  ['package.json', ...project.entryPoints].some((file) => project.dependsOn(file, name));

/** The framework, if any, whose modules take the project's roots, so that no container is written. */
export function frameworkWiring(project: Project, named: string | undefined): ContainerEntry | undefined {
  const isChosen = (entry: ContainerEntry): boolean =>
    named ? named === entry.id : isPackageUsed(project, entry.package);
  return CONTAINER_ENTRIES.find((entry) => entry.wiring === 'modules' && isChosen(entry));
}

/** The libraries that may build some of the project's classes. */
export function librariesBuilding(
  { project, modules }: Graph,
  named = project.config.container?.target,
): ContainerEntry[] {
  const specifiers = [
    ...new Set([...modules.values()].flatMap(({ facts }) => facts.imports.map((it) => it.specifier))),
  ];
  const isInUse = (entry: ContainerEntry): boolean =>
    entry.wiring === 'modules'
      ? frameworkWiring(project, named) === entry
      : specifiers.some((it) => isPackageOf(entry, it));
  return CONTAINER_ENTRIES.filter((entry) => entry.builds && isInUse(entry));
}
