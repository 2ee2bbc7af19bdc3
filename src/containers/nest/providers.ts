import { groupBy, obtain } from '../../project/helpers/collections';
import { lineageOf } from '../../graph/hierarchy';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode } from '../../graph/types';
import { isStateless } from '../../lift/safety/stateless';
import type { Dependency } from '../../lift/types';
import type { Lifetime } from '../../wire/model';
import { exportedName } from '../../source/module-exports';
import type { InjectorContext } from '../injection/injector';
import type { LiftedClass, LiftedDependency } from '../injection/lifted-class';
import { providedName, upperSnake, type Workbench } from '../injection/workbench';
import type { Application } from './application';
import { isNestClass, type NestConsumer } from './candidates';
import { nestInjectionsOf, injectionsOfClass } from './injections';
import { lifetimeOfClass, type Listing } from './listings';

/** How Nest is to supply one new constructor parameter. */
export interface Provider {
  item: LiftedDependency;
  /** Those that do not have it yet. */
  listings: Listing[];
  lifetime: Lifetime;
  /** The name of a new symbol, where the class cannot be the token. */
  symbol?: string;
  /** The name of a constant in the consumer's file, where the provider is not written in each listing. */
  constant?: string;
  /** Nest can build the class by itself just as the site did. */
  isPlainClass: boolean;
  /** Nest would give the class a scope other than the default. */
  hasOwnScope: boolean;
}

/** Chooses a token, a scope and a place for each dependency of the classes. */
export class ProviderPlanner {
  /** Tokens that something asks for already, so that a new provider under one would change what it gets. */
  private readonly asked = new Set<string>();
  private readonly byTarget: ReadonlyMap<string | undefined, Dependency[]>;
  /** The classes that each listing has gained as tokens. */
  private readonly listed = new Map<Listing, Set<string>>();

  constructor(
    private readonly application: Application,
    private readonly bench: Workbench,
    classes: readonly LiftedClass[],
    private readonly context: InjectorContext,
  ) {
    const { sources, listings, graph } = application;
    const injections = [
      ...listings.flatMap(({ entries }) => entries).flatMap((entry) => nestInjectionsOf(sources, entry)),
      ...graph.classes
        .filter((node) => isNestClass(application, node))
        .flatMap((node) => injectionsOfClass(sources, node)),
    ];
    for (const { token } of injections) if (token) this.asked.add(sources.tokenOf(token));
    const dependencies = classes.flatMap(({ plan }) => plan.dependencies);
    this.byTarget = groupBy(dependencies, classTokenOf);
  }

  providerFor(item: LiftedDependency<NestConsumer>): Provider {
    const provider = this.provider(item);
    const token = classTokenOf(item.dependency);
    if (provider.symbol || token === undefined) return provider;
    const listings = provider.listings.filter((listing) => {
      const tokens = obtain(this.listed, listing, () => new Set());
      const isThere = tokens.has(token) || this.application.providersOf(token).some((it) => it.listing === listing);
      tokens.add(token);
      return !isThere;
    });
    return { ...provider, listings };
  }

  private provider(item: LiftedDependency<NestConsumer>): Provider {
    const { dependency } = item;
    const { owner, factory, sites } = dependency;
    const { listings, isSingle } = item.owner.consumer;
    const lifetime = factory ? 'singleton' : this.lifetimeOf(dependency, isSingle);
    const { target } = sites[0];
    const hasOwnScope = target?.kind === 'class' && lifetimeOfClass(this.application.sources, target) !== 'singleton';
    const common = { item, listings, lifetime, hasOwnScope, isPlainClass: this.isPlainClass(dependency) };
    const name = providedName(dependency);
    const constant = this.bench.freeName(owner.module, `${name}Provider`);
    if (!this.mayUseClass(dependency, lifetime))
      return { ...common, constant, symbol: this.bench.freeName(owner.module, upperSnake(name)) };
    const isShort = sites[0].facts.arguments.length === 0 || listings.length === 1;
    return isShort && this.isPortable(dependency, listings) ? common : { ...common, constant };
  }

