import type { Project } from '../../project/types';
import { fileImportedBy } from '../../wire/code/destination';
import { readModule, type SourceModule } from '../../source/source-module';
import { styleOf } from '../../source/style';
import type { Dialect } from '../../wire/rewrite/dialect';
import { ImportTable, insertionAfter, variableNames } from '../../wire/rewrite/import-table';
import { Printer } from '../../wire/rewrite/printer';
import { applyEdits, type TextEdit } from '../../wire/rewrite/text-edits';

/** Edits to one file that imports from Nest, with the imports that they need. */
export class FileEdit {
  readonly source: SourceModule;
  readonly dialect: Dialect;
  readonly printer: Printer;
  readonly edits: TextEdit[] = [];
  private readonly imports: ImportTable;

  constructor(project: Project, path: string, text: string) {
    this.source = readModule(path, text);
    const { newline, indent, semicolon, quote, commaInObjects } = styleOf(text);
    this.dialect = {
      typescript: true,
      jsdocTypes: false,
      syntax: 'esm',
      loadsAsEsm: false,
      es5: false,
      strictDirective: false,
      quote: quote as "'",
      semicolon,
      indent,
      eol: newline,
      trailingComma: commaInObjects === ',',
      braceSpace: ' ',
      width: 100,
    };
    this.imports = new ImportTable(
      this.source,
      this.dialect,
      (it) => fileImportedBy(project, path, it),
      variableNames(this.source.program),
    );
    this.printer = new Printer(this.dialect, (reference) => this.imports.nameOf(reference));
  }

  /** New imports go last. The consumer's file has loaded their modules by then, so the order of loading stays. */
  finish(): string {
    const { source, dialect } = this;
    const { edits, statements } = this.imports.write(source);
    const last = source.program.body.findLast(({ type }) => type === 'ImportDeclaration') ?? source.program.body[0]!;
    const added = statements.length > 0 ? [insertionAfter(source.text, last, statements, dialect.eol)] : [];
    return applyEdits(source.text, [...edits, ...added, ...this.edits]);
  }
}
