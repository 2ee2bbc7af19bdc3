import { ts } from 'ts-morph';
import { memoise } from '../../project/helpers/memoise';
import { containedTypes, membersOf, objectFlagsOf, pastAliases } from '../../types/nodes';
import { rememberingChecker } from '../../types/remembering-checker';

/** How far into unions, type arguments and function results an instance is looked for. */
const DEEPEST_TYPE = 4;

/** The class whose interface is extracted, as one program sees it. */
export class Subject {
  readonly checker: ts.TypeChecker;
  readonly type: ts.Type;
  readonly symbol: ts.Symbol;
  /** An instance can be had from a value of this type: it is one, a collection or promise of them, or a factory. */
  readonly mentions = memoise((type: ts.Type) => this.search(type, DEEPEST_TYPE));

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

  isNamedBy(name: ts.Node): boolean {
    return pastAliases(this.checker, this.checker.getSymbolAtLocation(name)) === this.symbol;
  }

  private search(type: ts.Type, depth: number): boolean {
    if (this.isInstance(type)) return true;
    const parts = type.isUnionOrIntersection() ? type.types : containedTypes(this.checker, type);
    return depth > 0 && parts.some((part) => this.search(part, depth - 1));
  }
}
