import nodePath from 'node:path';

/** Helpers for project paths: relative to the root, with `/`, and empty for the root itself. */

export function toProjectPath(root: string, absolute: string): string {
  return nodePath.relative(root, absolute).split(nodePath.sep).join('/');
}

export function joinPath(...parts: string[]): string {
  const joined = nodePath.posix.join(...parts).replace(/\/$/, '');
  return joined === '.' ? '' : joined;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function isWithin(folder: string, path: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

/** The rest of a path that is within `folder`. */
export function below(folder: string, path: string): string {
  return folder === '' ? path : path.slice(folder.length + 1);
}

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

export function leavesRoot(path: string): boolean {
  return path === '..' || path.startsWith('../') || nodePath.isAbsolute(path);
}

/** The folders that hold `path`, nearest first, ending with the root. */
export function foldersAbove(path: string): string[] {
  const folders = [parentOf(path)];
  for (let folder = parentOf(path); folder !== ''; folder = parentOf(folder)) folders.push(parentOf(folder));
  return folders;
}

/** An absolute folder and everything above it, nearest first. */
export function absoluteFoldersFrom(start: string): string[] {
  const folders = [start];
  for (let folder = start; nodePath.dirname(folder) !== folder; folder = nodePath.dirname(folder)) {
    folders.push(nodePath.dirname(folder));
  }
  return folders;
}
