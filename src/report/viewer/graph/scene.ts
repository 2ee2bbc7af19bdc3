// A scene is the small part of the graph that is on screen. Keeping every scene small is what keeps it readable.
import { groupBy } from '../../../project/helpers/collections';
import type { EdgeKind } from '../../../rules/edge-kinds';
import { isHardWired, kindAt } from '../../edges';
import { kindsOf, routesAt } from '../../io';
import { largestGroups } from '../../ordering';
import type { ReportClass, ReportEdge, Stage } from '../../types';
import type { Model } from '../model';
import type { State } from '../store';
import { Parts } from './layout';

export interface SceneNode {
  /** `type:target`. */
  id: string;
  /** A `box` is an open folder; `more` stands for the nodes that were left out. */
  type: 'class' | 'folder' | 'box' | 'more';
  /** A class id or a folder path. */
  target: string;
  title: string;
  note: string;
  /** The note at each stage. The widest sets the size, so that switching moves nothing. */
  notes?: string[];
  parent?: string;
  /** From 0 to 3: how much of it is hard-wired. */
  heat: number;
  outside: boolean;
  inCycle: boolean;
  focused: boolean;
}

export interface SceneLink {
  from: string;
  to: string;
  /** The most common kind among the edges that it stands for, inheritance aside. */
  kind: EdgeKind;
  count: number;
  inCycle: boolean;
  /** It is the cheapest edge to cut in the cycle that the scene shows. */
  isCut: boolean;
  /** A minor link is drawn only while one of its ends is pointed at. */
  minor: boolean;
}

export interface Scene {
  nodes: SceneNode[];
  links: SceneLink[];
  /** What the caption says first. */
  remark?: string;
}

export function sceneNode(type: SceneNode['type'], target: string, look: Partial<SceneNode>): SceneNode {
  const plain = { title: '', note: '', heat: 0, outside: false, inCycle: false, focused: false };
  return { id: `${type}:${target}`, type, target, ...plain, ...look };
}

function noteOf(entry: ReportClass, stage: Stage): string {
  const io = entry.package === null ? kindsOf(routesAt(entry, stage)) : entry.touches;
  const kinds = io.length > 2 ? [`${io.length} kinds of I/O`] : io;
  return [entry.package, ...kinds].filter(Boolean).join(' · ');
}

export function classNode(model: Model, { stage }: State, entry: ReportClass): SceneNode {
  const { hardWired } = entry[stage];
  return sceneNode('class', entry.id, {
    title: entry.name,
    note: noteOf(entry, stage),
    notes: [noteOf(entry, 'before'), noteOf(entry, 'after')],
    heat: [1, 3, 6].filter((threshold) => hardWired >= threshold).length,
    outside: !entry.selected,
    inCycle: model.cycleOf(entry.id) !== undefined,
  });
}

export function isShown(edge: ReportEdge, { kinds, stage }: State): boolean {
  return kinds.has(kindAt(edge, stage));
}

const LINKS_PER_NODE = 1.6;
/** With no more links than this, even those that the scene is not about are drawn. */
const FEW_LINKS = 12;

/**
 * Merges the edges between each pair of nodes into one link. `nodeOf` maps a class id to the node that shows it, and
 * `isKey` says which links the scene is about.
 */
export function linksBetween(
  model: Model,
  state: State,
  nodeOf: ReadonlyMap<string, string>,
  isKey: (from: string, to: string) => boolean,
): SceneLink[] {
  const drawn = model.report.edges.flatMap((edge) => {
    const [from, to] = [nodeOf.get(edge.from), nodeOf.get(edge.to)];
    return from !== undefined && to !== undefined && from !== to && isShown(edge, state) ? { from, to, edge } : [];
  });
  const weighed = [...groupBy(drawn, ({ from, to }) => `${from}\n${to}`).values()].map((pair) => {
    const [{ from, to }] = pair;
    const edges = pair.map(({ edge }) => edge);
    const kinds = largestGroups(edges, (edge) => kindAt(edge, state.stage)).map(([kind]) => kind);
    const link: SceneLink = {
      from,
      to,
      kind: kinds.find((kind) => kind !== 'inherited') ?? 'inherited',
      count: edges.length,
      inCycle: edges.some((edge) => model.inCycle(edge)),
      isCut: state.subject.kind === 'cycle' && edges.some((edge) => model.isCut(edge)),
      minor: true,
    };
    // The weight ignores the stage, so that the same links stay in the same places when it is switched.
    const weight = edges.length + 3 * edges.filter(({ kind }) => isHardWired(kind)).length;
    return { link, weight, key: isKey(from, to) };
  });
  const candidates = weighed.filter(({ key }) => key || weighed.length <= FEW_LINKS);
  promote(candidates.sort((a, b) => b.weight - a.weight).map(({ link }) => link));
  return weighed.map(({ link }) => ({ ...link, minor: link.minor && !link.isCut }));
}

/** Draws enough of the strongest links to hold the picture together, then more while there is room. */
function promote(strongestFirst: SceneLink[]): void {
  const ends = new Set(strongestFirst.flatMap(({ from, to }) => [from, to]));
  const parts = new Parts(ends);
  const backbone = strongestFirst.filter(({ from, to }) => parts.join(from, to));
  const room = Math.max(FEW_LINKS, Math.round(ends.size * LINKS_PER_NODE));
  for (const link of [...new Set([...backbone, ...strongestFirst])].slice(0, room)) link.minor = false;
}
