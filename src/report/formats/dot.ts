import { isHardWired } from '../edges';
import type { Report, ReportClass, ReportEdge } from '../types';
import { printable } from '../wording';
import { diagramOf, edgeLabel, nodeLines } from './diagram';

const PREAMBLE = [
  'graph [rankdir=LR, fontname="Helvetica", fontsize=11, style=rounded, color="#c4c9d1", fontcolor="#59636e"];',
  'node [shape=box, style="rounded,filled", fillcolor="#f6f8fa", fontname="Helvetica", fontsize=12];',
  'edge [fontname="Helvetica", fontsize=9, fontcolor="#59636e"];',
];

export function renderDot(report: Report): string {
  const diagram = diagramOf(report);
  const node = (entry: ReportClass): string => {
    const attributes = [`label="${nodeLines(entry).map(escape).join('\\n')}"`];
    if (entry.file === null) attributes.push('style="rounded,dashed"');
    if (entry.id === report.summary.focus?.id) attributes.push('penwidth=3');
    return `${diagram.nodeId(entry.id)} [${attributes.join(', ')}];`;
  };
  const groups = [...diagram.groups].flatMap(([folder, classes], index) =>
    folder === null
      ? classes.map(node)
      : [
          `subgraph cluster_${index} {`,
          `  label="${escape(folder)}/";`,
          ...classes.map((entry) => `  ${node(entry)}`),
          '}',
        ],
  );
  const edges = report.edges.map((edge) => {
    const attributes = `label="${edgeLabel(edge, diagram)}", ${styleOf(edge)}${diagram.inCycle(edge) ? ', penwidth=2.5' : ''}`;
    return `${diagram.nodeId(edge.from)} -> ${diagram.nodeId(edge.to)} [${attributes}];`;
  });
  return ['digraph classes {\n', ...[...PREAMBLE, ...groups, ...edges].map((line) => `  ${line}\n`), '}\n'].join('');
}

function styleOf({ kind }: ReportEdge): string {
  if (isHardWired(kind)) return 'color="#d1490f"';
  return kind === 'inherited' ? 'color="#818b98", arrowhead=empty' : 'color="#0f7b6c", style=dashed';
}

/** Graphviz expands backslash sequences and HTML entities in a label. */
function escape(text: string): string {
  return printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}
