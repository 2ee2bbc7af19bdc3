import path from 'node:path';
import { isFile, realPathOf, statOf } from './disk';
import { matchGlobs } from './globs';
import { isJsonObject, readJsonObjectIfValid, stringsIn } from './json-file';
import { absoluteFoldersFrom, leavesRoot, toProjectPath } from './paths';
import { settingsIn } from './tool-configs/settings';
import { UserError } from './user-error';

export interface Location {
  root: string;
  /** The user's `[paths...]` as project paths. */
  named: string[];
}

export function locateProject(cwd: string, paths: readonly string[]): Location {
  const targets = paths.map((given) => existingPath(cwd, given));
  const folders = targets.map((target) => (statOf(target)?.isDirectory() ? target : path.dirname(target)));
  const start = folders.length > 0 ? commonFolder(folders) : existingPath('.', cwd);
  const packageFolder = nearestPackage(start);
  const root = packageFolder === undefined ? start : workspaceRoot(packageFolder);
  return { root, named: targets.map((target) => toProjectPath(root, target)) };
}

function existingPath(cwd: string, given: string): string {
  const real = realPathOf(path.resolve(cwd, given));
  if (real === undefined) throw new UserError(`${given}: no such file or folder`);
  return real;
}

function commonFolder(folders: string[]): string {
  const holdsAll = (candidate: string): boolean => folders.every((f) => !leavesRoot(toProjectPath(candidate, f)));
  const common = absoluteFoldersFrom(folders[0] ?? '').find(holdsAll);
  if (common === undefined || (folders.length > 1 && path.dirname(common) === common)) {
    throw new UserError('the paths are not in one project; run unnew on each of them');
  }
  return common;
}

function nearestPackage(start: string): string | undefined {
  const [nearest, ...outer] = absoluteFoldersFrom(start).filter((folder) => isFile(path.join(folder, 'package.json')));
  if (nearest === undefined) return undefined;
  const isRepository = statOf(path.join(nearest, '.git')) !== undefined;
  return !isRepository && onlySetsModuleFormat(nearest) ? (outer[0] ?? nearest) : nearest;
}

/** `{"type": "module"}` marks a folder of a larger package, whose other files may call into it. */
function onlySetsModuleFormat(folder: string): boolean {
  const keys = Object.keys(readJsonObjectIfValid(path.join(folder, 'package.json')) ?? {});
  return keys.includes('type') && keys.every((key) => key === 'type' || key === 'sideEffects');
}

function workspaceRoot(packageFolder: string): string {
  let root = packageFolder;
  for (const folder of absoluteFoldersFrom(packageFolder).slice(1)) {
    const member = toProjectPath(folder, root);
    if (member.split('/').includes('node_modules')) break;
    const patterns = workspacePatterns(folder);
    const included = matchGlobs(patterns.filter((pattern) => !pattern.startsWith('!')));
    const excluded = matchGlobs(patterns.filter((pattern) => pattern.startsWith('!')).map((p) => p.slice(1)));
    if (included(member) && !excluded(member)) root = folder;
  }
  return root;
}

function workspacePatterns(folder: string): string[] {
  const workspaces = readJsonObjectIfValid(path.join(folder, 'package.json'))?.workspaces;
  const lerna = readJsonObjectIfValid(path.join(folder, 'lerna.json'));
  return [
    ...stringsIn(isJsonObject(workspaces) ? workspaces.packages : workspaces),
    ...stringsIn(lerna && (lerna.packages ?? 'packages/*')),
    ...settingsIn(folder, 'pnpm-workspace.yaml').flatMap(({ keys, value }) => (keys[0] === 'packages' ? value : [])),
  ].filter((pattern) => pattern !== '' && pattern !== '.');
}
