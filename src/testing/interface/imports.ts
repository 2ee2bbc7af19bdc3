import type MagicString from 'magic-string';
import { ts } from 'ts-morph';
import { descendantsOf } from '../../types/nodes';
import { endWithComment, startWithComments, styleOf } from './style';
import type { Subject } from './subject';

type ImportName = ts.ImportSpecifier | ts.ImportClause;

function typeStatement(keyword: 'import' | 'export', name: string, specifier: string, source: ts.SourceFile): string {
  const { quote, semicolon } = styleOf(source);
  const space = /^(im|ex)port (type )?\{\S/m.test(source.text) ? '' : ' ';
  return `${keyword} type {${space}${name}${space}} from ${quote}${specifier}${quote}${semicolon}`;
}

function addAfter(statement: ts.Node, added: string, text: MagicString): void {
  text.appendLeft(endWithComment(statement), styleOf(statement.getSourceFile()).eol + added);
}

export function addTypeImports(
  source: ts.SourceFile,
  imports: [name: string, specifier: string][],
  text: MagicString,
): void {
  const last = source.statements.findLast(ts.isImportDeclaration);
  const { eol } = styleOf(source);
  const statements = imports.map(([name, specifier]) => typeStatement('import', name, specifier, source)).join(eol);
  if (statements === '') return;
  if (last) addAfter(last, statements, text);
  else text.prependLeft(startWithComments(source.statements[0]!), statements + eol + eol);
}

/** Imports the interface from wherever `use` gets the class, in its place if `replaced` were all of its uses. */
export function importInterface(
  subject: Subject,
  use: ts.Identifier,
  name: string,
  replaced: ReadonlySet<ts.Node>,
  text: MagicString,
): void {
  const { checker, program } = subject;
  const source = use.getSourceFile();
  const imported = importOf(subject, use)!;
  const statement = ts.findAncestor(imported, ts.isImportDeclaration)!;
  const clause = statement.importClause!;
  const isUsed = [...descendantsOf(source, (node) => node !== statement)].some(
    (node) => ts.isIdentifier(node) && node.text === use.text && !replaced.has(node),
  );
  const isImported = checker.resolveName(name, source, ts.SymbolFlags.All, false) !== undefined;
  const { verbatimModuleSyntax, emitDecoratorMetadata, erasableSyntaxOnly } = program.getCompilerOptions();
  const mustMark =
    verbatimModuleSyntax || erasableSyntaxOnly || (emitDecoratorMetadata && /^\s*@\w/m.test(source.text));
  const marksInline = /^import (?!type\b)[^;'"]*[{,]\s*type \w/m.test(source.text);
  const marksStatements = /^import type\b/m.test(source.text);
  const marks = !clause.isTypeOnly && (mustMark || marksInline || marksStatements);
  const item = marks ? `type ${name}` : name;
  const siblings =
    clause.namedBindings && ts.isNamedImports(clause.namedBindings) ? clause.namedBindings.elements : undefined;
  const isAlone =
    Number(clause.name !== undefined) + (siblings?.length ?? Number(clause.namedBindings !== undefined)) === 1;
  // Under this setting a plain import loads its module even if it names only types, and has to go on doing so.
  const loads = verbatimModuleSyntax && !clause.isTypeOnly;
  const separate = typeStatement('import', name, (statement.moduleSpecifier as ts.StringLiteral).text, source);

  if (isImported) {
    if (!isUsed) removeImport(imported, isAlone && !loads, text);
  } else if (!isUsed && isAlone) {
    const isTypeStatement = clause.isTypeOnly || (marks && !loads && !marksInline);
    const space = separate.includes('{ ') ? ' ' : '';
    text.update(
      clause.getStart(),
      clause.end,
      `${isTypeStatement ? 'type ' : ''}{${space}${isTypeStatement ? name : item}${space}}`,
    );
  } else if (!siblings?.length || (marks && marksStatements && !marksInline)) {
    if (!isUsed) removeImport(imported, false, text);
    addAfter(statement, separate, text);
  } else if (!isUsed && ts.isImportSpecifier(imported)) {
    text.update(imported.getStart(), imported.end, item);
  } else {
    const previous = ts.isImportSpecifier(imported) ? imported : siblings.at(-1)!;
    if (!isUsed) removeImport(imported, false, text);
    text.appendLeft(
      previous.end,
      `,${/\r?\n[ \t]*$/.exec(source.text.slice(previous.pos, previous.getStart()))?.[0] ?? ' '}${item}`,
    );
  }
}

function removeImport(imported: ImportName, withStatement: boolean, text: MagicString): void {
  const source = imported.getSourceFile();
  if (withStatement) {
    const statement = ts.findAncestor(imported, ts.isImportDeclaration)!;
    const end = endWithComment(statement);
    text.remove(statement.getStart(), end + /^\r?\n?/.exec(source.text.slice(end, end + 2))![0].length);
  } else if (ts.isImportClause(imported)) {
    if (imported.namedBindings) text.remove(imported.name!.getStart(), imported.namedBindings.getStart());
    else text.update(imported.getStart(), imported.end, '{}');
  } else {
    const { elements } = imported.parent;
    const index = elements.indexOf(imported);
    const [previous, next] = [elements[index - 1], elements[index + 1]];
    text.remove(next || !previous ? imported.getStart() : previous.end, next?.getStart() ?? imported.end);
  }
}

/** The import that gives the file this name, if it is one that the interface can join. */
export function importOf({ checker }: Subject, use: ts.Node): ImportName | undefined {
  return checker
    .getSymbolAtLocation(use)
    ?.declarations?.find((it) => ts.isImportSpecifier(it) || ts.isImportClause(it));
}

/** The statements by which barrels hand the class on by name, between its own file and this use of it. */
export function reexportsOnTheWay(subject: Subject, use: ts.Node): (ts.ImportDeclaration | ts.ExportDeclaration)[] {
  const { checker } = subject;
  const found: (ts.ImportDeclaration | ts.ExportDeclaration)[] = [];
  let symbol = checker.getSymbolAtLocation(ts.isQualifiedName(use) ? use.right : use);
  for (; symbol && symbol.flags & ts.SymbolFlags.Alias; symbol = checker.getImmediateAliasedSymbol(symbol)) {
    const statement = ts.findAncestor(
      symbol.declarations?.[0],
      (it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it),
    );
    if (statement?.moduleSpecifier && statement.getSourceFile() !== use.getSourceFile()) found.push(statement);
  }
  return found;
}

export function reexportInterface(
  { checker }: Subject,
  statement: ts.ImportDeclaration | ts.ExportDeclaration,
  name: string,
  text: MagicString,
): void {
  const source = statement.getSourceFile();
  if (checker.tryGetMemberInModuleExports(name, checker.getSymbolAtLocation(source)!)) return;
  const added = typeStatement('export', name, (statement.moduleSpecifier as ts.StringLiteral).text, source);
  addAfter(ts.isExportDeclaration(statement) ? statement : source.statements.at(-1)!, added, text);
}
