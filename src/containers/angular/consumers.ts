import type * as t from '@babel/types';
import { ANGULAR } from '../../ecosystem/containers/angular';
import { stringOf } from '../../project/syntax';
import { descendantsOf, lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { callArguments, isFunction, nodesIn } from '../../source/tree';
import { callsOfExport, methodAt } from '../injection/calls';
import {
  buildersOf,
  obstacleAround,
  obstacleToAny,
  obstacleToDecorating,
  obstacleToParameters,
  ownDecorators,
  unseenBuilders,
} from '../injection/consumers';
import type { ClassDestination } from '../injection/destinations';
import type { Consumer, InjectorContext } from '../injection/injector';
import { InjectionRefusal } from '../injection/refusals';
import { calleeName, propertyValue } from '../reading/calls';
import { featuresAt } from '../versions';

export interface AngularConsumer extends Consumer {
  /** Whether it asks with `inject()`. It `must` where it cannot take new parameters. */
  callsInject: 'no' | 'may' | 'must';
  /** Each root injector builds it once, so a root token can hold its instance. */
  isSingle: boolean;
  /** Code goes through all that its file exports, and would meet a new token. */
  isEnumerated: boolean;
}

/** These make injectors that have no root above them, and so know no root token. */
const ROOTLESS = /^(\w*Injector\.(create|resolveAndCreate)|platform\w+|createPlatform\w*)$/;
const LOOKS_UP = /^(get|inject)$/;
const NAMING_KEYS = /^(provide|useExisting|deps|read|token)$/;
const NAMING_CALLS = /^(inject|Inject|get|override\w+|(View|Content)Child(ren)?|describe|toBeInstanceOf|spyOn|mocked)$/;

/** Finds out how Angular, and anything else, builds a class. */
export class AngularConsumers {
  private readonly usesInject: boolean;
  private readonly hasRootlessInjector: boolean;

  constructor(private readonly context: InjectorContext) {
    const { sources } = context;
    const importsInject = /\binject\b[^;]*from\s*['"]@angular\/core['"]/;
    this.usesInject = sources
      .modulesUsing(ANGULAR)
      .some((it) => it.file.role !== 'test' && importsInject.test(sources.textOf(it)));
    this.hasRootlessInjector = callsOfExport(sources, ANGULAR, 'Injector.create').length > 0;
  }

  of(node: ClassNode): AngularConsumer | InjectionRefusal {
    const { context } = this;
    const { sources } = context;
    const has = featuresAt(sources.graph.project, node.module.path);
    if (node.module.facts.types !== 'typescript') return new InjectionRefusal('not-typescript');
    if (!has(ANGULAR, 'rootTokens')) return new InjectionRefusal('old-version', ANGULAR.name);
    const family = [...descendantsOf(node)];
    const [unfollowed] = family.flatMap((it) => obstacleToAny(sources, it) ?? []);
    if (unfollowed) return unfollowed;

    const builders = family.map((it) => buildersOf(context, it, (destination) => this.isOwn(destination)));
    const own = builders.flatMap((it) => it.own);
    const unknown = builders.find((it) => it.unknown)?.unknown;
    // Only Angular can render a component, so even unknown code that is given one has Angular build it.
    const isRendered = ownDecorators(context, node).some((name) => name === 'Component');
    const obstacle = obstacleAround(context, node, isRendered ? undefined : unknown) ?? this.obstacleIn(own);
    if (obstacle) return obstacle;
    const inPlatform = family.find((it) => this.providedIn(it) === 'platform');
    if (inPlatform) return new InjectionRefusal('no-root', `${inPlatform.module.path}:${inPlatform.facts.line}`);

    const isBuiltWithNew = family.some(({ callers }) => callers.some(({ invocation }) => invocation.kind !== 'super'));
    const isBuiltUnseen = family.some((it) => unseenBuilders(it).length > 0);
    const mayBeBuiltOutside =
      isBuiltWithNew || isBuiltUnseen || unknown !== undefined || builders.some((it) => it.isInTestTools);
    // A class that calls `inject()` while it is built can only ever be built where that works.
    const mayInject = lineageOf(node).some((it) => this.callsInject(it))
      ? !(isBuiltWithNew && this.hasRootlessInjector)
      : !mayBeBuiltOutside && has(ANGULAR, 'injectFunction');
    const withoutParameters = obstacleToDecorating(node) ?? obstacleToParameters(sources, node);
    if (withoutParameters && !mayInject) return withoutParameters;
    const isItsStyle = this.callsInject(node) || (this.usesInject && !node.facts.ownConstructor?.parameters.length);
    return {
      keepsDefaults: unknown !== undefined || builders.some((it) => it.keepsDefaults),
      callsInject: withoutParameters ? 'must' : mayInject && isItsStyle ? 'may' : 'no',
      isSingle: family.length === 1 && !mayBeBuiltOutside && this.isInRoot(node) && own.every(isNoOtherProvider),
      isEnumerated: builders.some((it) => it.isEnumerated),
    };
  }

  private isOwn(destination: ClassDestination): boolean {
    const { sources } = this.context;
    const { call, key, object } = destination;
    if (key === 'useValue') return false;
    if (NAMING_KEYS.test(key ?? '') || (key === 'providers' && propertyValue(object, 'ngModule'))) return true;
    return (
      call !== undefined &&
      (sources.nameIn(ANGULAR, call) !== undefined ||
        LOOKS_UP.test(methodAt(destination)) ||
        /^override/.test(methodAt(destination)))
    );
  }

  private obstacleIn(destinations: readonly ClassDestination[]): InjectionRefusal | undefined {
    const { sources } = this.context;
    const listed = destinations.find((it) => providesClass(it) && propertyValue(it.object, 'deps'));
    if (listed) return new InjectionRefusal('own-arguments', sources.placeOf(listed));
    const rootless = destinations.find(
      (it) =>
        it.call &&
        (!NAMING_KEYS.test(it.key ?? '') || providesClass(it)) &&
        ROOTLESS.test(sources.nameIn(ANGULAR, it.call) ?? ''),
    );
    return rootless && new InjectionRefusal('no-root', sources.placeOf(rootless));
  }

  /** Whether a field's initialiser is, or starts with, a call of `inject()`. */
  private callsInject(owner: ClassNode): boolean {
    const { sources } = this.context;
    const { module } = owner;
    const { members } = sources.syntaxOf(owner);
    const fields = members.filter((it) => /^Class(Private)?Property$/.test(it.type) && !('static' in it && it.static));
    const alwaysRuns = (node: t.Node): boolean =>
      !isFunction(node) && !/^(Conditional|Logical)Expression$/.test(node.type);
    return fields
      .flatMap((field) => nodesIn(field, alwaysRuns))
      .some((node) => node.type === 'CallExpression' && sources.nameIn(ANGULAR, { module, node }) === 'inject');
  }

  private optionsOf(node: ClassNode): t.Node[] {
    return this.context.sources.syntaxOf(node).decorators.flatMap((it) => callArguments(it.expression));
  }

  private providedIn(node: ClassNode): string | undefined {
    return this.optionsOf(node)
      .map((it) => stringOf(propertyValue(it, 'providedIn')))
      .find(Boolean);
  }

  /** Further options, such as `useClass`, say another way to build it. */
  private isInRoot(node: ClassNode): boolean {
    const saysNoMore = this.optionsOf(node).every((it) => it.type === 'ObjectExpression' && it.properties.length === 1);
    return saysNoMore && this.providedIn(node) === 'root';
  }
}

/** `useClass: X`, or `provide: X` with nothing else to provide. */
function providesClass({ key, object }: ClassDestination): boolean {
  const hasOther = ['useClass', 'useValue', 'useFactory', 'useExisting'].some((it) => propertyValue(object, it));
  return key === 'useClass' || (key === 'provide' && !hasOther);
}

/** A testing module is the root injector of its test, so listing the class there makes no second instance. */
function isNoOtherProvider(destination: ClassDestination): boolean {
  const { key, call, object } = destination;
  if (providesClass(destination)) return false;
  const callee = calleeName(call?.node) ?? '';
  const isInTestRoot = key === 'providers' && callee === 'configureTestingModule' && call?.node.arguments[0] === object;
  return isInTestRoot || (key === undefined ? NAMING_CALLS.test(callee) : NAMING_KEYS.test(key));
}
