import { groupBy } from '../../../project/helpers/collections';
import { pack, type GraphLayout, type LayoutNode, type Size } from './layout';

/** Room for a box's border, and above it for its title. */
const BOX_SIDE = 9;
const BOX_TOP = 24;

/**
 * Nodes in columns, in the order given, with each open folder as a block. It shows less of the structure than ranks do,
 * and serves where ranks would be too long or too wide for the names to be read.
 */
export function layOutInGrid(nodes: readonly LayoutNode[], room: Size): GraphLayout {
  const children = groupBy(nodes, ({ parent }) => parent);
  const block = (parent: string | undefined): GraphLayout => {
    const inside = children.get(parent) ?? [];
    const width = Math.max(...inside.map((node) => (children.has(node.id) ? 0 : node.width)));
    const parts = inside.map((node) => (children.has(node.id) ? framed(block(node.id)) : single({ ...node, width })));
    // A folder's block is kept upright, so that several fit side by side.
    return pack(parts, parent === undefined ? room : { ...room, width: room.width / 3 });
  };
  return block(undefined);
}

function single({ id, width, height }: LayoutNode): GraphLayout {
  return { width, height, places: new Map([[id, { x: width / 2, y: height / 2, width, height }]]), routes: new Map() };
}

function framed({ places, routes, width, height }: GraphLayout): GraphLayout {
  return {
    width: width + 2 * BOX_SIDE,
    height: height + BOX_TOP + BOX_SIDE,
    places: new Map([...places].map(([id, place]) => [id, { ...place, x: place.x + BOX_SIDE, y: place.y + BOX_TOP }])),
    routes,
  };
}
