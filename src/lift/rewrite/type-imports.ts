import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { dialectOfFile } from '../../source/dialect';
import { afterImportStatements, ImportEditor } from '../../source/imports/import-editor';
import { parsedFile } from '../../source/parsed-files';
import type { Source } from '../../source/source-file';
import { variableNames } from '../../source/tree';
import { importsFor, renamed } from '../signature/placed-types';
import type { PlacedType } from '../types';

/** Imports the names that a file's new annotations use. They are types, so no module loads that did not before. */
export class TypeImports {
  private editor: ImportEditor | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly module: Module,
  ) {}

  /** The type as this file writes it: a name that means something else here gets an alias. */
  spell(type: PlacedType): string {
    const locals = (importsFor(this.graph, type, this.module) ?? []).map(({ name, imported, specifier }) => {
      this.editor ??= this.newEditor();
      return [name, this.editor.nameOf({ specifier, exported: imported, local: name, typeOnly: true })] as const;
    });
    return renamed(type.text, new Map(locals));
  }

  writeTo(source: Source): void {
    if (!this.editor) return;
    const parsed = parsedFile(this.graph.project, this.module.path);
    const marksTypes = this.module.settings.keepsImports || parsed.imports.some(({ typeOnly }) => typeOnly);
    source.add(this.editor.edits(parsed, { anchor: afterImportStatements(parsed), marksTypes }));
  }

  private newEditor(): ImportEditor {
    const { project } = this.graph;
    const parsed = parsedFile(project, this.module.path);
    // An import must not hide a global that the file uses.
    const taken = [...variableNames(parsed.program), ...this.module.facts.topLevelNames.map(([name]) => name)];
    return new ImportEditor(parsed, dialectOfFile(project, parsed), undefined, taken);
  }
}
