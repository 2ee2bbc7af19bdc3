import type * as t from '@babel/types';
import type { Code } from '../code/code';
import { destinationLike, fileImportedBy, type Destination } from '../code/destination';
import type { Anchor } from '../load-order/import-plan';
import { isImport, type ImportChange } from '../load-order/import-uses';
import type { Knowledge } from '../knowledge';
import type { CodeEdit } from '../model';
import type { SourceModule } from '../../source/source-module';
import { indentationAt, lineStart } from '../../source/tree';
import { dialectOf, type Dialect } from './dialect';
import { releaseImports } from './import-removal';
import { ImportTable, insertionAfter, variableNames } from './import-table';
import { Printer } from './printer';
import { commentsAbove, insertion, lineRemovals, replacement, type TextEdit } from './text-edits';

/** The edits that wiring makes to one of the project's own files. */
export class EditedFile {
  readonly destination: Destination;
  readonly dialect: Dialect;
  readonly edits: TextEdit[] = [];
  readonly released: ImportChange[] = [];
  /** Where new imports go. */
  anchor: Anchor | undefined;
  private table: { imports: ImportTable; names: Set<string> } | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    readonly module: SourceModule,
  ) {
    const { project, graph } = knowledge;
    const isEs5 = graph.modules.get(module.path)!.facts.syntax === 'es5';
    this.destination = destinationLike(project, module, module.path, isEs5);
    this.dialect = dialectOf(project, this.destination, [module]);
  }

  uses(name: string): boolean {
    return this.scope().names.has(name);
  }

  /** The code as text for the line that holds `offset`. Whatever it names gets imported. */
  print(code: Code, offset: number): string {
    const printer = new Printer(this.dialect, (reference) => this.scope().imports.nameOf(reference));
    const { text } = this.module;
    return printer.print(code, indentationAt(text, offset), offset - lineStart(text, offset));
  }

  write({ start, end, code }: CodeEdit): void {
    this.edits.push({ start, end, text: this.print(code, start) });
  }

  /** All the edits, with the imports that they add and remove. */
  finish(): TextEdit[] {
    const { module, dialect } = this;
    const { edits, replaced } = releaseImports(this.knowledge, module, dialect, this.released);
    const added = this.table?.imports.write(module, { except: this.released }) ?? { edits: [], statements: [] };
    edits.push(...this.edits, ...added.edits);
    if (added.statements.length > 0) edits.push(...this.placed(added.statements, replaced));
    const removed: t.Node[] = [];
    for (const [statement, lines] of replaced) {
      if (lines.length === 0) removed.push(statement);
      else edits.push(statementReplacement(module.text, statement, lines.join(dialect.eol)));
    }
    return [...edits, ...lineRemovals(module.text, removed)];
  }

  private placed(statements: string[], replaced: Map<t.Statement, string[]>): TextEdit[] {
    const { module } = this;
    const { eol } = this.dialect;
    const { body } = module.program;
    const firstUse = Math.min(...this.edits.map(({ start }) => start));
    const lastImport = body.findLast((it) => it.end! <= firstUse && isImport(it, module));
    const { statement, side } = this.anchor ?? {
      statement: lastImport ?? body[0]!,
      side: lastImport ? 'after' : 'before',
    };
    if (side === 'before') {
      return [
        insertion(
          commentsAbove(module, statement) ?? lineStart(module.text, statement.start!),
          [...statements, '', ''].join(eol),
        ),
      ];
    }
    if (!replaced.has(statement)) return [insertionAfter(module.text, statement, statements, eol)];
    replaced.get(statement)!.push(...statements);
    return [];
  }

  private scope(): NonNullable<EditedFile['table']> {
    if (this.table) return this.table;
    const { module, knowledge, dialect } = this;
    const names = variableNames(module.program);
    const imports = new ImportTable(module, dialect, (it) => fileImportedBy(knowledge.project, module.path, it), names);
    return (this.table = { imports, names });
  }
}

function statementReplacement(text: string, statement: t.Statement, lines: string): TextEdit {
  // Without semicolons, the one that guards the next line belongs to this statement.
  const borrowed = /\s*\n\s*;$/.exec(text.slice(statement.start!, statement.end!))?.[0] ?? '';
  return replacement(statement, lines + borrowed);
}
