import type cytoscapeFactory from 'cytoscape';
import type { Core, EventObjectNode, NodeCollection, NodeSingular } from 'cytoscape';
import { present } from '../../../project/helpers/present';
import { elementsOf } from './canvas-elements';
import { canvasStyle, READABLE_ZOOM } from './canvas-style';
import { scaleToFit, type Point, type Size } from './layout';
import type { Scene, SceneNode } from './scene';

/** The page loads the library before the viewer. */
declare const cytoscape: typeof cytoscapeFactory;

const MARGIN = 20;
const LARGEST_FIT = 1.15;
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
  private nodes = new Map<string, SceneNode>();
  private pointed: NodeSingular | undefined;
  /** The reader has zoomed or dragged, so a change of size must not move the view. */
  private isMoved = false;
  private laidOutFor: Size = { width: 0, height: 0 };

  constructor(
    private readonly container: HTMLElement,
    private readonly events: CanvasEvents,
  ) {
    this.cy = cytoscape({ container, minZoom: 0.1, maxZoom: 3, autoungrabify: true, autounselectify: true });
    this.cy.on('tap', 'node', ({ target }: EventObjectNode) => events.activate(this.sceneNodeOf(target)));
    this.cy.on('mouseover', 'node', ({ target }: EventObjectNode) => this.point(target));
    this.cy.on('mouseout', 'node', () => this.point(undefined));
    container.addEventListener('mouseleave', () => this.point(undefined));
    container.addEventListener('blur', () => this.point(undefined));
    container.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
    this.cy.on('dragpan scrollzoom pinchzoom', () => (this.isMoved = true));
    new ResizeObserver(() => (this.isMoved ? this.cy.resize() : this.open())).observe(container);
  }

  restyle(markCycles: boolean): void {
    this.cy.style(canvasStyle(markCycles));
  }

  draw(scene: Scene): void {
    this.laidOutFor = this.room();
    this.replace(scene);
    this.point(undefined);
    this.open();
  }

  /** Draws another state of the same scene, and leaves the zoom, the place and the pointed node as they are. */
  redraw(scene: Scene): void {
    const id = this.pointed?.id();
    this.replace(scene);
    this.point(id !== undefined && this.nodes.has(id) ? this.cy.getElementById(id) : undefined);
  }

  private replace(scene: Scene): void {
    this.nodes = new Map(scene.nodes.map((node) => [node.id, node]));
    this.cy.elements().remove();
    this.cy.add(elementsOf(scene, this.laidOutFor));
  }

  /** As much of the scene as can be read, around what it is about. */
  private open(): void {
    this.fit();
    this.isMoved = false;
    if (this.cy.zoom() >= READABLE_ZOOM) return;
    const isNearlyWhole = this.cy.zoom() > 0.9 * READABLE_ZOOM;
    const subject = this.cy.elements('node[?focused], edge[?isCut]');
    this.cy.zoom(READABLE_ZOOM).center(subject.nonempty() && !isNearlyWhole ? subject : undefined);
  }

  zoom(factor: number): void {
    const renderedPosition = { x: this.cy.width() / 2, y: this.cy.height() / 2 };
    this.isMoved = true;
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  fit(): void {
    if (this.nodes.size === 0 || this.room().width <= 0) return;
    this.isMoved = true;
    const { w, h } = this.cy.resize().elements().boundingBox();
    this.cy.zoom(Math.min(LARGEST_FIT, scaleToFit({ width: w, height: h }, this.room())));
    this.cy.center();
  }

  private room(): Size {
    const { clientWidth, clientHeight } = this.container;
    return { width: clientWidth - 2 * MARGIN, height: clientHeight - 2 * MARGIN };
  }

  /** Without the nodes that are only a second line of text. */
  private targets(): NodeCollection {
    return this.cy.nodes('[type]');
  }

  private sceneNodeOf(node: NodeSingular): SceneNode {
    return present(this.nodes.get(node.id()), 'a node of the scene');
  }

  private point(node: NodeSingular | undefined): void {
    this.pointed = node;
    this.cy.batch(() => {
      this.cy.elements().removeClass('near far pointed');
      node?.addClass('pointed');
      if (!node || node.isParent()) return;
      node.connectedEdges().addClass('near');
      const near = new Set(node.closedNeighborhood().map((element) => element.id()));
      const far = this.cy
        .elements()
        .filter((element) => !near.has((element.data('of') as string | undefined) ?? element.id()));
      far.difference(':parent').addClass('far');
    });
    this.container.style.cursor = node ? 'pointer' : '';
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
    const { value, ele } = this.targets().min(costOf);
    if (value < Infinity) this.moveTo(ele as NodeSingular);
  }

  /** Goes through the nodes in order, which reaches every one whatever the layout. */
  private cycle(by: number): void {
    const nodes = this.targets().toArray();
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
function anchorOf(node: NodeSingular): Point {
  const { x, y } = node.position();
  return { x, y: node.isParent() ? y - node.outerHeight() / 2 : y };
}
