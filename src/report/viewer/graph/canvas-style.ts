import type { Css, NodeSingular, StylesheetJson } from 'cytoscape';
import { EDGE_KINDS, type EdgeKind } from '../../../rules/edge-kinds';

export const FONT = 'system-ui, "Segoe UI", Helvetica, Arial, sans-serif';
export const TITLE_SIZE = 13;
export const NOTE_SIZE = 12;
/** A scene is never opened smaller than this; the reader drags it, or asks for Fit. */
export const READABLE_ZOOM = 0.8;

/** The legend draws the same patterns, so that kinds differ by more than colour. */
export const LINE_STYLES: Record<EdgeKind, Css.LineStyle> = {
  constructed: 'solid',
  located: 'dashed',
  singleton: 'dotted',
  imported: 'dashed',
  'constructor-injected': 'solid',
  'setter-injected': 'dotted',
  factory: 'dashed',
  inherited: 'solid',
};

/** A canvas cannot use the page's colour variables, so an element resolves them for the current theme. */
function colour(name: string): string {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(--${name})`;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

export function canvasStyle(markCycles: boolean): StylesheetJson {
  return [...nodeStyles(), ...edgeStyles(), ...(markCycles ? cycleStyles() : []), ...pointerStyles()];
}

function nodeStyles(): StylesheetJson {
  return [
    {
      selector: 'node',
      style: {
        label: 'data(label)',
        shape: 'round-rectangle',
        width: 'data(width)',
        height: 'data(height)',
        color: colour('text'),
        'font-family': FONT,
        'font-size': TITLE_SIZE,
        'font-weight': 600,
        'text-valign': 'center',
        'background-color': colour('surface'),
        'border-width': 1,
        'border-color': colour('outline'),
        'overlay-opacity': 0,
      },
    },
    { selector: 'node[?note]', style: { 'text-margin-y': -8 } },
    {
      selector: 'node[of]',
      style: {
        'font-size': NOTE_SIZE,
        'font-weight': 400,
        'text-opacity': 0.75,
        'background-opacity': 0,
        'border-width': 0,
        events: 'no',
      },
    },
    ...[1, 2, 3].map((heat) => ({
      selector: `node[heat = ${heat}]`,
      style: { 'background-color': colour(`heat-${heat}`), 'border-color': colour('heat-outline') },
    })),
    { selector: 'node[type = "folder"]', style: { 'border-width': 4, 'border-style': 'double' } },
    { selector: 'node[?outside]', style: { 'border-width': 1, 'border-style': 'dashed', color: colour('muted') } },
    {
      selector: 'node[type = "more"]',
      style: { color: colour('accent'), 'border-color': colour('accent'), 'border-style': 'dashed' },
    },
    {
      selector: 'node[type = "box"]',
      style: {
        color: colour('muted'),
        'font-weight': 400,
        'text-valign': 'top',
        'text-halign': 'left',
        // Moves the title from beside the corner to above it, clear of the links that cross the middle.
        'text-margin-x': (box: NodeSingular) => (box.data('titleWidth') as number) + 4,
        'text-margin-y': -2,
        'background-color': colour('text'),
        'background-opacity': 0.035,
        'border-color': colour('line'),
        padding: '7px',
      },
    },
    { selector: 'node[?focused]', style: { 'border-width': 3, 'border-color': colour('text') } },
  ];
}

function edgeStyles(): StylesheetJson {
  return [
    {
      selector: 'edge',
      style: {
        width: 'data(width)',
        'curve-style': 'unbundled-bezier',
        'edge-distances': 'node-position',
        'control-point-weights': 'data(along)',
        'control-point-distances': 'data(off)',
        'target-arrow-shape': 'triangle',
        'line-opacity': 0.85,
        'font-family': FONT,
        'font-size': NOTE_SIZE,
        color: colour('text'),
        'text-background-color': colour('page'),
        'text-background-opacity': 1,
        'text-background-padding': '2px',
        events: 'no',
      },
    },
    ...EDGE_KINDS.map((kind) => ({
      selector: `edge[kind = "${kind}"]`,
      style: { 'line-color': colour(kind), 'target-arrow-color': colour(kind), 'line-style': LINE_STYLES[kind] },
    })),
    { selector: 'edge[kind = "inherited"]', style: { 'target-arrow-fill': 'hollow' } },
    { selector: 'edge[kind = "constructor-injected"]', style: { 'target-arrow-shape': 'vee' } },
    {
      selector: 'edge[?isCut]',
      style: {
        label: 'cut here',
        width: 5,
        'font-weight': 600,
        'line-color': colour('bad'),
        'target-arrow-color': colour('bad'),
        'z-index': 2,
      },
    },
    { selector: 'edge[?minor]', style: { visibility: 'hidden' } },
  ];
}

function cycleStyles(): StylesheetJson {
  const glow = { 'underlay-color': colour('cycle'), 'underlay-opacity': 0.3, 'underlay-padding': 4 };
  return [{ selector: 'node[?inCycle], edge[?inCycle][!minor], edge[?inCycle].near', style: glow }];
}

function pointerStyles(): StylesheetJson {
  return [
    { selector: 'edge.near', style: { visibility: 'visible', label: 'data(label)', 'z-index': 1 } },
    { selector: 'node.far', style: { opacity: 0.3 } },
    { selector: 'edge.far', style: { opacity: 0.1, 'underlay-opacity': 0 } },
    {
      selector: 'node.pointed',
      style: { 'border-color': colour('accent'), 'border-width': 3, 'border-style': 'solid' },
    },
  ];
}
