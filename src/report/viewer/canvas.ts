import type cytoscapeFactory from 'cytoscape';
import type { Core, ElementDefinition, EventObjectNode, NodeSingular } from 'cytoscape';
import { EDGE_LABELS } from '../edges';
import { printable } from '../wording';
import { arrange, fit } from './canvas-layout';
import { canvasStyle, FONT, FONT_SIZE, LINE_HEIGHT } from './canvas-style';
import type { Scene, SceneLink, SceneNode } from './scene';

/** The page loads the library, with its layout, before the viewer. */
declare const cytoscape: typeof cytoscapeFactory;

const LONGEST_LINE = 34;
const ARROWS: Record<string, [x: number, y: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface CanvasEvents {
  activate(node: SceneNode): void;
  /** The pointer or the keyboard came to a node, or left it. */
  point(node: SceneNode | undefined): void;
}

/** Draws a scene, and lets the pointer and the keyboard move about in it. */
export class Canvas {
  private readonly cy: Core;
  private readonly ruler = document.createElement('canvas').getContext('2d')!;
  private nodes: SceneNode[] = [];
  private pointed: NodeSingular | undefined;

  constructor(
    container: HTMLElement,
    private readonly events: CanvasEvents,
  ) {
    this.ruler.font = `${FONT_SIZE}px ${FONT}`;
    this.cy = cytoscape({ container, minZoom: 0.1, maxZoom: 3, autoungrabify: true, autounselectify: true });
    this.cy.on('tap', 'node', ({ target }: EventObjectNode) => events.activate(this.sceneNodeOf(target)));
    this.cy.on('mouseover', 'node', ({ target }: EventObjectNode) => this.point(target));
    this.cy.on('mouseout', 'node', () => this.point(undefined));
    container.addEventListener('mouseleave', () => this.point(undefined));
    container.addEventListener('blur', () => this.point(undefined));
    container.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
    new ResizeObserver(() => fit(this.cy.resize())).observe(container);
  }

  restyle(markCycles: boolean): void {
    this.cy.style(canvasStyle(markCycles));
  }

  draw({ nodes, links }: Scene): void {
    this.point(undefined);
    this.nodes = nodes;
    // Made-up ids, since the layout keeps them as keys of plain objects.
    const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
    const holdsNodes = new Set<string>();
    for (const { id, type, parent } of nodes.toReversed()) {
      if (parent && (type !== 'box' || holdsNodes.has(id))) holdsNodes.add(parent);
    }
    this.cy.elements().remove();
    this.cy.add([
      ...nodes
        .filter(({ id, type }) => type !== 'box' || holdsNodes.has(id))
        .map((node) => this.nodeElement(node, ids)),
      ...links.map((link) => linkElement(link, ids)),
    ]);
    this.cy.resize();
    arrange(this.cy);
  }

  zoom(factor: number): void {
    const renderedPosition = { x: this.cy.width() / 2, y: this.cy.height() / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  fit(): void {
    fit(this.cy);
  }

  private nodeElement(node: SceneNode, ids: Map<string, string>): ElementDefinition {
    const lines = [node.title, ...node.note.split('\n')].filter(Boolean).map((line) => shorten(printable(line)));
    const width = Math.max(...lines.map((line) => this.ruler.measureText(line).width)) + 22;
    const height = lines.length * FONT_SIZE * LINE_HEIGHT + 12;
    const parent = node.parent && ids.get(node.parent);
    return { data: { ...node, id: ids.get(node.id), parent, label: lines.join('\n'), width, height } };
  }

  private sceneNodeOf(node: NodeSingular): SceneNode {
    return this.nodes[Number(node.id().slice(1))]!;
  }

  private point(node: NodeSingular | undefined): void {
    this.pointed = node;
    this.cy.batch(() => {
      this.cy.elements().removeClass('near far pointed');
      node?.addClass('pointed');
      if (!node || node.isParent()) return;
      node.connectedEdges().addClass('near');
      this.cy.elements().difference(node.closedNeighborhood()).difference(':parent').addClass('far');
    });
    this.cy.container()!.style.cursor = node ? 'pointer' : '';
    this.events.point(node && this.sceneNodeOf(node));
  }

  /** Returns whether the key meant something. */
  private press(key: string): boolean {
    const arrow = ARROWS[key];
    if (arrow) this.step(arrow);
    else if ((key === 'Enter' || key === ' ') && this.pointed) this.events.activate(this.sceneNodeOf(this.pointed));
    else if (key === '+' || key === '=') this.zoom(1.25);
    else if (key === '-') this.zoom(0.8);
    else if (key === '0') this.fit();
    else if (key === 'n' || key === 'p') this.cycle(key === 'n' ? 1 : -1);
    else return false;
    return true;
  }

  /** Moves to the nearest node that way, preferring one straight ahead. */
  private step([dx, dy]: [number, number]): void {
    if (!this.pointed) return this.cycle(1);
    const from = anchorOf(this.pointed);
    const costOf = (node: NodeSingular): number => {
      const [x, y] = [anchorOf(node).x - from.x, anchorOf(node).y - from.y];
      const ahead = x * dx + y * dy;
      return ahead > 1 ? ahead + 2 * Math.abs(x * dy + y * dx) : Infinity;
    };
    const { value, ele } = this.cy.nodes().min(costOf);
    if (value < Infinity) this.moveTo(ele as NodeSingular);
  }

  /** Goes through the nodes in order, which reaches every one whatever the layout. */
  private cycle(by: number): void {
    const nodes = this.cy.nodes().toArray();
    const current = nodes.findIndex((node) => node === this.pointed);
    const next = current === -1 ? nodes.find((node) => node.isChildless()) : nodes.at((current + by) % nodes.length);
    if (next) this.moveTo(next);
  }

  private moveTo(node: NodeSingular): void {
    this.point(node);
    const { x1, y1, x2, y2 } = node.renderedBoundingBox();
    if (x1 < 0 || y1 < 0 || x2 > this.cy.width() || y2 > this.cy.height()) this.cy.center(node);
  }
}

/** An open folder is reached at its title; its centre may be under a class. */
function anchorOf(node: NodeSingular): { x: number; y: number } {
  const { x, y } = node.position();
  return { x, y: node.isParent() ? y - node.outerHeight() / 2 : y };
}

function linkElement(link: SceneLink, ids: Map<string, string>): ElementDefinition {
  const label = link.count > 1 ? String(link.count) : EDGE_LABELS[link.kind];
  const width = Math.min(6, 1.5 + Math.log2(link.count) * 0.6);
  return { data: { ...link, source: ids.get(link.from), target: ids.get(link.to), label, width } };
}

function shorten(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE / 2 - 1)}…${line.slice(-LONGEST_LINE / 2)}` : line;
}
