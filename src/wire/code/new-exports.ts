import { syntaxOf } from '../../source/dialect';
import { fileImportedBy } from '../../source/imports/specifiers';
import { exportsObject, exportsOf } from '../../source/module-exports';
import type { DeclaredBinding, SourceModule } from '../../source/source-module';
import { holdsOffset } from '../../source/tree';
import { parsedFile } from '../../source/parsed-files';
import { loadingOf } from '../load-order/loading';
import { endOf, startOf } from '../../project/syntax';
import { isEditable } from '../../graph/modules';
import type { Graph } from '../../graph/graph';

/** Whether one more export cannot be noticed, because everything that imports the module picks what it needs by name. */
export function canAddExport(graph: Graph, module: SourceModule, { name, statement }: DeclaredBinding): boolean {
  const { project } = graph;
  const { path } = module;
  const exported = exportsOf(module).map((entry) => entry.exported);

  if (project.publicFiles.includes(path) || exported.includes(name)) return false;
  if (!isEditable(graph, path)) return false;
  if (syntaxOf(project, module) === 'esm') {
    if (exported.includes('=') || (statement.type === 'VariableDeclaration' && statement.declarations.length > 1))
      return false;
  } else {
    const object = exportsObject(module);
    if (object ? startOf(object) < endOf(statement) : exported.includes('=') || exported.length === 0) return false;
  }
  const loading = loadingOf(graph);
  return loading.importersOf(path).every((importer) => {
    const imports = parsedFile(project, importer).imports.filter(
      (it) => fileImportedBy(project, importer, it) === path,
    );
    const isNamed = imports.every((binding) => binding.exported !== '*' && binding.exported !== '=');
    const isBound = (start: number): boolean => imports.some(({ declaration }) => holdsOffset(declaration, start));
    return isNamed && loading.loadsOf(importer).every(({ target, start }) => target !== path || isBound(start));
  });
}
