import type { SiteFacts } from '../facts/class-types';
import { rootOf, valueAt, type ValueId } from '../facts/values';
import { injectionsOf } from '../graph/dependencies';
import { functionsOf } from '../graph/functions';
import type { Graph } from '../graph/graph';
import type { Lookup } from '../graph/locators/locators';
import { isNullObject } from '../graph/locators/services';
import { isKnownClass, type ClassNode, type KnownClass, type Module } from '../graph/types';
import { judgeOf } from '../lift/classify/judge';
import { receiversIn } from '../lift/classify/use-evidence';
import type { SitePlan } from '../lift/types';
import { groupBy, obtain, sole } from '../project/helpers/collections';
import type { EdgeKind } from './edge-kinds';
import type { Place } from './types';

/** What `migrate` can make of a `new`. Where the sites of one edge differ, the tightest is what is left. */
const TIGHTEST_FIRST: readonly EdgeKind[] = ['constructed', 'factory', 'constructor-injected'];

export interface ClassEdge {
  from: ClassNode;
  to: KnownClass;
  kind: EdgeKind;
  /** The kind that `migrate` would leave. */
  after: EdgeKind;
  hasDefault: boolean;
  /** The class asks for an interface, which `to` implements. */
  viaInterface: boolean;
  /** The first release's rules did not see such an edge, so they still do not: its baselines must keep passing. */
  isUnchecked: boolean;
  uses: number;
  /** Of the first use, where that is known. */
  place?: Place;
}

/** One reason for an edge. */
type Use = Pick<ClassEdge, 'to' | 'kind' | 'place'> &
  Partial<Pick<ClassEdge, 'after' | 'hasDefault' | 'viaInterface' | 'isUnchecked'>>;

export const isCheckedByRules = (edge: ClassEdge): boolean => !edge.isUnchecked;

const AFTER: Record<string, EdgeKind | undefined> = { inject: 'constructor-injected', factory: 'factory' };

export const nameOfTarget = (target: KnownClass): string =>
  target.kind === 'class'
    ? target.name
    : (target.path.findLast((part) => /^\w+$/.test(part) && part !== 'new') ?? target.source);

function defaultUse(to: KnownClass, facts: SiteFacts): Use {
  return { to, kind: facts.deferred ? 'factory' : 'constructor-injected', hasDefault: true, place: facts };
}

function plannedUses(graph: Graph, sites: readonly SitePlan[]): Use[] {
  return sites.flatMap(({ target: to, verdict, reason, facts }): Use | [] => {
    if (!to) return [];
    if (verdict !== 'keep') return { to, kind: 'constructed', after: AFTER[verdict], place: facts };
    return reason === 'already-default' && judgeOf(graph).isService(to) ? defaultUse(to, facts) : [];
  });
}

/** A class outside `[paths...]` has no plan, but what it builds comes along with it. */
function unplannedUses(graph: Graph, { module, facts }: ClassNode): Use[] {
  return facts.sites.flatMap((site): Use | [] => {
    const to = sole(graph.resolver.resolve(module, site.callee));
    if (!isKnownClass(to) || /^(returned|thrown)$/.test(site.use.kind) || !judgeOf(graph).isService(to)) return [];
    return site.use.kind === 'default' ? defaultUse(to, site) : { to, kind: 'constructed', place: site };
  });
}

function lookupUses(lookups: readonly Lookup[]): Use[] {
  return lookups.flatMap(({ target, alternatives, kind, isDefault, access: place }) =>
    (alternatives ?? (target ? [target] : [])).map((to): Use => {
      const isUnchecked = to !== target;
      if (isDefault) return { to, kind: 'constructor-injected', hasDefault: true, isUnchecked, place };
      return { to, kind: kind === 'singleton' ? 'singleton' : 'located', isUnchecked, place };
    }),
  );
}

/** Whether a value hangs on an import or on a name at the top of the file. */
function isModuleLevel({ facts }: Module, id: ValueId): boolean {
  const root = rootOf(facts.values, id);
  if (root.kind !== 'variable') return root.kind === 'import' || root.kind === 'require';
  return root.shared === true && facts.topLevelNames.some(([, it]) => valueAt(facts.values, it) === root);
}

