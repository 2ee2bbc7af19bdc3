import type * as t from '@babel/types';
import { accessedName, plainName, propertyName, type SourceModule } from '../../source/source-module';
import { isHiddenMember, nodesIn } from '../../source/tree';
import { Comments } from '../../facts/walk/comments';
import { partsOfParameter } from '../../facts/parameters';
import { memoiseWeakly } from '../../project/helpers/memoise';

/** The names of the file's private and protected members. */
const hiddenMembers = memoiseWeakly(({ program }: SourceModule) => {
  const members = nodesIn(program).filter(isHiddenMember);
  return new Set(members.map((it) => plainName(partsOfParameter(it).target) ?? propertyName(it)));
});

/** Why the compiler accepts this code only where it stands, if that is so. */
export function compilesOnlyInPlace(module: SourceModule, root: t.Node): string | undefined {
  const isSilenced = new Comments(module.comments, module.text).silences(root);
  if (isSilenced) return 'a comment silences the compiler there';
  const isOfClass = (node: t.Node): boolean =>
    node.type === 'MemberExpression' &&
    node.object.type === 'Identifier' &&
    module.bindings.get(node.object.name)?.kind === 'class';
  const statics = module.typescript ? nodesIn(root).filter(isOfClass).map(accessedName) : [];
  const member = statics.findLast((name) => name && hiddenMembers(module).has(name));
  return member && `it uses \`${member}\`, which is not public`;
}
