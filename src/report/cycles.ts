import { compareText, components, groupBy } from '../project/helpers/collections';
import type { Report, ReportEdge } from './types';

type Link = Pick<ReportEdge, 'from' | 'to'>;

/** The groups of classes in which each leads to every other. Largest first. */
export function cyclesOf(links: readonly Link[]): string[][] {
  const outgoing = groupBy(links, ({ from }) => from);
  return components(outgoing.keys(), (id) => outgoing.get(id)?.map(({ to }) => to) ?? [])
    .filter((members) => members.length > 1)
    .map((members) => members.sort(compareText))
    .sort((a, b) => b.length - a.length || compareText(a[0] ?? '', b[0] ?? ''));
}

/**
 * The cycles as they would be if edges through an interface counted. The first release counted some, so a class that
 * its baseline names for a cycle may no longer be part of that cycle, but is still in the same one of these.
 */
export function widestCycles({ edges, cycles }: Report): string[][] {
  // A report on some of the files lacks the edges between the others.
  const rings = cycles.flatMap((members) => members.map((from, at) => ({ from, to: members.at(at - 1) ?? from })));
  return cyclesOf([...edges, ...rings]);
}

/** By class id, the position of its cycle in the list. */
export const indexCycles = (cycles: Report['cycles']): Map<string, number> =>
  new Map(cycles.flatMap((members, index) => members.map((id) => [id, index])));

export const isOnCycle = (cycleOf: ReadonlyMap<string, number>, { from, to, viaInterface }: ReportEdge): boolean =>
  !viaInterface && cycleOf.has(from) && cycleOf.get(from) === cycleOf.get(to);
