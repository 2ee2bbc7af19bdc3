import { valueAt, type Value } from '../facts/values';
import { append, obtain } from '../project/helpers/collections';
import type { Graph } from '../graph/graph';
import { baseClassOf } from '../graph/hierarchy';
import { ioAnalysisOf, type IoUse } from '../graph/io/io-analysis';
import type { ClassNode } from '../graph/types';
import { construction } from '../lift/kinds/construction';
import type { SitePlan } from '../lift/types';
import type { IoKind } from '../ecosystem/io';

/** One way in which a class reaches I/O whatever its callers pass. */
export interface Route {
  name: string;
  how: 'new' | 'shared' | 'direct';
  does: ReadonlySet<IoKind>;
  /** The class, or the base, whose code it is in. */
  owner: ClassNode;
  liftedBy: 'migrate' | 'migrate --all' | null;
  reason: string | null;
  module: string | undefined;
}

/** The sites of one plan by their class, then by the value that they build, call or read. */
type SiteIndex = Map<ClassNode, Map<Value, SitePlan[]>>;

const LATEST_LAST = ['migrate', 'migrate --all', null] as const;

function indexOf(sites: readonly SitePlan[]): SiteIndex {
  const index: SiteIndex = new Map();
  for (const site of sites) {
    const byValue = obtain(index, site.owner, () => new Map<Value, SitePlan[]>());
    append(byValue, valueAt(site.owner.module.facts.values, site.facts.callee), site);
  }
  return index;
}

const isDefault = ({ reason }: SitePlan): boolean => reason === 'already-default';
const isLifted = (site: SitePlan): boolean =>
  site.verdict === 'inject' || site.verdict === 'factory' || isDefault(site);

/** The sites on the way from a use to its origin, one group for each value. A base's field has the base's sites. */
function sitesAlong(index: SiteIndex, node: ClassNode, { origin }: IoUse): SitePlan[][] {
  const owners = [...new Set([node, ...origin.holders])];
  // Lifting `new Order()` does nothing for `Order.findAll()`, though both name the same value.
  const applies = (site: SitePlan): boolean => site.kind !== construction || origin.how === 'new';
  return origin.chain
    .flatMap((value) => owners.map((owner) => index.get(owner)?.get(value)?.filter(applies) ?? []))
    .filter((group) => group.length > 0);
}

function merged(routes: readonly Route[]): Route[] {
  const byName = new Map<string, Route>();
  for (const route of routes) {
    const key = `${route.how === 'new'} ${route.name}`;
    const known = byName.get(key) ?? route;
    const staysLonger = LATEST_LAST.indexOf(route.liftedBy) > LATEST_LAST.indexOf(known.liftedBy);
    byName.set(key, { ...(staysLonger ? route : known), does: new Set([...known.does, ...route.does]) });
  }
  return [...byName.values()];
}

/** For each class, its own routes to I/O and those that it inherits, with the command that would close each. */
export function ioRoutes(
  graph: Graph,
  plans: { migrate: readonly SitePlan[]; all: readonly SitePlan[] },
): Map<ClassNode, Route[]> {
  const analysis = ioAnalysisOf(graph);
  const [plain, all] = [indexOf(plans.migrate), indexOf(plans.all)];
  const routeOf = (owner: ClassNode, use: IoUse): Route | [] => {
    const [planned, plannedWithAll] = [sitesAlong(plain, owner, use), sitesAlong(all, owner, use)];
    if (plannedWithAll.some((group) => group.every(isDefault))) return [];
    const closes = (groups: SitePlan[][]): boolean => groups.some((group) => group.every(isLifted));
    const liftedBy = closes(planned) ? 'migrate' : closes(plannedWithAll) ? 'migrate --all' : null;
    const reason = liftedBy ? null : (plannedWithAll.flat().find((site) => !isLifted(site))?.reason ?? null);
    const how = use.origin.how === 'new' ? 'new' : use.isDirect ? 'direct' : 'shared';
    return { name: use.name, how, does: use.kinds, owner, liftedBy, reason, module: use.module };
  };

  const routes = new Map<ClassNode, Route[]>();
  for (const node of graph.hierarchy.ordered) {
    if (node.module.file.role === 'test' || node.facts.form === 'plain-function') continue;
    const base = baseClassOf(node);
    const own = analysis.usesIn(node).flatMap((use) => routeOf(node, use));
    const inherited = (base && routes.get(base)) ?? [];
    routes.set(node, own.length === 0 ? inherited : merged([...own, ...inherited]));
  }
  return routes;
}
