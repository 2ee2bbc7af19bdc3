// A scene is the small part of the graph that is on screen. Keeping every scene small is what keeps it readable.
import { groupBy, largestGroups } from '../collections';
import { isHardWired, kindAt } from '../edges';
import { parentFolder } from '../folders';
import type { EdgeKind, ReportClass, ReportEdge } from '../types';
import type { Model } from './model';
import type { State } from './store';

export interface SceneNode {
  /** `type:target`. */
  id: string;
  /** A `box` is an open folder; `more` stands for the nodes that were left out. */
  type: 'class' | 'folder' | 'box' | 'more';
  /** A class id or a folder path. */
  target: string;
  title: string;
  note: string;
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
  /** The most common kind among the edges that it stands for; a hard-wired one if there is any. */
  kind: EdgeKind;
  count: number;
  inCycle: boolean;
  /** A minor link is drawn only while one of its ends is pointed at. */
  minor: boolean;
}

export interface Scene {
  nodes: SceneNode[];
  links: SceneLink[];
}

export function sceneNode(type: SceneNode['type'], target: string, look: Partial<SceneNode>): SceneNode {
  const plain = { title: '', note: '', heat: 0, outside: false, inCycle: false, focused: false };
  return { id: `${type}:${target}`, type, target, ...plain, ...look };
}

export function classNode(model: Model, { stage }: State, entry: ReportClass, withFolder: boolean): SceneNode {
  const { hardWired } = entry[stage];
  const place = entry.file === null ? entry.package : withFolder && `${parentFolder(entry.file).split('/').at(-1)}/`;
  return sceneNode('class', entry.id, {
    title: entry.name,
    note: [place, ...entry.touches].filter(Boolean).join(' · '),
    heat: [1, 3, 6].filter((threshold) => hardWired >= threshold).length,
    outside: !entry.selected,
    inCycle: model.cycleOf(entry.id) !== undefined,
  });
}

export function isShown(edge: ReportEdge, { kinds, stage }: State): boolean {
  return kinds.has(kindAt(edge, stage));
}

const LINKS_ALWAYS_DRAWN = 30;
const LINKS_PER_NODE = 1.4;

/** Merges the edges between each pair of nodes into one link. `nodeOf` maps a class id to the node that shows it. */
export function linksBetween(
  model: Model,
  state: State,
  nodeOf: ReadonlyMap<string, string>,
  isKey: (from: string, to: string) => boolean,
): SceneLink[] {
  const drawn = model.report.edges.filter((edge) => {
    const [from, to] = [nodeOf.get(edge.from), nodeOf.get(edge.to)];
    return from !== undefined && to !== undefined && from !== to && isShown(edge, state);
  });
  const pairs = groupBy(drawn, ({ from, to }) => `${nodeOf.get(from)}\n${nodeOf.get(to)}`);
  const weighed = [...pairs.values()].map((edges) => {
    const [from, to] = [nodeOf.get(edges[0]!.from)!, nodeOf.get(edges[0]!.to)!];
    const kinds = largestGroups(edges, (edge) => kindAt(edge, state.stage)).map(([, [edge]]) =>
      kindAt(edge!, state.stage),
    );
    const inCycle = edges.some((edge) => model.inCycle(edge));
    const link = { from, to, kind: kinds.find(isHardWired) ?? kinds[0]!, count: edges.length, inCycle, minor: true };
    // The weight ignores the stage, so that the same links stay in the same places when it is switched.
    const weight = edges.length + 3 * edges.filter(({ kind }) => isHardWired(kind)).length;
    return { link, weight, key: isKey(from, to) };
  });
  weighed.sort((a, b) => Number(b.key) - Number(a.key) || b.weight - a.weight);
  return promote(weighed.map(({ link }) => link));
}

/** Draws enough of the strongest links to hold the picture together, then more while there is room. */
function promote(strongestFirst: SceneLink[]): SceneLink[] {
  const island = new Map(strongestFirst.flatMap(({ from, to }) => [from, to]).map((id) => [id, id]));
  let room = Math.round(island.size * LINKS_PER_NODE);
  if (strongestFirst.length <= LINKS_ALWAYS_DRAWN) room = LINKS_ALWAYS_DRAWN;
  for (const link of strongestFirst) {
    const [kept, merged] = [island.get(link.from)!, island.get(link.to)];
    if (kept === merged) continue;
    for (const [id, current] of island) if (current === merged) island.set(id, kept);
    link.minor = false;
    room--;
  }
  for (const link of strongestFirst.filter(({ minor }) => minor).slice(0, Math.max(0, room))) link.minor = false;
  return strongestFirst;
}
