import type { Coupling } from '../types';
import type { Link } from './exposure';

export type Fan = Pick<Coupling, 'fanIn' | 'fanOut' | 'instability'>;

/**
 * Counts the distinct classes outside each group that depend on it, and that it depends on. `groupsOf` gives the groups
 * that hold a class; a group of one measures the class itself.
 */
export function measureFan(
  links: readonly Link[],
  groupCount: number,
  groupsOf: (index: number) => readonly number[],
): Fan[] {
  const dependants: (Set<number> | undefined)[] = new Array<undefined>(groupCount);
  const dependencies: (Set<number> | undefined)[] = new Array<undefined>(groupCount);
  for (const { from, to } of links) {
    const sources = groupsOf(from);
    const targets = groupsOf(to);
    for (const group of sources) if (!targets.includes(group)) (dependencies[group] ??= new Set()).add(to);
    for (const group of targets) if (!sources.includes(group)) (dependants[group] ??= new Set()).add(from);
  }
  return Array.from({ length: groupCount }, (_, group) => {
    const fanIn = dependants[group]?.size ?? 0;
    const fanOut = dependencies[group]?.size ?? 0;
    const instability = fanIn + fanOut === 0 ? null : Math.round((100 * fanOut) / (fanIn + fanOut)) / 100;
    return { fanIn, fanOut, instability };
  });
}
