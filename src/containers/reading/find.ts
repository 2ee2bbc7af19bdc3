import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { fileImportedBy } from '../../source/imports/specifiers';
import { layoutOf, usesGlobalContainer } from './layout';
import { readContainer, registrationsIn, type ContainerSource } from './read';
import type { ContainerLibrary } from '../target';
import { TARGETS } from '../targets';
import { parsedFile } from '../../source/parsed-files';

/** Decided from facts alone, so that few files are parsed again. */
function mayHold({ facts }: Module, { packages: [library] }: ContainerLibrary): boolean {
  if (library) return facts.imports.some(({ specifier, typeOnly }) => specifier === library && !typeOnly);
  return facts.topLevelNames.some(([name]) => name === FACTORY_FUNCTION);
}

/** Every container in the project's own source, whether unnew or a person wrote it, by path. */
export function findContainers({ project, modules }: Graph): ContainerSource[] {
  return [...modules.values()].flatMap((module) => {
    if (module.file.role === 'test') return [];
    for (const target of TARGETS.filter((candidate) => mayHold(module, candidate))) {
      const layout = layoutOf(parsedFile(project, module.path), target);
      // A file may import the library's own container only to ask it for something.
      const onlyAsks = layout && usesGlobalContainer(layout) && registrationsIn(layout).length === 0;
      if (layout && !onlyAsks) return readContainer(layout, (binding) => fileImportedBy(project, module.path, binding));
    }
    return [];
  });
}
