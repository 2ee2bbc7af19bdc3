import type { Dirent } from 'node:fs';
import path from 'node:path';
import { INSTALLED_FOLDERS } from '../../ecosystem/file-types';
import { hasOutputName, isBuildOutput, type ProjectLayout } from './build-output';
import { errorCauseOf, isFile, realPathOf } from '../disk';
import { isCodeName } from './file-kinds';
import { isIgnored, rulesAround, withRulesOf, type IgnoreRules } from './ignore-rules';
import { isWithin, leavesRoot, baseName, toProjectPath } from '../paths';
import { probe } from '../probes';
import type { SkippedFile } from '../types';

export interface FileListing {
  /** Regular files of any type that are neither ignored nor build output. */
  files: string[];
  /** Code that is not ours to analyse but may still call it: ignored by git, in a hidden folder, or linked from outside. */
  leftOutCode: string[];
  /** The other files of hidden folders, such as workflows. */
  hiddenFiles: string[];
  /** Submodules and other repositories inside the project. */
  repositories: string[];
  unreadable: SkippedFile[];
}

const HIDDEN_SOURCE = new Set(['.storybook', '.server', '.client']);
const TOOL_STORES = new Set(['.git', '.hg', '.svn', '.unnew', '.yarn']);
const SCRATCH = /^(\..*|te?mp|cache|coverage|logs?|docs?|public|static|vendor|venv|storybook-static)$/;
/** An ignored folder with more entries than this is a tool's, not a place where someone keeps a script. */
const IGNORED_FOLDER_LIMIT = 2000;

/** Lists the project. Links to folders are not followed, so loops end; their targets are listed where they are. */
export function walkProject(layout: ProjectLayout, named: readonly string[]): FileListing {
  const { root } = layout;
  const listing: FileListing = { files: [], leftOutCode: [], hiddenFiles: [], repositories: [], unreadable: [] };
  // `isLeftOut` marks a folder that is entered only to reach a path that the user named.
  const pending = [{ folder: '', rules: rulesAround(root), isLeftOut: false }];

  const visitFolder = (folder: string, rules: IgnoreRules, isLeftOut: boolean): void => {
    const name = baseName(folder);
    const ignored = isIgnored(rules, `${folder}/`);
    if (named.includes(folder)) return void pending.push({ folder, rules: ignored ? [] : rules, isLeftOut: false });
    const hidden = name.startsWith('.') && !HIDDEN_SOURCE.has(name);
    const generated = isLeftOut || hidden || INSTALLED_FOLDERS.has(name) || isBuildOutput(layout, folder);
    if (!generated && !ignored) pending.push({ folder, rules, isLeftOut: false });
    else if (named.some((target) => isWithin(folder, target))) pending.push({ folder, rules, isLeftOut: true });
    else if (hidden ? !ignored && !isLeftOut && !TOOL_STORES.has(name) : !generated && mayHoldCallers(name)) {
      for (const file of filesInFolder(root, folder)) {
        if (isCodeName(file)) listing.leftOutCode.push(file);
        else if (hidden) listing.hiddenFiles.push(file);
      }
    }
  };

  for (const { folder, rules: outer, isLeftOut } of pending) {
    const entries = entriesOf(root, folder, listing.unreadable);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const rules = has('.gitignore') ? withRulesOf(root, folder, outer) : outer;
    if (folder !== '' && has('.git')) listing.repositories.push(folder);
    for (const entry of entries) {
      const child = folder === '' ? entry.name : `${folder}/${entry.name}`;
      if (entry.isDirectory()) visitFolder(child, rules, isLeftOut);
      else if (entry.isFile() && named.includes(child)) listing.files.push(child);
      else if (isLeftOut) continue;
      else if (entry.isFile() && !isIgnored(rules, child)) listing.files.push(child);
      else if (isCodeName(child) && (entry.isFile() || linksOutside(root, child))) listing.leftOutCode.push(child);
    }
  }
  listing.files.sort();
  return listing;
}

function entriesOf(root: string, folder: string, unreadable: SkippedFile[]): Dirent[] {
  try {
    return probe.entries(path.join(root, folder));
  } catch (error) {
    unreadable.push({ file: folder || '.', reason: `cannot be read: ${errorCauseOf(error)}` });
    return [];
  }
}

const mayHoldCallers = (name: string): boolean =>
  !SCRATCH.test(name) && !INSTALLED_FOLDERS.has(name) && !hasOutputName(name);

function filesInFolder(root: string, top: string): string[] {
  const folders = [top];
  const files: string[] = [];
  let seen = 0;
  for (const folder of folders) {
    for (const entry of entriesOf(root, folder, [])) {
      if (++seen > IGNORED_FOLDER_LIMIT) return [];
      if (entry.isDirectory() && mayHoldCallers(entry.name)) folders.push(`${folder}/${entry.name}`);
      else if (entry.isFile()) files.push(`${folder}/${entry.name}`);
    }
  }
  return files;
}

function linksOutside(root: string, link: string): boolean {
  const target = realPathOf(path.join(root, link));
  return target !== undefined && isFile(target) && leavesRoot(toProjectPath(root, target));
}
