// A build that git ignores holds copies of the project's classes, and is no caller of the originals.
import { groupBy } from '../helpers/collections';
import { memoiseWeakly } from '../helpers/memoise';
import { foldersAbove, isWithin, joinPath, parentOf } from '../paths';
import type { Project, SourceFile } from '../types';
import { specifiersIn } from '../other-code/specifiers-in-text';
import { hasOutputName } from './build-output';

/** `require(name)` and `` import(`./${name}`) `` may load anything. */
const COMPUTED_LOAD = /\b(?:require|import)\s*\((?!\s*(['"])[^'"]*\1\s*\))/;

const foldersWithSource = memoiseWeakly(
  (sources: readonly SourceFile[]) => new Set(sources.flatMap((it) => foldersAbove(it.path))),
);

/** The folders around a file that hold no source, nearest first. Only these can be a build. */
const possibleBuildsAround = (file: string, sources: readonly SourceFile[]): string[] =>
  foldersAbove(file).filter((folder) => !foldersWithSource(sources).has(folder));

/** `build/*` in .gitignore leaves out the files and not their folder, and means what `build` does. */
export const isInNamedBuild = (file: string, sources: readonly SourceFile[]): boolean =>
  possibleBuildsAround(file, sources).some(hasOutputName);

/** Under any other name, a build shows by having no import that leads out of it. It can still reach a global. */
export function filesInClosedFolders(project: Project, texts: ReadonlyMap<string, string>): Set<string> {
  const staysIn = (folder: string, file: string, specifier: string): boolean => {
    const resolution = project.resolve(file, specifier, 'require');
    if (specifier.startsWith('.'))
      return resolution.kind === 'asset' && isWithin(folder, joinPath(parentOf(file), specifier));
    return resolution.kind === 'builtin' || (resolution.kind === 'package' && !resolution.isStray);
  };
  const byFolder = groupBy(texts, ([file]) => possibleBuildsAround(file, project.files).at(-1));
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
