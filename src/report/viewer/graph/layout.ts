import { Graph, layout as dagre, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { groupBy } from '../../../project/helpers/collections';
import { present } from '../../../project/helpers/present';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are its centre. */
export type Rectangle = Point & Size;

export interface LayoutNode extends Size {
  id: string;
  parent?: string;
}

export interface LayoutLink {
  from: string;
  to: string;
}

export interface GraphLayout extends Size {
  places: Map<string, Rectangle>;
  /** The control points of each link's curve. */
  routes: Map<LayoutLink, Point[]>;
}

const NODE_GAP = 12;
const RANK_GAP = 72;
const PART_GAP = 22;

/** Lays each connected part out in ranks and packs the parts, in whichever way lets them be drawn largest in `room`. */
export function layOut(nodes: LayoutNode[], links: LayoutLink[], room: Size): GraphLayout {
  const parts = connectedParts(nodes, links);
  const packed = (lay: (part: LayoutNode[]) => GraphLayout): GraphLayout => pack(parts.map(lay), room);
  const across = packed((part) => rank(part, links));
  if (scaleToFit(across, room) >= 0.9) return across;
  const down = packed((part) => transposed(rank(part.map(turn), links)));
  // Names read better stacked, so down has to win clearly.
  return scaleToFit(down, room) > 1.15 * scaleToFit(across, room) ? down : across;
}

export const placeIn = (places: GraphLayout['places'], id: string): Rectangle => present(places.get(id), 'a place');

export function scaleToFit(size: Size, room: Size): number {
  return Math.min(room.width / size.width, room.height / size.height);
}

function connectedParts(nodes: LayoutNode[], links: LayoutLink[]): LayoutNode[][] {
  const parts = new Parts(nodes.map(({ id }) => id));
  for (const { id, parent } of nodes) if (parent) parts.join(id, parent);
  for (const { from, to } of links) parts.join(from, to);
  return [...groupBy(nodes, ({ id }) => parts.of(id)).values()];
}

/** Which nodes are connected so far. A scene is small enough to relabel on every join. */
export class Parts {
  private readonly labels: Map<string, string | undefined>;

  constructor(ids: Iterable<string>) {
    this.labels = new Map([...ids].map((id) => [id, id]));
  }

  of(id: string): string | undefined {
    return this.labels.get(id);
  }

  /** Returns whether the two were apart. */
  join(a: string, b: string): boolean {
    const [kept, merged] = [this.labels.get(a), this.labels.get(b)];
    for (const [id, label] of this.labels) if (label === merged) this.labels.set(id, kept);
    return kept !== merged;
  }
}

/** From left to right. The nodes of a rank are made equally wide, so that links bend only in the gaps. */
function rank(nodes: LayoutNode[], allLinks: LayoutLink[]): GraphLayout {
  const indexes = new Map(nodes.map(({ id }, index) => [id, index]));
  // The library gets made-up keys, as an id holds text from the project.
  const keyOf = (id: string): string => `n${indexes.get(id)}`;
  const links = allLinks.filter(({ from }) => indexes.has(from));
  const boxes = new Set(nodes.flatMap(({ parent }) => parent ?? []));
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ compound: boxes.size > 0 });
  // A box has its title above it, in the space that separates links.
  const spacing = boxes.size > 0 ? { edgesep: 26, marginy: 10 } : { edgesep: 10 };
  graph.setGraph({ rankdir: 'LR', nodesep: NODE_GAP, ranksep: RANK_GAP, acyclicer: 'greedy', ...spacing });
  for (const { id, width, height } of nodes) graph.setNode(keyOf(id), { width, height });
  for (const { id, parent } of nodes) if (parent) graph.setParent(keyOf(id), keyOf(parent));
  for (const { from, to } of links) graph.setEdge(keyOf(from), keyOf(to), {});
  dagre(graph);

  const places = new Map<string, Rectangle>();
  const rankWidths = new Map<number, number>();
  for (const { id, width, height } of nodes.filter((node) => !boxes.has(node.id))) {
    const { x = 0, y = 0 } = graph.node(keyOf(id));
    places.set(id, { x, y, width, height });
    rankWidths.set(x, Math.max(width, rankWidths.get(x) ?? 0));
  }
  const inRank = (point: Point): Rectangle => ({ height: 0, ...point, width: rankWidths.get(point.x) ?? 0 });
  for (const [id, place] of places) places.set(id, inRank(place));
  const routes = links.map((link): [LayoutLink, Point[]] => {
    const { points = [] } = graph.edge(keyOf(link.from), keyOf(link.to));
    const crossings = points.slice(1, -1).filter(({ x }) => rankWidths.has(x));
    return [link, curveThrough([placeIn(places, link.from), ...crossings.map(inRank), placeIn(places, link.to)])];
  });
  const { width = 0, height = 0 } = graph.graph();
  return { places, routes: new Map(routes), width, height };
}

/** Level through each rank, with an S-bend in each gap. */
function curveThrough(stops: Rectangle[]): Point[] {
  return stops.flatMap((start, index) => {
    const end = stops[index + 1];
    if (!end) return [];
    const way = Math.sign(end.x - start.x);
    const exit = start.x + (way * start.width) / 2;
    const entry = end.x - (way * end.width) / 2;
    // A link that runs backwards keeps clear of the one that may run forwards between the same nodes.
    const aside = way < 0 ? 12 : 0;
    const level = (x: number, { y }: Point): Point => ({ x, y: y + aside });
    return [
      ...(index > 0 ? [level(exit, start)] : []),
      level(exit + 0.3 * (entry - exit), start),
      level(exit + 0.62 * (entry - exit), end),
      ...(index < stops.length - 2 ? [level(entry, end)] : []),
    ];
  });
}

function turn<Shape extends Size>(shape: Shape): Shape {
  return { ...shape, width: shape.height, height: shape.width };
}

function transposed(layout: GraphLayout): GraphLayout {
  const swap = <P extends Point>(point: P): P => ({ ...point, x: point.y, y: point.x });
  return {
    ...turn(layout),
    places: new Map([...layout.places].map(([id, place]) => [id, turn(swap(place))])),
    routes: new Map([...layout.routes].map(([link, points]) => [link, points.map(swap)])),
  };
}

/** Stacks the parts in columns, trying each height at which a column could end. */
export function pack(parts: GraphLayout[], room: Size): GraphLayout {
  const largestFirst = parts.toSorted((a, b) => b.places.size - a.places.size);
  let limit = 0;
  const attempts = largestFirst.map(({ height }) => inColumns(largestFirst, (limit += height + PART_GAP)));
  return attempts.reduce(
    (best, next) => (scaleToFit(next, room) > scaleToFit(best, room) ? next : best),
    attempts[0] ?? inColumns([], 0),
  );
}

function inColumns(parts: GraphLayout[], columnHeight: number): GraphLayout {
  const whole: GraphLayout = { places: new Map(), routes: new Map(), width: 0, height: 0 };
  let [left, top] = [0, 0];
  for (const { places, routes, width, height } of parts) {
    if (top > 0 && top + height > columnHeight) [left, top] = [whole.width + 2 * PART_GAP, 0];
    const shift = <P extends Point>(point: P): P => ({ ...point, x: point.x + left, y: point.y + top });
    for (const [id, place] of places) whole.places.set(id, shift(place));
    for (const [link, points] of routes) whole.routes.set(link, points.map(shift));
    whole.width = Math.max(whole.width, left + width);
    whole.height = Math.max(whole.height, top + height);
    top += height + PART_GAP;
  }
  return whole;
}
