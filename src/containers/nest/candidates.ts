import { NEST } from '../../ecosystem/containers/nest';
import { lineageOf, ownMemberNames } from '../../graph/hierarchy';
import type { ClassNode, External } from '../../graph/types';
import type { SitePlan } from '../../lift/types';
import type { Application } from './application';
import {
  needsDefaults,
  obstacleAtRegistration,
  obstacleToAny,
  obstacleToParameters,
  ownDecorators,
} from '../injection/consumers';
import { isDefinedLate } from '../injection/forms';
import type { Consumer } from '../injection/injector';
import { InjectionRefusal } from '../injection/refusals';
import { injectionOf } from './injections';
import type { Listing } from './listings';
import { isBuiltOncePerModule, mayBeLeftOut, mayNeedEarlierProvider } from './upstream';
import { isSpread } from '../../source/tree';

/** A class that Nest builds, in these listings and nowhere else. */
export interface NestConsumer extends Consumer {
  listings: Listing[];
  /** Some versions of Nest give all instances of a transient class the same transient dependency. */
  isTransient: boolean;
  /** Each listing has one instance of it, so a provider that only it uses needs no scope. */
  isSingle: boolean;
  /** Where it is not built, what it injects may have no provider either. */
  mayBeLeftOut: boolean;
}

export const isNestClass = ({ sources }: Application, node: ClassNode): boolean =>
  ownDecorators({ sources, entry: NEST }, node).length > 0;

/** Where the class's new providers go, or why it cannot have any. */
export function consumerOf(application: Application, node: ClassNode): NestConsumer | InjectionRefusal {
  const { sources } = application;
  if (node.module.facts.types !== 'typescript') return new InjectionRefusal('not-typescript');
  const obstacle = obstacleToAny(sources, node) ?? obstacleToParameters(sources, node);
  if (obstacle) return obstacle;
  const builders = application.buildersOf(node);
  if ('unknown' in builders) return new InjectionRefusal('handed-on', sources.placeOf(builders.unknown));
  const listings = [...builders.listings];
  if (listings.every((it) => it.module.file.role === 'test')) return new InjectionRefusal('unlisted');
  const [outOfReach] = listings.flatMap((it) => obstacleAtRegistration(sources, node, it) ?? []);
  if (outOfReach) return outOfReach;
  const spread = listings.find((it) => it.node.properties.some(isSpread));
  if (spread) return new InjectionRefusal('spread-settings', sources.placeOf(spread));
  const isUncertain = mayBeLeftOut(application, node);
  return {
    listings,
    keepsDefaults: needsDefaults(sources, node),
    isTransient: application.entriesBuilding(node).some(({ lifetime }) => lifetime === 'transient'),
    mayBeLeftOut: isUncertain,
    isSingle: !builders.isEnhancer && !isUncertain && isBuiltOncePerModule(application, node),
  };
}

/** A function is injected wherever Nest would treat the instance differently from `new`. */
export function needsFunction(application: Application, site: SitePlan, consumer: NestConsumer): boolean {
  const { sources, graph } = application;
  const { target, owner, facts } = site;
  if (!target || !site.kind.default.valueType(site) || facts.needsContext) return true;
  if (consumer.isTransient && facts.place !== 'method') return true;
  if (facts.parameters.some((position) => injectableToken(application, owner, position) === undefined)) return true;
  if (consumer.mayBeLeftOut && facts.parameters.length > 0) return true;
  if (mayNeedEarlierProvider(application, site) || isDefinedLate(sources, site)) return true;
  if (target.kind === 'external') return isOfNest(target);
  const base = graph.hierarchy.foreignBaseOf(target);
  const isOpaque = base === 'unknown' || (base !== undefined && isOfNest(base));
  return isOpaque || lineageOf(target).some((it) => isSeenByNest(application, it));
}

const isOfNest = ({ source }: External): boolean => /nest/i.test(source);

/** Nest calls hooks, and its packages search providers for decorators such as `@Cron` and `@OnEvent`. */
function isSeenByNest({ sources }: Application, node: ClassNode): boolean {
  const { module } = node;
  if (ownMemberNames(node).some((name) => name === 'then' || NEST.hooks.test(name ?? ''))) return true;
  const { decorators, members } = sources.syntaxOf(node);
  const isMarked = decorators.some((it) => sources.nameIn(NEST, { module, node: it }) !== 'Injectable');
  return isMarked || members.some((it) => 'decorators' in it && it.decorators?.length);
}

/** The token for `inject`, if a factory provider that asks for it gets the same instance as the constructor's parameter. */
export function injectableToken(application: Application, owner: ClassNode, position: number): string | undefined {
  const { sources } = application;
  const parameter = sources.syntaxOf(owner).parameters[position];
  const written = owner.facts.ownConstructor?.parameters[position];
  if (!parameter || !written?.name || written.default || written.optional) return undefined;
  const { token, isOptional, isForward } = injectionOf(sources, owner.module, parameter);
  if (!token || isOptional || isForward) return undefined;
  const providers = application.providersOf(sources.tokenOf(token));
  const isFromNest = ![undefined, 'INQUIRER'].includes(sources.nameIn(NEST, token));
  const isShared =
    providers.length > 0
      ? providers.every(({ lifetime, form }) => lifetime !== 'transient' && form !== 'alias')
      : isFromNest;
  return isShared ? sources.textAt(token) : undefined;
}
