import type * as t from '@babel/types';
import { accessedName, propertyName, type SourceModule } from '../../source/source-module';
import { walk } from '../../source/tree';
import { Comments } from '../../facts/walk/comments';
import { partsOfParameter } from '../../source/parameters';
import { memoiseWeakly } from '../../project/helpers/memoise';

/** The names of the file's private and protected members. */
const hiddenMembers = memoiseWeakly((module: SourceModule) => {
  const names = new Set<string | undefined>();
  walk(module.program, (node) => {
    if (!('accessibility' in node) || !node.accessibility || node.accessibility === 'public') return;
    const { target } = partsOfParameter(node);
    names.add(target.type === 'Identifier' ? target.name : propertyName(node));
  });
  return names;
});

/** Why the compiler accepts this code only where it stands, if that is so. */
export function compilesOnlyInPlace(module: SourceModule, root: t.Node): string | undefined {
  const isSilenced = new Comments(module.comments, module.text).silences(root);
  if (isSilenced) return 'a comment silences the compiler there';
  let member: string | undefined;
  walk(root, (node) => {
    const isStatic =
      node.type === 'MemberExpression' &&
      node.object.type === 'Identifier' &&
      module.bindings.get(node.object.name)?.kind === 'class';
    if (isStatic && module.typescript && accessedName(node) && hiddenMembers(module).has(accessedName(node)))
      member = accessedName(node);
  });
  return member && `it uses \`${member}\`, which is not public`;
}
