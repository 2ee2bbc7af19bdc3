import { comesAlong, isHardWired, kindAt } from '../edges';
import type { DeclaredClass, Exposure, ReportEdge, Stage } from '../types';
import { RESOURCES } from '../../ecosystem/io';
import { measureReach } from './reachability';

/** An edge whose ends are positions in the list of classes. */
export interface Link {
  from: number;
  to: number;
  edge: ReportEdge;
}

export type StagedExposure = Record<Stage, Exposure>;

const STAGES = ['before', 'after'] as const;

// Each class has four nodes, because what a test of it drags in differs from what comes with it when another class
// builds it (then its defaults run too), and because a base class passes on its dependencies without being one.
const ROLES = { built: 0, brings: 1, before: 2, after: 3 } as const;
const nodeOf = (index: number, role: keyof typeof ROLES): number => index * 4 + ROLES[role];

/** What a test of each class, and of each group of classes, cannot replace. */
export function measureExposure(
  classes: readonly DeclaredClass[],
  links: readonly Link[],
  groups: readonly (readonly number[])[],
): { classes: StagedExposure[]; groups: StagedExposure[] } {
  const successors = Array.from({ length: (classes.length + groups.length) * 4 }, (): number[] => []);
  const hardWired = new Int32Array(successors.length);
  const flags = new Uint8Array(successors.length);
  const built = new Set<number>();
  const counted = new Set<number>();

  for (const { from, to, edge } of links) {
    if (edge.kind === 'inherited') {
      for (const role of ['brings', ...STAGES] as const) successors[nodeOf(from, role)]!.push(nodeOf(to, role));
    }
    if (!comesAlong(edge)) continue;
    built.add(to);
    successors[nodeOf(from, 'brings')]!.push(nodeOf(to, 'built'));
    for (const stage of STAGES) {
      const pair = nodeOf(from, stage) * classes.length + to;
      if (!isHardWired(kindAt(edge, stage)) || counted.has(pair)) continue;
      counted.add(pair);
      hardWired[nodeOf(from, stage)]!++;
      successors[nodeOf(from, stage)]!.push(nodeOf(to, 'built'));
    }
  }
  classes.forEach(({ touches }, index) => {
    successors[nodeOf(index, 'built')]!.push(nodeOf(index, 'brings'));
    for (const resource of touches) flags[nodeOf(index, 'brings')]! |= 1 << RESOURCES.indexOf(resource);
  });
  groups.forEach((members, group) => {
    for (const stage of STAGES) {
      const node = nodeOf(classes.length + group, stage);
      successors[node] = members.map((member) => nodeOf(member, stage));
      for (const member of successors[node]) hardWired[node]! += hardWired[member]!;
    }
  });

  const targets = [...built].map((index) => ({
    node: nodeOf(index, 'built'),
    ignoredBy: STAGES.map((stage) => nodeOf(index, stage)),
  }));
  const reach = measureReach({ successors, targets, flags });
  const exposureAt = (node: number): Exposure => ({
    hardWired: hardWired[node]!,
    hidden: reach.counts[node]!,
    reaches: RESOURCES.filter((_, bit) => reach.flags[node]! & (1 << bit)),
  });
  const staged = (index: number): StagedExposure => ({
    before: exposureAt(nodeOf(index, 'before')),
    after: exposureAt(nodeOf(index, 'after')),
  });
  return {
    classes: classes.map((_, index) => staged(index)),
    groups: groups.map((_, group) => staged(classes.length + group)),
  };
}
