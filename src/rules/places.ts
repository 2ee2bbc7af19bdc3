import type { Graph } from '../graph/graph';
import type { ClassNode, Module } from '../graph/types';
import { firstIndexWhere, obtain } from '../project/helpers/collections';
import type { Finding, Place } from './types';

type FindingPlace = Pick<Finding, 'module' | 'owner' | 'line' | 'column' | 'end'>;

const lineStartsOf = new WeakMap<Module, number[]>();

/** The last is one past the end of the text, as if another line began there. */
function lineStarts({ project }: Graph, module: Module): number[] {
  return obtain(lineStartsOf, module, () => {
    const { text } = project.read(module.path);
    const breaks = text.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
    return [0, ...Array.from(breaks, (it) => it.index + it[0].length), text.length + 1];
  });
}

/** For the facts that have only an offset. */
export function placeAt(graph: Graph, module: Module, offset: number): Place {
  const starts = lineStarts(graph, module);
  const line = firstIndexWhere(starts, (start) => start > offset) - 1;
  return { line: line + 1, column: offset - (starts[line] ?? 0) + 1 };
}

/** Just past the code that a finding is about, or else the end of its line. */
export function endOfFinding(graph: Graph, { module, line, end }: Finding): Place {
  return placeAt(graph, module, end ?? (lineStarts(graph, module)[line] ?? 1) - 1);
}

export const inClass = (owner: ClassNode, { line, column, end }: Place): FindingPlace => ({
  module: owner.module,
  owner,
  line,
  column,
  end,
});

export const atClass = (owner: ClassNode): FindingPlace => inClass(owner, { line: owner.facts.line, column: 1 });
