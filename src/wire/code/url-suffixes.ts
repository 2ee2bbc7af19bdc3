import { obtain } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { suffixOf } from '../../source/imports/specifiers';
import { memoiseWeakly } from '../../project/helpers/memoise';

const suffixesByFile = memoiseWeakly(({ modules }: Graph) => {
  const found = new Map<string, Set<string>>();
  for (const { file, facts, resolutions } of modules.values()) {
    for (const [index, { specifier, typeOnly }] of file.role === 'source' ? facts.imports.entries() : []) {
      const resolution = resolutions[index];
      if (resolution?.kind === 'file' && !typeOnly)
        obtain(found, resolution.path, () => new Set()).add(suffixOf(specifier));
    }
  }
  return found;
});

/** How the source's imports of a file end. `./cart.js?v=3` and `./cart.js` are two copies of the module. */
export const suffixesOf = (graph: Graph, file: string): string[] => [...(suffixesByFile(graph).get(file) ?? [''])];
