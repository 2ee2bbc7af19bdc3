import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { matchGlobs } from '../../project/globs';
import { foldersAbove, joinPath, baseName, parentOf } from '../../project/paths';
import { append, obtain } from '../../project/helpers/collections';
import type { Module } from '../types';

const BUILD_FOLDER = /(^|\/)(dist|build|out|lib)\//;

/** A path as a loader takes it: without extension or `/index`, and in any letter case. */
const stemOf = (file: string): string =>
  file
    .replace(SCRIPT_EXTENSION, '')
    .replace(/(^|\/)index$/, '')
    .toLowerCase();

/** The path itself, and where its source would be if it names build output. */
const spellingsOf = (file: string): string[] => [
  ...new Set([file, file.replace(BUILD_FOLDER, '$1src/'), file.replace(BUILD_FOLDER, '$1')]),
];

/** Finds the modules that an inexact path may mean, without asking the disk. */
export class FileFinder {
  private readonly byStem = new Map<string, Module[]>();
  private readonly byName = new Map<string, Module[]>();
  private readonly byFolder = new Map<string, Module[]>();
  private readonly foldersByName = new Map<string, string[]>();
  private readonly byGlob = new Map<string, Module[]>();

  constructor(modules: Iterable<Module>) {
    for (const module of modules) {
      const stem = stemOf(module.path);
      append(this.byStem, stem, module);
      append(this.byName, baseName(stem), module);
      for (const folder of foldersAbove(module.path)) append(this.byFolder, folder, module);
    }
    for (const folder of this.byFolder.keys()) append(this.foldersByName, baseName(folder), folder);
  }

  /** What importing this project path would load on a disk that ignores letter case. */
  at(file: string): readonly Module[] {
    return firstFound(spellingsOf(file), (it) => this.byStem.get(stemOf(it)) ?? []);
  }

  /** The files whose paths end in the longest tail of this one that any does, down to `shortest` segments. */
  endingLike(file: string, shortest = 1): readonly Module[] {
    const segments = stemOf(file).split('/');
    const named = this.byName.get(segments.at(-1) ?? '') ?? [];
    const tails = segments.map((_, start) => segments.slice(start)).filter((tail) => tail.length >= shortest);
    return firstFound(tails, (tail) => named.filter((it) => `/${stemOf(it.path)}`.endsWith(`/${tail.join('/')}`)));
  }

  /** The file at a project path, all those in the folder there, or all that a glob matches. */
  under(pattern: string): readonly Module[] {
    if (/[*{]/.test(pattern)) return firstFound(spellingsOf(pattern), (it) => this.matching(it));
    const inFolder = firstFound(spellingsOf(`${pattern}/`), (it) => this.byFolder.get(it.slice(0, -1)) ?? []);
    return inFolder.length > 0 ? inFolder : this.at(pattern);
  }

  /** Like `under`, for a path that starts at a folder which is not known. */
  underAnyFolder(pattern: string): readonly Module[] {
    const tail = pattern.replace(/^(\.\.?\/|(dist|build|out)\/)+/, '').replace(/\/$/, '');
    if (/[*{]/.test(tail)) return this.matching(`**/${tail}`);
    const folders = (this.foldersByName.get(baseName(tail)) ?? []).filter((it) => `/${it}`.endsWith(`/${tail}`));
    return folders.length > 0 ? folders.flatMap((it) => this.under(it)) : this.endingLike(tail, tail.split('/').length);
  }

  /** A glob may name the compiled files, so any source extension stands for all of them. */
  private matching(glob: string): readonly Module[] {
    return obtain(this.byGlob, glob, () => {
      const loose = glob.replace(/(\.[cm]?[jt]sx?|\.?[@+]?[{(][.\w,|]*[jt]s[.\w,|]*[})])$/, '.*');
      const start = parentOf(glob.replace(/[*{(!@+].*/, '_'));
      const candidates = this.byFolder.get(joinPath(start)) ?? [];
      const matches = matchGlobs(candidates.length > 0 ? [loose] : []);
      return candidates.filter((it) => matches(it.path));
    });
  }
}

export function firstFound<T>(items: readonly T[], find: (item: T) => readonly Module[]): readonly Module[] {
  for (const item of items) {
    const found = find(item);
    if (found.length > 0) return found;
  }
  return [];
}
