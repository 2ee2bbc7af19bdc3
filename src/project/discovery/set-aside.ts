import { vendorFolderOf } from './file-kinds';
import type { Packages } from '../resolution/packages';
import { below, foldersAbove, isWithin, joinPath, baseName, parentOf } from '../paths';
import type { SetAside } from '../types';

const LICENCE = /^(licen[cs]e|copying)([.-]\w+)*$/i;
/** Where projects keep copies of other people's libraries, but often their own helpers too. */
const SHELF = /^(libs?|vendors?|vendored|externals?|ext|deps|third[-_]?party|3rd[-_]?party)$/i;
/** Deeper down, benchmarks are as likely to be the program's subject. */
const BENCHMARKS = /^(bench|benches|benchmarks?)(?=\/)|^(.*\/)?__bench(marks?)?__(?=\/)|^.*\.bench\.[^./]+$/;
/** With this many copied libraries, and more of them than other folders, all of a shelf is taken for copies. */
const MANY_COPIES = 3;

function addTo(groups: Map<string, string[]>, key: string, item: string): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

/** Folders with a licence of their own, such as `server/libs/busboy`, that are no package of the project. */
function copiedLibraries(listed: readonly string[]): Set<string> {
  const files = new Set(listed);
  const licensed = new Set(listed.filter((file) => LICENCE.test(baseName(file))).map(parentOf));
  const byShelf = new Map<string, string[]>();
  for (const folder of licensed) {
    const shelf = parentOf(folder);
    if (SHELF.test(baseName(shelf)) && !files.has(`${folder}/package.json`)) addTo(byShelf, shelf, folder);
  }
  const shelved = byShelf.size > 0 ? listed.flatMap(foldersAbove).filter((it) => byShelf.has(parentOf(it))) : [];
  const neighbours = new Map<string, string[]>();
  for (const folder of new Set(shelved)) addTo(neighbours, parentOf(folder), folder);
  return new Set(
    [...byShelf].flatMap(([shelf, copies]) => {
      const isAllCopies = copies.length >= MANY_COPIES && copies.length * 2 > (neighbours.get(shelf)?.length ?? 0);
      return isAllCopies ? shelf : copies;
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
