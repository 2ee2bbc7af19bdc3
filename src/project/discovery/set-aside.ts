import { groupBy } from '../helpers/collections';
import { vendorFolderOf } from './file-kinds';
import type { Packages } from '../resolution/packages';
import { below, foldersAbove, isWithin, joinPath, baseName, parentOf } from '../paths';
import type { SetAside } from '../types';

const LICENCE = /^(licen[cs]e|copying)([.-]\w+)*$/i;
/** Where projects keep copies of other people's libraries, but often their own helpers too. */
const LIBRARY_FOLDER = /^(libs?|vendors?|vendored|externals?|ext|deps|third[-_]?party|3rd[-_]?party)$/i;
/** Deeper down, benchmarks are as likely to be the program's subject. */
const BENCHMARKS = /^(bench|benches|benchmarks?)(?=\/)|^(.*\/)?__bench(marks?)?__(?=\/)|^.*\.bench\.[^./]+$/;
/** With this many copied libraries, and more of them than other folders, all of such a folder is taken for copies. */
const MANY_COPIES = 3;

/** Folders with a licence of their own, such as `server/libs/busboy`, that are no package of the project. */
function copiedLibraries(listed: readonly string[]): Set<string> {
  const files = new Set(listed);
  const licensed = new Set(listed.filter((file) => LICENCE.test(baseName(file))).map(parentOf));
  const isCopy = (folder: string): boolean =>
    LIBRARY_FOLDER.test(baseName(parentOf(folder))) && !files.has(`${folder}/package.json`);
  const byParent = groupBy([...licensed].filter(isCopy), parentOf);
  const inLibraryFolders =
    byParent.size > 0 ? listed.flatMap(foldersAbove).filter((it) => byParent.has(parentOf(it))) : [];
  const neighbours = groupBy(new Set(inLibraryFolders), parentOf);
  return new Set(
    [...byParent].flatMap(([parent, copies]) => {
      const isAllCopies = copies.length >= MANY_COPIES && copies.length * 2 > (neighbours.get(parent)?.length ?? 0);
      return isAllCopies ? parent : copies;
    }),
  );
}

/** Tells for each file whether it belongs to code that is edited only when the user points into it. */
export function setAsideIn(
  packages: Packages,
  listed: readonly string[],
  repositories: readonly string[],
): (file: string) => SetAside | undefined {
  const copies = copiedLibraries(listed);
  return (file) => {
    const { directory } = packages.holding(file);
    const borrowed =
      vendorFolderOf(file, directory) ??
      repositories.find((folder) => isWithin(folder, file)) ??
      (copies.size > 0 ? foldersAbove(file).findLast((folder) => copies.has(folder)) : undefined);
    if (borrowed !== undefined) return { path: borrowed, kind: 'vendored' };
    const benchmarks = BENCHMARKS.exec(below(directory, file))?.[0];
    return benchmarks === undefined ? undefined : { path: joinPath(directory, benchmarks), kind: 'benchmarks' };
  };
}
