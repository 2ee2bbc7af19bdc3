import type { Options } from 'resolve.exports';
import { unlessThrown } from '../helpers/unless-thrown';
import { isJsonObject, stringsIn, type JsonObject } from '../json-file';
import type { Package } from './packages';
import { joinPath } from '../paths';

export type LoadKind = 'import' | 'require';
type Field = 'exports' | 'imports';

/** Project paths that importing `subpath` ("." or "./x") of a package may load, likeliest first. */
export function exportTargets({ directory, manifest }: Package, subpath: string, kind: LoadKind): string[] {
  let targets: string[];
  if (manifest.exports) targets = likelyTargets('exports', manifest, subpath, kind);
  else if (subpath !== '.') targets = [subpath, `src/${subpath}`];
  else targets = stringsIn([manifest.main, manifest.module, manifest.source, manifest.types, 'index', 'src/index']);
  return targets.map((target) => joinPath(directory, target));
}

/** What `#name` stands for, as written in the manifest: a relative file or another package. */
export function importTargets({ manifest }: Package, specifier: string, kind: LoadKind): string[] {
  return likelyTargets('imports', manifest, specifier, kind);
}

/** What the entry stands for under each set of conditions that the manifest names, as written there. */
export function conditionalTargets(
  field: Field,
  { manifest }: Package,
  entry: string,
  impossible: readonly string[],
): string[] {
  const sets = new Map(conditionsIn(manifest[field], []).map((conditions) => [conditions.join(), conditions]));
  const possible = [...sets.values()].filter((conditions) => !conditions.some((it) => impossible.includes(it)));
  return possible.flatMap((conditions) =>
    targetsUnder(field, manifest, entry, { conditions, unsafe: true }).slice(0, 1),
  );
}

/** For each target, the conditions on the way to it. */
function conditionsIn(value: unknown, above: string[]): string[][] {
  if (Array.isArray(value)) return value.flatMap((it) => conditionsIn(it, above));
  if (!isJsonObject(value)) return [above];
  return Object.entries(value).flatMap(([key, it]) => conditionsIn(it, /^[.#]/.test(key) ? above : [...above, key]));
}

function likelyTargets(field: Field, manifest: JsonObject, entry: string, kind: LoadKind): string[] {
  // TypeScript writes `import` for what may run as `require`, so the other condition is a fallback.
  const attempts = [
    { require: kind === 'require' },
    { require: kind !== 'require' },
    { conditions: ['source', 'types'] },
  ];
  return attempts.flatMap((options) => targetsUnder(field, manifest, entry, options));
}

function targetsUnder(field: Field, manifest: JsonObject, entry: string, options: Options): string[] {
  const resolve = (require('resolve.exports') as typeof import('resolve.exports'))[field];
  return stringsIn(unlessThrown(() => resolve(manifest, entry, options)));
}
