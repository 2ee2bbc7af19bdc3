import { ts } from 'ts-morph';
import { present } from '../../project/helpers/present';
import { isOptionalSymbol, memberKey, spanOfNode } from '../../types/nodes';
import type { TypeWriter } from '../../types/type-writer';
import type { InterfaceFile } from './interface-file';
import type { Subject } from './subject';

export interface InterfaceBody {
  /** Each with its documentation, indented, ending in the file's separator. */
  members: string[];
  /** Names of the members that are taken from a base with `Pick`, as a library or a private type defines them. */
  picked: string[];
}

export type Retyper = (type: string, member: ts.Declaration) => string;

type Method = ts.MethodDeclaration | ts.MethodSignature;

const ANY = ts.factory.createKeywordTypeNode(ts.SyntaxKind.AnyKeyword);

export const angled = (items: readonly string[]): string => (items.length > 0 ? `<${items.join(', ')}>` : '');

const isMethod = (node: ts.Node): node is Method => ts.isMethodDeclaration(node) || ts.isMethodSignature(node);

/** Turns members of the class into members of its interface. What the class spells out is copied as it is written. */
export class InterfaceMemberWriter {
  constructor(
    private readonly subject: Subject,
    private readonly types: TypeWriter,
    private readonly file: InterfaceFile,
    /** Rewrites a type that a member gives out, so that it names the interface in place of the class. */
    private readonly asInterface: (type: string) => string,
    /** Rewrites a member's inferred type to what will be inferred once other classes have their interfaces. */
    private readonly asRetyped: Retyper,
  ) {}

  write(keys: ReadonlySet<string>): InterfaceBody {
    const used = this.subject.type.getProperties().filter((member) => keys.has(memberKey(member)));
    const positionOf = ({ valueDeclaration }: ts.Symbol): number =>
      valueDeclaration && this.isOwn(valueDeclaration) ? valueDeclaration.pos : Number.MAX_SAFE_INTEGER;
    const body: InterfaceBody = { members: [], picked: [] };
    for (const member of used.sort((a, b) => positionOf(a) - positionOf(b))) {
      const declarations = member.declarations ?? [];
      const canPick = memberKey(member) === member.name && !declarations.some((it) => this.isOwn(it));
      const isLibrary = declarations.every((it) => it.getSourceFile().isDeclarationFile);
      this.types.metHiddenType = false;
      const lines = canPick && isLibrary ? undefined : this.member(member);
      if (!lines || (canPick && this.types.metHiddenType)) body.picked.push(member.name);
      else body.members.push(...lines);
    }
    return body;
  }

  private isOwn(declaration: ts.Node): boolean {
    return ts.findAncestor(declaration, ts.isClassLike) === this.subject.declaration;
  }

  private member(symbol: ts.Symbol): string[] {
    const { checker } = this.subject;
    const { declarations = [] } = symbol;
    const first = present(declarations[0], `a declaration of ${symbol.name}`);
    const name = (ts.getNameOfDeclaration(first)?.getText() ?? symbol.name) + (isOptionalSymbol(symbol) ? '?' : '');
    const type = checker.getTypeOfSymbol(symbol);
    if (isMethod(first)) {
      const signatures = type.getNonNullableType().getCallSignatures();
      return signatures.map((signature) => this.line(signature.getDeclaration(), name + this.signature(signature)));
    }
    const getter = declarations.find(ts.isGetAccessor);
    const setter = declarations.find(ts.isSetAccessor);
    const value = setter?.parameters[0];
    const typed = (getter ?? value ?? first) as ts.PropertyDeclaration;
    const plain = isOptionalSymbol(symbol) && !typed.type ? type.getNonNullableType() : type;
    // `readonly retries = 3` is any number to a dependant.
    const text =
      this.written(typed.type) ??
      this.asRetyped(this.types.type(typed.type ? plain : checker.getBaseTypeOfLiteralType(plain)), typed);
    const accepted = this.written(value?.type);
    if (getter && value && accepted !== undefined && accepted !== text) {
      const set = `set ${name}(${value.name.getText()}: ${accepted})`;
      return [this.line(getter, `get ${name}(): ${text}`), this.line(value.parent, set)];
    }
    const isReadonly = getter ? !setter : (ts.getCombinedModifierFlags(first) & ts.ModifierFlags.Readonly) !== 0;
    return [this.line(first, isReadonly ? `readonly ${name}: ${this.asInterface(text)}` : `${name}: ${text}`)];
  }

  /** An inherited member's text may use the base's type parameters and imports, so the compiler writes that. */
  private written(node: ts.Node | undefined): string | undefined {
    return node && this.isOwn(node) ? this.file.slice(spanOfNode(node)) : undefined;
  }

  private signature(signature: ts.Signature): string {
    const { checker } = this.subject;
    const declaration = signature.declaration as Method;
    const built = this.types.signature(signature);
    const text = (own: ts.Node | undefined, made: ts.Node): string =>
      this.written(own) ?? this.types.print(made, built.typeParameters);
    const typeParameters = built.typeParameters?.map((made, index) => text(declaration.typeParameters?.[index], made));
    const parameters = declaration.parameters.map((parameter, index) =>
      this.parameter(parameter, text(parameter.type, built.parameters[index]?.type ?? ANY)),
    );
    const declared = checker.getSignatureFromDeclaration(declaration)?.getReturnType();
    const returnsThis = declared?.isTypeParameter() && (declared.symbol.flags & ts.SymbolFlags.Class) !== 0;
    const result = returnsThis
      ? 'this'
      : this.asInterface(this.asRetyped(text(declaration.type, built.type ?? ANY), declaration));
    return `${angled(typeParameters ?? [])}(${this.laidOut(declaration, parameters)}): ${result}`;
  }

  /** A default makes a parameter optional, or lets it take `undefined` where a required one follows. */
  private parameter(parameter: ts.ParameterDeclaration, written: string): string {
    const patterns = parameter.parent.parameters.filter((it) => !ts.isIdentifier(it.name));
    const name = ts.isIdentifier(parameter.name)
      ? parameter.name.text
      : `options${patterns.length > 1 ? patterns.indexOf(parameter) + 1 : ''}`;
    if (parameter.dotDotDotToken) return `...${name}: ${written}`;
    const type = written.replace(/ \| undefined$/, '');
    if (this.subject.checker.isOptionalParameter(parameter)) return `${name}?: ${type}`;
    if (!parameter.initializer) return `${name}: ${written}`;
    return `${name}: ${type.includes('=>') ? `(${type})` : type} | undefined`;
  }

  /** One parameter a line, where the class has them so. */
  private laidOut(declaration: Method, parameters: string[]): string {
    const { newline, indent } = this.file.dialect;
    const [first] = declaration.parameters;
    if (!first || !/^\s*\n/.test(first.getFullText())) return parameters.join(', ');
    const comma = declaration.parameters.hasTrailingComma ? ',' : '';
    return `${parameters.map((it) => newline + indent + indent + it).join(',')}${comma}${newline}${indent}`;
  }

  private line(declaration: ts.Node, text: string): string {
    const { newline, indent, semicolon } = this.file.dialect;
    const source = declaration.getSourceFile().text;
    const comment = ts
      .getLeadingCommentRanges(source, declaration.pos)
      ?.findLast(({ pos }) => source.startsWith('/**', pos));
    const doc = comment && source.slice(comment.pos, comment.end).replace(/\r?\n[ \t]*(?=\*)/g, `${newline}${indent} `);
    return `${doc ? indent + doc + newline : ''}${indent}${text}${semicolon}`;
  }
}
