import { isHardWired } from '../edges';
import type { EdgeKind, Report, ReportClass } from '../types';
import { printable } from '../wording';
import { diagramOf, edgeLabel, nodeLines } from './diagram';

export function renderMermaid(report: Report): string {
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
