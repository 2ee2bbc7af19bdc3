import type * as t from '@babel/types';
import { unwrap } from '../../project/syntax';
import type { Graph } from '../../graph/graph';
import { fileImportedBy } from '../../source/imports/specifiers';
import { exportedName, exportsOf } from '../../source/module-exports';
import { parsedFile } from '../../source/parsed-files';
import type { SourceModule } from '../../source/source-module';
import { isFunction } from '../../source/tree';

export interface Helper {
  module: SourceModule;
  node: t.Function;
}

function helperIn(module: SourceModule, node: t.Node | null | undefined): Helper | undefined {
  const value = node?.type === 'VariableDeclarator' ? node.init : node;
  const inner = value && unwrap(value);
  return inner && isFunction(inner) ? { module, node: inner } : undefined;
}

/** The function that a top-level name stands for, if this file declares it or one that it imports from does. */
export function helperNamed({ project, modules }: Graph, module: SourceModule, name: string): Helper | undefined {
  const binding = module.bindings.get(name);
  if (binding?.kind !== 'import') return helperIn(module, binding?.declaration);
  const file = fileImportedBy(project, module.path, binding);
  if (file === undefined || !modules.has(file)) return undefined;
  const other = parsedFile(project, file);
  const declared = [...other.bindings.values()].find((it) => exportedName(other, it.name) === binding.exported);
  return helperIn(
    other,
    declared?.declaration ?? exportsOf(other).find((it) => it.exported === binding.exported)?.value,
  );
}
