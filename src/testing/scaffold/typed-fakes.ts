import { ts } from 'ts-morph';
import { isGlobalType, isHiddenSymbol, isOptionalSymbol, membersOf } from '../../types/nodes';
import { argumentList, objectOf, property, quoted, type Code } from '../../wire/code/code';
import { DependencyUse } from './dependency-use';
import type { RunnerApi } from './runner';
import { PARTIAL } from './test-text';
import type { TypeNames } from './type-names';
import { isUsed, neededResult, promised, spyOf, untypedFake, untypedResult } from './untyped-fakes';

/** A value that the class is given, with a way to spell its type that works even if the type has no name. */
export interface TypedPlace {
  type: ts.Type;
  path: Code;
  use: DependencyUse;
  name: string;
}

/** Empty instances of these are simpler than fakes, and do nothing real. */
const EMPTY = new Map<string | undefined, string>([
  ['Map', 'new Map()'],
  ['ReadonlyMap', 'new Map()'],
  ['Set', 'new Set()'],
  ['ReadonlySet', 'new Set()'],
  ['Date', 'new Date(0)'],
]);

const OF_EVERY_OBJECT = ['toString', 'valueOf'];

const OBJECT = ts.TypeFlags.Object | ts.TypeFlags.Intersection;

const choicesIn = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

/** The compiler writes its values in place, so no code reads it. */
const isConstEnum = (type: ts.Type): boolean =>
  (type.flags & ts.TypeFlags.Object) !== 0 && ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ConstEnum) !== 0;

