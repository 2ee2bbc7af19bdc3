// A file that reaches the rest of its project through `@server/…` should reach a new file that way too.
import { posix } from 'node:path';
import type { Graph } from '../../graph/graph';
import { runtimeImports } from '../../graph/runtime-imports';
import type { Module } from '../../graph/types';
import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { isWithin, parentOf } from '../../project/paths';
import { specifierOfFile, type ExtensionStyle } from './specifiers';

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
