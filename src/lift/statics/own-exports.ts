import type * as t from '@babel/types';
import { isMember, isNamed, keyName, memberName, unwrap } from '../../project/syntax';
import { isModuleExports } from '../../source/module-exports';
import type { SourceModule } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';

/** What the file's top-level statements assign to, through chains such as `exports = module.exports = Users`. */
function assignedAtTop({ body }: t.Program): Set<t.Node> {
  const targets = new Set<t.Node>();
  for (const statement of body) {
    const declared = statement.type === 'VariableDeclaration' ? statement.declarations.map((it) => it.init) : [];
    for (let value of statement.type === 'ExpressionStatement' ? [statement.expression] : declared)
      for (; value?.type === 'AssignmentExpression'; value = value.right) targets.add(value.left);
  }
  return targets;
}

/**
 * Where a CommonJS file may replace or reach one of its exports without its variable, as in `exports.Users.list()` or, in a
 * function that is exported beside it, `this.Users.list()`. `name` is `=` for all of `module.exports`.
 */
export function useThroughExports({ program }: SourceModule, name: string): t.Node | undefined {
  const assigned = assignedAtTop(program);
  let found: t.Node | undefined;
  walk(program, (node, parent) => {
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

/** An ES module's own export hides the one of that name which `export *` would pass on. */
export function exportsItself({ program, bindings }: SourceModule, name: string): boolean {
  const lists = (it: t.Statement): boolean =>
    it.type === 'ExportNamedDeclaration' && it.specifiers.some(({ exported }) => keyName(exported, false) === name);
  return bindings.get(name)?.statement.type === 'ExportNamedDeclaration' || program.body.some(lists);
}
