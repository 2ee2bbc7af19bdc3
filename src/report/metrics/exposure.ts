import { RESOURCES } from '../../ecosystem/io';
import { obtain } from '../../project/helpers/collections';
import { memoise } from '../../project/helpers/memoise';
import { comesAlong, isHardWired, kindAt } from '../edges';
import type { DeclaredClass, Exposure, ReportEdge, Stage } from '../types';
import { measureReach, type Vertex } from './reachability';

const STAGES = ['before', 'after'] as const;

/** What a test of each class, and of all the classes in each folder, cannot replace. */
export function measureExposure(
  classes: readonly DeclaredClass[],
  edges: readonly ReportEdge[],
  folders: ReadonlyMap<string, readonly string[]>,
): Record<'ofClass' | 'ofFolder', (key: string) => Record<Stage, Exposure>> {
  const vertices: Vertex[] = [];
  const vertex = (next: Vertex[] = []): Vertex => {
    const added = { next, flags: 0, count: 0 };
    vertices.push(added);
    return added;
  };
  // A class has a vertex for what a test of it drags in at each stage. What it `brings` when another class builds it
  // is more, as its defaults run too. `built` is that and the class itself: a base passes on the first but is no dependency.
  const ofClass = memoise((_id: string) => {
    const brings = vertex();
    return { brings, built: vertex([brings]), before: vertex(), after: vertex() };
  });
  const hardWiredBy = new Map<Vertex, Set<string>>();

  for (const { id, touches } of classes)
    for (const resource of touches) ofClass(id).brings.flags |= 1 << RESOURCES.indexOf(resource);
  for (const edge of edges) {
    const [from, to] = [ofClass(edge.from), ofClass(edge.to)];
    if (edge.kind === 'inherited') for (const role of ['brings', ...STAGES] as const) from[role].next.push(to[role]);
    if (!comesAlong(edge)) continue;
    from.brings.next.push(to.built);
    for (const stage of STAGES.filter((it) => isHardWired(kindAt(edge, it)))) {
      obtain(hardWiredBy, from[stage], () => new Set()).add(edge.to);
      from[stage].next.push(to.built);
    }
  }
  const ofFolder = memoise((path: string) => {
    const members = (folders.get(path) ?? []).map(ofClass);
    return { before: vertex(members.map((it) => it.before)), after: vertex(members.map((it) => it.after)) };
  });
  for (const path of folders.keys()) ofFolder(path);

  const targets = [...new Set(edges.filter(comesAlong).map(({ to }) => ofClass(to)))];
  measureReach(
    vertices,
    targets.map(({ built, before, after }) => ({ vertex: built, ignoredBy: [before, after] })),
  );
  const staged = (whole: Record<Stage, Vertex>, membersOf: (vertex: Vertex) => Vertex[]): Record<Stage, Exposure> => {
    const at = (tested: Vertex): Exposure => ({
      hardWired: membersOf(tested).reduce((sum, it) => sum + (hardWiredBy.get(it)?.size ?? 0), 0),
      hidden: tested.count,
      reaches: RESOURCES.filter((_, bit) => tested.flags & (1 << bit)),
    });
    return { before: at(whole.before), after: at(whole.after) };
  };
  return {
    ofClass: (id) => staged(ofClass(id), (it) => [it]),
    ofFolder: (path) => staged(ofFolder(path), ({ next }) => next),
  };
}
