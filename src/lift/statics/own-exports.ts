import type * as t from '@babel/types';
import { isMember, isNamed, memberName, unwrap } from '../../facts/syntax';
import { isModuleExports } from '../../source/module-exports';
import type { SourceModule } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';

/**
 * Where a CommonJS file may reach one of its exports without its variable, as in `exports.Users.list()` or, in a
 * function that is exported beside it, `this.Users.list()`. `name` is `=` for all of `module.exports`.
 */
export function useThroughExports({ program }: SourceModule, name: string): t.Node | undefined {
  const assigned = new Set<t.Node>();
  let found: t.Node | undefined;
  walk(program, (node, parent) => {
    if (node.type === 'AssignmentExpression') assigned.add(node.left);
    const isExports = isModuleExports(node) || (isVariable(node, parent) && isNamed(node, 'exports'));
    if (assigned.has(node)) return !isExports;
    const member = isMember(parent) && unwrap(parent.object) === node ? parent : undefined;
    if (node.type === 'ThisExpression' && member && memberName(member) === name) found ??= node;
    if (!isExports) return true;
    const key = member ? memberName(member) : null;
    const isHarmless = name !== '=' && member && key !== null && (key !== name || assigned.has(member));
    if (!isHarmless) found ??= node;
    return false;
  });
  return found;
}
