import { ts } from 'ts-morph';

export interface Style {
  eol: string;
  indent: string;
  semicolon: string;
  quote: string;
}

export function styleOf(source: ts.SourceFile): Style {
  const { text, statements } = source;
  const simple = statements.flatMap((statement): ts.Node[] => {
    if (ts.isClassDeclaration(statement)) return statement.members.filter(ts.isPropertyDeclaration);
    return ts.isImportDeclaration(statement) ? [statement] : [];
  });
  const endsStatements = simple[0] ? text[simple[0].end - 1] === ';' : /;\s*(\}|$)/m.test(text);
  const specifier = statements
    .find((it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it))
    ?.moduleSpecifier?.getText();
  return {
    eol: /\r?\n/.exec(text)?.[0] ?? '\n',
    indent: /^(\t| {2,})(?=[^\s*])/m.exec(text)?.[0] ?? '  ',
    semicolon: endsStatements ? ';' : '',
    quote: specifier?.[0] ?? /(?<=[(=:,] ?)['"]/.exec(text)?.[0] ?? "'",
  };
}

/** The end of the statement's line if only a comment follows it there, else its own end. */
export function endWithComment(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  return ts.getTrailingCommentRanges(text, statement.end)?.at(-1)?.end ?? statement.end;
}

/** Where the comments that stand directly above the statement begin. */
export function startWithComments(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const comment of ts.getLeadingCommentRanges(text, statement.pos)?.reverse() ?? []) {
    if (/\n\s*\n/.test(text.slice(comment.end, start))) break;
    start = comment.pos;
  }
  return start;
}
