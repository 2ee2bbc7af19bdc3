import { ts } from 'ts-morph';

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

export function isHidden(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return true;
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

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
