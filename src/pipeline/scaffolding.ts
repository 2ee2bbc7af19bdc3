import type { ClassNode } from '../graph/types';
import { present } from '../project/helpers/present';
import { withLongLinesBroken } from '../source/long-lines';
import { scaffold, type Scaffold, type ScaffoldOptions } from '../testing/scaffold/scaffold';
import type { Analysis } from './analyse';
import { after, inSequence } from './sequence';

/** The test of a class. With `narrow` its parameters are retyped first, and the test is written for the result. */
export function scaffoldFor(analysis: Analysis, node: ClassNode, options: ScaffoldOptions): Scaffold {
  const { graph } = analysis;
  if (!options.narrow) return scaffold(graph, node, options);
  const { narrowParameters } = require('../testing/scaffold/narrow') as typeof import('../testing/scaffold/narrow');
  const narrowed = withLongLinesBroken(graph.project, narrowParameters(graph, node));
  const next = after(analysis, narrowed).graph;
  const same = present(
    next.classes.find(({ id }) => id === node.id),
    node.id,
  );
  const test = scaffold(next, same, options);
  return {
    ...test,
    codemod: (leftOut) => (leftOut.has(node.id) ? test.codemod(leftOut) : inSequence(narrowed, test.codemod(leftOut))),
  };
}
