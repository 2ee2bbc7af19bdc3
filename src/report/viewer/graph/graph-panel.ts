import { EDGE_KINDS } from '../../../rules/edge-kinds';
import { EDGE_LABELS, kindAt } from '../../edges';
import { parentFolder, ROOT_FOLDER } from '../../folders';
import { plural } from '../../wording';
import { el, fill, segmented, type Child } from '../dom';
import { folderName, THIRD_PARTY, type Folder } from '../folder-tree';
import type { Model } from '../model';
import { toggledIn, type State, type Store } from '../store';
import { Canvas } from './canvas';
import { LINE_STYLES } from './canvas-style';
import type { Scene, SceneNode } from './scene';
import { cycleScene, focusScene } from './scene-of-classes';
import { fitsInPlace, folderScene } from './scene-of-folders';

const KEYS = 'Arrows, or N and P, move. Enter opens. Backspace goes up. Plus, minus and 0 zoom.';

/** What decides which nodes are drawn where. */
const PLACE = ['subject', 'kinds', 'depth', 'toggled', 'extra'] as const;

/** The graph with its controls. The canvas needs a size, so call `start` once the element is on the page. */
export class GraphPanel {
  readonly element: HTMLElement;
  private readonly surface = el('div', {
    class: 'canvas',
    tabindex: 0,
    role: 'application',
    'aria-label': `Graph. ${KEYS}`,
  });
  private readonly trail = el('nav', { class: 'trail', 'aria-label': 'Place in the graph' });
  private readonly caption = el('p', { class: 'caption', role: 'status' });
  private readonly tools = el('div', { class: 'tools' });
  private scene: Scene = { nodes: [], links: [] };

  constructor(
    private readonly model: Model,
    private readonly store: Store,
  ) {
    const bar = el('div', { class: 'graph-bar' }, this.trail, this.tools);
    this.element = el('div', { class: 'graph' }, bar, this.surface, this.caption, legend(model, store));
    this.surface.addEventListener('keydown', ({ key }) => key === 'Backspace' && this.goUp());
    this.surface.addEventListener('focus', () => this.surface.matches(':focus-visible') && fill(this.caption, [KEYS]));
  }

  start(): void {
    const { store } = this;
    const canvas = new Canvas(this.surface, {
      activate: (node) => this.activate(node),
      point: (node) => fill(this.caption, [node ? this.describeNode(node) : describeScene(this.scene)]),
    });
    const depth = segmented(
      'Depth',
      [1, 2, 3].map((value) => [value, `${value}`] as const),
      (value) => store.go({ depth: value }),
    );
    const depthTool = el('span', { class: 'tool' }, 'Depth', depth.element);
    const zoom = el(
      'div',
      { class: 'segmented' },
      el('button', { 'aria-label': 'Zoom out', onclick: () => canvas.zoom(0.8) }, '−'),
      el('button', { 'aria-label': 'Zoom in', onclick: () => canvas.zoom(1.25) }, '+'),
      el('button', { onclick: () => canvas.fit() }, 'Fit'),
    );
    fill(this.tools, [depthTool, zoom]);
    store.watch(['dark', 'markCycles'], ({ markCycles }) => canvas.restyle(markCycles));
    let drawn: State | undefined;
    store.watch([...PLACE, 'tab', 'stage'], (state) => {
      if (state.tab !== 'graph') return;
      depth.show(state.depth);
      depthTool.hidden = state.subject.kind !== 'class';
      this.drawTrail(state);
      this.scene = this.sceneFor(state);
      const isSamePlace = PLACE.every((key) => drawn?.[key] === state[key]);
      if (isSamePlace) canvas.redraw(this.scene);
      else canvas.draw(this.scene);
      drawn = state;
    });
  }

  /** From a class to its folder, and from a folder to the one above. */
  goUp(): void {
    const { subject } = this.store.state;
    const folder = this.folderOf(this.store.state);
    const above = subject.kind === 'folder' ? folder.parent : folder;
    if (above) this.store.show({ kind: 'folder', path: above.path }, this.store.state.tab);
  }