  /** A separate instance for each consumer, as `new` made, unless no one could tell or the user chose otherwise. */
  private lifetimeOf(dependency: Dependency, isOwnerSingle: boolean): Lifetime {
    const { graph } = this.application;
    const { target, targetName, facts } = dependency.sites[0];
    if (dependency.sites[0].kind.isOneValue) return 'singleton';
    const settings = graph.project.config.container?.services;
    const chosen = (target?.kind === 'class' ? settings?.[target.id] : undefined) ?? settings?.[targetName];
    if (chosen?.lifetime) return chosen.lifetime;
    const isInert =
      target?.kind === 'class' && isStateless(graph, target) && graph.effects.ofConstruction(target) === 0;
    const token = classTokenOf(dependency);
    const isAlone = this.byTarget.get(token)?.length === 1;
    const isNew = token === undefined || this.application.providersOf(token).length === 0;
    if (isAlone && isNew && isOwnerSingle) return 'singleton';
    return isInert && facts.arguments.every(({ kind }) => kind === 'primitive') && (isAlone || this.context.share)
      ? 'singleton'
      : 'transient';
  }

  /** Whether the class itself can be the token, without changing what anything else is given. */
  private mayUseClass(dependency: Dependency, lifetime: Lifetime): boolean {
    const { application } = this;
    const token = classTokenOf(dependency);
    if (token === undefined) return false;
    const peers = this.byTarget.get(token) ?? [];
    const existing = application.providersOf(token);
    const { target } = dependency.sites[0];
    if (existing.length === 0 && this.asked.has(token)) return false;
    if (target?.kind === 'class' && application.mayBeListedUnseen(target)) return false;
    if (peers.length === 1 && existing.length === 0) return true;
    // Nest gives a consumer one instance for each token.
    const { owner } = dependency;
    const hasOne = injectionsOfClass(application.sources, owner).some(
      (it) => it.token && application.sources.tokenOf(it.token) === token,
    );
    const isFirst = peers.find((it) => it.owner === owner) === dependency && !hasOne;
    const areAlike = existing.every(
      (it) => it.form === 'class' && it.lifetime === lifetime && application.sources.tokenOf(it.subject) === token,
    );
    return (
      isFirst &&
      areAlike &&
      dependency.sites[0].facts.arguments.length === 0 &&
      (existing.length === 0 || this.isPlainClass(dependency))
    );
  }

  private isPlainClass({ sites: [{ target, facts, kind }] }: Dependency): boolean {
    if (kind.default.movesWhole) return false;
    if (target?.kind !== 'class' || facts.arguments.length > 0 || target.facts.form !== 'class') return false;
    const asksForNothing = ({ facts: it }: ClassNode): boolean =>
      it.lastDecoratedParameter === undefined && (it.decorators.length === 0 || !it.ownConstructor?.parameters.length);
    // A class that gains dependencies finds their providers only in its own modules.
    return lineageOf(target).every((it) => asksForNothing(it) && !this.context.needy.has(it));
  }

  /** Whether the site needs no name but its class, which each listing can import. */
  private isPortable({ owner, sites: [{ facts }] }: Dependency, listings: Listing[]): boolean {
    const source = this.application.sources.of(owner.module);
    const callee = source.bindings.get(facts.calleeText);
    const names = [...facts.freeNames, ...(facts.typeArguments?.names ?? [])];
    if (
      !callee ||
      facts.parameters.length > 0 ||
      names.some((name) => name !== callee.name && source.bindings.has(name))
    )
      return false;
    const isElsewhere = listings.some(({ module }) => module !== owner.module);
    if (callee.kind !== 'import') return !isElsewhere || exportedName(source, callee.name) !== undefined;
    return listings.every(({ module }) => module.settings.tsconfig === owner.module.settings.tsconfig);
  }
}

/** In the form of `Sources.tokenOf`. */
function classTokenOf({ factory, sites: [{ target, kind }] }: Dependency): string | undefined {
  if (factory || !target || kind.default.movesWhole) return undefined;
  return target.kind === 'class' ? `${target.module.path}#${target.name}` : dottedName(target);
}
