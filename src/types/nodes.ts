import { ts } from 'ts-morph';
import type { Span } from '../project/syntax';

export function objectFlagsOf(type: ts.Type): number {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
}

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnionOrIntersection() ? type.types : [type];
}

/** What a collection, a promise or a function gives out. */
export function containedTypes(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const flags = objectFlagsOf(type);
  if (flags & ts.ObjectFlags.Reference) return checker.getTypeArguments(type as ts.TypeReference);
  if (!(flags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped))) return [];
  return [
    ...type.getCallSignatures().map((signature) => signature.getReturnType()),
    ...checker.getIndexInfosOfType(type).map((index) => index.type),
  ];
}

/** Whether it is `#private` or has one of the modifiers. By default those are `private` and `protected`. */
export function isHidden(
  declaration: ts.Declaration,
  modifiers = ts.ModifierFlags.NonPublicAccessibilityModifier,
): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return (!!name && ts.isPrivateIdentifier(name)) || (ts.getCombinedModifierFlags(declaration) & modifiers) !== 0;
}

export const isHiddenSymbol = ({ declarations = [] }: ts.Symbol): boolean => declarations.some((it) => isHidden(it));

export const isOptionalSymbol = ({ flags }: ts.Symbol): boolean => (flags & ts.SymbolFlags.Optional) !== 0;

/** What an imported name stands for, and any other symbol as it is. */
export const pastAliases = (checker: ts.TypeChecker, symbol: ts.Symbol | undefined): ts.Symbol | undefined =>
  symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export const isGlobalType = (checker: ts.TypeChecker, symbol: ts.Symbol): boolean =>
  checker.resolveName(symbol.name, undefined, ts.SymbolFlags.Type, false) === symbol;

export const spanOfNode = (node: ts.Node): Span => ({ start: node.getStart(), end: node.end });

/** Where a function's return type goes. Undefined for `x => x`, which has no parentheses. */
export const endOfParameters = (node: ts.SignatureDeclaration): number | undefined =>
  node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken)?.end;

/** The same in every program, which the compiler's own name for `[Symbol.iterator]` is not. */
export function memberKey(symbol: ts.Symbol): string {
  return symbol.name.replace(/^(__@.*)@\d+$/, '$1');
}

/** Every node under the root, parents first. */
export function* nodesUnder(root: ts.Node, enters: (node: ts.Node) => boolean = () => true): Generator<ts.Node> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (node !== root && !enters(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}
