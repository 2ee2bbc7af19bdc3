import { exportsObject } from '../../source/module-exports';
import { statementsDeclaring, textOf, type SourceModule } from '../../source/source-module';
import { declarationOf } from '../../facts/walk/scope';
import type { Dialect } from '../../source/dialect';
import { insertionAfter } from '../../source/lines';
import { listAdditions } from '../../source/lists';
import { insertion, type TextEdit } from '../../source/edit-buffer';
import { startOf } from '../../project/syntax';

/** Exports top-level names in the way that the file exports its others. */
export function addExports(module: SourceModule, dialect: Dialect, names: readonly string[]): TextEdit[] {
  const { text, program } = module;
  if (dialect.syntax === 'esm') {
    return statementsDeclaring(module, names)
      .filter((statement) => declarationOf(statement) === statement)
      .map((statement) => insertion(startOf(statement), 'export '));
  }
  const list = exportsObject(module);
  if (list) {
    const print = (): string[] => names.map((name) => (dialect.es5 ? `${name}: ${name}` : name));
    return listAdditions(text, dialect, { list, items: list.properties, separator: ',', print });
  }
  const holder = program.body.some((it) => textOf(module, it).startsWith('exports.')) ? 'exports' : 'module.exports';
  const lines = names.map((name) => `${holder}.${name} = ${name}${dialect.semicolon}`);
  return [insertionAfter(text, program.body.at(-1) ?? program, lines, dialect.newline)];
}
