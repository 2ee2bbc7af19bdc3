import type { ReportClass, Stage } from '../../types';
import { formatNumber, plural } from '../../wording';
import { folderName, THIRD_PARTY, type Folder } from '../folder-tree';
import type { Model } from '../model';
import type { State } from '../store';
import { classNode, isShown, linksBetween, sceneNode, type Scene, type SceneNode } from './scene';

const MOST_NODES = 18;
/** A scope with no more classes than this is shown whole. */
const MOST_CLASSES = 30;
const MOST_OUTSIDE = 3;

/** A class, or a folder that is drawn closed, with the box that it is drawn in. */
interface Item {
  shown: Folder | ReportClass;
  classes: ReportClass[];
  within: Folder;
}

const entriesIn = (folder: Folder): number => folder.folders.length + folder.classes.length;
const hardWiredIn = (classes: ReportClass[], stage: Stage): number =>
  classes.reduce((sum, entry) => sum + entry[stage].hardWired, 0);

/** Whether a folder can open where it is. If not, it needs the screen to itself. */
export function fitsInPlace(scene: Scene, folder: Folder): boolean {
  return scene.nodes.filter(({ type }) => type !== 'box').length + entriesIn(folder) <= MOST_CLASSES + 1;
}

/** What is in a folder, and the few places outside it that it has most to do with. */
export function folderScene(model: Model, state: State, scope: Folder): Scene {
  const open = openFolders(scope, state.toggled);
  const items = [...open].flatMap((within): Item[] => [
    ...within.folders
      .filter((folder) => !open.has(folder))
      .map((folder) => ({ shown: folder, classes: folder.all, within })),
    ...within.classes.map((entry) => ({ shown: entry, classes: [entry], within })),
  ]);
  const weight = ({ classes }: Item): number =>
    classes.reduce((sum, { before, fanIn, fanOut }) => sum + 4 * before.hardWired + Math.sqrt(fanIn) + fanOut / 2, 0);
  items.sort((a, b) => weight(b) - weight(a));
  const limit = MOST_NODES * (1 + state.extra);
  const rest = items.length > Math.max(limit + 1, MOST_CLASSES) ? items.splice(limit) : [];

  // Third-party classes have a look of their own, and a box around them would only pull them away from their users.
  const boxes = [...open].filter((folder) => folder !== scope && folder.path !== THIRD_PARTY);
  const parentOf = (folder: Folder | undefined): string | undefined =>
    folder && boxes.includes(folder) ? `box:${folder.path}` : undefined;
  const nodes = boxes.map((box) =>
    sceneNode('box', box.path, { title: folderName(box), parent: parentOf(box.parent) }),
  );
  const nodeOf = new Map<string, string>();
  const add = (node: SceneNode, classes: ReportClass[]): void => {
    nodes.push(node);
    for (const { id } of classes) nodeOf.set(id, node.id);
  };

  const hottest = Math.max(1, ...items.map(({ classes }) => hardWiredIn(classes, 'before')));
  for (const { shown, classes, within } of items) {
    const node = 'path' in shown ? folderNode(model, state, shown, hottest) : classNode(model, state, shown);
    add({ ...node, parent: parentOf(within) }, classes);
  }
  if (rest.length > 0)
    nodes.push(sceneNode('more', scope.path, { title: `${formatNumber(rest.length)} more`, note: 'less coupled' }));
  const inside = new Set(nodes.map(({ id }) => id));
  for (const folder of busiestOutside(model, state, scope)) {
    const title = folderName(folder, model.tree.root);
    add(sceneNode('folder', folder.path, { title, note: 'outside this folder', outside: true }), folder.all);
  }
  const links = linksBetween(model, state, nodeOf, (from, to) => inside.has(from) && inside.has(to));
  return { nodes, links: links.filter(({ from, to }) => inside.has(from) || inside.has(to)) };
}

function folderNode(model: Model, { stage }: State, folder: Folder, hottest: number): SceneNode {
  const hardWired = hardWiredIn(folder.all, stage);
  const noteFor = (count: number): string => `${plural(folder.size, 'class')} · ${formatNumber(count)} hard-wired`;
  return sceneNode('folder', folder.path, {
    title: folderName(folder),
    note: noteFor(hardWired),
    notes: [noteFor(hardWiredIn(folder.all, 'before'))],
    heat: Math.ceil(3 * Math.min(1, hardWired / hottest)),
    inCycle: folder.all.some(({ id }) => model.cycleOf(id) !== undefined),
  });
}

/** Opens everything in a small scope; in a large one, only the folders that hold much of it, while there is room. */
function openFolders(scope: Folder, toggled: ReadonlySet<string>): Set<Folder> {
  const chosen = new Set([scope]);
  let nodes = entriesIn(scope);
  for (const parent of chosen) {
    for (const folder of parent.folders.toSorted((a, b) => b.all.length - a.all.length)) {
      const deserves = folder.all.length * 5 > scope.all.length && nodes + entriesIn(folder) - 1 <= MOST_NODES;
      if (scope.all.length > MOST_CLASSES && !deserves) continue;
      chosen.add(folder);
      nodes += entriesIn(folder) - 1;
    }
  }
  const open = new Set([scope]);
  for (const parent of open) {
    for (const folder of parent.folders) if (chosen.has(folder) !== toggled.has(folder.path)) open.add(folder);
  }
  return open;
}

function busiestOutside({ tree, graph }: Model, state: State, scope: Folder): Folder[] {
  const trail = tree.trail(scope);
  const neighbours = scope.all.flatMap(({ id }) => [
    ...graph.dependencies(id).flatMap((edge) => (isShown(edge, state) ? [edge.to] : [])),
    ...graph.dependants(id).flatMap((edge) => (isShown(edge, state) ? [edge.from] : [])),
  ]);
  const linked = new Set(neighbours);
  return trail
    .slice(0, -1)
    .flatMap(({ folders }) => folders.filter((folder) => !trail.includes(folder)))
    .map((folder) => ({ folder, links: folder.all.filter(({ id }) => linked.has(id)).length }))
    .filter(({ links }) => links > 0)
    .sort((a, b) => b.links - a.links)
    .slice(0, MOST_OUTSIDE)
    .map(({ folder }) => folder);
}
