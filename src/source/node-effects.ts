import type * as t from '@babel/types';
import { placedSteps } from '../facts/placed-steps';
import { packStep, StepKind, type Step } from '../facts/steps';
import { Effect } from '../graph/effects/effect';
import type { Graph } from '../graph/graph';
import type { Module } from '../graph/types';
import type { SourceModule } from './source-module';
import { isFunction, nodesIn } from './tree';
import { contains, spanOf } from '../project/syntax';
import { firstIndexWhere } from '../project/helpers/collections';
import { memoiseWeakly } from '../project/helpers/memoise';

const stepsOfFile = memoiseWeakly(({ path, text, file }: SourceModule) => placedSteps(path, text, file));

/** The steps that running the node takes. A function in it takes none until it is called. */
function stepsIn({ facts }: Module, module: SourceModule, node: t.Node): Step[] {
  if (node.type === 'Identifier') {
    return facts.topLevelNames.flatMap(([name, id]) => (name === node.name ? packStep(StepKind.read, id) : []));
  }
  const all = stepsOfFile(module);
  const span = spanOf(node);
  const near = all.slice(
    firstIndexWhere(all, ({ start }) => start >= span.start),
    firstIndexWhere(all, ({ start }) => start >= span.end),
  );
  return near
    .filter((it) => contains(span, it) && !(it.function && contains(span, it.function)))
    .map(({ step }) => step);
}

/** Steps tell what a function's callers can notice. These also matter to the code beside them in the same function. */
function affectsItsOwnFunction(root: t.Node): boolean {
  const acts = ({ type }: t.Node): boolean => /^(AssignmentExpression|UpdateExpression|ReturnStatement)$/.test(type);
  return root.type === 'SpreadElement' || nodesIn(root, (node) => !isFunction(node)).some(acts);
}

/** What running an expression or a statement does, with all that it calls. */
export function effectOf(graph: Graph, module: SourceModule, node: t.Node): Effect {
  const analysed = graph.modules.get(module.path);
  if (!analysed || affectsItsOwnFunction(node)) return Effect.anything;
  const effect = graph.effects.ofSteps(analysed, stepsIn(analysed, module, node));
  // Whoever else holds `this` can notice what happens to it.
  const onThis = (effect & Effect.readsSelf ? Effect.reads : 0) | (effect & Effect.writesSelf ? Effect.writes : 0);
  return (effect & Effect.anything) | onThis;
}
