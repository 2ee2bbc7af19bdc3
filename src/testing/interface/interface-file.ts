import { ts } from 'ts-morph';
import { append, byPath, obtain } from '../../project/helpers/collections';
import { toProjectPath } from '../../project/paths';
import { spanOf } from '../../project/syntax';
import type { Project } from '../../project/types';
import type { FileChange } from '../../source/change';
import { dialectOfFile, type Dialect } from '../../source/dialect';
import { EditBuffer } from '../../source/edit-buffer';
import { afterImportStatements, ImportEditor } from '../../source/imports/import-editor';
import type { Anchor } from '../../source/imports/import-placement';
import type { ImportRelease } from '../../source/imports/import-removal';
import { importItem } from '../../source/imports/import-statements';
import { insertionAfter } from '../../source/lines';
import { parsedFile } from '../../source/parsed-files';
import type { ImportBinding, SourceModule } from '../../source/source-module';
import { stringLiteral } from '../../source/style';
import { nodesUnder } from '../../types/nodes';
import { TypeWriter } from '../../types/type-writer';

export type ImportOrExport = ts.ImportDeclaration | ts.ExportDeclaration;

export const identifiersInText = (text: string): Set<string> =>
  new Set(text.replace(/\/\*[^]*?\*\//g, '').match(/[\p{ID_Continue}$]+/gu));

const isInTypeStatement = ({ statement }: ImportBinding): boolean =>
  'importKind' in statement && statement.importKind === 'type';

/** The files that one change edits, however many interfaces it extracts. */
export class InterfaceFiles {
  private readonly files = new Map<string, InterfaceFile>();

  constructor(private readonly project: Project) {}

  of(node: ts.Node): InterfaceFile {
    const source = node.getSourceFile();
    const path = toProjectPath(this.project.root, source.fileName);
    return obtain(this.files, path, () => new InterfaceFile(this.project, parsedFile(this.project, path), source));
  }

  finish(): FileChange[] {
    return [...this.files]
      .map(([path, file]) => ({ path, before: this.project.read(path), after: file.finish() }))
      .filter(({ before, after }) => before.text !== after)
      .sort(byPath);
  }
}

/** A file that gains interfaces or comes to use them. Its imports are settled last, when all uses are known. */
export class InterfaceFile extends EditBuffer {
  readonly dialect: Dialect;
  private readonly imports: ImportEditor;
  /** For each imported class that an interface stands in for, the name of that interface. */
  private readonly standIns = new Map<ImportBinding, string>();
  /** Where a name of a class has been overwritten. */
  private readonly overwritten = new Set<number>();
  /** The words of the code that was added. */
  private readonly written = new Set<string>();
  private readonly reexported = new Set<string>();
  /** Whether a type in an import has to say so. */
  private readonly mustMark: boolean;
  /** Whether it has to, or does by the file's habit. */
  private readonly marksTypes: boolean;

  constructor(
    private readonly project: Project,
    readonly module: SourceModule,
    private readonly source: ts.SourceFile,
  ) {
    super(module.path, module.text);
    const { keepsImports, decoratorMetadata, parameterProperties } = project.settingsOf(module.path);
    const marked = module.imports.filter(({ typeOnly }) => typeOnly);
    const marksOnlyStatements = marked.length > 0 && marked.every(isInTypeStatement);
    this.mustMark = keepsImports || !parameterProperties || (decoratorMetadata && /^\s*@\w/m.test(module.text));
    this.marksTypes = this.mustMark || marked.length > 0;
    const dialect = dialectOfFile(project, module);
    this.dialect = { ...dialect, inlineTypeImports: dialect.inlineTypeImports && !marksOnlyStatements };
    this.imports = new ImportEditor(module, this.dialect);
  }

  typeWriter(checker: ts.TypeChecker, place: ts.Node): TypeWriter {
    return new TypeWriter(checker, place, this.project.root, this.dialect);
  }

  /** The top-level statement that holds a node of the compiler's. */
  statementAround(node: ts.Node): Anchor['statement'] | undefined {
    return this.module.program.body.find((statement) => node.end <= spanOf(statement).end);
  }

  /** Notes new code, and imports those of the types that it names. */
  noteWritten(code: string, types: TypeWriter): void {
    const words = identifiersInText(code);
    for (const word of words) this.written.add(word);
    for (const [name, specifier] of types.imports) {
      if (words.has(name)) this.imports.add({ specifier, exported: name, local: name, typeOnly: true });
    }
  }

  importValue(specifier: string, name: string): string {
    return this.imports.nameOf({ specifier, exported: name, local: name });
  }

  /** Brings in the interface from wherever the file gets the class that `use` names. */
  importBeside(use: ts.Node, name: string, isOverwritten: boolean): void {
    const binding = this.module.bindings.get(use.getText());
    if (binding?.kind === 'import' && binding.item) this.standIns.set(binding, name);
    if (isOverwritten) this.overwritten.add(use.getStart());
  }

  /** Makes a barrel hand on the interface, from the module that `statement` names. */
  reexport(statement: ImportOrExport, name: string): void {
    const { padding, semicolon, newline } = this.dialect;
    const after = ts.isExportDeclaration(statement) ? this.statementAround(statement) : this.module.program.body.at(-1);
    if (!after || this.reexported.has(name)) return;
    this.reexported.add(name);
    const from = stringLiteral((statement.moduleSpecifier as ts.StringLiteral).text, this.dialect);
    const line = `export type {${padding}${name}${padding}} from ${from}${semicolon}`;
    this.add([insertionAfter(this.text, after, [line], newline)]);
  }

  finish(): string {
    const stillUsed = this.namesStillUsed();
    const unused = new Map<object, ImportBinding[]>();
    const imported = new Set(this.module.bindings.keys());
    let anchor = afterImportStatements(this.module);
    for (const [binding, name] of this.standIns) {
      const isUnused = !stillUsed.has(binding.name);
      const isSwapped = !imported.has(name) && isUnused && this.swap(binding, name);
      if (!isSwapped && isUnused) append(unused, binding.declaration, binding);
      if (!isSwapped && !imported.has(name)) {
        this.imports.add({ specifier: binding.specifier, exported: name, local: name, typeOnly: true });
        anchor = { statement: binding.statement, side: 'after' };
      }
      imported.add(name);
    }
    const released = [...unused.values()].flatMap((bindings) => this.releaseOf(bindings) ?? []);
    return this.add(this.imports.edits(this.module, { anchor, released, marksTypes: this.marksTypes })).toString();
  }

  /** Puts the interface in the place of the class in a list of imports, if it may stand there. */
  private swap(binding: ImportBinding, name: string): boolean {
    const { item, statement, specifier } = binding;
    if (item?.type !== 'ImportSpecifier' || statement.type !== 'ImportDeclaration') return false;
    // The interface is marked with `type` where the compiler demands it, or where the class was.
    const marks = statement.importKind !== 'type' && (this.mustMark || binding.typeOnly);
    const marksStatement = marks && !binding.typeOnly && statement.specifiers.length === 1 && !this.loads(binding);
    if (marks && !marksStatement && !binding.typeOnly && !this.dialect.inlineTypeImports) return false;
    if (marksStatement) this.insert(spanOf(statement).start + 'import'.length, ' type');
    this.replace(
      spanOf(item),
      importItem({ specifier, exported: name, local: name, typeOnly: true }, true, marks && !marksStatement),
    );
    return true;
  }

  private releaseOf(unused: ImportBinding[]): ImportRelease | undefined {
    const [first, ...others] = this.module.imports.filter((it) => it.declaration === unused[0]?.declaration);
    return first && { bindings: [first, ...others], unused, types: [], isNeeded: true, keepsLoad: this.loads(first) };
  }

  /** Where imports are kept, a plain one loads its module even if it names only types, and has to go on doing so. */
  private loads(binding: ImportBinding): boolean {
    return this.project.settingsOf(this.path).keepsImports && !isInTypeStatement(binding);
  }

  private namesStillUsed(): Set<string> {
    const names = new Set(this.written);
    for (const node of nodesUnder(this.source, (it) => !ts.isImportDeclaration(it))) {
      if (ts.isIdentifier(node) && !this.overwritten.has(node.getStart())) names.add(node.text);
    }
    return names;
  }
}
