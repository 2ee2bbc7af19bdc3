import { ts } from 'ts-morph';
import { containedTypes, membersOf, objectFlagsOf } from '../../types/nodes';
import { rememberingChecker } from '../../types/remembering-checker';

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
    this.checker = rememberingChecker(program);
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

  private search(type: ts.Type, depth: number): boolean {
    if (this.isInstance(type)) return true;
    const parts = type.isUnionOrIntersection() ? type.types : containedTypes(this.checker, type);
    return depth > 0 && parts.some((part) => this.search(part, depth - 1));
  }
}
