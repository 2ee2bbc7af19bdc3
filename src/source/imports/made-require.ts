// An ES module gets its `require` from `const require = createRequire(import.meta.url)`.
import type * as t from '@babel/types';
import type { ImportRelease } from './import-removal';
import { textOf, type SourceModule } from '../source-module';
import { variablesIn } from '../tree';

const MAKES_REQUIRE = /^(const|let|var)\s+require\s*=\s*createRequire\(import\.meta\.url\);?$/;

function isUsedOutside(module: SourceModule, name: string, statements: ReadonlySet<t.Node>): boolean {
  return variablesIn(module.program, (node) => !statements.has(node)).some((it) => it.name === name);
}

/** The statement that makes `require`, if only the `removed` ones used it, and the import that goes with it. */
export function unusedRequire(
  module: SourceModule,
  removed: readonly t.Statement[],
): { statement: t.Statement; releases: ImportRelease[] } | undefined {
  const statement = module.bindings.get('require')?.statement;
  if (!statement || !MAKES_REQUIRE.test(textOf(module, statement))) return undefined;
  const losesLastUse =
    isUsedOutside(module, 'require', new Set([statement])) &&
    !isUsedOutside(module, 'require', new Set([statement, ...removed]));
  if (!losesLastUse) return undefined;
  const maker = module.bindings.get('createRequire');
  if (maker?.kind !== 'import' || isUsedOutside(module, maker.name, new Set([statement, maker.statement])))
    return { statement, releases: [] };
  const others = module.imports.filter((it) => it.declaration === maker.declaration && it !== maker);
  const isNeeded = others.length > 0;
  return {
    statement,
    releases: [{ bindings: [maker, ...others], unused: [maker], types: [], isNeeded, keepsLoad: false }],
  };
}
