// What the Mermaid and DOT diagrams have in common.
import { groupBy } from '../../project/helpers/collections';
import { indexCycles, isOnCycle } from '../cycles';
import { EDGE_LABELS } from '../edges';
import { parentFolder } from '../folders';
import type { Report, ReportClass, ReportEdge } from '../types';

export interface Diagram {
  /** Classes by folder. Third-party classes are under null. */
  groups: Map<string | null, ReportClass[]>;
  /** Made-up identifiers, so that no text from the project is ever syntax. */
  nodeId(classId: string): string;
  inCycle(edge: ReportEdge): boolean;
}

/** A class with no edge says nothing in a diagram, so it is left out unless it is the focus. */
export function diagramOf({ classes, edges, cycles, summary }: Report): Diagram {
  const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const drawn = classes.filter(({ id }) => ends.has(id) || id === summary.focus?.id);
  const indexOf = new Map(drawn.map(({ id }, index) => [id, index]));
  const cycleOf = indexCycles(cycles);
  return {
    groups: groupBy(drawn, ({ file }) => (file === null ? null : parentFolder(file))),
    nodeId: (classId) => `c${indexOf.get(classId)}`,
    inCycle: (edge) => isOnCycle(cycleOf, edge),
  };
}

export function nodeLines({ name, package: source, touches }: ReportClass): string[] {
  const notes = [...(source === null ? [] : [source]), ...touches];
  return notes.length > 0 ? [name, `(${notes.join(', ')})`] : [name];
}

export function edgeLabel(edge: ReportEdge, diagram: Diagram): string {
  return EDGE_LABELS[edge.kind] + (diagram.inCycle(edge) ? ', in a cycle' : '');
}
