import { groupBy } from '../helpers/collections';
import { foldersAbove, isWithin, joinPath, parentOf } from '../paths';
import type { Project } from '../types';
import { specifiersIn } from './specifiers-in-text';

/** `require(name)` and `` import(`./${name}`) `` may load anything. */
const COMPUTED_LOAD = /\b(?:require|import)\s*\((?!\s*(['"])[^'"]*\1\s*\))/;

/**
 * The unread files that stand in a folder without source, from which no import leads out, as in a build that git
 * ignores. The classes that they name are their own copies.
 */
export function filesInClosedFolders(project: Project, texts: ReadonlyMap<string, string>): Set<string> {
  if (texts.size === 0) return new Set();
  const withSource = new Set(project.files.flatMap((it) => foldersAbove(it.path)));
  const staysIn = (folder: string, file: string, specifier: string): boolean => {
    const resolution = project.resolve(file, specifier, 'require');
    if (specifier.startsWith('.'))
      return resolution.kind === 'asset' && isWithin(folder, joinPath(parentOf(file), specifier));
    return resolution.kind === 'builtin' || (resolution.kind === 'package' && !resolution.isStray);
  };
  const byFolder = groupBy(texts, ([file]) => foldersAbove(file).findLast((it) => !withSource.has(it)));
  const closed = [...byFolder].filter(([folder, files]) =>
    files.every(
      ([file, text]) =>
        folder !== undefined &&
        !COMPUTED_LOAD.test(text) &&
        specifiersIn(text).every((it) => staysIn(folder, file, it)),
    ),
  );
  return new Set(closed.flatMap(([, files]) => files.map(([file]) => file)));
}
