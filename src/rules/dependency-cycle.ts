import type { ClassNode } from '../graph/types';
import { compareText, components, cyclesAmong, groupBy, shortestPaths } from '../project/helpers/collections';
import type { ClassEdge } from './class-edges';
import type { EdgeKind } from './edge-kinds';
import { atClass, inClass } from './places';
import type { Finding, Rule } from './types';

/** What it takes to remove one use. A base class can hardly be removed at all. */
const COSTS: Record<EdgeKind, number> = {
  'setter-injected': 1,
  'constructor-injected': 2,
  factory: 2,
  located: 2,
  singleton: 2,
  imported: 2,
  constructed: 3,
  inherited: 1000,
};
/** Each trial walks the whole tangle, which can be thousands of classes. */
const MOST_TRIALS = 12;
const LONGEST_PATH = 8;

/** All the edges from one class to another. */
interface Link {
  from: ClassNode;
  to: ClassNode;
  cost: number;
  first: ClassEdge;
}

function linksOf(edges: readonly ClassEdge[]): Map<ClassNode, Link[]> {
  const pairs = groupBy(edges, ({ from, to }) => (to.kind === 'class' ? `${from.id} ${to.id}` : undefined));
  const links = [...pairs.values()].flatMap((all): Link | [] => {
    const [{ from, to }] = all;
    const cost = all.reduce((sum, { kind, uses }) => sum + COSTS[kind] * uses, 0);
    return to.kind === 'class' ? { from, to, cost, first: all[0] } : [];
  });
  return groupBy(links, ({ from }) => from);
}

/** The shortest way from the link's start, over the link, back to its start. */
function pathThrough(link: Link, next: (node: ClassNode) => Link[]): ClassNode[] {
  const back = shortestPaths(link.to, (node) => next(node).map(({ to }) => to))(link.from);
  return [link.from, ...(back ?? [])];
}

/** The link of a cycle that is cheapest to remove. */
export interface Cut {
  members: ClassNode[];
  link: Link;
  /** How many of the members would still be in cycles. */
  left: number;
  path: ClassNode[];
}

function cutOf(members: ClassNode[], links: Map<ClassNode, Link[]>): Cut | undefined {
  const inside = new Set(members);
  const next = (node: ClassNode): Link[] => (links.get(node) ?? []).filter(({ to }) => inside.has(to));
  const leftTangled = (cut: Link): number =>
    cyclesAmong(members, (node) => next(node).flatMap((it) => (it === cut ? [] : it.to))).size;
  const orderOf = ({ from, to }: Link): string => `${from.id} ${to.id}`;
  const candidates = members.flatMap(next).sort((a, b) => a.cost - b.cost || compareText(orderOf(a), orderOf(b)));
  const [best] = candidates
    .slice(0, MOST_TRIALS)
    .filter((link, at) => at === 0 || link.cost < COSTS.inherited)
    .map((link) => ({ link, left: leftTangled(link) }))
    .sort((a, b) => a.left - b.left);
  return best && { ...best, members, path: pathThrough(best.link, next) };
}

/** A class that asks for an interface can be built and tested with any object, so such an edge closes no cycle. */
export function cheapestCuts(edges: readonly ClassEdge[]): Cut[] {
  const links = linksOf(edges.filter(({ viaInterface }) => !viaInterface));
  return components(links.keys(), (node) => (links.get(node) ?? []).map(({ to }) => to))
    .filter((members) => members.length > 1)
    .flatMap((members) => cutOf(members, links) ?? []);
}

function describe({ members, link: { from, to, first }, left, path }: Cut): Finding {
  const names = path.map(({ name }) => name);
  const shown = names.length > LONGEST_PATH ? [...names.slice(0, LONGEST_PATH - 2), '…', ...names.slice(-2)] : names;
  const others = members.length > names.length - 1 ? `, in a tangle of ${members.length} classes` : '';
  const rest = left > 0 ? ` That leaves ${left} classes in cycles.` : '';
  const means = from.module.facts.types ? 'a callback or an interface of' : 'a callback for';
  return {
    ...(first.place ? inClass(from, first.place) : atClass(from)),
    subject: to.name,
    message: `${shown.join(' → ')} is a cycle${others}.`,
    remedy: `The cheapest edge to cut is ${from.name} → ${to.name}: give ${from.name} ${means} what it needs.${rest}`,
  };
}

export const dependencyCycle: Rule = {
  name: 'dependency-cycle',
  find: ({ edges }) => cheapestCuts(edges).map(describe),
};
