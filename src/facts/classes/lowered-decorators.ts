import type * as t from '@babel/types';
import { evaluate } from '../walk/expressions';
import { isCall, isNamed, lastName } from '../../project/syntax';
import { UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

/**
 * Reads `X = __decorate([__param(0, Service), Component()], X)`, which is how the TypeScript compiler lowers
 * decorators, as the decorators they were. Returns undefined for any other assignment.
 */
export function evaluateLoweredDecorators(walk: Walk, node: t.AssignmentExpression): ValueId | undefined {
  let call: t.Node = node.right;
  while (call.type === 'AssignmentExpression') call = call.right;
  if (node.left.type !== 'Identifier' || !isCall(call) || lastName(call.callee) !== '__decorate') return undefined;
  const [list, subject] = call.arguments;
  const binding = walk.scope.find(node.left.name);
  const owner = binding?.classIndex === undefined ? undefined : walk.facts.classes[binding.classIndex];
  if (!binding || !owner || list?.type !== 'ArrayExpression' || !isNamed(subject, binding.name)) return undefined;

  for (const decorator of list.elements) {
    if (!decorator) continue;
    const [position] = isCall(decorator) && lastName(decorator.callee) === '__param' ? decorator.arguments : [];
    const value = walk.table.at(evaluate(walk, decorator));
    if (position?.type === 'NumericLiteral') {
      owner.lastDecoratedParameter = Math.max(owner.lastDecoratedParameter ?? 0, position.value);
    } else owner.decorators.push(value.kind === 'result' ? value.of : UNKNOWN);
  }
  return walk.valueOf(binding);
}
