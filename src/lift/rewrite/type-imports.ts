import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import type { Source } from '../../source/source-file';
import { importsFor } from '../signature/placed-types';
import type { PlacedType } from '../types';
import { dialectOfFile } from '../../source/dialect';
import { afterImportStatements, ImportEditor } from '../../source/import-editor';
import { parsedFile } from '../../source/parsed-files';

/** Imports the names that the new annotations use. They are types, so no module loads that did not before. */
export function importTypes(graph: Graph, source: Source, module: Module, types: readonly PlacedType[]): void {
  const needed = new Map(types.flatMap((type) => importsFor(graph, type, module) ?? []).map((it) => [it.name, it]));
  if (needed.size === 0) return;
  const parsed = parsedFile(graph.project, module.path);
  const imports = new ImportEditor(parsed, dialectOfFile(graph.project, parsed));
  for (const { name, imported, specifier } of needed.values())
    imports.add({ specifier, exported: imported, local: name, typeOnly: true });
  const marksTypes = module.settings.keepsImports || /\bimport type\b|[{,]\s*type \w/.test(source.text);
  source.add(imports.edits(parsed, { anchor: afterImportStatements(parsed), marksTypes }));
}
