import type * as t from '@babel/types';
import { append } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import type { Code } from '../code/code';
import { erasesImports } from '../../graph/runtime-imports';
import type { CodeEdit } from '../model';
import { Printer } from './printer';
import { fileImportedBy } from '../../source/imports/specifiers';
import { holds, variableNames } from '../../source/tree';
import type { SourceModule } from '../../source/source-module';
import { ImportEditor } from '../../source/imports/import-editor';
import type { Anchor } from '../../source/imports/import-placement';
import type { ImportRelease } from '../../source/imports/import-removal';
import { dialectOfFile, type Dialect } from '../../source/dialect';
import { freeName } from '../../source/names';
import { EditBuffer } from '../../source/edit-buffer';
import { listAdditions } from '../../source/lists';

/** One of the project's own files while wiring writes code into it. Whatever the code names gets imported. */
export class EditedFile extends EditBuffer {
  readonly dialect: Dialect;
  readonly printer: Printer;
  readonly released: ImportRelease[] = [];
  /** Statements that go before the new imports, such as a polyfill's. */
  readonly leading: string[] = [];
  anchor: Anchor | undefined;
  private readonly names: ReadonlySet<string>;
  /** The names that new code imports, and those that it declares. */
  private readonly added = new Set<string>();
  private readonly locals = new Map<string, t.Node[]>();
  private readonly imports: ImportEditor;
  private readonly erasesImports: boolean;

  constructor(
    { project, modules }: Graph,
    readonly module: SourceModule,
  ) {
    super(module.path, module.text);
    const analysed = modules.get(module.path);
    this.erasesImports = analysed !== undefined && erasesImports(analysed);
    this.dialect = dialectOfFile(project, module, analysed?.facts.syntax === 'es5');
    this.names = variableNames(module.program);
    this.imports = new ImportEditor(module, this.dialect, (it) => fileImportedBy(project, module.path, it), this.names);
    this.printer = new Printer(this.dialect, (reference) => {
      const name = this.imports.nameOf(reference);
      this.added.add(name);
      return name;
    });
  }

  uses(name: string): boolean {
    return this.names.has(name) || this.locals.has(name);
  }

  /** A name for a new local variable, which hides no other. */
  claimName(wanted: string, scope: t.Node): string {
    const overlaps = (other: t.Node): boolean => holds(other, scope) || holds(scope, other);
    const name = freeName(
      wanted,
      (it) => this.names.has(it) || this.added.has(it) || !!this.locals.get(it)?.some(overlaps),
    );
    append(this.locals, name, scope);
    return name;
  }

  write(edit: CodeEdit): void {
    this.replace(edit, this.printer.printAt(edit.code, this.text, edit.start));
  }

  /** Adds to the end of an object, an array or another list with commas. */
  addItems(list: t.Node, items: readonly t.Node[], added: readonly Code[]): void {
    const print = (indentation: string): string[] => added.map((code) => this.printer.print(code, indentation));
    this.add(listAdditions(this.text, this.dialect, { list, items, separator: ',', print }));
  }

  /** Adds and removes the imports that the edits call for. Call it once, after the last of them. */
  finish(): this {
    const { anchor, leading, released, erasesImports } = this;
    return this.add(
      this.imports.edits(this.module, { anchor, leading, firstUse: this.edits[0]?.start, released, erasesImports }),
    );
  }
}
