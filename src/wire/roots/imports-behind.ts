import type * as t from '@babel/types';
import { isVariable, walk } from '../../source/tree';
import type { RootSite } from '../container-plan';

/** The import statements that a site, or the defaults that it stands for, draws on. */
export function importsBehind({ module, node, draft, open }: RootSite): t.Statement[] {
  const statements: t.Statement[] = [];
  for (const root of draft.isInPlace ? [...draft.taken].flatMap(({ fallback }) => fallback ?? []) : [node]) {
    walk(root, (inner, parent) => {
      const binding = isVariable(inner, parent) ? module.bindings.get(inner.name) : undefined;
      if (binding?.kind === 'import') statements.push(binding.statement);
      return !open.includes(inner);
    });
  }
  return statements;
}
