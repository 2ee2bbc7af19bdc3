import type * as t from '@babel/types';
import { accessedName, plainName } from '../../source/source-module';
import { walk } from '../../source/tree';

export interface VariableRead {
  name: string;
  /** What stands after `||` or `??`. */
  fallback: t.Node | undefined;
}

function variableAt(node: t.Node): string | undefined {
  const holder = node.type === 'MemberExpression' ? node.object : undefined;
  const isEnvironment =
    holder?.type === 'MemberExpression' && plainName(holder.object) === 'process' && accessedName(holder) === 'env';
  return isEnvironment ? accessedName(node) : undefined;
}

/** The reads of `process.env` in a registration or a parameter. */
export function variablesIn(root: t.Node): VariableRead[] {
  const found: VariableRead[] = [];
  walk(root, (node, parent) => {
    const name = variableAt(node);
    const hasFallback = parent?.type === 'LogicalExpression' && parent.operator !== '&&' && parent.left === node;
    if (name !== undefined) found.push({ name, fallback: hasFallback ? parent.right : undefined });
  });
  return found;
}
