import path from 'node:path';
import type { Ignore } from 'ignore';
import { statOf, textOnDisk } from '../disk';
import { absoluteFoldersFrom, below, toProjectPath } from '../paths';

interface IgnoreFile {
  patterns: Ignore;
  /** Turns a project path into one relative to the file's folder. */
  localise(path: string): string;
}

/** The .gitignore files in force in one folder, nearest first. */
export type IgnoreRules = readonly IgnoreFile[];

/** Rules from the repository around the project. They are dropped if they hide the project itself. */
export function rulesAround(root: string): IgnoreRules {
  const folders = absoluteFoldersFrom(root);
  const top = folders.findIndex((folder) => statOf(path.join(folder, '.git')));
  const repository = folders[top];
  if (repository === undefined) return [];
  const sources = folders.slice(1, top + 1).map((folder) => ({ folder, file: '.gitignore' }));
  const rules = [...sources, { folder: repository, file: '.git/info/exclude' }].flatMap(({ folder, file }) => {
    const prefix = toProjectPath(folder, root);
    return readRules(path.join(folder, file), (inner) => (prefix === '' ? inner : `${prefix}/${inner}`));
  });
  return isIgnored(rules, '') ? [] : rules;
}

export function withRulesOf(root: string, folder: string, outer: IgnoreRules): IgnoreRules {
  return [...readRules(path.join(root, folder, '.gitignore'), (inner) => below(folder, inner)), ...outer];
}

/** A folder's path must end with `/`. */
export function isIgnored(rules: IgnoreRules, path: string): boolean {
  for (const { patterns, localise } of rules) {
    const local = localise(path);
    if (local === '') continue;
    const { ignored, unignored } = patterns.test(local);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function readRules(file: string, localise: IgnoreFile['localise']): IgnoreFile[] {
  const text = textOnDisk(file);
  if (text === undefined) return [];
  const ignore = require('ignore') as typeof import('ignore');
  return [{ patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text), localise }];
}
