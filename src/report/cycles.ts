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

/** By class id, the position of its cycle in the list. */
export const indexCycles = (cycles: Report['cycles']): Map<string, number> =>
  new Map(cycles.flatMap((members, index) => members.map((id) => [id, index])));

export const isOnCycle = (cycleOf: ReadonlyMap<string, number>, { from, to, viaInterface }: ReportEdge): boolean =>
  !viaInterface && cycleOf.has(from) && cycleOf.get(from) === cycleOf.get(to);
