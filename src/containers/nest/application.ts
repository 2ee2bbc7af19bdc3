import type * as t from '@babel/types';
import { NEST } from '../../ecosystem/containers/nest';
import { append, groupBy } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { propertyName } from '../../source/source-module';
import { calleeName } from '../reading/calls';
import { destinationsOf, type ClassDestination } from '../injection/destinations';
import { listingsOf, type ListedProvider, type Listing } from './listings';
import type { Placed, Sources } from '../reading/sources';
import { once } from '../../project/helpers/memoise';
import { callsOfMethod, isMentioned } from '../injection/calls';

/** Where Nest builds a class, or the first use of it that may lead anywhere else. */
export type NestBuilders = KnownBuilders | { unknown: Placed };
type KnownBuilders = { listings: Set<Listing>; isEnhancer: boolean };

/** Calls that take a class or a token only to name it. */
const NAMING_CALLS =
  /^(Inject|get|resolve|select|override\w+|forRoutes|toBeInstanceOf|any|mocked|spyOn|describe|getMetadata|getOwnMetadata)$/;
const NAMING_KEYS = /^(provide|useExisting|token|inject|exports|include)$/;
/** Decorators that have Nest build a class in the module of the one they are on. */
const ENHANCERS = /^(Use(Guards|Interceptors|Filters|Pipes)|Body|Param|Query|Args|Payload|MessageBody)$/;
/** Nodes between a name and what is done with it. */
const TRANSPARENT = /^(ArrayExpression|SpreadElement|TS(As|Satisfies|NonNull)Expression)$/;

/** A project's NestJS modules, as their source stands. */
export class Application {
  readonly graph: Graph;
  readonly listings: Listing[];
  /** The tokens that testing modules replace. */
  readonly overridden = new Set<string>();
  private readonly byToken = new Map<string, ListedProvider[]>();
  private readonly bySubject = new Map<t.Node, ListedProvider[]>();
  private readonly followed: Set<t.Node>;
  private readonly builders = new Map<ClassNode, NestBuilders>();
  private readonly byClass = once(() =>
    groupBy([...this.bySubject.values()].flat(), ({ subject }) => this.sources.referentAt(subject)),
  );

  constructor(readonly sources: Sources) {
    this.graph = sources.graph;
    this.listings = listingsOf(this.sources);
    this.followed = new Set(this.listings.flatMap(({ through }) => through));
    for (const entry of this.listings.flatMap(({ entries }) => entries)) {
      append(this.byToken, this.sources.tokenOf(entry.token), entry);
      if (entry.form === 'class') append(this.bySubject, entry.subject.node, entry);
    }
    for (const { module, node } of callsOfMethod(sources, 'overrideProvider')) {
      const [token] = node.arguments;
      if (token) this.overridden.add(sources.tokenOf({ module, node: token }));
    }
  }

  providersOf(token: string): ListedProvider[] {
    return this.byToken.get(token) ?? [];
  }

  entriesBuilding(node: ClassNode): ListedProvider[] {
    return this.byClass().get(node) ?? [];
  }

  /** A request scope spreads by many ways: injection, inheritance, guards and pipes, global ones too. */
  readonly hasRequestScope = once(() => isMentioned(this.sources, NEST, /\b(REQUEST|CONTEXT)\b/));

  /** Whether the class may be a provider in a list that cannot be read. */
  mayBeListedUnseen(node: ClassNode): boolean {
    if (!this.listings.some(({ isOpen }) => isOpen)) return false;
    return !this.sources.bindingOf(node) || 'unknown' in this.buildersOf(node);
  }

  /** Accounts for every place that is given a top-level class. */
  buildersOf(node: ClassNode): NestBuilders {
    const known = this.builders.get(node);
    if (known) return known;
    const found = { listings: new Set(this.entriesBuilding(node).map(({ listing }) => listing)), isEnhancer: false };
    this.builders.set(node, found);
    const unknown = destinationsOf(this.sources, node).find((it) => !this.accountFor(it, found));
    const builders = unknown ? { unknown } : found;
    this.builders.set(node, builders);
    return builders;
  }

  /** Notes in `found` where this mention has Nest build the class. False if it may lead anywhere else. */
  private accountFor(destination: ClassDestination, found: KnownBuilders): boolean {
    const entries = this.bySubject.get(destination.node);
    if (!entries) return this.accountForUnlisted(destination, found);
    for (const { listing } of entries) found.listings.add(listing);
    const isInListing = (mention: Placed): boolean =>
      this.sources.ancestorsOf(mention).some((it) => entries.some(({ listing }) => listing.node === it));
    const reads = destination.through.filter(({ node }) => this.followed.has(node));
    // A list in a constant may have other readers.
    const lastReader = destination.through.at(-1) ?? destination;
    return [destination, ...reads].some(isInListing) || this.accountForUnlisted(lastReader, found);
  }

  private accountForUnlisted({ module, node }: Placed, found: KnownBuilders): boolean {
    const { sources } = this;
    const above = sources.ancestorsOf({ module, node });
    const isOpaque = (it: t.Node): boolean => !TRANSPARENT.test(it.type);
    const [nearest, call, ...further] = above.slice(above.findIndex(isOpaque));
    const isForwardRef =
      nearest?.type === 'ArrowFunctionExpression' &&
      call &&
      sources.nameIn(NEST, { module, node: call }) === 'forwardRef';
    const user = isForwardRef ? further.find(isOpaque) : nearest;
    if (!user) return false;
    if (user.type === 'ObjectProperty') return NAMING_KEYS.test(propertyName(user) ?? '');
    if (user.type !== 'CallExpression') return false;
    if (NAMING_CALLS.test(calleeName(user) ?? '')) return true;
    const around = above.find((it) => it.type === 'ClassDeclaration');
    const host = module.classes.find(({ facts }) => facts.end === around?.end);
    if (!host || host.subclasses.length > 0) return false;
    found.isEnhancer = true;
    if (ENHANCERS.test(sources.nameIn(NEST, { module, node: user }) ?? '')) {
      const ofHost = sources.bindingOf(host) && this.buildersOf(host);
      if (!ofHost || 'unknown' in ofHost) return false;
      for (const listing of ofHost.listings) found.listings.add(listing);
      return true;
    }
    const own = this.listings.filter(({ owner }) => owner === host);
    for (const listing of own.slice(0, 1)) found.listings.add(listing);
    return calleeName(user) === 'apply' && own.length === 1;
  }
}