  private sceneFor(state: State): Scene {
    const { subject } = state;
    if (subject.kind === 'class') return focusScene(this.model, state, subject.id);
    if (subject.kind === 'cycle') return cycleScene(this.model, state, subject.index);
    return folderScene(this.model, state, this.folderOf(state));
  }

  private folderOf({ subject }: State): Folder {
    const { tree, graph } = this.model;
    if (subject.kind !== 'class') return tree.get(subject.kind === 'folder' ? subject.path : ROOT_FOLDER);
    const { file } = graph.get(subject.id);
    return tree.get(file === null ? THIRD_PARTY : parentFolder(file));
  }

  private drawTrail(state: State): void {
    const { subject } = state;
    const steps = this.model.tree.trail(this.folderOf(state)).map((folder) => {
      const onclick = (): void => {
        this.store.show({ kind: 'folder', path: folder.path });
        this.surface.focus();
      };
      return el('button', { onclick }, folder.parent ? folderName(folder).replace(/\/$/, '') : 'Overview');
    });
    const last = subject.kind === 'class' ? this.model.graph.get(subject.id).name : undefined;
    const here = subject.kind === 'cycle' ? `Cycle ${subject.index + 1}` : last;
    fill(this.trail, [...steps, here && el('span', {}, here)]);
  }

  private activate({ type, target, outside }: SceneNode): void {
    const { store } = this;
    const { toggled, extra } = store.state;
    if (type === 'class') store.show({ kind: 'class', id: target });
    else if (type === 'more') store.go({ extra: extra + 1 });
    else if (type === 'box' || (!outside && fitsInPlace(this.scene, this.model.tree.get(target)))) {
      store.go({ toggled: toggledIn(toggled, target) });
    } else store.show({ kind: 'folder', path: target });
  }

  private describeNode({ id, type, target, title, note }: SceneNode): string {
    if (type === 'more') return `${title}. Choose it to show some of them.`;
    if (type === 'box') return `${target}. Choose it to collapse it.`;
    const count = (end: 'from' | 'to'): number => this.scene.links.filter((link) => link[end] === id).length;
    const facts = [type === 'class' ? target : title, note, `links: ${count('to')} in, ${count('from')} out`];
    return `${facts.filter(Boolean).join(' · ')}. Choose it to ${type === 'class' ? 'see its details' : 'open it'}.`;
  }
}

function describeScene({ nodes, links, remark }: Scene): string {
  if (nodes.length === 0) return 'No class depends on another.';
  const drawn = links.filter(({ minor }) => !minor).length;
  const shade = remark ?? 'Arrows point at dependencies; a stronger shade is more hard-wired.';
  if (drawn === links.length) return shade;
  return `${shade} Showing the strongest ${drawn} of ${plural(links.length, 'link')}: point at a node for the rest.`;
}

/** Each entry both explains a line style and filters by it. */
function legend({ report }: Model, store: Store): HTMLElement {
  const kinds = EDGE_KINDS.filter((kind) => report.edges.some((edge) => edge.kind === kind || edge.after === kind));
  const checkbox = (onchange: () => void, ...label: Child[]): HTMLElement =>
    el('label', {}, el('input', { type: 'checkbox', checked: true, onchange }), ...label);
  const filters = kinds.map((kind) => {
    const count = el('span', { class: 'muted', 'aria-hidden': true });
    store.watch(['stage'], ({ stage }) =>
      fill(count, [`${report.edges.filter((edge) => kindAt(edge, stage) === kind).length}`]),
    );
    const sample = el('span', { class: 'sample', style: `border-top: 2.5px ${LINE_STYLES[kind]} var(--${kind})` });
    return checkbox(
      () => store.update({ kinds: toggledIn(store.state.kinds, kind) }),
      sample,
      EDGE_LABELS[kind],
      count,
    );
  });
  const glow = el('span', { class: 'sample glow' });
  const cycles =
    report.cycles.length > 0 &&
    checkbox(() => store.update({ markCycles: !store.state.markCycles }), glow, 'mark cycles');
  return el('div', { class: 'legend', role: 'group', 'aria-label': 'Kinds of edge' }, ...filters, cycles);
}
