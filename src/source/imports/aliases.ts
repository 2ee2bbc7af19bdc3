// A file that reaches the rest of its project through `@server/…` should reach a new file that way too.
import { posix } from 'node:path';
import type { Graph } from '../../graph/graph';
import { runtimeImports } from '../../graph/runtime-imports';
import type { Module } from '../../graph/types';
import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { isWithin, parentOf } from '../../project/paths';
import { extensionStyleOf, specifierOfFile, type ExtensionStyle } from './specifiers';

interface Alias {
  prefix: string;
  folder: string;
  /** Undefined if the specifier has no extension. */
  extension: string | undefined;
}

/** `@server` stands for `server`, if `@server/lib/cache` leads to `server/lib/cache.ts`. */
function aliasBehind(specifier: string, file: string): Alias | undefined {
  const written = specifier.replace(SCRIPT_EXTENSION, '').split('/');
  const stem = file.replace(SCRIPT_EXTENSION, '');
  const actual = (written.at(-1) === 'index' ? stem : stem.replace(/\/index$/, '')).split('/');
  let shared = 0;
  while (shared < written.length - 1 && written.at(-1 - shared) === actual.at(-1 - shared)) shared += 1;
  if (shared === 0) return undefined;
  const [prefix, folder] = [written.slice(0, -shared).join('/'), actual.slice(0, -shared).join('/')];
  return { prefix, folder, extension: SCRIPT_EXTENSION.exec(specifier)?.[0] };
}

function through({ prefix, folder, extension }: Alias, file: string): string {
  const extensions: ExtensionStyle = !extension ? 'none' : /ts/.test(extension) ? 'source' : 'compiled';
  return prefix + specifierOfFile(posix.join(folder, 'index'), file, extensions).slice('.'.length);
}

/**
 * Undefined where a relative path suits the file better. Only an alias that the file already loads through is known to
 * work when the program runs. `file` need not exist yet, so the alias is tried on a neighbour.
 */
export function aliasedSpecifier({ project, modules }: Graph, from: Module, file: string): string | undefined {
  const { facts, resolutions, settings } = from;
  if (settings.tsconfig === undefined) return undefined;
  const own = runtimeImports(from).flatMap((source) => {
    const [resolution, written] = [resolutions[source], facts.imports[source]];
    const isOwn = resolution?.kind === 'file' && written && !written.lazy && !written.bare;
    return isOwn ? { specifier: written.specifier, path: resolution.path } : [];
  });
  const relative = own.filter(({ specifier }) => specifier.startsWith('.'));
  const isNearby = isWithin(parentOf(from.path), file);
  if (relative.some(({ specifier }) => isNearby || specifier.startsWith('..'))) return undefined;
  const aliases = own
    .flatMap(({ specifier, path }) => (specifier.startsWith('.') ? [] : (aliasBehind(specifier, path) ?? [])))
    .filter(({ folder }) => isWithin(folder, file));
  const neighbour = aliases.length > 0 && [...modules.keys()].find((it) => parentOf(it) === parentOf(file));
  const leadsToNeighbour = (alias: Alias): boolean => {
    const resolution = neighbour && project.resolve(from.path, through(alias, neighbour), 'import');
    return !!resolution && resolution.kind === 'file' && resolution.path === neighbour;
  };
  const alias = aliases.find(leadsToNeighbour);
  return alias && through(alias, file);
}

/** For each file, the aliases by which the files of each tsconfig import it. */
const aliasesIn = memoiseWeakly(({ modules }: Graph) => {
  const aliases = new Map<string, string>();
  for (const { facts, resolutions, settings } of modules.values()) {
    resolutions.forEach((resolution, source) => {
      const specifier = facts.imports[source]?.specifier ?? '.';
      const isAlias = resolution.kind === 'file' && !specifier.startsWith('.') && settings.tsconfig !== undefined;
      if (isAlias) aliases.set(`${settings.tsconfig} ${resolution.path}`, specifier);
    });
  }
  return aliases;
});

/** Such an import is erased, so any alias that the compiler knows will do. Undefined for a file of another package. */
export function specifierForTypes(graph: Graph, from: Module, to: Module): string | undefined {
  const existing = from.resolutions.findIndex((it) => it.kind === 'file' && it.path === to.path);
  if (existing >= 0) return from.facts.imports[existing]?.specifier;
  if (from.settings.packageDirectory !== to.settings.packageDirectory) return undefined;
  const alias = aliasesIn(graph).get(`${from.settings.tsconfig} ${to.path}`);
  const usesAliases = from.resolutions.some(
    (it, at) => it.kind === 'file' && !from.facts.imports[at]?.specifier.startsWith('.'),
  );
  if (alias !== undefined && usesAliases) return alias;
  const aliased = aliasedSpecifier(graph, from, to.path);
  if (aliased !== undefined) return aliased;
  const relative = from.facts.imports
    .filter(({ specifier }, at) => specifier.startsWith('.') && from.resolutions[at]?.kind === 'file')
    .map(({ specifier }) => specifier);
  const extensions = extensionStyleOf(graph.project, from.path, from.facts.format === 'esm', relative);
  return specifierOfFile(from.path, to.path, extensions);
}