/** Writes fakes that the compiler accepts for their places. */
export class TypedFakes {
  /** The types that only `partial` can stand in for, as the compiler prints them. */
  readonly partialTypes = new Set<string>();
  /** Members that those types declare and every object has, with a type that may not fit. */
  readonly inheritedMembers = new Set<string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly names: TypeNames,
    private readonly api: RunnerApi,
  ) {}

  /** Without `undefined` and `null`, and with a type parameter taken at its bound. */
  settled({ type, path, ...rest }: TypedPlace): TypedPlace {
    const { checker } = this;
    const present = this.isOpaque(type) ? type : checker.getNonNullableType(type);
    const bound = present.isTypeParameter()
      ? (checker.getBaseConstraintOfType(present) ?? checker.getUnknownType())
      : present;
    const isNullable = type.isUnion() && present !== type;
    return { ...rest, type: bound, path: this.names.of(bound) ?? (isNullable ? ['NonNullable<', ...path, '>'] : path) };
  }

  member({ type, path }: TypedPlace, name: string, own: DependencyUse): TypedPlace | undefined {
    const symbol = this.checker.getPropertyOfType(type, name);
    const found = symbol ? this.checker.getTypeOfSymbol(symbol) : type.getStringIndexType();
    const owner = type.isUnion() && path.includes(' | ') ? ['(', ...path, ')'] : path;
    const indexed = [...owner, '[', quoted(name), ']'];
    const member = found && this.settled({ type: found, path: indexed, use: own, name });
    // `Clock['now']` says more than `() => number`.
    return member && member.type === found && found.getCallSignatures().length > 0
      ? { ...member, path: indexed }
      : member;
  }

  /** What a function gives, if that has one type. */
  result({ type, path, use, name }: TypedPlace): TypedPlace | undefined {
    const [signature, another] = type.getCallSignatures();
    if (!signature || another || signature.typeParameters || !use.result) return undefined;
    const resultPath = ['ReturnType<', ...path, '>'];
    return this.settled({ type: signature.getReturnType(), path: resultPath, use: use.result, name });
  }

  isOpaque = ({ flags }: ts.Type): boolean => (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;

  isData(type: ts.Type): boolean {
    const hasEmpty = (it: ts.Type): boolean => this.checker.isArrayType(it) || EMPTY.has(it.getSymbol()?.name);
    return choicesIn(type).every((it) => !(it.flags & OBJECT) || hasEmpty(it));
  }

  /** `result` is what it gives if it is a function. Where `isChecked` is false, the compiler takes any value. */
  of(place: TypedPlace, result?: Code, isChecked = true): Code {
    const { type, use, name } = place;
    if (this.isOpaque(type)) return untypedFake(this.api, use, name, result);
    const plain = choicesIn(type).map((it) => this.plainValue({ ...place, type: it }, isChecked));
    const needsObject = isUsed(use) && plain.includes(undefined);
    const value = needsObject ? undefined : plain.find(Boolean);
    if (value) return value;
    // A class that is only passed on may be built or extended there.
    const isBareClass = type.getConstructSignatures().length > 0 && use.members.size === 0;
    const isFunction = type.getCallSignatures().length > 0 || use.result !== undefined || isBareClass;
    const given = new Map([...this.dataHandedOn(place), ...use.members]);
    const members = [...given].flatMap(([key, own]) => {
      const member = OF_EVERY_OBJECT.includes(key) ? undefined : this.member(place, key, own);
      if (member && isConstEnum(member.type)) given.delete(key);
      return member && given.has(key) ? [property(key, this.of(member, undefined, isChecked))] : [];
    });
    let code: Code = [objectOf(members)];
    if (isFunction) {
      const spy = this.spy(place, result, isChecked);
      code = members.length > 0 ? ['Object.assign', argumentList([spy, code])] : spy;
    }
    if (!isChecked || this.isWhole(type, given)) return code;
    for (const key of OF_EVERY_OBJECT) if (type.getProperty(key)) this.inheritedMembers.add(key);
    this.partialTypes.add(this.checker.typeToString(type));
    return [PARTIAL, '<', ...place.path, '>', argumentList([code])];
  }

  /** Code that is given a record of plain data, as a base class is its options, may rely on all that is required. */
  private dataHandedOn({ type, use }: TypedPlace): [string, DependencyUse][] {
    const required = use.isHandedOn ? this.checker.getPropertiesOfType(type).filter((it) => !isOptionalSymbol(it)) : [];
    const hasPlainValue = (member: ts.Symbol): boolean =>
      !isHiddenSymbol(member) && membersOf(this.checker.getTypeOfSymbol(member)).some((it) => this.isData(it));
    return required.every(hasPlainValue) ? required.map(({ name }) => [name, new DependencyUse()]) : [];
  }

  /** Whether a plain object with these members, or a spy, is all that the type asks for. */
  private isWhole(type: ts.Type, given: ReadonlyMap<string, DependencyUse>): boolean {
    if (type.getConstructSignatures().length > 0) return false;
    const isGiven = (it: ts.Symbol): boolean => !isHiddenSymbol(it) && (isOptionalSymbol(it) || given.has(it.name));
    const isObject = (type.flags & (OBJECT | ts.TypeFlags.NonPrimitive)) !== 0;
    const isSpy = type.getCallSignatures().length > 0 && type.getProperties().length === 0;
    return isSpy || (isObject && this.checker.getPropertiesOfType(type).every(isGiven));
  }

  private spy(place: TypedPlace, given: Code | undefined, isChecked: boolean): Code {
    const { api, checker } = this;
    const [signature, another] = place.type.getCallSignatures();
    const isPlain =
      signature && !another && !signature.typeParameters && !checker.getTypePredicateOfSignature(signature);
    if (isChecked && api.spies.losesGenerics && !isPlain)
      return ['Object', argumentList([this.spy(place, given, false)])];
    const isTyped = isChecked && !api.spies.returning;
    const needed = neededResult(place.use);
    const typed = needed && this.result(place);
    const givesValue = typed && !(typed.type.flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Never));
    let result = given ?? (givesValue ? this.of(typed, undefined, isTyped) : undefined);
    if (!result && !typed) {
      const guessed = untypedResult(api, needed, place.name);
      // The result of a generic or overloaded function has no one type. `Object` returns its argument, as `any`.
      result = guessed && isTyped ? ['Object', argumentList([guessed])] : guessed;
    }
    if (isChecked && api.spies.infersType && !isPlain) result ??= ['undefined'];
    return spyOf(api, result, isTyped ? api.typeArgumentsFor(place.path) : []);
  }

  private plainValue(place: TypedPlace, isChecked: boolean): Code | undefined {
    const { checker } = this;
    const { type, name, path } = place;
    const { flags } = type;
    if (flags & ts.TypeFlags.EnumLiteral && type.symbol.flags & ts.SymbolFlags.EnumMember) {
      const declaration = type.symbol.valueDeclaration?.parent;
      const owner =
        declaration && ts.isEnumDeclaration(declaration) ? checker.getSymbolAtLocation(declaration.name) : undefined;
      const enumeration = owner && this.names.symbol(owner, false);
      if (enumeration) return [...enumeration, `.${type.symbol.name}`];
      return type.isNumberLiteral() ? [String(type.value)] : undefined;
    }
    if (type.isStringLiteral()) return [quoted(type.value)];
    if (flags & (ts.TypeFlags.NumberLiteral | ts.TypeFlags.BooleanLiteral)) return [checker.typeToString(type)];
    if (flags & ts.TypeFlags.String) return [quoted(name)];
    if (flags & ts.TypeFlags.Number) return ['1'];
    if (flags & ts.TypeFlags.BigInt) return ['BigInt(1)'];
    if (flags & ts.TypeFlags.ESSymbol) return ['Symbol()'];
    if (flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Never)) return ['undefined'];
    if (checker.isArrayType(type)) return ['[]'];
    const builtIn = type.getSymbol();
    if (!builtIn || !isGlobalType(checker, builtIn)) return undefined;
    const empty = EMPTY.get(builtIn.name);
    if (builtIn.name !== 'Promise') return empty === undefined ? undefined : [empty];
    const awaited = checker.getAwaitedType(type) ?? checker.getAnyType();
    return promised(
      this.of(this.settled({ ...place, type: awaited, path: ['Awaited<', ...path, '>'] }), undefined, isChecked),
    );
  }
}
