import type * as t from '@babel/types';
import { accessedName } from '../../source/source-module';
import { walk } from '../../source/tree';
import { isPath } from '../../project/syntax';

export interface VariableRead {
  name: string;
  /** What stands after `||` or `??`. */
  fallback: t.Node | undefined;
}

/** The reads of `process.env` in a registration or a parameter. */
export function environmentReadsIn(root: t.Node): VariableRead[] {
  const found: VariableRead[] = [];
  walk(root, (node, parent) => {
    const isRead = node.type === 'MemberExpression' && isPath(node.object, 'process', 'env');
    const name = isRead ? accessedName(node) : undefined;
    const hasFallback = parent?.type === 'LogicalExpression' && parent.operator !== '&&' && parent.left === node;
    if (name !== undefined) found.push({ name, fallback: hasFallback ? parent.right : undefined });
  });
  return found;
}
