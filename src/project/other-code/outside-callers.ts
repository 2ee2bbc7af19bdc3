import os from 'node:os';
import path from 'node:path';
import { REPOSITORY_MARKERS } from '../../ecosystem/file-types';
import type { ProjectLayout } from '../discovery/build-output';
import { isFile, statOf, textOnDisk } from '../disk';
import { isCodeName, isSourceName } from '../discovery/file-kinds';
import { readJsonObjectIfValid } from '../json-file';
import { Packages } from '../resolution/packages';
import { absoluteFoldersFrom, below, isWithin, baseName, parentOf, toProjectPath } from '../paths';
import { ModuleResolver } from '../resolution/resolver';
import { Tsconfigs } from '../resolution/tsconfigs';
import { walkProject } from '../discovery/walk';
import { specifiersIn } from './specifiers-in-text';

/** A file of the repository that lies outside the project and imports from it. */
export interface OutsideCaller {
  /** Starts with `../`. */
  file: string;
  /** The project's files that it imports. */
  imports: string[];
}

/** The folder around the project that belongs to the same repository, if there is one. */
function repositoryAround(root: string): string | undefined {
  if (statOf(path.join(root, '.git'))) return undefined;
  // A home folder under git is no repository of this code.
  const shared = new Set([os.homedir(), os.tmpdir(), path.parse(root).root]);
  const above = absoluteFoldersFrom(root).slice(1);
  const end = above.findIndex((folder) => shared.has(folder) || path.basename(folder) === 'node_modules');
  const folders = end < 0 ? above : above.slice(0, end);
  return (
    folders.find((folder) => REPOSITORY_MARKERS.some((name) => statOf(path.join(folder, name)))) ??
    folders.find((folder) => isFile(path.join(folder, 'package.json')))
  );
}

export function findOutsideCallers(root: string): OutsideCaller[] {
  const top = repositoryAround(root);
  if (top === undefined) return [];
  const manifest = path.join(top, 'package.json');
  if (isFile(manifest) && !readJsonObjectIfValid(manifest)) return [];
  const own = toProjectPath(top, root);
  const layout: ProjectLayout = { root: top, packages: new Packages(top), tsconfigs: new Tsconfigs(top) };
  const { files } = walkProject(layout, []);
  const packages = files.flatMap((file) =>
    baseName(file) === 'package.json' ? (layout.packages.at(parentOf(file)) ?? []) : [],
  );
  const resolver = new ModuleResolver(layout, new Set(files.filter(isSourceName)), packages);
  const outside = files.filter((file) => !isWithin(own, file) && isCodeName(file));
  return outside.flatMap((file) => {
    const imports = specifiersIn(textOnDisk(path.join(top, file)) ?? '').flatMap((specifier) => {
      const resolution = resolver.resolve(file, specifier, 'import');
      return resolution.kind === 'file' && isWithin(own, resolution.path) ? below(own, resolution.path) : [];
    });
    return imports.length > 0 ? { file: toProjectPath(root, path.join(top, file)), imports } : [];
  });
}
