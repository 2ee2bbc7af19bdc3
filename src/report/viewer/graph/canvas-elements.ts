import type { ElementDefinition } from 'cytoscape';
import { present } from '../../../project/helpers/present';
import { EDGE_LABELS } from '../../edges';
import { printable } from '../../wording';
import { FONT, NOTE_SIZE, READABLE_ZOOM, TITLE_SIZE } from './canvas-style';
import { layOutInGrid } from './grid-layout';
import {
  layOut,
  placeIn,
  scaleToFit,
  type GraphLayout,
  type LayoutNode,
  type Point,
  type Rectangle,
  type Size,
} from './layout';
import type { Scene, SceneLink, SceneNode } from './scene';

const LONGEST_LINE = 36;
const ruler = present(document.createElement('canvas').getContext('2d'), 'a canvas to measure text on');

/** A scene as the graph library takes it, laid out for the room that there is. */
export function elementsOf(scene: Scene, room: Size): ElementDefinition[] {
  const nodes = withoutEmptyBoxes(scene.nodes).map((node) => {
    const [title, note] = [shorten(node.title), shorten(node.note)];
    const titleWidth = widthOf(title, `${node.type === 'box' ? 400 : 600} ${TITLE_SIZE}px`);
    const notes = (node.notes ?? [note]).map(shorten);
    const width = Math.max(titleWidth, ...notes.map((it) => widthOf(it, `${NOTE_SIZE}px`))) + 22;
    return { ...node, label: title, note, titleWidth, width, height: notes.some(Boolean) ? 44 : 28 };
  });
  const { places, routes } = readableLayout(nodes, scene, room);
  return [
    ...nodes.map((node) => {
      const place = places.get(node.id);
      return { data: { ...node, ...place }, position: place && { x: place.x, y: place.y } };
    }),
    // A label has one font, so the smaller second line is a node of its own.
    ...nodes
      .filter(({ note }) => note)
      .map(({ id, note }) => {
        const { x, y } = placeIn(places, id);
        return { data: { of: id, label: note, width: 1, height: 1 }, position: { x, y: y + 10 } };
      }),
    ...scene.links.map((link) => linkElement(link, places, routes.get(link))),
  ];
}

/** Ranks around a chosen class say which side each neighbour is on, which is worth some dragging. */
function readableLayout(nodes: LayoutNode[], scene: Scene, room: Size): GraphLayout {
  const drawn = scene.links.filter(({ minor }) => !minor);
  const ranks = layOut(nodes, drawn, room);
  const tolerance = scene.nodes.some(({ focused }) => focused) ? 0.6 : 0.95;
  if (scaleToFit(ranks, room) >= READABLE_ZOOM * tolerance) return ranks;
  const grid = layOutInGrid(nodes, room);
  return scaleToFit(grid, room) > scaleToFit(ranks, room) ? grid : ranks;
}

function withoutEmptyBoxes(nodes: SceneNode[]): SceneNode[] {
  const holding = new Set<string>();
  const isKept = ({ id, type }: SceneNode): boolean => type !== 'box' || holding.has(id);
  // A box always comes before what it holds.
  for (const node of nodes.toReversed()) if (node.parent && isKept(node)) holding.add(node.parent);
  return nodes.filter(isKept);
}

/** For a link that has no route: straight, but round the side where that would run through a whole column. */
function directRoute(from: Rectangle, to: Rectangle): Point[] {
  const [left, right] = from.x < to.x ? [from, to] : [to, from];
  const [gapStart, gapEnd] = [left.x + left.width / 2, right.x - right.width / 2];
  if (gapStart < gapEnd) return [{ x: (gapStart + gapEnd) / 2, y: (from.y + to.y) / 2 }];
  const x = Math.max(from.x + from.width / 2, to.x + to.width / 2) + (from.y < to.y ? 30 : 50);
  return [from, to].map(({ y }) => ({ x, y }));
}

function linkElement(link: SceneLink, places: GraphLayout['places'], planned: Point[] | undefined): ElementDefinition {
  const [from, to] = [placeIn(places, link.from), placeIn(places, link.to)];
  const route = planned ?? directRoute(from, to);
  const label = link.count > 1 ? String(link.count) : EDGE_LABELS[link.kind];
  const width = Math.min(5, 1.5 + Math.log2(link.count) * 0.5);
  // The library wants each control point as how far along, and how far off, the line between the two centres.
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  const along = route.map(({ x, y }) => ((x - from.x) * dx + (y - from.y) * dy) / length ** 2);
  const off = route.map(({ x, y }) => ((y - from.y) * dx - (x - from.x) * dy) / length);
  return { data: { ...link, source: link.from, target: link.to, label, width, along, off } };
}

function widthOf(text: string, font: string): number {
  ruler.font = `${font} ${FONT}`;
  return ruler.measureText(text).width;
}

function shorten(text: string): string {
  const line = printable(text);
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE / 2 - 1)}…${line.slice(-LONGEST_LINE / 2)}` : line;
}
