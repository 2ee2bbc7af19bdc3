import { ts } from 'ts-morph';
import { UserError } from '../../project/user-error';
import { startWithComments } from '../../source/lines';
import { stringLiteral } from '../../source/style';
import { memberKey, pastAliases } from '../../types/nodes';
import { identifiersInText, type InterfaceFile } from './interface-file';
import { angled, InterfaceMemberWriter, type Retyper } from './members';
import type { Subject } from './subject';

/** The interface of that name which an earlier run wrote. Throws if the name means anything else in the file. */
export function existingInterface(subject: Subject, name: string): ts.InterfaceDeclaration | undefined {
  const { checker, declaration } = subject;
  const symbol = checker.resolveName(name, declaration, ts.SymbolFlags.All, false);
  if (!symbol) return undefined;
  const found = symbol.declarations?.find(ts.isInterfaceDeclaration);
  const isImplemented = implementsClause(declaration)?.types.some((type) => type.expression.getText() === name);
  if (found?.getSourceFile() === declaration.getSourceFile() && isImplemented) return found;
  throw new UserError(
    `${name} already means something else in the file of ${subject.symbol.name}; choose another name with --name`,
  );
}

/** Finds the class in the text of a type, where it stands for an instance. */
export function mentionsOf(className: string): RegExp {
  return new RegExp(`(?<!typeof |[\\w$.])${className.replaceAll('$', '\\$')}(?![\\w$.]|\\[['"])`, 'g');
}

function implementsClause({ heritageClauses }: ts.ClassDeclaration): ts.HeritageClause | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
}

/**
 * Writes the interface above the class, or adds the missing members to the one that is there. Returns the positions
 * of the class's type parameters that the interface has too; the compiler can be set to reject an unused one.
 */
export function declareInterface(
  subject: Subject,
  name: string,
  keys: ReadonlySet<string>,
  file: InterfaceFile,
  asRetyped: Retyper,
): number[] {
  const { checker, declaration } = subject;
  const existing = existingInterface(subject, name);
  const present = new Set(existing && checker.getTypeAtLocation(existing).getProperties().map(memberKey));
  const { newline } = file.dialect;
  const types = file.typeWriter(checker, declaration);
  const parameters = [...(declaration.typeParameters ?? [])];
  const className = declaration.name?.text ?? '';
  let mentionsItself = false;
  const asInterface = (type: string): string =>
    className === '' ? type : type.replace(mentionsOf(className), () => ((mentionsItself = true), name));
  const { members, picked } = new InterfaceMemberWriter(subject, types, file, asInterface, asRetyped).write(
    new Set([...keys].filter((key) => !present.has(key))),
  );
  const pickedKeys = picked.map((it) => stringLiteral(it, file.dialect)).join(' | ');
  const pick = pickedKeys && `Pick<${baseText(subject)}, ${pickedKeys}>`;

  // A type parameter that stays needs those in its constraint and its default, which come before it.
  const needed = identifiersInText([pick, ...members].join(' '));
  for (const parameter of parameters.toReversed()) {
    if (needed.has(parameter.name.text)) for (const word of identifiersInText(parameter.getText())) needed.add(word);
  }
  const declared = existing && new Set(existing.typeParameters?.map((it) => it.name.text));
  const kept = parameters.filter(({ name: { text } }) =>
    declared ? declared.has(text) : mentionsItself || needed.has(text),
  );
  const body = members.map((member) => member + newline).join('');

  if (existing) {
    const clause = existing.heritageClauses?.[0];
    const open = existing.members.pos - 1;
    if (pick) file.insert(clause?.end ?? open, clause ? `, ${pick}` : `extends ${pick} `);
    if (body) file.insert(existing.end - 1, (existing.getText().endsWith('\n}') ? '' : newline) + body);
  } else {
    const exported = ts.isExternalModule(declaration.getSourceFile()) ? 'export ' : '';
    const head = `${exported}interface ${name}${angled(kept.map((it) => it.getText().replace(/^const /, '')))}`;
    const statement = file.statementAround(declaration);
    file.insert(
      statement ? startWithComments(file.module, statement) : declaration.getStart(),
      `${head}${pick && ` extends ${pick}`} {${body && newline + body}}${newline}${newline}`,
    );
    const clause = implementsClause(declaration);
    const before = file.text.slice(0, declaration.members.pos - 1).trimEnd();
    file.insert(
      declaration.heritageClauses?.at(-1)?.end ?? before.length,
      `${clause ? ',' : ' implements'} ${name}${angled(kept.map((it) => it.name.text))}`,
    );
  }
  file.noteWritten(body, types);
  return kept.map((parameter) => parameters.indexOf(parameter));
}

/** What has the inherited members: the base class where it can be named as a type, else the class itself. */
function baseText({ checker, declaration, symbol }: Subject): string {
  const base = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const target = base && pastAliases(checker, checker.getSymbolAtLocation(base.expression));
  if (base && target && target.flags & ts.SymbolFlags.Type) return base.getText();
  return (declaration.name?.text ?? symbol.name) + angled(declaration.typeParameters?.map((it) => it.name.text) ?? []);
}
