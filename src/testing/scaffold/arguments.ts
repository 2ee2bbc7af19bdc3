import type * as t from '@babel/types';
import { partsOfParameter } from '../../facts/parameters';
import { isClosedLiteral, keyName, someNode, unwrap } from '../../project/syntax';
import { lowerFirst, Names, withoutPrivacyMarks } from '../../source/names';
import { isFunction } from '../../source/tree';
import { objectOf, property, type Code } from '../../wire/code/code';
import { DependencyUse } from './dependency-use';
import type { RunnerApi } from './runner';
import { PARTIAL } from './test-text';
import type { TypedFakes, TypedPlace } from './typed-fakes';
import { isUsed, promised, untypedFake } from './untyped-fakes';

/** A constant of the test's set-up. */
export interface Fake {
  name: string;
  /** Undefined where any value will do. */
  type: Code | undefined;
  /** False if the value names its type itself. */
  isAnnotated: boolean;
  value: Code;
  /** The class gives it to other code, which may need more of it. */
  isHandedOn: boolean;
}

/** A parameter of the constructor, or a member of one that is destructured. */
export interface ArgumentToFake {
  /** Undefined where only the compiler knows the constructor, as for a base from a package. */
  pattern?: t.Node;
  name: string;
  use: DependencyUse;
  isOptional?: boolean;
  /** Undefined in JavaScript. */
  place: TypedPlace | undefined;
}

const FACTORY = /^(create|make|build|new|get)(?=[A-Z])/;

/** Decides what the constructor is passed, and names a fake for each dependency. */
export class Arguments {
  readonly fakes: Fake[] = [];

  constructor(
    private readonly api: RunnerApi,
    private readonly typed: TypedFakes | undefined,
    private readonly names: Names,
  ) {}

  /** Undefined where the default is no dependency, and so can stay. */
  valueOf(wanted: ArgumentToFake): Code | undefined {
    const { target, fallback } = wanted.pattern ? partsOfParameter(wanted.pattern) : {};
    if (target?.type === 'ObjectPattern') return this.destructured(wanted, target, fallback !== undefined);
    const { use, place, isOptional, name } = wanted;
    const isBuilt = fallback !== undefined && someNode(fallback, (it) => it.type === 'NewExpression');
    // Undefined where no type tells.
    const isData = place && !this.typed?.isOpaque(place.type) ? this.typed?.isData(place.type) : undefined;
    const isCalled = use.result !== undefined || [...use.members.values()].some((it) => isUsed(it));
    const hasPlainDefault =
      fallback !== undefined &&
      (isClosedLiteral(fallback) || (isFunction(unwrap(fallback)) && !isBuilt && !use.result));
    const isObjectInUse = isData === false && (isUsed(use) || fallback !== undefined);
    const isDependency = !hasPlainDefault && !isData && (isBuilt || isCalled || isObjectInUse);
    if ((isOptional || fallback) && !isDependency) return undefined;
    if (place && isData) return this.typed?.of(place);
    const value = this.fakeOf(wanted, this.productOf(wanted));
    const isPlaceholder =
      value.length === 1 && !isUsed(use) && typeof value[0] === 'object' && value[0].kind === 'string';
    if (isPlaceholder && !isBuilt && !looksLikeService(name)) return value;
    return this.declare(wanted, isPlaceholder || value[0] === 'undefined' ? [objectOf([])] : value);
  }

  private destructured(wanted: ArgumentToFake, pattern: t.ObjectPattern, hasDefault: boolean): Code | undefined {
    const members = pattern.properties.flatMap((it): Code[] => {
      const name = it.type === 'ObjectProperty' ? keyName(it.key, it.computed) : null;
      if (name === null || it.type !== 'ObjectProperty') return [];
      const use = wanted.use.members.get(name) ?? new DependencyUse();
      const place = wanted.place && this.typed?.member(wanted.place, name, use);
      const value = this.valueOf({ pattern: it.value, name, use, place });
      return value ? [property(name, value)] : [];
    });
    return members.length === 0 && hasDefault ? undefined : [objectOf(members)];
  }

  /** What a factory such as `createWriter` gives is the dependency that a test looks at, so it has a name too. */
  private productOf({ use, name, place }: ArgumentToFake): Code | undefined {
    const { result } = use;
    if (!result || result.members.size === 0 || !FACTORY.test(name)) return undefined;
    const own = place && this.typed?.result(place);
    // A promise, or a product whose type depends on the call, is left to the spy.
    if (place && (!own || result.isAwaited)) return undefined;
    const product = { name: lowerFirst(name.replace(FACTORY, '')), use: result, place: own };
    const value = this.declare(product, this.fakeOf(product, undefined));
    return result.isAwaited ? promised(value) : value;
  }

  private fakeOf({ place, use, name }: ArgumentToFake, result: Code | undefined): Code {
    return place && this.typed ? this.typed.of(place, result) : untypedFake(this.api, use, name, result);
  }

  private declare({ name: wanted, place, use }: ArgumentToFake, value: Code): Code {
    const name = this.names.claim([], withoutPrivacyMarks(wanted) || 'fake');
    const type = place && !this.typed?.isOpaque(place.type) ? place.path : undefined;
    this.fakes.push({ name, type, isAnnotated: value[0] !== PARTIAL, value, isHandedOn: use.isHandedOn });
    return [name];
  }
}

const looksLikeService = (name: string): boolean =>
  /(service|repo(sitory)?|client|manager|store|logger|db|database|server)$/i.test(name);
