import type { Collection, Core, EdgeSingular, NodeCollection } from 'cytoscape';
import type { DagreLayoutOptions } from 'cytoscape-dagre';

const GAP = 14;
const MARGIN = 24;
const LARGEST_FIT = 1.15;

/** Lays the linked nodes out in ranks, across or down, whichever lets them be drawn larger. The rest go below. */
export function arrange(cy: Core): void {
  const drawn = cy.edges('[!minor]');
  const loose = cy
    .nodes()
    .orphans()
    .filter((node) => node.isChildless() && node.connectedEdges().empty());
  const ranked = cy.nodes().difference(loose).union(drawn);
  const attempt = (direction: 'LR' | 'TB'): number => {
    rank(ranked, direction);
    shelve(loose, ranked.nodes(), cy.width());
    return fittingZoom(cy);
  };
  const down = attempt('TB');
  // Names read better stacked, so down has to win clearly.
  if (attempt('LR') * 1.15 < down) attempt('TB');
  drawn.forEach(followRoute);
  fit(cy);
}

export function fit(cy: Core): void {
  if (cy.nodes().empty()) return;
  cy.zoom(fittingZoom(cy));
  cy.center(cy.nodes());
}

function fittingZoom(cy: Core): number {
  const { w, h } = cy.nodes().boundingBox();
  return Math.min(LARGEST_FIT, (cy.width() - 2 * MARGIN) / w, (cy.height() - 2 * MARGIN) / h);
}

function rank(elements: Collection, rankDir: 'LR' | 'TB'): void {
  if (elements.empty()) return;
  const hasBoxes = elements.nodes(':parent').nonempty();
  const options: DagreLayoutOptions = {
    name: 'dagre',
    rankDir,
    nodeSep: GAP,
    edgeSep: hasBoxes ? 18 : 8,
    rankSep: 56,
    fit: false,
    useDagreEdgeControlPoints: true,
  };
  elements.layout(options).run();
}

function shelve(nodes: NodeCollection, above: NodeCollection, leastWidth: number): void {
  const { x1: left, y2: top, w: width } = above.boundingBox();
  let [x, y, rowHeight] = [left, top + 2 * GAP, 0];
  nodes.forEach((node) => {
    if (x > left && x + node.width() > left + Math.max(width, leastWidth - 2 * MARGIN)) {
      [x, y, rowHeight] = [left, y + rowHeight + GAP, 0];
    }
    node.position({ x: x + node.width() / 2, y: y + node.height() / 2 });
    x += node.width() + GAP;
    rowHeight = Math.max(rowHeight, node.height());
  });
}

/** Bends a link along the route that the layout kept free for it. */
function followRoute(edge: EdgeSingular): void {
  const route = edge.scratch() as { controlPointWeights?: number[]; controlPointDistances?: number[] };
  if (!route.controlPointWeights?.length) return;
  edge.style({
    'curve-style': 'unbundled-bezier',
    'edge-distances': 'intersection',
    'control-point-weights': route.controlPointWeights,
    'control-point-distances': route.controlPointDistances,
  });
}
