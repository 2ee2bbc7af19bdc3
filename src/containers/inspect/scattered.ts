// Registrations outside the file that creates a container: in a container module, or a function that is given one.
import { walk } from '../../source/tree';
import { fileImportedBy } from '../../source/imports/specifiers';
import { layoutOfPart } from '../reading/layout';
import { readContainer, type ContainerSource } from '../reading/read';
import type { Sources } from '../reading/sources';
import type { ContainerLibrary } from '../target';
import { importersOf, importsPackage } from '../../graph/modules';

export interface Scattered {
  /** One for each file, with the registrations that none of the known containers has. */
  parts: ContainerSource[];
  /** How many containers of the library the program creates. */
  containers: number;
}

export function scatteredRegistrations(
  sources: Sources,
  target: ContainerLibrary,
  known: readonly ContainerSource[],
): Scattered {
  const { project, modules } = sources.graph;
  const [library] = target.packages;
  const homes = known.flatMap(({ module }) => modules.get(module.path) ?? []);
  const users = sources.modules.filter((it) => importsPackage(it, library));
  const files = new Set([...users, ...homes.flatMap((it) => importersOf(sources.graph, it))]);
  const listed = new Set(known.flatMap(({ registrations }) => registrations.map(({ found }) => found.node)));
  const found: Scattered = { parts: [], containers: 0 };
  for (const module of files) {
    const text = sources.textOf(module);
    if (module.file.role === 'test' || !/Container|register|bind/.test(text)) continue;
    const source = sources.of(module);
    walk(source.program, (node, parent) => {
      const isChained = parent?.type === 'MemberExpression';
      if (!isChained && target.createsContainer(node, source)) found.containers += 1;
    });
    const layout = layoutOfPart(source, target);
    const part = layout && readContainer(layout, (binding) => fileImportedBy(project, module.path, binding));
    const isParameter = (id: string): boolean =>
      known.some(({ parameters }) => parameters.some(({ name }) => name === id));
    const registrations =
      part?.registrations.filter(({ id, found: it }) => !listed.has(it.node) && !isParameter(id)) ?? [];
    if (part && registrations.length > 0) found.parts.push({ ...part, registrations, parameters: [] });
  }
  return found;
}
