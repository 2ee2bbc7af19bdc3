import { syntaxOf } from '../../source/dialect';
import { fileImportedBy } from '../../source/specifiers';
import type { Knowledge } from '../knowledge';
import { exportsObject, exportsOf } from '../../source/module-exports';
import type { SourceModule } from '../../source/source-module';

/** Whether one more export cannot be noticed, because everything that imports the module picks what it needs by name. */
export function canAddExport(knowledge: Knowledge, module: SourceModule, name: string): boolean {
  const { project } = knowledge;
  const { path, bindings } = module;
  const exported = exportsOf(module).map((entry) => entry.exported);
  const { statement } = bindings.get(name)!;
  if (project.publicFiles.includes(path) || exported.includes(name)) return false;
  if (!knowledge.isEditable(path)) return false;
  if (syntaxOf(project, module) === 'esm') {
    if (exported.includes('=') || (statement.type === 'VariableDeclaration' && statement.declarations.length > 1))
      return false;
  } else {
    const object = exportsObject(module);
    if (object ? object.start! < statement.end! : exported.includes('=') || exported.length === 0) return false;
  }
  return knowledge.loading.importersOf(path).every((importer) => {
    const loads = knowledge.loading.loadsOf(importer).filter(({ target }) => target === path);
    const imports = [...knowledge.module(importer).bindings.values()].flatMap((binding) =>
      binding.kind === 'import' && fileImportedBy(project, importer, binding) === path ? [binding] : [],
    );
    const isNamed = imports.every((binding) => binding.exported !== '*' && binding.exported !== '=');
    const isBound = (start: number): boolean =>
      imports.some(({ declaration }) => declaration.start! <= start && start < declaration.end!);
    return isNamed && loads.every(({ start }) => isBound(start));
  });
}
