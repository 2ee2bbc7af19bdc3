import { memoise } from '../../project/helpers/memoise';
import type { Coupling, ReportEdge } from '../types';

/**
 * Counts the distinct classes outside each group that depend on it, and that it depends on. `groupsOf` gives the groups
 * that hold a class; a group of one measures the class itself.
 */
export function measureFan(
  edges: readonly ReportEdge[],
  groupsOf: (id: string) => readonly string[],
): (group: string) => Pick<Coupling, 'fanIn' | 'fanOut' | 'instability'> {
  const neighboursOf = memoise((_group: string) => ({ dependants: new Set(), dependencies: new Set() }));
  for (const { from, to } of edges) {
    const [sources, targets] = [groupsOf(from), groupsOf(to)];
    for (const group of sources) if (!targets.includes(group)) neighboursOf(group).dependencies.add(to);
    for (const group of targets) if (!sources.includes(group)) neighboursOf(group).dependants.add(from);
  }
  return (group) => {
    const [fanIn, fanOut] = [neighboursOf(group).dependants.size, neighboursOf(group).dependencies.size];
    const instability = fanIn + fanOut === 0 ? null : Math.round((100 * fanOut) / (fanIn + fanOut)) / 100;
    return { fanIn, fanOut, instability };
  };
}
