import ts from 'typescript';

/** How far into unions, type arguments and function results an instance is looked for. */
const DEEPEST_TYPE = 4;

/** The class whose interface is extracted, as one program sees it. */
export class Subject {
  readonly checker: ts.TypeChecker;
  readonly type: ts.Type;
  readonly symbol: ts.Symbol;
  private readonly mentioning = new Map<ts.Type, boolean>();

  constructor(
    readonly program: ts.Program,
    readonly declaration: ts.ClassDeclaration,
  ) {
    this.checker = program.getTypeChecker();
    this.type = this.checker.getTypeAtLocation(declaration);
    this.symbol = this.type.symbol;
  }

  /** The class itself, with any type arguments; not a subclass, and not its constructor. */
  isInstance(type: ts.Type): boolean {
    return objectFlagsOf(type) & ts.ObjectFlags.Reference
      ? (type as ts.TypeReference).target === this.type
      : type === this.type;
  }

  /** An instance, perhaps in a union with others. */
  mayBeInstance(type: ts.Type): boolean {
    return membersOf(type).some((member) => this.isInstance(member));
  }

  /** An instance can be had from a value of this type: it is one, a collection or promise of them, or a factory. */
  mentions(type: ts.Type): boolean {
    let known = this.mentioning.get(type);
    if (known === undefined) this.mentioning.set(type, (known = this.search(type, DEEPEST_TYPE)));
    return known;
  }

  isNamedBy(name: ts.Node): boolean {
    return this.resolved(this.checker.getSymbolAtLocation(name)) === this.symbol;
  }

  resolved(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** What a container or a factory gives out. */
  contentsOf(type: ts.Type): readonly ts.Type[] {
    const flags = objectFlagsOf(type);
    if (flags & ts.ObjectFlags.Reference) return this.checker.getTypeArguments(type as ts.TypeReference);
    if (!(flags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped))) return [];
    return [
      ...type.getCallSignatures().map((signature) => signature.getReturnType()),
      ...this.checker.getIndexInfosOfType(type).map((index) => index.type),
    ];
  }

  private search(type: ts.Type, depth: number): boolean {
    if (this.isInstance(type)) return true;
    const parts = type.isUnionOrIntersection() ? type.types : this.contentsOf(type);
    return depth > 0 && parts.some((part) => this.search(part, depth - 1));
  }
}

export function objectFlagsOf(type: ts.Type): number {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
}

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnionOrIntersection() ? type.types : [type];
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
export function* descendantsOf(root: ts.Node, enters: (node: ts.Node) => boolean = () => true): Generator<ts.Node> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (node !== root && !enters(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}
