import type { EdgeKind } from '../../rules/edge-kinds';
import { isHardWired } from '../edges';
import { byRank } from '../metrics/rank';
import type { Report, ReportClass } from '../types';
import { formatNumber, printable } from '../wording';
import { diagramOf, edgeLabel, nodeLines } from './diagram';

// With its default settings, Mermaid draws an error in place of a diagram that is past either limit.
const MOST_EDGES = 500;
const MOST_CHARACTERS = 50_000;
const NOTE_CHARACTERS = 300;

const HOW_TO_NARROW = 'Name a folder or use --focus to choose another part, or --format dot for all of it.';

export function fitsMermaid(report: Report): boolean {
  return report.edges.length <= MOST_EDGES && flowchartOf(report).length <= MOST_CHARACTERS - NOTE_CHARACTERS;
}

/** The whole graph if Mermaid can draw it; otherwise the edges of the highest-ranked classes, and a note that says so. */
export function renderMermaid(report: Report): string {
  if (fitsMermaid(report)) return flowchartOf(report);
  const focus = report.summary.focus?.id;
  const order = new Map(report.classes.toSorted(byRank).map(({ id }, index) => [id, id === focus ? -1 : index]));
  const placeOf = (id: string): number => order.get(id) ?? order.size;
  const edges = report.edges.toSorted((a, b) => placeOf(a.from) - placeOf(b.from)).slice(0, MOST_EDGES);
  while (!fitsMermaid({ ...report, edges })) edges.splice(Math.floor(edges.length * 0.95));
  const shown = `Only ${edges.length} of ${formatNumber(report.edges.length)} edges are drawn, those of the highest-ranked classes.`;
  return `${flowchartOf({ ...report, edges })}  narrowed["${escape(shown)}<br>${escape(HOW_TO_NARROW)}"]\n`;
}

function flowchartOf(report: Report): string {
  const diagram = diagramOf(report);
  const node = (entry: ReportClass): string => {
    const label = `"${nodeLines(entry).map(escape).join('<br>')}"`;
    return diagram.nodeId(entry.id) + (entry.file === null ? `([${label}])` : `[${label}]`);
  };
  const groups = [...diagram.groups].flatMap(([folder, classes], index) =>
    folder === null
      ? classes.map(node)
      : [`subgraph f${index}["${escape(`${folder}/`)}"]`, ...classes.map((entry) => `  ${node(entry)}`), 'end'],
  );
  const edges = report.edges.map(
    (edge) =>
      `${diagram.nodeId(edge.from)} ${arrowFor(edge.kind)}|${edgeLabel(edge, diagram)}| ${diagram.nodeId(edge.to)}`,
  );
  const focus = report.summary.focus ? [`style ${diagram.nodeId(report.summary.focus.id)} stroke-width:3px`] : [];
  return ['flowchart LR\n', ...[...groups, ...edges, ...focus].map((line) => `  ${line}\n`)].join('');
}

function arrowFor(kind: EdgeKind): string {
  if (isHardWired(kind)) return '==>';
  return kind === 'inherited' ? '-->' : '-.->';
}

/** Mermaid reads markup, directives and entities inside quotes, so only known-plain characters pass as they are. */
function escape(text: string): string {
  return printable(text).replace(/[^\p{L}\p{N} ./,()-]/gu, (character) => `#${character.codePointAt(0)};`);
}