/** The services that a class calls on a module's own instance, as with `module.exports = new Database()`. */
function importedInstances(graph: Graph, node: ClassNode): Use[] {
  const instances = receiversIn(node, functionsOf(node))
    .filter((id) => isModuleLevel(node.module, id))
    .flatMap((id) => graph.resolver.resolve(node.module, id));
  return [...new Set(instances.flatMap((it) => (it.kind === 'instance' ? it.of : [])))]
    .filter((it) => judgeOf(graph).isService(it) && !isNullObject(it))
    .map((to) => ({ to, kind: 'singleton' }));
}

/** The models, static classes and clients of packages that a class takes from the top of its file. */
function importedUses(sites: readonly SitePlan[]): Use[] {
  return sites.flatMap(({ target: to, facts: place, reason }): Use | [] => {
    if (!to) return [];
    const use = reason === 'already-default' ? defaultUse(to, place) : { to, kind: 'imported' as const, place };
    return { ...use, isUnchecked: true };
  });
}

/** Fields such as `@Inject() mailer: Mailer`, which a container fills. */
function filledFields(graph: Graph, { module, facts }: ClassNode): Use[] {
  const decorated = new Set(facts.fields.filter((it) => it.decorated).map((it) => it.name));
  return facts.stores
    .filter(([name, id]) => decorated.has(name) && valueAt(module.facts.values, id).kind === 'typed')
    .flatMap(([, id]) => graph.resolver.resolve(module, id))
    .flatMap((it) => (it.kind === 'instance' && judgeOf(graph).isService(it.of) ? it.of : []))
    .map((to) => ({ to, kind: 'setter-injected' }));
}

function givenUses(graph: Graph, node: ClassNode): Use[] {
  return injectionsOf(graph, node)
    .filter(({ target }) => judgeOf(graph).isService(target))
    .map(({ target: to, kind, viaInterface, isSeen }) => ({
      to,
      kind: `${kind}-injected`,
      viaInterface,
      isUnchecked: !isSeen,
    }));
}

/** One edge for each target and kind. */
function merge(from: ClassNode, uses: readonly Use[]): ClassEdge[] {
  const byTarget = new Map<KnownClass, ClassEdge[]>();
  for (const { to, kind, after = kind, hasDefault = false, viaInterface = false, isUnchecked = false, place } of uses) {
    if (to === from || (to.kind === 'class' && (to.module.file.role === 'test' || to.facts.form === 'plain-function')))
      continue;
    const edges = obtain(byTarget, to, () => []);
    const edge = edges.find((it) => it.kind === kind);
    if (!edge) edges.push({ from, to, kind, after, hasDefault, viaInterface, isUnchecked, uses: 1, place });
    else {
      edge.uses++;
      edge.hasDefault ||= hasDefault;
      edge.viaInterface &&= viaInterface;
      edge.isUnchecked &&= isUnchecked;
      if (TIGHTEST_FIRST.indexOf(after) < TIGHTEST_FIRST.indexOf(edge.after)) edge.after = after;
    }
  }
  return [...byTarget.values()].flat();
}

/** How each class depends on others. Values and the platform's own classes have no edge. */
export function classEdges(
  graph: Graph,
  sites: readonly SitePlan[],
  sitesWithAll: readonly SitePlan[],
  lookups: readonly Lookup[],
): ClassEdge[] {
  const byOwner = <Item extends { owner?: ClassNode }>(items: readonly Item[]) => groupBy(items, ({ owner }) => owner);
  const takenBy = byOwner(sitesWithAll.filter(({ kind }) => kind.askedBy));
  const [sitesOf, lookupsOf] = [byOwner(sites), byOwner(lookups)];
  return graph.classes.flatMap((node) => {
    const { base, module } = node;
    if (module.file.role === 'test') return [];
    const isInherited = typeof base === 'object' && (base.kind === 'class' || base.origin === 'package');
    const located = lookupUses(lookupsOf.get(node) ?? []);
    const shared = [
      ...located,
      ...importedInstances(graph, node).filter(({ to }) => !located.some((it) => it.to === to)),
    ];
    return merge(node, [
      ...(module.file.selected ? plannedUses(graph, sitesOf.get(node) ?? []) : unplannedUses(graph, node)),
      ...shared,
      ...importedUses(takenBy.get(node) ?? []).filter(({ to }) => !shared.some((it) => it.to === to)),
      ...givenUses(graph, node),
      ...filledFields(graph, node),
      ...(isInherited ? [{ to: base, kind: 'inherited' as const }] : []),
    ]);
  });
}
